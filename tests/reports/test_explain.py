import random
import re
from dataclasses import replace

from hypothesis import given

from ccq_desktop.analysis.standing import Cause
from ccq_desktop.model.numbers import nth
from ccq_desktop.model.result import Result, ignore, never
from ccq_desktop.model.settings import EXTERNAL, Settings
from ccq_desktop.reports import compare, pages
from ccq_desktop.reports.allocation import rosters
from ccq_desktop.reports.explain import explain_student
from ccq_desktop.reports.explain_course import explain_course
from ccq_desktop.reports.verdict import verdict
from ccq_desktop.reports.violations import violations_table
from ccq_desktop.runs.allocate import allocate
from ccq_desktop.runs.comparison import run_all
from ccq_desktop.runs.run import Run, review
from tests.support.cohorts import cohort, pricings, random_cohort, seeds


def any_run(seed, pricing):
    """By any method or round, or an arbitrary allocation from elsewhere."""
    draw, project = random.Random(seed), random_cohort(seed, students=14)
    project = replace(project, rules=replace(project.rules, seat_choiceless=draw.random() < 0.3))
    asked = draw.choice(
        [{}, {"method": "stable"}, {"method": "promote"}, {"round_two": "keep"}, {"round_two": "no-worse"}]
    )
    run = allocate(project, Settings(pricing=pricing, **asked))
    if draw.random() < 0.6:
        return run
    seats = tuple(draw.choice([*range(len(project.courses)), None]) for _ in project.students)
    return review(project, Settings(method=EXTERNAL, pricing=pricing), Result(allocation=seats))


@given(seeds, pricings)
def test_a_students_explanation_agrees_with_the_checker(seed, pricing):
    run = any_run(seed, pricing)
    instance, found, seats = run.instance, run.check, run.result.allocation
    for student, entry in enumerate(instance.students):
        explanation, refusals = explain_student(run, student), run.standing.refusals(student)
        assert set(re.findall(r"\bS\d+", explanation.text)) == {entry.id}
        assert [r.course for r in refusals if r.place] == list(
            instance.better_choices(student, seats[student])
        )
        for refusal, text in zip(refusals, explanation.paragraphs[1:], strict=True):
            course, ranking = refusal.course, instance.rankings[refusal.course]
            assert ("fair complaint" in text) == any(e[:2] == (student, course) for e in found.envy)
            if refusal.place is None:
                assert student not in ranking
                continue
            assert f"ranks you {nth(ranking.index(student) + 1)} of {len(ranking)} " in text
            if refusal.cause is Cause.PINNED:
                continue
            admitted = [s for s in ranking if seats[s] == course and s not in found.excused]
            above = [s for s in ranking[: refusal.place - 1] if s not in instance.pins]
            assert refusal.ahead == sum(course in instance.better_choices(s, seats[s]) for s in above)
            assert ("It is closed" in text) == (course not in seats)
            assert ("As an exception" in text) == any(e[:2] == (student, course) for e in found.exceptions)
            if "add to its cost" in text:
                assert instance.costs[course] > 0
                assert seats.count(course) >= instance.free_seats(course)
            if refusal.cause is Cause.BELOW_CUTOFF:
                last, own = admitted[-1], instance.own_lists[course]
                assert f"down to the {nth(ranking.index(last) + 1)}." in text
                assert ranking.index(last) < ranking.index(student)
                by_list = own.get(last) != own.get(student)
                level = not by_list and (student in own or instance.students[last].score == entry.score)
                assert ("own list put" in text, "lottery" in text) == (by_list, level)
            elif refusal.cause is Cause.CLOSED:
                assert not admitted


@given(seeds, pricings)
def test_a_courses_explanation_is_true(seed, pricing):
    run = any_run(seed, pricing)
    instance, seats = run.instance, run.result.allocation
    for course, roster in enumerate(run.check.rosters):
        groups, ranking = run.standing.admissions(course), instance.rankings[course]
        assert sorted(s for group in groups for s in group) == sorted(roster)
        for student in groups.nowhere_else:
            for other in set(instance.choices[student]) - {course}:
                lower = instance.rankings[other][instance.positions[other][student] :]
                assert not [s for s in lower if seats[s] == other and s not in run.check.excused]
        for student in groups.rank_higher:
            assert ranking.index(student) < ranking.index(groups.nowhere_else[-1])
        assert all(
            instance.student_label(s) in explain_course(run, course).text for s in groups.nowhere_else[:6]
        )


@given(seeds, pricings)
def test_every_report_can_be_made_of_any_run(seed, pricing):
    run = any_run(seed, pricing)
    kinds = [row[0] for row in violations_table(run).rows]
    assert kinds.count("Fair complaint") == len({envy.student for envy in run.check.envy})
    assert ("proven" in verdict(run).cost) <= (run.result.proven or "not proven" in verdict(run).cost)
    assert sum(len(roster.rows) for roster in rosters(run)) == run.check.placed
    assert len(list(pages.report_sections(run))) == 3


def test_limits_that_cannot_be_met_are_named():
    run = allocate(cohort({"a": "X", "b": "X"}, {"X": (1, 1, 1)}, {"X": "a b"}), Settings())
    assert "no fair place for b. To place them, raise the limit of X" in verdict(run).details[0]


def test_a_run_that_leaves_students_out_is_never_marked_cheapest():
    project = cohort(
        {"a": "X Y", "b": "X Y", "c": "X"}, {"X": (1, 5), "Y": (1, 2), "Z": (0, 1)}, {"X": "a b c"}
    )
    runs = [run for run in run_all(project, Settings(), ignore, never) if isinstance(run, Run)]
    table = compare.comparison_table(runs)
    cheapest = {
        runs[row].settings.method for row, column in table.best if table.headers[column] == "Total cost"
    }
    assert "minsum" in cheapest
    assert "stable" not in cheapest
    assert [row[0] for row in compare.moves_table(runs[2], runs[0]).rows] == ["b", "c"]
    assert [tuple(row[:3]) for row in compare.course_changes_table(runs[2], runs[0]).rows] == [
        ("X", 1, 3),
        ("Y", 1, 0),
    ]


def test_rosters_leave_out_a_column_that_is_the_same_for_everyone():
    project = cohort({"a": "X", "b": "Y"}, {"X": 1, "Y": 1})
    students = tuple(student._replace(extras=("2026", student.id.upper())) for student in project.students)
    run = allocate(replace(project, students=students, extra_columns=("Year", "Group")), Settings())
    assert [tuple(roster.headers) for roster in rosters(run)] == [("Student ID", "Group")] * 2
