"""Each flag and column of the office rules, from a workbook through `ccq` and `solve`. Answers are worked by hand."""

import re
from typing import NamedTuple

import highspy
import pytest

import ccq_desktop
from ccq_desktop.solvers.methods import METHODS
from tests.support.files import write_book, write_csv

PAPERS = [name for name, method in METHODS.items() if method.is_papers]


def rows(text):
    """A slash between rows, and a bar between cells."""
    return [[cell.strip() or None for cell in row.split("|")] for row in text.split(" / ")]


class Case(NamedTuple):
    students: str
    courses: str
    held: str  # each student's courses, with "+" between and "-" for none
    cost: int
    rules: dict | None = None
    supervisors: str = ""
    refused_as: str = ""  # by the paper's methods

    def book(self, folder):
        sheets = {"Students": self.students, "Courses": self.courses, "Supervisors": self.supervisors}
        return write_book(folder / "in.xlsx", **{name: rows(text) for name, text in sheets.items() if text})

    @property
    def flags(self):
        return [
            "--" + name.replace("_", "-") + f"={one}" * (one is not True)
            for name, value in (self.rules or {}).items()
            for one in (value if isinstance(value, list) else [value])
        ]

    @property
    def expected(self):
        ids = [row[0] for row in rows(self.students)[1:]]
        return {s: own.split("+") * (own != "-") for s, own in zip(ids, self.held.split(), strict=True)}


LISTS = "Student ID|Score|Choice 1|Choice 2|Choice 3|Choice 4"
ONE_SEAT_EACH = "Course ID|Capacity / A|1 / B|1 / C|1"
TRIO = (
    "Student ID|Score|Year|Sent|Choice 1|Choice 2|Choice 3"
    " / ann|90|1|2026-03-02 09:00|A|B|C / bo|80|2|2026-03-03 09:00|A|B|C / cy|70|2|2026-03-01 17:00|A|B|C"
)
# Two ways to fill the seats, with the same total: choices 1, 1 and 3, or 2, 2 and 1.
AIMS = "Student ID|Choice 1|Choice 2|Choice 3 / ann|A|B / bo|B|C / cy|A|X|C"
AIMS_COURSES = "Course ID|Capacity|Limit / A|1 / B|1 / C|1 / X|0|0"
BLOCKS = "Course ID|Capacity|Block / A|1|Mon / B|1|Mon / C|1|Tue / D|1|Tue"
SEVERAL = "several courses a student"

CASES = {
    "a student's tie": Case(f"{LISTS} / ann|9|A = B / bo|8|A", ONE_SEAT_EACH, "B A", 0, {"ties": "best"}),
    "score step": Case(
        f"{LISTS} / ann|79|A|B / bo|70|A", ONE_SEAT_EACH, "B A", 0, {"ties": "best", "score_step": 10}
    ),
    "scores either side of a step": Case(
        f"{LISTS} / ann|70|A|B / bo|69|A", ONE_SEAT_EACH, "A A", 1, {"ties": "best", "score_step": 10}
    ),
    "most first": Case(AIMS, AIMS_COURSES, "A B C", 0, {"ties": "best", "aim": "most-first"}),
    "best worst": Case(AIMS, AIMS_COURSES, "B C A", 0, {"ties": "best", "aim": "best-worst"}),
    "rank by a time": Case(TRIO, ONE_SEAT_EACH, "B C A", 0, {"rank_by": "Sent=low"}),
    "rank by two columns": Case(TRIO, ONE_SEAT_EACH, "C A B", 0, {"rank_by": ["year", "Score"]}),
    "open to": Case(TRIO, "Course ID|Capacity|Open to / A|1|Year = 2; Score < 75 / B|1 / C|1", "B C A", 0),
    "priority to": Case(TRIO, "Course ID|Capacity|Priority to / A|1|Year <> 1 / B|1 / C|1", "B A C", 0),
    "minimum": Case(
        f"{LISTS} / ann|9|A|B / bo|8|B / cy|7|B", "Course ID|Capacity|Minimum / A|3|2 / B|2", "B B B", 1,
        refused_as="minimum sizes",
    ),
    "must run": Case(
        f"{LISTS} / ann|9|A|B / bo|8|A|B", "Course ID|Capacity|Must run / A|2 / B|0|yes", "A B", 1,
        refused_as="courses that must run",
    ),
    "sections": Case(
        f"{LISTS} / ann|9|A|B / bo|8|A|B / cy|7|A|B / di|6|A|B",
        "Course ID|Capacity|Cost per seat|Section size|Cost per section / A|1||2|5 / B|0|3", "A A A B", 8,
        refused_as="sections",
    ),
    "one section for all": Case(
        f"{LISTS} / ann|9|A|B / bo|8|A|B / cy|7|A|B",
        "Course ID|Capacity|Cost per seat|Cost per section / A|0||7 / B|0|3", "A A A", 7, refused_as="sections",
    ),
    "a supervisor's limit": Case(
        f"{LISTS} / ann|9|A / bo|8|B|C", "Course ID|Capacity|Supervisor / A|1|Lee / B|1|Lee / C|0", "A C", 1,
        supervisors="Supervisor|Limit / Lee|1", refused_as="supervisors",
    ),
    "a supervisor's cost": Case(
        f"{LISTS} / ann|9|A / bo|8|B", "Course ID|Capacity|Supervisor / A|1|Lee / B|0|Lee", "A B", 5,
        supervisors="Supervisor|Capacity|Cost per seat / Lee|1|4", refused_as="supervisors",
    ),
    "most courses": Case(
        f"{LISTS} / ann|9|A|B / bo|8|B", "Course ID|Capacity|Supervisor / A|1|Lee / B|1|Lee", "B B", 1,
        supervisors="Supervisor|Most courses / Lee|1", refused_as="supervisors",
    ),
    "a supervisor who is only a label": Case(
        f"{LISTS} / ann|9|A / bo|8|B", "Course ID|Capacity|Supervisor / A|1|Lee / B|1|Lee", "A B", 0
    ),
    "unchosen": Case(
        f"{LISTS} / ann|9|A / bo|8|A", "Course ID|Capacity / A|1 / B|1", "A B", 0, {"unchosen": True},
        refused_as="courses that were not chosen",
    ),
    "courses each": Case(
        f"{LISTS} / ann|9|A|B|C|D / bo|8|A|B|C|D", BLOCKS, "A+C B+D", 0, {"courses_each": 2}, refused_as=SEVERAL
    ),
    "courses needed": Case(
        "Student ID|Score|Courses needed|Choice 1|Choice 2|Choice 3 / ann|9|2|A|B|C / bo|8||A|B|C",
        ONE_SEAT_EACH, "A+B C", 0, refused_as=SEVERAL,
    ),
    "one per block": Case(
        f"{LISTS} / ann|9|C|A|B / bo|8|A|B", BLOCKS, "C+A B", 0, {"one_per_block": True}, refused_as=SEVERAL
    ),
    "a student's own need comes before the blocks": Case(
        "Student ID|Courses needed|Choice 1|Choice 2 / ann|1|C|A / bo||B|D", BLOCKS, "C B+D", 0,
        {"one_per_block": True}, refused_as=SEVERAL,
    ),
}  # fmt: skip

each_case = pytest.mark.parametrize("case", CASES.values(), ids=CASES)


@each_case
def test_each_way_in_gives_the_answer(ccq, tmp_path, case):
    book = case.book(tmp_path)
    for method in ("minsum", "ilp", f"budget --budget {case.cost}"):
        found = ccq("solve", book, *case.flags, "--method", *method.split(), "--format", "json")
        assert (found["courses"], found["total_cost"]) == (case.expected, case.cost), method
        assert (found["status"], found["choices_proven"]) == ("optimal", True)
        assert found["assignment"] == {student: own[0] for student, own in case.expected.items()}
    solution = ccq_desktop.solve(ccq_desktop.read(book), **case.rules or {})
    assert (solution.courses, solution.total_cost, solution.choices_proven) == (
        case.expected,
        case.cost,
        True,
    )


@each_case
def test_what_is_written_checks_and_opens_with_its_rules(ccq, tmp_path, case):
    book, printed = case.book(tmp_path), tmp_path / "printed.csv"
    printed.write_text(ccq("solve", book, *case.flags, "--format", "csv"))
    assert len(printed.read_text().splitlines()) == 1 + sum(map(len, case.expected.values()))
    checked = ccq("check", book, printed, *case.flags, "--format", "json")
    assert [checked[key] for key in ("courses", "total_cost", "envy_pairs", "broken_rules")] == [
        case.expected, case.cost, 0, 0,
    ]  # fmt: skip
    for saved in (tmp_path / "saved.xlsx", tmp_path / "saved.ccq"):
        ccq("solve", book, *case.flags, "--out", saved)
        again = ccq("solve", saved, "--format", "json")
        assert (again["courses"], again["fingerprint"]) == (case.expected, checked["fingerprint"])
    second = ccq("solve", book, *case.flags, "--published", printed, "--format", "json")
    assert second["courses"] == case.expected


@each_case
def test_the_written_model_has_the_same_lowest_cost(ccq, tmp_path, case):
    ccq("model", case.book(tmp_path), *case.flags, "--out", tmp_path / "model.lp")
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(tmp_path / "model.lp"))
    highs.run()
    modulus = re.search(r"objective modulo (\d+)", (tmp_path / "model.lp").read_text())
    value = round(highs.getObjectiveValue())
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    assert (value % int(modulus[1]) if modulus else value) == case.cost


@each_case
def test_no_method_passes_over_a_rule(tmp_path, case):
    """A result that broke a rule or was unfair would be withheld."""
    cohort, rules = ccq_desktop.read(case.book(tmp_path)), case.rules or {}
    assert all(ccq_desktop.solve(cohort, method="minmax", **rules).courses.values())
    for method in PAPERS if case.refused_as else ():
        with pytest.raises(ccq_desktop.InputError, match=f"cannot honour {case.refused_as}"):
            ccq_desktop.solve(cohort, method=method, **rules)


@pytest.mark.parametrize("method", PAPERS)
def test_the_papers_methods_draw_lots_and_say_so(ccq, tmp_path, method):
    asked = ("solve", CASES["score step"].book(tmp_path), "--score-step", 10, "--method", method)
    best, lots = (ccq(*asked, "--ties", ties, "--format", "json") for ties in ("best", "lottery"))
    assert (best["ties"], best["courses"]) == ("lottery", lots["courses"])
    assert "it drew lots" in ccq(*asked, "--ties", "best")


@pytest.mark.parametrize(
    ("name", "placed"),
    [("a student's tie", 2), ("minimum", 2), ("sections", 1), ("a supervisor's cost", 1), ("unchosen", 2)],
)
def test_keeping_the_capacities_costs_nothing(ccq, tmp_path, name, placed):
    case = CASES[name]
    found = ccq("solve", case.book(tmp_path), *case.flags, "--method", "stable", "--format", "json")
    assert (found["placed"], found["total_cost"], found["status"]) == (placed, 0, "optimal")


def test_minmax_counts_a_supervisor_as_a_payer_of_their_own(ccq, tmp_path):
    book = CASES["a supervisor's cost"].book(tmp_path)
    found = ccq("solve", book, "--method", "minmax", "--format", "json")
    assert (found["max_cost"], found["total_cost"]) == (4, 5)


def test_a_supervisors_capacity_is_enough_to_charge_only_for_extra_seats(ccq, tmp_path):
    case = Case(f"{LISTS} / ann|9|A", "Course ID|Cost per seat|Supervisor / A|0|Lee", "A", 0)
    book = case._replace(supervisors="Supervisor|Capacity / Lee|1").book(tmp_path)
    found = ccq("solve", book, "--format", "json")
    assert (found["pricing"], found["total_cost"]) == ("extra-seats", 0)


def test_placing_the_rest_is_an_exception_and_claims_no_proof(ccq, tmp_path):
    students = f"{LISTS} / ann|9|A / bo|8|B|C|A / cy|7|C|B / di|6|B|C"
    book = Case(students, "Course ID|Capacity|Cost per seat / A|1 / B|1|5 / C|1|2", "", 0).book(tmp_path)
    asked = ("solve", book, "--budget", 0, "--place-rest")
    found = ccq(*asked, "--format", "json")
    assert (list(found["assignment"].values()), found["total_cost"]) == (["A", "B", "C", "C"], 2)
    assert (found["status"], found["lower_bound"], found["envy_pairs"]) == ("feasible", None, 0)
    assert "it placed 3 students at a cost of 0, proven" in ccq(*asked)


@pytest.mark.parametrize(("flag", "late"), [("", None), ("--seat-choiceless", ["B"]), ("--unchosen", ["B"])])
def test_someone_who_never_answered_joins_only_if_asked(ccq, tmp_path, flag, late):
    tables = {
        "survey": "Student ID|Choice 1 / s1|A / s2|A",
        "courses": "Course ID|Capacity / A|2 / B|1",
        "marks": "Student ID|Mark / s1|70 / s2|60 / s3|50",
    }
    files = [write_csv(tmp_path / f"{name}.csv", rows(text)) for name, text in tables.items()]
    assert ccq("solve", *files, *flag.split(), "--format", "json")["courses"].get("s3") == late


@pytest.mark.parametrize(
    ("name", "given", "said"),
    [
        ("minimum", "ann|A / bo|B / cy|B", "needs 2 to run"),
        ("must run", "ann|A / bo|A", "must run"),
        ("a supervisor's limit", "ann|A / bo|B", "limit of 1"),
        ("most courses", "ann|A / bo|B", "2 courses"),
        ("open to", "ann|A / bo|B / cy|C", "Year = 2"),
        ("courses each", "ann|A / ann|B / bo|C", "Mon"),
        ("courses needed", "ann|A / bo|B / bo|C", "2 courses"),
    ],
)
def test_check_names_the_rule_that_is_broken(ccq, tmp_path, name, given, said):
    case, theirs = CASES[name], write_csv(tmp_path / "theirs.csv", rows(f"Student ID|Course ID / {given}"))
    asked = ("check", case.book(tmp_path), theirs, *case.flags)
    assert ccq(*asked, "--format", "json")["broken_rules"] == 1
    assert said in ccq(*asked).partition("What it is")[2]


def test_check_says_how_many_violations_it_does_not_print(ccq, tmp_path):
    students = " / ".join([LISTS, *(f"s{n}|{99 - n}|A" for n in range(41))])
    theirs = write_csv(tmp_path / "theirs.csv", rows("Student ID|Course ID / s0|A"))
    assert "And 10 more." in ccq("check", Case(students, ONE_SEAT_EACH, "", 0).book(tmp_path), theirs)


@pytest.mark.parametrize(
    ("column", "cell", "remedy"),
    [
        ("Open to", "Year 2", "Write it like this: Year = 2, 3"),
        ("Priority to", "Yaer = 2", "Its columns are Student ID, Name, Score, Year and Sent"),
        ("Supervisor", "Leee", 'Did you mean "Lee"?'),
        ("Minimum", "4", "Lower the minimum or raise the limit"),
        ("Section size", "0", "Type 1 or more"),
        ("Cost per section", "-1", "Type a cost of 0 or more"),
        ("Must run", "perhaps", 'Type "yes"'),
    ],
)
def test_a_bad_cell_gets_its_place_and_its_remedy(ccq, tmp_path, column, cell, remedy):
    courses = f"Course ID|Capacity|Limit|{column} / A|1 / B|1|3|{cell} / C|1"
    book = Case(TRIO, courses, "", 0, supervisors="Supervisor|Limit / Lee|1").book(tmp_path)
    (error,) = (line for line in ccq("solve", book, status=2).splitlines() if line.startswith("error"))
    assert "in.xlsx, Courses!D3" in error
    assert remedy in error


@pytest.mark.parametrize(
    "flags", ["--score-step 0", "--courses-each 0", "--one-per-block", "--rank-by Yaer", "--rank-by Year=up"]
)
def test_a_bad_flag_is_named(ccq, tmp_path, flags):
    error = ccq("solve", CASES["open to"].book(tmp_path), *flags.split(), status=2)
    assert f"error: {flags.split()[0]}: " in error


@pytest.mark.parametrize(
    "keywords", [{"tie": "best"}, {"tie": None}, {"unchosen": "no"}, {"courses_each": 1.5}]
)
def test_a_keyword_that_is_unknown_or_of_the_wrong_type_is_not_passed_over(keywords):
    with pytest.raises(TypeError, match=next(iter(keywords))):
        ccq_desktop.solve(ccq_desktop.example(), **keywords)
