import random

from hypothesis import given

from ccq_desktop.model.problems import Cell
from ccq_desktop.model.tables import edits
from ccq_desktop.model.tables.inspection import Inspection
from ccq_desktop.model.tables.rows import Pin, Ranking, Table
from tests.support.cohorts import cohort, random_cohort, random_edit, seeds

PROJECT = cohort({"a": "X Y", "b": "x=Y"}, {"X": 1, "Y": 2}, {"X": "b a", "Y": "A"}, [("a", "X", "bar")])


@given(seeds)
def test_checking_edit_by_edit_equals_checking_afresh(seed):
    draw, live = random.Random(seed), Inspection(random_cohort(seed))
    for _ in range(15):
        live.update(random_edit(draw, live))
        fresh = Inspection(live.project)
        assert [(p.cell, p.message) for p in live.problems()] == [
            (p.cell, p.message) for p in fresh.problems()
        ]
        assert (live.choices, live.own_lists, +live.first_choices) == (
            fresh.choices,
            fresh.own_lists,
            +fresh.first_choices,
        )
        assert all(live.applicants[row] == fresh.applicants[row] for row in range(len(live.project.courses)))


def test_renaming_carries_through_to_every_list():
    renamed = edits.set_cells(Inspection(PROJECT), {Cell(Table.COURSES, 0, "id"): "Z"})
    renamed = edits.set_cells(Inspection(renamed), {Cell(Table.STUDENTS, 0, "id"): "ann"})
    assert [student.choices for student in renamed.students] == [("Z", "Y"), ("Z = Y",)]
    assert renamed.rankings == (Ranking("Z", ("b", "ann")), Ranking("Y", ("ann",)))
    assert renamed.pins == (Pin("ann", "Z", "bar"),)


def test_taking_an_id_that_is_in_use_merges_nothing():
    clash = edits.set_cells(Inspection(PROJECT), {Cell(Table.COURSES, 0, "id"): "Y"})
    assert clash.students == PROJECT.students
    assert edits.set_cells(Inspection(clash), {Cell(Table.COURSES, 0, "id"): "X"}) == PROJECT


def test_deleting_carries_through_to_every_list():
    without_course = edits.delete_rows(Inspection(PROJECT), Table.COURSES, {0})
    assert [student.choices for student in without_course.students] == [("Y",), ("Y",)]
    assert (without_course.rankings, without_course.pins) == ((Ranking("Y", ("A",)),), ())
    without_student = edits.delete_rows(Inspection(PROJECT), Table.STUDENTS, {0})
    assert (without_student.rankings, without_student.pins) == ((Ranking("X", ("b",)), Ranking("Y")), ())
