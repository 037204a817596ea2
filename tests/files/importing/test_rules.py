"""An office's rules, under the names that its own files give them."""

import pytest

from ccq_desktop.files.importing.assemble import assemble
from ccq_desktop.files.importing.recognise import recognise
from ccq_desktop.files.loading import load, read_all
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import COLUMNS, Student, Table
from tests.support.files import write_csv
from tests.support.importing import LISTS, PLAIN, SEATS, with_column

STAFFED = with_column(SEATS, "Supervisor", "Dr Ash", "Dr Ash", "Dr Fir")
USUAL_NAMES = {
    "minimum": (["Min students", "Mindestteilnehmer", "Effectif minimum", "c_min"], "1"),
    "must_run": (["Always runs", "Guaranteed"], "yes"),
    "section_size": (["Students per section"], "2"),
    "section_cost": (["Cost per group"], "40"),
    "supervisor": (["Lecturer", "Betreuer", "Encadrant"], "Dr Ash"),
    "block": (["Time slot", "Schiene", "Day"], "A"),
    "open_to": (["Restricted to", "Eligibility"], "Year = 2"),
    "priority_to": (["Priority for"], "Year = 2"),
}


@pytest.mark.parametrize("column", [c for c in COLUMNS[Table.COURSES] if c.feature], ids=lambda c: c.field)
def test_each_rule_of_a_course_is_read_and_named_in_the_account(read, column):
    names, cell = USUAL_NAMES[column.field]
    for name in (column.header, *names):
        found = read(
            form=with_column(PLAIN, "Year", 1, 2, 2, 1), seats=with_column(SEATS, name, cell, "", "")
        )
        assert found.of_courses("capacity", column.field) == {"Oak": f"2/{cell}", "Elm": "3/", "Yew": "1/"}
        assert f"{column.header}: {name}" in found.account


@pytest.mark.parametrize("name", ["Min grade", "Minimum age"])
def test_a_minimum_of_something_else_is_no_minimum_size(read, name):
    found = read(form=PLAIN, seats=with_column(SEATS, name, 7, 8, 7))
    found = found.answered("least mark", "Yes") if name == "Min grade" else found
    assert set(found.of_courses("minimum").values()) == {""}
    assert f"Not used: {name}" in found.account


def test_a_condition_in_prose_is_not_dropped_without_asking(read):
    asked = read(form=PLAIN, seats=with_column(SEATS, "Restricted to", "second years", "", ""))
    assert asked.answered('the rule "Open to"', "Yes").of_courses("open_to")["Oak"] == ""
    assert "cell C2" in asked.answered('the rule "Open to"', "No").errors[0]


def test_the_number_of_courses_that_a_student_needs(read):
    found = read(form=with_column(PLAIN, "Number of electives", 2, 1, 0, ""), seats=SEATS)
    assert {s.id: s.needed for s in found.project.students} == {"a1": "2", "b2": "1", "d4": ""}
    assert "(4): in need of no course" in found.account


def test_a_list_of_supervisors(read):
    found = read(form=PLAIN, seats=STAFFED, staff="Name|Max projects|Max students\nDr Ash|1|4\nDr Fir||2")
    assert found.lists == LISTS
    assert [(s.id, s.capacity, s.most_courses) for s in found.project.supervisors] == [
        ("Dr Ash", "4", "1"),
        ("Dr Fir", "2", ""),
    ]


def test_a_supervisors_limit_beside_each_course_is_one_limit_over_them_all(read):
    found = read(form=PLAIN, seats=with_column(STAFFED, "Supervisor limit", 3, 3, 1))
    assert [(s.id, s.limit) for s in found.project.supervisors] == [("Dr Ash", "3"), ("Dr Fir", "1")]
    assert set(found.of_courses("limit").values()) == {""}
    assert "cell D3" in read(form=PLAIN, seats=with_column(STAFFED, "Supervisor limit", 3, 4, 1)).errors[0]


@pytest.mark.parametrize(("yes", "no"), [(1, 0), ("yes", "no"), ("x", "")])
def test_a_grid_of_who_may_take_what_gives_bars(read, yes, no):
    grid = f"Student ID|Oak|Elm|Yew\na1|{no}|{yes}|{yes}\nb2|{yes}|{yes}|{no}\nc3|{yes}|{yes}|{yes}"
    named, asked = read(form=PLAIN, seats=SEATS, eligible=grid), read(form=PLAIN, seats=SEATS, more=grid)
    for found in (named, asked.answered("who may take", "Yes")):
        assert found.lists == LISTS
        assert [pin[:3] for pin in found.project.pins] == [("a1", "Oak", "bar"), ("b2", "Yew", "bar")]
        assert "may take anything: d4" in found.account


def test_students_placed_in_advance_are_pinned_after_asking(read):
    asked = read(form=with_column(PLAIN, "Assigned", "", "Elm", "", ""), seats=SEATS)
    found = asked.answered("settled in advance", "Yes")
    assert (found.lists, [pin[:3] for pin in found.project.pins]) == (LISTS, [("b2", "Elm", "pin")])
    assert asked.answered("settled in advance", "No").project.pins == ()


def test_a_column_that_a_project_only_carries_stays_only_carried(tmp_path):
    base = Project((Student("a1", choices=("Oak",), extras=("2",)),), extra_columns=("Courses needed",))
    path = write_csv(tmp_path / "late.csv", [["Student ID", "Courses needed", "Choice 1"], ["b2", 3, "Oak"]])
    late = assemble(recognise(read_all([path]), base=base), base).project.students[1]
    assert (late.needed, late.extras) == ("", ("3",))
    assert load([path])[0].project.students[0].needed == "3"


def test_a_sheet_of_students_placed_in_advance_is_asked_about(read):
    asked = read(form=PLAIN, seats=SEATS, preallocated="Project|Student ID\nElm|b2")
    found = asked.answered("placed in advance", "Yes")
    assert (found.lists, [(*pin[:2], pin.kind) for pin in found.project.pins]) == (
        LISTS,
        [("b2", "Elm", "pin")],
    )
    assert asked.answered("placed in advance", "No").project.pins == ()
