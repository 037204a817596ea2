"""What the manual promises of every goal, whichever solver keeps the promise."""

import random
from collections import Counter
from dataclasses import replace
from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ccq_desktop.analysis.checker import Breach
from ccq_desktop.model.problems import InputError
from ccq_desktop.model.settings import KEEP, NO_WORSE, Settings
from ccq_desktop.model.tables.rows import Supervisor
from ccq_desktop.runs.allocate import allocate
from ccq_desktop.solvers.flow import pairs
from tests.support.cohorts import cohort, pricings, random_cohort, seeds
from tests.support.mixes import with_columns
from tests.support.office import MIXES, Office

fewer = settings(max_examples=settings().max_examples // 4)
GOALS = [
    Settings(),
    Settings(method="minmax"),
    Settings(method="stable"),
    Settings(method="budget", budget="0"),
]


def assert_best(office):
    run, fair = allocate(office.project, Settings(pricing=office.pricing)), office.fair()
    assert list(map(set, run.seats)) in [list(map(set, seats)) for seats in fair]
    assert office.goals(run.seats) == min(map(office.goals, fair))
    assert run.result.choices_proven


@pytest.mark.parametrize("ties", ["lottery", "best"])
@pytest.mark.parametrize("courses", list(permutations(("Bio", "Law", "Art"))), ids="-".join)
def test_nobody_gets_a_worse_choice_where_a_better_is_as_fair_and_as_cheap(ties, courses):
    choices = {"1": "Bio Law", "2": "Bio Law", "3": "Law Bio", "4": "Law Art"}
    project = with_columns(
        cohort(choices, dict.fromkeys(courses, (1, 1)), ties=ties), "students", score="4|3|2|1"
    )
    assert allocate(project, Settings()).assignment == {"1": "Bio", "2": "Bio", "3": "Law", "4": "Art"}


@pytest.mark.parametrize("ties", ["lottery", "best"])
@pytest.mark.parametrize("how", GOALS, ids=lambda how: how.method)
def test_twins_win_a_contested_seat_about_equally_often(ties, how):
    """A fair coin gives one side under 35 of 100 about once in 500 trials. These seeds are fixed."""
    choices, courses = {"a": "X Y", "b": "X Y", "c": "Z"}, {"X": (1, 1, 1), "Y": (1, 1), "Z": (1, 1)}
    runs = (allocate(cohort(choices, courses, ties=ties, seed=seed), how) for seed in range(100))
    won = Counter(student for run in runs for student, course in run.assignment.items() if course == "X")
    assert won.total() == 100
    assert 35 <= won["a"] <= 65


@pytest.mark.parametrize("ties", ["lottery", "best"])
def test_the_lottery_decides_between_courses_that_are_alike(ties):
    projects = (cohort({"a": "X=Y"}, {"X": (0, 1), "Y": (0, 1)}, ties=ties, seed=seed) for seed in range(100))
    assert 35 <= sum(allocate(project, Settings()).assignment["a"] == "X" for project in projects) <= 65


@pytest.mark.parametrize(
    "asked",
    [{}, {"method": "minmax"}, {"method": "budget", "budget": "99"}, {"method": "stable"}, {"round_two": "keep"},
     {"round_two": "no-worse"}],
    ids=lambda asked: "-".join(asked.values()) or "minsum",
)  # fmt: skip
@fewer
@given(seeds)
def test_the_order_of_rows_changes_nothing_under_lots_either(asked, seed):
    draw, project = random.Random(seed), random_cohort(seed, students=14, courses=5, costs=(1,))
    spare_seats = draw.random() < 0.3 and asked.get("method") not in ("minmax", "stable")  # see `accept`
    rules = replace(project.rules, place_rest=draw.random() < 0.3, seat_choiceless=spare_seats)
    project = replace(project, rules=rules)
    tables = {name: getattr(project, name) for name in ("students", "courses", "rankings", "pins")}
    shuffled = replace(
        project, **{name: tuple(draw.sample(rows, len(rows))) for name, rows in tables.items()}
    )
    assert allocate(shuffled, Settings(**asked)).courses == allocate(project, Settings(**asked)).courses


class OnePerBlock(Office):
    def __init__(self, seed, pricing):
        mix = ("blocks", *random.Random(seed).sample(("limits", "pins", "conditions", "unchosen", "lots"), 2))
        super().__init__(seed, mix, pricing=pricing)
        self.courses[0].block = "A"
        for student, person in enumerate(self.students):
            person.need = max(1, len(self.blocks(student)))
        self.under(one_per_block=True)

    def chosen(self, s):
        return {c for tier in self.students[s].tiers for c in tier}

    def blocks(self, s):
        return {self.courses[c].block for c in self.chosen(s) | {self.pins.get(s)} - {None}} - {""}

    def options(self, s):
        blocks = self.blocks(s)
        return [
            c
            for c in super().options(s)
            if not blocks or c in self.chosen(s) or self.courses[c].block in blocks
        ]

    @property
    def project(self):
        project = super().project
        return replace(project, students=tuple(student._replace(needed="") for student in project.students))


class RankedByColumns(Office):
    """By Score in steps of 2.5, and then by the earliest Sent. The brute force has both as one score."""

    def __init__(self, seed, pricing):
        draw = random.Random(seed)
        super().__init__(seed, draw.sample(("limits", "conditions", "several", "lots"), 2), pricing=pricing)
        self.cells = [
            (draw.choice((None, -1, 0, 2, 3, 4.5)), draw.choice((None, 9, 10))) for _ in self.students
        ]
        for person, (score, day) in zip(self.students, self.cells, strict=True):
            person.score = 100 * (0 if score is None else 2 + score // 2.5) + 50 - (day or 49)
        self.under(rank_by=("score", "Sent=low"), score_step="2.5")

    @property
    def project(self):
        project = super().project
        students = tuple(
            s._replace(
                score="" if score is None else str(score), extras=(*s.extras, f"2026-3-{day}" * bool(day))
            )
            for s, (score, day) in zip(project.students, getattr(self, "cells", ()), strict=False)
        )
        return replace(project, students=students or project.students, extra_columns=("Year", "Sent"))


@pytest.mark.parametrize("kind", [OnePerBlock, RankedByColumns])
@given(seeds, pricings)
def test_the_rules_that_shape_needs_and_rankings_equal_brute_force(kind, seed, pricing):
    assert_best(kind(seed, pricing))


@pytest.mark.parametrize("seed", range(8))
def test_a_sample_of_the_unchosen_courses_is_fair_on_all_and_claims_no_more_than_is_so(monkeypatch, seed):
    """`allocate` checks fairness on every pair, and withholds a result that fails."""
    draw, names = random.Random(seed), [f"C{n}" for n in range(16)]
    choices = {f"S{n}": " ".join(draw.sample(names[:4], 2)) for n in range(30)}
    courses = {name: (1, draw.randint(1, 3), draw.choice((1, 2, 2, 3))) for name in names}
    project = with_columns(
        cohort(choices, courses, unchosen=True), "students", score="|".join(draw.choices("123", k=30))
    )
    whole = allocate(project, Settings())
    monkeypatch.setattr(pairs, "MOST_UNCHOSEN", 0)
    sampled = allocate(project, Settings())
    assert (whole.result.choices_proven, sampled.result.choices_proven) == (True, False)
    assert sampled.check.placed <= whole.check.placed <= sampled.result.most_placed
    if sampled.check.placed == whole.check.placed:
        assert sampled.result.lower_bound <= whole.check.total_cost <= sampled.check.total_cost
    if sampled.result.proven:
        assert (sampled.check.placed, sampled.check.total_cost) == (
            whole.check.placed,
            whole.check.total_cost,
        )


@pytest.mark.parametrize("method", ["minsum", "minmax", "stable", "ilp"])
@pytest.mark.parametrize(
    ("columns", "lee", "named"),
    [
        ({"must_run": "yes||yes", "minimum": "4||"}, {}, ["Harp must run", "Harp needs 4 students (3 students can"]),
        ({"must_run": "yes|yes|yes"}, {"most_courses": "1"}, ["Harp must run", "Oboe must run", "Lee may run 1"]),
        ({"must_run": "yes||yes", "minimum": "3||"}, {"limit": "2"}, ["Harp needs 3", "Lee has a limit of 2"]),
    ],
)  # fmt: skip
def test_rules_that_conflict_are_named_and_no_others(method, columns, lee, named):
    choices = {"a": "Harp Oboe", "b": "Harp Oboe", "c": "Oboe Harp", "d": "Drums"}
    project = cohort(choices, dict.fromkeys(("Harp", "Oboe", "Drums"), (5, 1, 9)), ties="best")
    project = with_columns(project, supervisor="Lee|Lee|", **columns)
    with pytest.raises(InputError, match="cannot all be met") as caught:
        allocate(replace(project, supervisors=(Supervisor("Lee", **lee),)), Settings(method=method))
    assert [words for words in named if words not in str(caught.value)] == []
    assert "Drums" not in str(caught.value)
    assert "limit of 9" not in str(caught.value)


@pytest.mark.parametrize("kind", [KEEP, NO_WORSE])
@pytest.mark.parametrize("method", ["minsum", "minmax", "ilp"])
def test_a_second_round_holds_no_published_seat_against_a_rule_that_came_later(method, kind):
    """X is now over its limit, Y under its minimum, and Lee over theirs."""
    choices = {"a": "X", "b": "X", "c": "Y", "d": "W", "e": "W", "late": "X W Z"}
    project = cohort(choices, {"X": (1, 0, 1), "Y": (1, 1), "W": (1, 0), "Z": (0, 5)}, ties="best")
    project = with_columns(project, minimum="|3||", supervisor="||Lee|")
    published = {"a": "X", "b": "X", "c": "Y", "d": "W", "e": "W"}
    run = allocate(
        replace(project, supervisors=(Supervisor("Lee", limit="1"),)),
        Settings(method=method, round_two=kind, first_round=published),
    )
    assert run.assignment == published | {"late": "Z"}
    assert run.check.over_limit == (1, 0, 0, 0)
    assert run.check.breaches == ((Breach.UNDER_MINIMUM, 1), (Breach.SUPERVISOR_LIMIT, 0))


@fewer
@given(seeds, st.sampled_from(("minsum", "minmax")), st.sampled_from((KEEP, NO_WORSE)))
def test_a_second_round_goes_on_from_a_first_that_breaks_any_rule(seed, method, kind):
    office, draw = Office(seed, set(MIXES) - {"pins", "unchosen"}, students=9), random.Random(seed)
    project = replace(office.project, courses=tuple(c._replace(must_run="") for c in office.project.courses))
    held = [draw.choice(office.bundles(s)) for s in range(len(office.students))]
    first = {f"S{s}": [f"C{c}" for c in own] for s, own in enumerate(held)}
    seats = allocate(project, Settings(method=method, round_two=kind, first_round=first)).seats
    for s, own in enumerate(held):
        for c in (c for c in own if office.courses[c].limit != 0):
            assert c in seats[s] if kind == KEEP else not office.wants(s, c, seats[s])


def test_a_short_list_is_rewarded_until_its_course_has_a_limit():
    def got(own, limit):
        project = cohort({"top": "X Y", "low": own}, {"X": (1, 1, limit), "Y": (1, 1)}, {"X": "top low"})
        return allocate(project, Settings()).assignment["low"]

    assert (got("X Y", ""), got("X", ""), got("X", 1)) == ("Y", "X", None)
