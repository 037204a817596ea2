"""Results with ties, the office rules and several courses, read back."""

import json
from dataclasses import replace

import pytest

from ccq_desktop.cli import main
from ccq_desktop.files.loading import load
from ccq_desktop.files.saving import save_run
from ccq_desktop.model.settings import Settings
from ccq_desktop.reports.explain import explain_student
from ccq_desktop.runs.moves import make_move
from ccq_desktop.runs.run import review
from tests.support.cohorts import cohort
from tests.support.mixes import best_run, mixed_cohort, run_of, with_columns

HELD = {"ann": "P1 P2", "bob": "ART P2", "cy": "ART", "di": ""}


def timetable(**rules):
    project = cohort(
        {"ann": "P1 P2 ART", "bob": "ART P2", "cy": "ART", "di": "P1"},
        dict.fromkeys(("P1", "ART", "P2"), 1),
        **rules,
    )
    project = with_columns(project, name="Pottery|Art|Pottery", block="Monday|Monday|Ideas")
    students = tuple(student._replace(extras=("P1",)) for student in project.students)
    return replace(project, students=students, extra_columns=("Course ID last year",))


def reopened(run, path):
    save_run(run, path)
    work, imported = load([path])
    assert not [problem for problem in imported.problems() if problem.is_error]
    return work.shown


def test_a_workbook_opens_again_as_the_same_proven_run(tmp_path):
    rules = set()
    for seed in range(40):
        if (run := best_run(mixed_cohort(seed, students=4))) is not None:
            if seed % 3 == 0:
                run = review(
                    run.project, Settings(round_two="keep", first_round=run.as_first_round), run.result
                )
            again = reopened(run, tmp_path / "r.xlsx")
            assert (again.id, again.result, again.check) == (run.id, run.result, run.check), seed
            rules |= set(run.instance.office_rules)
    assert len(rules) == 6


@pytest.mark.parametrize("rules", [{"one_per_block": True}, {"courses_each": 2}])
def test_so_does_one_with_a_column_a_block(tmp_path, rules):
    first = {"ann": ["P2"], "bob": ["ART", "P2"]}
    run = run_of(timetable(**rules), HELD, Settings(round_two="no-worse", first_round=first), proven=True)
    again = reopened(run, tmp_path / "r.xlsx")
    assert (again.result, again.published_seats) == (run.result, run.published_seats)


@pytest.mark.parametrize(
    "text",
    [
        None,  # our own CSV
        "Student ID,Course ID\nann,P1\nann,P2\nbob,ART\nbob,P2\ncy,ART\ndi,\n",
        "Student,Course 1,Course 2\nann,P1,P2\nbob,P2,ART\ncy,ART,\n",
        "Student,First course,Second\nann,P1,P2\nbob,P2,ART\ncy,ART,\n",
        "Student,Monday,Ideas\nann,Pottery,Pottery\nbob,Art,Pottery\ncy,Art,\n",
        "Student,Block,Course\nann,Monday,Pottery\nann,Ideas,Pottery\nbob,Monday,Art\nbob,Ideas,Pottery\ncy,Monday,Art\n",
    ],
)
def test_check_reads_a_row_a_seat_or_a_column_a_course(tmp_path, capsys, text):
    run, table = run_of(timetable(courses_each=2), HELD), tmp_path / "made.csv"
    save_run(run, tmp_path / "p.ccq")
    save_run(run, table) if text is None else table.write_text(text)
    assert main(["check", str(tmp_path / "p.ccq"), str(table), "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["courses"] == run.courses


@pytest.mark.parametrize("name", ["r.xlsx", "p.ccq"])
def test_the_reasons_from_before_a_move_are_kept(tmp_path, name):
    project = cohort({"a": "X Y", "b": "X Y", "c": "Y Z"}, dict.fromkeys("XYZ", (1, 1)), ties="best")
    run = make_move(run_of(project, {"a": "X", "b": "Y", "c": "Y"}), 2, 2, "Asked to")
    save_run(run, tmp_path / name)
    again = load([tmp_path / name])[0].shown
    assert again.result == run.result
    assert "the lottery decided" in explain_student(again, 1).text
