"""Any cohort, written in any layout, reads back the same."""

import random
from itertools import zip_longest

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ccq_desktop.files.importing.assemble import assemble
from ccq_desktop.files.importing.recognise import recognise
from ccq_desktop.files.layouts.reading import Correction
from ccq_desktop.model.numbers import nth
from tests.support.cohorts import seeds
from tests.support.files import sheet_of

NAMES = ["Data Science", "Law, Ethics and Society", "Économie", "Number Theory", "Public Choice", "Time Series",
         "Student Leadership", "Bio 101", "Bio 110", "Art: a History", "Film Studies"]  # fmt: skip
ENGLISH = {"id": "Student number", "choice": "Choice", "course": "Course", "rank": "Rank", "seats": "Capacity",
           "question": "Rank the electives"}  # fmt: skip
FINNISH = {"id": "Opiskelija", "choice": "Toive", "course": "Kurssi", "rank": "Sija", "seats": "Paikat",
           "question": "Järjestä kurssit"}  # fmt: skip


def columns(lists, entries, say):
    most = max(map(len, lists.values()))
    return [
        [say["id"], *(f"{say['choice']} {n + 1}" for n in range(most))],
        *([k, *v] for k, v in lists.items()),
    ]


def grid(header, cell):
    def write(lists, entries, say):
        rows = [[k, *(cell(v.index(e) + 1) if e in v else "" for e in entries)] for k, v in lists.items()]
        return [[say["id"], *(header.format(say["question"], entry) for entry in entries)], *rows]

    return write


def across(lists, entries, say):
    rows = [[e, *(v.index(e) + 1 if e in v else "" for v in lists.values())] for e in entries]
    return [[say["course"], *lists], *rows]


def one_cell(separator):
    return lambda lists, _, say: [
        [say["id"], say["question"]],
        *([k, separator.join(v)] for k, v in lists.items()),
    ]


def rows(lists, entries, say):
    body = [[k, entry, n + 1] for k, v in lists.items() for n, entry in reversed(list(enumerate(v)))]
    return [[say["id"], say["course"], say["rank"]], *body]


def people(lists, entries, say):
    return [list(lists), *zip_longest(*lists.values(), fillvalue="")]


WRITERS = {
    "columns": columns,
    "google": grid("{} [{}]", lambda rank: f"{nth(rank)} choice"),
    "qualtrics": grid("{} - {}", str),
    "bare grid": grid("{1}", str),
    "scores": grid("{1}", lambda rank: str(1 - rank / 64)),
    "across": across,
    "semicolons": one_cell(";"),
    "commas": one_cell(", "),
    "rows": rows,
    "people": people,
}
NEED_A_COURSE_LIST = ("across", "commas")
fewer = settings(max_examples=settings().max_examples // 6)  # as each test runs once for every layout


def sheet(file, cells, title=False):
    return sheet_of(file, [*[["Electives, autumn term"], []] * title, *cells])


def read(sheets):
    """As a user would, saying that 1 is best where that is asked."""
    unsure = [r.view.sheet for r in recognise(sheets) if r.high_is_best is None and r.layout]
    result = assemble(recognise(sheets, dict.fromkeys(unsure, Correction(high_is_best=False))))
    assert [str(problem) for problem in result.problems() if problem.is_error] == []
    return result.project


def draw_cohort(seed, numbered=False):
    draw = random.Random(seed)
    count = draw.randint(4, 8)
    courses = [str(n + 1) for n in range(count)] if numbered else draw.sample(NAMES, count)
    pattern = draw.choice(("00{}", "S{}", "u{}@example.edu"))
    students = [pattern.format(2400 + 7 * n) for n in range(draw.randint(12, 30))]
    return draw, courses, {student: draw.sample(courses, draw.randint(2, 4)) for student in students}


@pytest.mark.parametrize("layout", WRITERS)
@fewer
@given(seeds, st.sampled_from((ENGLISH, FINNISH)), st.booleans(), st.booleans())
def test_choices_read_back(layout, seed, say, title, listed):
    draw, courses, lists = draw_cohort(seed)
    sheets = [sheet("a.csv", WRITERS[layout](lists, courses, say), title)]
    if listed or layout in NEED_A_COURSE_LIST:
        sheets.append(
            sheet("b.csv", [[say["course"], say["seats"]], *([c, draw.randint(5, 9)] for c in courses)])
        )
    draw.shuffle(sheets)
    assert {s.id: list(s.choices) for s in read(sheets).students} == lists


@pytest.mark.parametrize("layout", WRITERS)
@fewer
@given(seeds)
def test_choices_of_numbered_courses_read_back(layout, seed):
    _, courses, lists = draw_cohort(seed, numbered=True)
    listed = sheet("b.csv", [["Project ID", "Capacity"], *([course, 9] for course in courses)])
    project = read([sheet("a.csv", WRITERS[layout](lists, courses, ENGLISH)), listed])
    assert {s.id: list(s.choices) for s in project.students} == lists


@pytest.mark.parametrize("layout", WRITERS)
@fewer
@given(seeds)
def test_courses_rankings_read_back(layout, seed):
    draw, courses, lists = draw_cohort(seed)
    ranked = {course: draw.sample(list(lists), draw.randint(8, len(lists))) for course in courses}
    say = ENGLISH | {"id": "Course", "course": "Student", "choice": "Rank", "question": "Rank the applicants"}
    sheets = [
        sheet("survey.csv", columns(lists, courses, ENGLISH)),
        sheet("list.csv", [["Course", "Capacity"], *([course, 3] for course in courses)]),
        sheet("rankings.csv", WRITERS[layout](ranked, list(lists), say)),
    ]
    draw.shuffle(sheets)
    project = read(sheets)
    assert {s.id: list(s.choices) for s in project.students} == lists
    assert {r.course: list(r.students) for r in project.rankings} == ranked
