"""A second round goes on from a table that was published before the data changed."""

import json

import pytest

from ccq_desktop.cli import main
from tests.support.files import write_book, write_csv

HEADERS = ["Student ID", "Name", "Score", "Choice 1", "Choice 2"]
STUDENTS = [[f"00{n}", f"Name {n}", 90 - n, "BIO", "ART"] for n in range(1, 6)]
COURSES = [["Course ID", "Capacity", "Limit"], ["BIO", 2, 2], ["ART", 3, 9]]
LATE = ["010", "Di", 99, "BIO", "ART"]


@pytest.fixture
def second_round(tmp_path, capsys):
    def run(published, students, courses=COURSES, status=0):
        book = write_book(tmp_path / "now.xlsx", Students=[HEADERS, *students], Courses=courses)
        capsys.readouterr()
        assert main(["solve", str(book), "--published", str(published), "--format", "json"]) == status
        out, err = capsys.readouterr()
        return out and json.loads(out)["assignment"], err

    return run


@pytest.fixture(params=["csv", "xlsx", "ccq", "printed"])
def published(request, tmp_path, capsys):
    book, path = (
        write_book(tmp_path / "a.xlsx", Students=[HEADERS, *STUDENTS], Courses=COURSES),
        tmp_path / "r",
    )
    path = path.with_suffix("." + request.param.replace("printed", "csv"))
    how = ["--format", "csv"] if request.param == "printed" else ["--out", str(path)]
    assert main(["solve", str(book), "--method", "stable", *how]) == 0
    if request.param == "printed":
        path.write_text(capsys.readouterr().out)
    return path


def test_a_withdrawn_student_is_named_and_frees_a_seat(second_round, published):
    seats, told = second_round(published, [*STUDENTS[1:], LATE])
    assert seats == {"002": "BIO", "003": "ART", "004": "ART", "005": "ART", "010": "BIO"}
    assert "no longer has 1 student of the published allocation, so their seats are free again: 001." in told


def test_most_may_have_withdrawn(second_round, published):
    assert second_round(published, STUDENTS[4:])[0] == {"005": "ART"}


def test_a_course_that_went_is_named(second_round, published):
    students = [[*row[:4], "MUS"] for row in STUDENTS]
    seats, told = second_round(published, students, [*COURSES[:2], ["MUS", 3, 9]])
    assert list(seats.values()) == ["BIO", "BIO", "MUS", "MUS", "MUS"]
    assert "their students are placed anew: ART." in told


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (["003", "ARTT"], 'There is no course "ARTT"'),
        (["001", "ART"], "has two courses"),
        (["", "ART"], "cell A4"),
    ],
)
def test_a_slip_in_a_typed_table_is_still_an_error(second_round, tmp_path, row, message):
    table = write_csv(tmp_path / "told.csv", [["Student", "Allocation"], ["001", "BIO"], ["002", "BIO"], row])
    assert message in second_round(table, STUDENTS, status=2)[1]


def test_seats_that_lapse_are_named(second_round, ccq, tmp_path):
    book = write_book(tmp_path / "then.xlsx", Students=[HEADERS, *STUDENTS], Courses=COURSES)
    ccq("solve", book, "--courses-each", 2, "--out", tmp_path / "two.xlsx")
    assert (
        "2 published seats have lapsed: 001 in ART and 002 in ART."
        in second_round(tmp_path / "two.xlsx", STUDENTS)[1]
    )
    ccq("solve", book, "--out", tmp_path / "one.xlsx")
    assert "lapsed" not in second_round(tmp_path / "one.xlsx", STUDENTS)[1]
    closed = [COURSES[0], ["BIO", 2, 0], COURSES[2]]
    assert "lapsed: 001 in BIO and 002 in BIO." in second_round(tmp_path / "one.xlsx", STUDENTS, closed)[1]
