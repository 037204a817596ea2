from itertools import pairwise

import pytest

from ccq_desktop.model.numbers import NumberError
from ccq_desktop.model.tables.conditions import condition_text, parse_condition
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import Student
from ccq_desktop.model.tables.student_columns import meeting, sortable

PROJECT = Project(
    (
        Student("a", score="60", extras=("2", "Law")),
        Student("b", score="59.5", extras=("3.0", "Art, design")),
        Student("c", score="", extras=("1", "  fine  ART ")),
        Student("d", score="100"),
    ),
    extra_columns=("Year of study", "Programme"),
)


@pytest.mark.parametrize(
    ("condition", "met"),
    [
        ("Year of study = 2, 3", "ab"),
        ("yearofstudy=3", "b"),
        ("Programme <> Law", "bcd"),
        ("Programme <> Law, Fine art", "bd"),
        ('Programme = "Art, design"', "b"),
        ("Score >= 60", "ad"),
        ("Score < 60", "b"),
        ("Score ≤ 59,5", "b"),
        ("Score > 9; Year of study != 2;", "bd"),
        ("Student ID = A, d", "ad"),
    ],
)
def test_who_meets_a_condition(condition, met):
    assert "".join(PROJECT.students[row].id for row in sorted(meeting(PROJECT, condition))) == met
    assert parse_condition(condition_text(parse_condition(condition))) == parse_condition(condition)


@pytest.mark.parametrize(
    "condition",
    ["Year", "= 2", "Year =", "Year = 2,", "Year => 2", "Year > two", 'Name = "Ann', "Year = 2, Score > 5",
     "Year = 2 and Score > 5", "1 < Year < 3"],
)  # fmt: skip
def test_a_malformed_condition_is_never_read_as_another(condition):
    with pytest.raises(NumberError):
        parse_condition(condition)


@pytest.mark.parametrize(
    "rising",
    [
        ["-1", "9", "10", "10.5"],
        ["2025-12-31", "2026-01-02 09:00", "2026-01-02T10:00:01"],
        ["28/02/2026", "01/03/2026"],
        ["02/28/2026", "03/01/2026"],
        ["02.01.2026", "01.02.2026"],
        ["12:30 am", "9:05", "12:10 PM", "1:00 p.m."],
        ["2026-03-01 10:00 +02:00", "2026-03-01 09:00 UTC"],
    ],
)
def test_numbers_dates_and_times_rank_by_what_they_mean(rising):
    values = sortable([*rising, ""])
    assert all(values.of[one] < values.of[other] for one, other in pairwise(rising))
    assert not values.ambiguous


def test_dates_whose_order_depends_on_the_country_are_not_guessed():
    assert sortable(["01/02/2026", "02/01/2026"]).ambiguous
