"""The made-up cohorts that the release was recorded on, as files to write."""

STUDENTS = [
    ["Student ID", "Name", "Score", "Choice 1", "Choice 2", "Choice 3", "Year"],
    ["007", "Ann Ash", 91, "BIO", "LAW", "ART", 2],
    ["008", "Bo Birch", 84.5, "BIO", "GEO", "", 3],
    ["009", "Cy Cedar", 84.5, "LAW", "BIO", "GEO", 2],
    ["010", "Dée Doré", 77, "BIO = LAW", "ART", "", 2],
    ["011", "=Eve Elm", 77, "LAW", "ART", "BIO", 3],
    ["012", "Fay Fir", 77, "BIO", "ART", "GEO", 3],
    ["013", "Gus Gum", 65, "ART", "LAW", "", 2],
    ["014", "Hal Holly", 58, "BIO", "", "", 2],
    ["015", "Ida Ivy", 52, "LAW", "GEO", "ART", 3],
    ["016", "Jo Juniper", 52, "GEO", "BIO", "LAW", 2],
    ["017", "Kit Kauri", "", "LAW", "BIO", "", 3],
    ["018", "Lu Larch", 40, "ART", "GEO", "BIO", 2],
    ["019", "Mo Maple", 70, "", "", "", 3],
    ["020", "Ned Nutmeg", 33, "BIO", "LAW", "GEO", 2],
]
# No two sets of charged seats cost the same, which the recording checks. Nobody chooses DRA.
COURSES = [
    ["Course ID", "Name", "Capacity", "Cost per seat", "Limit"],
    ["BIO", "Biology", 2, 143.01, ""],
    ["LAW", "Law", 2, 95.5, ""],
    ["ART", "Art", 2, 211.37, 4],
    ["GEO", "Geology", 3, 59, ""],
    ["DRA", "Drama", 2, 2000, ""],
]
RANKINGS = [["LAW", "ART"], ["015", "018"], ["009 = 017", "011"], ["007", "013"], ["020", ""]]
PINS = [
    ["Student ID", "Course ID", "Rule", "Reason"],
    ["016", "ART", "pin", "Needs the ground floor"],
    ["008", "GEO", "bar", "Took it last year"],
]
STANDARD = {"Students": STUDENTS, "Courses": COURSES, "Rankings": RANKINGS, "Pins": PINS}
NEEDED = [
    [*row, cell] for row, cell in zip(STUDENTS, ["Courses needed", *[2, 2, 1, "", 3, 2, 2] * 2], strict=True)
]


def _courses(column, cells):
    return [
        COURSES[0],
        *([*r[:column], c, *r[column + 1 :]] for r, c in zip(COURSES[1:], cells, strict=True)),
    ]


BOOKS = {
    "no-capacities.xlsx": {"Students": STUDENTS, "Courses": _courses(2, [""] * 5)},
    "tight-limits.xlsx": {"Students": STUDENTS, "Courses": _courses(4, [3, 2, 2, 3, 0])},
    "no-courses.xlsx": {"Students": STUDENTS},
    "unknown-course.xlsx": {"Students": [*STUDENTS, ["021", "Oz Oak", 50, "MUS"]], "Courses": COURSES},
}

_IDS = ["s101", "s102", "s103", "s104", "s105", "s106"]
_NAMES = ["Ann Ash", "Bo Birch", "Cy Cedar", "Dee Dale", "Eve Elm", "Fay Fir"]
_THREE = ["Biology", "Law", "Art"]
_RANKS = [(1, 2, 3), (1, 3, 2), (2, 1, 3), (1, 2, 3), (3, 1, 2), (1, 3, 2)]
_LISTS = [[course for _, course in sorted(zip(ranks, _THREE, strict=True))] for ranks in _RANKS]
_MARKS = [55, 72, 64, 90, 81, 47]


def _table(headers, *columns):
    """A column of lists is spread over several."""
    rows = zip(*columns, strict=True)
    return [headers, *([c for v in row for c in (v if isinstance(v, list | tuple) else [v])] for row in rows)]


SURVEY = _table(["Student ID", "Name", "First choice", "Second choice", "Third choice"], _IDS, _NAMES, _LISTS)
TABLES = {
    "survey.csv": SURVEY,
    "courses.csv": _table(["Course", "Seats", "Cost per seat"], _THREE, [2, 1, 2], [143.01, 95.5, 211.37]),
    "marks.csv": _table(["Student ID", "Mark"], _IDS, _MARKS),
    "two-marks.csv": _table(["Student ID", "Autumn", "Spring"], _IDS, _MARKS, _MARKS[::-1]),
    "lists.csv": [["Biology", "Law"], ["s106", "s103"], ["s101", "s105"], ["s102", "s101"]],
    "fixed.csv": [["A1", "A2", "A3", "A4"], ["s104", "Art", "pin", "Asked"], ["s105", "Law", "bar", "Done"]],
    "rooms.csv": _table(
        ["K1", "K2", "K3", "K4", "K5"],
        _THREE,
        ["Life", "Rights", "Paint"],
        [4, 3, 5],
        [143.01, 95.5, 211.37],
        [2, 1, 2],
    ),
    "grid.csv": _table(["Student ID", *_THREE], _IDS, _RANKS),
    "across.csv": _table(["Course", *_IDS], _THREE, list(zip(*_RANKS, strict=True))),
    "one-cell.csv": _table(["Student ID", "Ranking"], _IDS, [";".join(own) for own in _LISTS]),
    "rows.csv": [
        ["Student ID", "Course", "Rank"],
        *([s, *pair] for s, own in zip(_IDS, _RANKS, strict=True) for pair in zip(_THREE, own, strict=True)),
    ],
    "people.csv": [_IDS, *zip(*_LISTS, strict=True)],
    "bare.csv": _table([], _IDS, _LISTS)[1:],
    "titled.csv": [["Electives", "Spring", "Office", "Draft", "Copy"], *SURVEY],
    "coded.csv": [
        *_table(
            ["Q1", "Q2", "Q3", "Q4", "Q5", "Q6", "Q7", "Q8"],
            _IDS,
            _NAMES,
            _MARKS,
            _LISTS,
            [f"2025-03-1{day} 09:00" for day in range(6)],
            ["red", "blue"] * 3,
        ),
        ["s101", "Ann Ash", 55, "Art", "Law", "Biology", "2025-03-01 09:00", "red"],
    ],
    "late.csv": [["Student ID", "Choice 1", "Choice 2"], ["019", "GEO", "LAW"], ["021", "LAW", "ART"]],
    "elsewhere.csv": _table(
        ["Student ID", "Allocation", "Draft"],
        [row[0] for row in STUDENTS[1:]],
        ["LAW", "BIO", "LAW", "ART", "ART", "ART", "ART", "BIO", "GEO", "ART", "-", "GEO", "-", "BIO"],
        ["BIO", "BIO", "LAW", "BIO", "LAW", "BIO", "ART", "BIO", "LAW", "ART", "LAW", "ART", "-", "BIO"],
    ),
}
CP1250 = _table(SURVEY[0], ["Łoś1", "Żuk2", "Čáp3", "Kůň4", "Ryś5", "Gęś6"], _NAMES, _LISTS)
