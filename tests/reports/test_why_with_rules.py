"""Each sentence of an explanation, against the checker or against every allocation that there is."""

import random
import re
from collections import Counter
from contextlib import suppress
from dataclasses import replace

import pytest

from ccq_desktop.analysis.checker import Breach, check
from ccq_desktop.analysis.standing import Cause
from ccq_desktop.model.indexed.build import build_instance
from ccq_desktop.model.problems import InputError
from ccq_desktop.model.settings import EXTERNAL, Settings
from ccq_desktop.model.tables.rows import Supervisor
from ccq_desktop.reports.allocation import allocation_table
from ccq_desktop.reports.explain import explain_student
from ccq_desktop.reports.explain_course import explain_course
from ccq_desktop.reports.explain_move import explain_move
from ccq_desktop.reports.tables import courses_table
from ccq_desktop.reports.verdict import verdict
from ccq_desktop.runs.moves import given_up, make_move, preview_move
from tests.support.cohorts import cohort
from tests.support.mixes import (
    arbitrary_run,
    best_run,
    goals,
    lawful_seatings,
    mixed_cohort,
    run_of,
    with_columns,
)


@pytest.fixture(scope="module")
def solved():
    projects = [mixed_cohort(seed, students=4 + seed % 2) for seed in range(250)]
    both = ((project, lawful_seatings(build_instance(project))) for project in projects)
    return [(best_run(project, lawful), lawful) for project, lawful in both if lawful]


@pytest.fixture(scope="module")
def runs(solved):
    return [run for run, _ in solved] + [
        arbitrary_run(mixed_cohort(n, students=9, courses=4), n) for n in range(250)
    ]


def told(run):
    """Each refusal with its paragraph."""
    for student, entry in enumerate(run.instance.students):
        explanation = explain_student(run, student)
        assert set(re.findall(r"\bS\d+", explanation.text)) == {entry.id}
        for refusal in run.standing.refusals(student):
            label = run.instance.course_label(refusal.course)
            if refusal.cause is Cause.CLASH:
                assert re.search(f"rules out [^.]*{label}", explanation.text)
            else:
                (text,) = (text for text in explanation.paragraphs if text.startswith(f"{label}, "))
                shared = re.search(rf"[^\n]*places? you in [^.]*{label}\b[^\n]*", explanation.text)
                yield student, refusal.course, text + (shared[0] if shared else "")


def moved(run, student, course):
    own = (*(c for c in run.seats[student] if c != given_up(run, student, course)), course)
    return (*run.seats[:student], own, *run.seats[student + 1 :])


def test_what_is_said_of_rank_agrees_with_the_checker(runs):
    seen = Counter()
    for run in runs:
        instance, found = run.instance, run.check
        explained = set()
        for student, course, text in told(run):
            explained.add((student, course))
            level, ranking = instance.level(course), instance.rankings[course]
            admitted = [
                s for s in ranking if course in run.seats[s] and (s, course) not in found.excused_seats
            ]
            assert ("fair complaint" in text) == any(envy[:2] == (student, course) for envy in found.envy)
            if match := re.search(r"ranks you (joint )?(\d+)", text):
                assert int(match[2]) == 1 + sum(level(s) < level(student) for s in ranking)
                assert bool(match[1]) == (sum(level(s) == level(student) for s in ranking) > 1)
            if "applicants equally" in text:
                assert len(set(map(level, ranking))) == 1
            if match := re.search(r"(\d+) others?(?: competed)? for its (?:last )?(\d*)", text):
                winners = [s for s in admitted if level(s) == level(student)]
                losers = [s for s in found.waiting[course] if level(s) == level(student) and s != student]
                assert (int(match[1]), int(match[2] or 1)) == (len(winners) + len(losers), len(winners))
                seen["tie"] += 1
            if match := re.search(r"(\d+) applicants? ranked above", text):
                assert int(match[1]) == sum(level(s) < level(student) for s in found.waiting[course])
            if "ahead of you" in text:
                assert level(admitted[-1]) < level(student)
            if "Its priority for" in text:
                assert [instance.students[s].extras[0] for s in (admitted[-1], student)] == ["1", "2"]
                seen["priority"] += 1
            if "open only to" in text:
                assert instance.students[student].extras[0] == "1"
                seen["condition"] += 1
            if match := re.search(r"(\d+) students? would take it", text):
                assert (int(match[1]), found.rosters[course]) == (len(found.waiting[course]), ())
                seen["cancelled"] += 1
        assert explained >= {
            (s, c) for c, own in enumerate(found.waiting) for s in own if c in instance.stated[s]
        }
    assert len(seen) == 4


def test_what_is_said_to_stand_in_the_way_does(runs):
    seen = Counter()
    for run in runs:
        for student, course, text in told(run):
            instance, old = run.instance, given_up(run, student, course)
            after, team = check(instance, moved(run, student, course)), instance.team_of.get(course)
            facts = {
                "allows no more": after.over_limit[course],
                "has no room left": (Breach.SUPERVISOR_LIMIT, team) in after.breaches,
                "supervisor may run": (Breach.MOST_COURSES, team) in after.breaches,
                "to its cost": after.course_costs[course] > run.check.course_costs[course],
                "a new section": after.course_costs[course]
                > run.check.course_costs[course] + instance.costs[course],
                "one more would add": sum(after.team_costs[team:][:1]) > sum(run.check.team_costs[team:][:1]),
                "has just the students": (Breach.UNDER_MINIMUM, old) in after.breaches,
                "its only student": (Breach.NOT_RUN, old) in after.breaches,
            }
            for words in filter(text.__contains__, facts):
                assert facts[words], text
                seen[words] += 1
    assert len(seen) == 8


def test_what_is_said_of_other_allocations_holds_of_every_one(solved):
    seen = Counter()
    for run, lawful in solved:
        instance = run.instance

        def is_no_worse(student, own, run=run):
            old, new = (
                sorted(run.instance.liking(student, c) for c in held) for held in (run.seats[student], own)
            )
            return len(new) >= len(old) and all(b <= a for a, b in zip(old, new, strict=False))

        for student, course, text in told(run):
            wished = set(moved(run, student, course)[student])
            there = [(seats, found) for seats, found in lawful if set(seats[student]) == wished]
            if "could have changed places" in text:
                assert goals(instance, run.seats, run.check) in [goals(instance, *other) for other in there]
                seen["lottery"] += 1
            if "fairly would have" in text:
                for seats, found in there:
                    assert found.total_cost > run.check.total_cost or not all(
                        map(is_no_worse, range(99), seats)
                    )
                seen["proof"] += 1
    assert min(seen["lottery"], seen["proof"]) > 5


def test_a_courses_groups_are_true(runs):
    for run in runs:
        instance, found = run.instance, run.check
        for course, roster in enumerate(found.rosters):
            groups, level = run.standing.admissions(course), instance.level(course)
            assert sorted(s for group in groups for s in group) == sorted(roster)
            assert all(level(s) < level(groups.nowhere_else[-1]) for s in groups.rank_higher)
            assert all(
                instance.student_label(s) in explain_course(run, course).text for s in groups.nowhere_else[:6]
            )
            for student in groups.nowhere_else:
                taken = {instance.blocks[c] for c in run.seats[student] if c != course}
                for other in (
                    c for c in instance.choices[student] if c != course and instance.blocks[c] not in taken
                ):
                    there = [s for s in instance.rankings[other] if other in run.seats[s]]
                    lower = [s for s in there if instance.level(other)(s) >= instance.level(other)(student)]
                    assert all((s, other) in found.excused_seats for s in lower)


@pytest.mark.parametrize(
    ("claims", "words"),
    [
        (
            {"proven": True, "choices_proven": True},
            "would have cost more, or left someone with a worse choice",
        ),
        ({"proven": True}, "did not rule one out at this cost"),
        ({}, "did not prove"),
    ],
)
def test_a_tie_is_explained_only_as_far_as_the_proof_goes(claims, words):
    project = cohort({"a": "X", "b": "X Y", "c": "X Y"}, {"X": (1, 1), "Y": (2, 1)}, ties="best")
    text = explain_student(run_of(project, {"a": "X", "b": "Y", "c": "Y"}, **claims), 1).text
    assert "ranks its 3 applicants equally. You and 2 others competed for its 1 seat." in text
    assert words in text
    assert "lottery" not in text


def test_a_cancelled_course_and_a_move_that_breaks_a_rule():
    project = with_columns(cohort({"a": "Harp Art", "b": "Art"}, {"Harp": 1, "Art": 1}), minimum="8|2")
    run = run_of(project, {"a": "Art", "b": "Art"})
    assert "It does not run: 1 student would take it, and it needs 8." in explain_student(run, 0).text
    said = explain_move(run, 0, 0, preview_move(run, 0, 0))
    assert {"Harp would be below its minimum of 8.", "Art would be below its minimum of 2."} < set(said)


def test_a_letter_explains_each_course():
    project = cohort({"a": "A B C D"}, dict.fromkeys("ABCD", 1), pins=[("a", "D", "pin")], courses_each=3)
    run = run_of(with_columns(project, block="Mon|Mon|Tue|Tue"), {"a": "A D"})
    outcome, first, fourth = (
        text for text in explain_student(run, 0).paragraphs if not text.startswith("C,")
    )
    assert outcome.startswith(
        "You are placed in A (Mon) and D (Tue). That is 2 of the 3 courses that you need."
    )
    assert outcome.endswith("Your choices allow only 2.")
    assert first.endswith("only one course of its block (Mon), which rules out B.")
    assert "The office decided this" in fourth


def test_the_columns_that_rank_are_named():
    project = cohort({"a": "X", "b": "X"}, {"X": (1, 1, 1)}, rank_by=("Year",))
    students = tuple(s._replace(extras=(year,)) for s, year in zip(project.students, "21", strict=True))
    run = run_of(replace(project, students=students, extra_columns=("Year",)), {"a": "X"})
    assert "The ranking by Year put the last student admitted ahead of you." in explain_student(run, 1).text


def test_a_letter_takes_the_blocks_one_by_one():
    project = cohort({"a": "C=A D=B"}, dict.fromkeys("ABCD", 1), one_per_block=True)
    run = run_of(with_columns(project, block="Mon|Mon|Tue|Tue"), {"a": "B C"})
    outcome, *reasons = explain_student(run, 0).paragraphs
    assert outcome == "You are placed in B (Mon) and C (Tue)."
    assert [text.split(":")[0] for text in reasons] == [
        "A, your 1st choice for Mon",
        "B, your 2nd choice for Mon",
        "C, your 1st choice for Tue",
    ]


def test_one_who_lost_a_tie_to_a_lower_score_is_told_of_the_bands():
    project = cohort({"a": "X Y", "b": "X Y"}, {"X": (1, 1), "Y": (1, 1)}, ties="best", score_step="10")
    run = run_of(with_columns(project, "students", score="61|68"), {"a": "X", "b": "Y"})
    assert ["bands of 10" in explain_student(run, student).text for student in (0, 1)] == [False, True]


def test_the_supervisor_is_named_in_the_letter_the_table_and_the_move():
    project = cohort({"a": "X", "b": "X Y", "c": "Z Y"}, dict.fromkeys("XYZ", (2, 1)))
    project = with_columns(project, supervisor="Dr Abel|Dr Berg|Dr Berg")
    run = run_of(
        replace(project, supervisors=(Supervisor("Dr Abel"), Supervisor("Dr Berg", "2"))),
        {"a": "X", "b": "Y", "c": "Z"},
    )
    assert explain_student(run, 0).paragraphs[0].endswith("The supervisor is Dr Abel.")
    table = allocation_table(run)
    assert [row[table.headers.index("Supervisor")] for row in table.rows] == ["Dr Abel", "Dr Berg", "Dr Berg"]
    over = "Dr Berg would have 3 students for 2 planned."
    assert [over in explain_move(run, s, 1, preview_move(run, s, 1)) for s in (0, 2)] == [True, False]


@pytest.mark.parametrize("ties", ["best", "lottery"])
def test_a_seat_that_a_move_frees_is_told_to_the_office_and_to_the_next_in_line(ties):
    lists = {"a": "X Y", "b": "X Y", "c": "X Y"}
    project = cohort(lists, {"X": (1, 1), "Y": (3, 1)}, {"X": "a b c"}, ties=ties)
    run = run_of(project, {"a": "X", "b": "Y", "c": "Y"})
    said = " ".join(explain_move(run, 0, 1, preview_move(run, 0, 1)))
    assert "come free in X, which 2 students would rather have" in said
    after = make_move(run, 0, 1, "Asked to")
    assert ["by hand" in explain_student(after, s).text for s in range(3)] == [False, True, False]


@pytest.mark.parametrize(
    ("method", "reason"),
    [
        (
            "minsum",
            "When the allocation was worked out, you and one of those admitted to X could have changed",
        ),
        (EXTERNAL, "The ranking alone does not keep you out of X."),
    ],
)
def test_a_tie_still_has_a_reason_after_someone_else_is_moved(method, reason):
    project = cohort({"a": "X Y", "b": "X Y", "c": "Y Z"}, dict.fromkeys("XYZ", (1, 1)), ties="best")
    run = run_of(project, {"a": "X", "b": "Y", "c": "Y"}, Settings(method=method))
    last = explain_student(make_move(run, 2, 2, "Asked to"), 1).paragraphs[-1]
    assert last.startswith(reason)
    assert last.endswith("by hand, without working it out again.")


def test_after_moves_a_letter_claims_only_what_it_did_before_them(solved):
    seen = Counter()
    for seed, (run, _) in enumerate(solved):
        after, draw = run, random.Random(seed)
        for _ in range(3):
            with suppress(InputError):
                after = make_move(
                    after, draw.randrange(2), draw.randrange(len(run.instance.courses)), "Asked to"
                )
        if after is run:
            continue
        assert (after.before_moves.seats, after.before_moves.check.excused) == (run.seats, run.check.excused)
        for student, course, earlier in told(run):
            text, label = explain_student(after, student).text, run.instance.course_label(course)
            for now, then in (
                (f"admitted to {label} could have changed", "could have changed"),
                (f"place you in [^.]*{label}[^.]* fairly would have", "fairly would have"),
            ):
                if re.search(f"(worked out|that time), [^.]*{now}", text):
                    assert then in earlier
                    seen[then] += 1
    assert len(seen) == 2


@pytest.mark.parametrize(("row", "is_told"), [("", True), (2, False), ((3, ""), False)])
def test_a_survey_without_course_sizes_asks_for_them(row, is_told):
    details = verdict(run_of(cohort({"a": "X"}, {"X": row}), {"a": "X"})).details
    assert any("Enter the capacities" in text for text in details) == is_told


def test_a_lower_choice_of_a_block_needs_no_reason():
    project = cohort({"a": "A=D B=E C"}, dict.fromkeys("ABCDE", 1), one_per_block=True)
    run = run_of(with_columns(project, block="Mon|Mon|Mon|Tue|Tue"), {"a": "C D"})
    assert [refusal.course for refusal in run.standing.refusals(0)] == [0, 1]


@pytest.mark.parametrize(
    ("numbers", "state"),
    [
        ({"capacity": "1"}, "Supervisor full"),
        ({"limit": "1"}, "Supervisor full"),
        ({"capacity": "2"}, "Has room"),
    ],
)
def test_a_course_has_room_only_if_its_supervisor_has(numbers, state):
    project = with_columns(cohort({"a": "X"}, {"X": (3, 1)}), supervisor="Dr Abel")
    run = run_of(replace(project, supervisors=(Supervisor("Dr Abel", **numbers),)), {"a": "X"})
    assert state in courses_table(run).rows[0]
