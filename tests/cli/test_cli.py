import os
import subprocess
import sys
from decimal import Decimal

import openpyxl
import pytest

import ccq_desktop
from tests.support.files import COURSES, STUDENTS, write_book, write_csv
from tests.support.reference import ROOT


@pytest.fixture
def book(tmp_path):
    return write_book(tmp_path / "in.xlsx", Students=STUDENTS, Courses=COURSES)


def test_json_has_the_promised_keys(ccq, book):
    found = ccq("solve", book, "--format", "json")
    assert (found["status"], found["total_cost"], found["max_cost"], found["lower_bound"]) == (
        "optimal",
        20,
        20,
        20,
    )
    assert found["assignment"] == {"007": "BIO", "008": "BIO", "009": "BIO"}
    assert found["seconds"] < 5
    assert list(found["metrics"]) == ["average_rank", "rank1_pct", "top3_pct", "below_course_optimal_pct",
        "above_student_optimal_pct", "blocking_pairs_pct", "blocking_students_pct", "violation_pct"]  # fmt: skip


def test_csv_and_summary(ccq, book):
    assert ccq("solve", book, "--method", "stable", "--format", "csv").split() == [
        "Student", "ID,Course", "ID,Choice", "007,BIO,1", "008,ART,2", "009,,",
    ]  # fmt: skip
    assert "2 extra seats in 1 course, cost 20.00: proven lowest." in ccq("solve", book)


@pytest.mark.parametrize(
    ("flags", "placed", "cost"),
    [("--method budget --budget 19.99", 2, 0), ("--round-two", 2, 0), ("--round-two --round-rule no-worse", 3, 20),
     ("--pricing every-seat --costs unit", 3, 3), ("--lower-score-first", 3, 2.5)],
)  # fmt: skip
def test_flags(ccq, book, flags, placed, cost):
    found = ccq("solve", book, *flags.split(), "--format", "json")
    assert (found["placed"], found["total_cost"]) == (placed, cost)


def test_all_problems_come_at_once_and_the_input_is_unchanged(ccq, tmp_path):
    students = [*STUDENTS, ["007", "Twin", 1, "BOI"]]
    path = write_book(tmp_path / "in.xlsx", Students=students, Courses=[*COURSES, ["LAW", "", 1, -3]])
    before = path.read_bytes()
    found = [line for line in ccq("solve", path, status=2).splitlines() if line.startswith("error")]
    assert [line.split(": ")[1] for line in found] == [
        "in.xlsx, Students!A5",
        "in.xlsx, Students!D5",
        "in.xlsx, Courses!D4",
    ]
    assert "Type a cost of 0 or more" in found[2]
    assert "never changed" in ccq("solve", path, "--out", path, status=2)
    assert path.read_bytes() == before


def test_missing_sheets_and_files_that_are_no_workbook(ccq, tmp_path):
    only_students = write_book(tmp_path / "a.xlsx", Students=STUDENTS)
    assert "There is no Courses sheet" in ccq("solve", only_students, status=2)
    assert "Everyone is placed" in ccq("solve", only_students, "--courses-from-choices")
    assert "No sheet of students' choices" in ccq(
        "solve", write_book(tmp_path / "b.xlsx", Courses=COURSES), status=2
    )
    (tmp_path / "c.xlsx").write_text("not a workbook")
    both = ccq("solve", tmp_path / "c.xlsx", tmp_path / "d.xlsx", status=2)
    assert "not a workbook" in both
    assert "no such file" in both


def test_a_question_names_the_flag_that_answers_it(ccq, tmp_path):
    files = (
        write_csv(tmp_path / "s.csv", [["Who", "Mail", "Biology", "Art"], ["x", "x@a", 1, 2]]),
        write_csv(tmp_path / "c.csv", COURSES),
    )
    assert '--best "s.csv=low"' in ccq("solve", *files, status=2)
    assert ccq("solve", *files, "--best", "high", "--column", "s:Mail=id", "--format", "json")[
        "assignment"
    ] == {"x@a": "ART"}
    assert 'no column "Post"' in ccq("solve", *files, "--column", "Post=id", status=2)


def test_check_finds_envy_in_an_allocation_made_elsewhere(ccq, book, tmp_path):
    theirs = write_csv(tmp_path / "theirs.csv", [["Who", "Given"], [7, "Art"], [8, ""], [9, "Biology"]])
    found = ccq("check", book, theirs, "--format", "json")
    assert (found["envy_pairs"], found["unplaced"], found["status"]) == (2, 1, "feasible")
    assert "Ann (007) would rather have the seat of" in ccq("check", book, "--allocation", theirs)


def test_a_second_round_goes_on_from_a_published_workbook(ccq, book, tmp_path):
    ccq("solve", book, "--out", tmp_path / "published.xlsx")
    late = write_book(
        tmp_path / "late.xlsx", Students=[*STUDENTS[:3], ["010", "Di", 99, "ART"]], Courses=COURSES
    )
    found = ccq("solve", late, "--published", tmp_path / "published.xlsx", "--format", "json")
    assert found["assignment"] == {"007": "BIO", "008": "BIO", "010": "ART"}


def test_generate_compare_and_model(ccq, tmp_path):
    for name in ("a.xlsx", "b.xlsx"):
        ccq(
            "generate",
            "--students",
            60,
            "--courses",
            6,
            "--choices",
            3,
            "--seed",
            4,
            "--out",
            tmp_path / name,
        )
    one, other = (
        ccq("compare", tmp_path / n, "--bounds", "--out", tmp_path / "c.xlsx", "--format", "json")
        for n in ("a.xlsx", "b.xlsx")
    )
    assert one["runs"][0]["fingerprint"] == other["runs"][0]["fingerprint"]
    assert (len(one["runs"]), one["runs"][0]["cost_ratio"], len(one["bounds"])) == (7, 1, 4)
    assert openpyxl.load_workbook(tmp_path / "c.xlsx")["Comparison"]["A2"].value == "Lowest total cost"
    assert "Average choice" in ccq("compare", tmp_path / "a.xlsx")
    ccq("model", tmp_path / "a.xlsx", "--paper", "--out", tmp_path / "m.lp")
    assert "Minimize" in (tmp_path / "m.lp").read_text()


def test_output_is_utf8_in_any_locale_and_no_connection_or_qt_is_needed(tmp_path):
    survey = write_csv(tmp_path / "s.csv", [["ID", "Choice 1"], ["Łukasz", "数学"]])
    script = (
        "import sys; sys.addaudithook(lambda event, _: event.startswith('socket.connect') and sys.exit(9));"
        "from ccq_desktop.cli import main; main(sys.argv[1:]); assert 'PySide6' not in sys.modules"
    )
    command = [sys.executable, "-c", script, "solve", survey, "--format", "csv"]
    done = subprocess.run(
        command, cwd=ROOT, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True, check=True
    )
    assert "Łukasz,数学,1" in done.stdout.decode()


def test_the_python_interface(book, tmp_path):
    solution = ccq_desktop.solve(ccq_desktop.read(book), method="minmax", seed=3)
    assert (solution.status, solution.max_cost, solution.assignment["009"]) == ("optimal", Decimal(20), "BIO")
    assert "your 1st choice" in solution.explain("009")
    solution.save(tmp_path / "out.ccq")
    assert (
        ccq_desktop.solve(ccq_desktop.read(tmp_path / "out.ccq"), method="budget", budget=0).total_cost == 0
    )
    with pytest.raises(ccq_desktop.InputError):
        solution.save(book)
    assert sorted(ccq_desktop.__all__) == [
        "Cohort",
        "InputError",
        "Solution",
        "__version__",
        "example",
        "read",
        "solve",
    ]
