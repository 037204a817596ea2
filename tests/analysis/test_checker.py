import random
from dataclasses import replace

import pytest
from hypothesis import given

from ccq_desktop.analysis.checker import Breach, check
from ccq_desktop.analysis.fairness_price import cheapest_with_envy
from ccq_desktop.model.indexed.build import build_instance
from ccq_desktop.model.settings import Settings
from ccq_desktop.model.tables.rows import Supervisor
from ccq_desktop.model.tables.rules import Rules
from ccq_desktop.runs.allocate import allocate
from tests.support import brute
from tests.support.cohorts import cohort, pricings, random_cohort, seeds
from tests.support.mixes import run_of, with_columns


@given(seeds, pricings)
def test_any_allocation_is_judged_as_the_definitions_say(seed, pricing):
    instance, draw = build_instance(random_cohort(seed, students=10), pricing), random.Random(seed)
    seats = tuple(instance.pins.get(s, draw.choice([*own, None])) for s, own in enumerate(instance.choices))
    found = check(instance, seats)
    assert (not found.envy) == brute.is_fair(instance, seats)
    assert list(found.course_costs) == brute.course_costs(instance, seats)
    assert len(found.unplaced) + len(found.choiceless) == seats.count(None)


def test_planted_faults_are_each_found():
    choices = {"top": "X Y", "mid": "X Y", "low": "X", "out": "Y", "stray": "X", "pinned": "X"}
    project = cohort(
        choices,
        {"X": (1, 3, 1), "Y": (5, 1)},
        {"X": "top mid low stray", "Y": "stray out"},
        [("pinned", "Y", "pin")],
    )
    found = check(build_instance(project), (1, 0, 0, None, 1, 0))
    assert found.envy == ((0, 0, 2, 2), (3, 1, 1, 0))
    assert (found.unplaced, found.misplaced) == ((3,), (4, 5))
    assert (found.over_capacity, found.over_limit, found.total_cost) == ((2, 0), (2, 0), 6)


def ruled():
    """Every rule at once. `LAWFUL` keeps them all."""
    project = cohort(dict.fromkeys("abcd", "W X Y Z"), dict.fromkeys("WXYZ", (1, 1)), ties="best")
    project = with_columns(
        project,
        minimum="2|||",
        must_run="|yes||",
        supervisor="Lee|Lee|Kim|Kim",
        block="Mon|Tue|Tue|",
        open_to="|||Name = Ann, Bo",
    )
    project = with_columns(project, "students", name="Ann|Bo|Cy|Di", needed="2|||")
    return replace(project, supervisors=(Supervisor("Lee", limit="4"), Supervisor("Kim", most_courses="1")))


LAWFUL = {"a": "W X", "b": "W", "c": "X", "d": "Y"}


@pytest.mark.parametrize(
    ("change", "breaches", "misplaced"),
    [
        ({}, [], ()),
        ({"b": "Y"}, [(Breach.UNDER_MINIMUM, 0)], ()),
        ({"a": "X", "b": "Y"}, [], ()),  # a course with nobody is cancelled, and under no minimum
        ({"a": "W", "c": "Y"}, [(Breach.NOT_RUN, 1)], ()),
        ({"d": "X"}, [(Breach.SUPERVISOR_LIMIT, 0)], ()),
        ({"a": "W Z"}, [(Breach.MOST_COURSES, 1)], ()),
        ({"b": "W Y"}, [(Breach.TOO_MANY, 1)], ()),
        ({"a": "X Y", "d": "W"}, [(Breach.CLASH, 0)], ()),
        ({"d": "Z"}, [], (3,)),
    ],
)
def test_a_planted_breach_of_each_rule_is_found_and_no_other(change, breaches, misplaced):
    found = run_of(ruled(), LAWFUL | change).check
    assert (list(found.breaches), found.misplaced, found.envy) == (breaches, misplaced, ())


def test_equals_have_no_complaint_until_a_priority_or_the_lottery_parts_them():
    def complaints(project):
        return [(envy.student, envy.course) for envy in run_of(project, LAWFUL).check.envy]

    project = ruled()
    assert complaints(project) == []
    assert complaints(with_columns(project, priority_to="Name = Di|||")) == [(3, 0)]
    assert any(complaints(replace(project, rules=Rules(seed=seed))) for seed in range(5))


@given(seeds, pricings)
def test_the_price_of_fairness_equals_brute_force(seed, pricing):
    run = allocate(random_cohort(seed), Settings(pricing=pricing))
    instance, seats = run.instance, run.result.allocation
    options = {
        s: [None] if seat is None else instance.choices[s]
        for s, seat in enumerate(seats)
        if s not in instance.pins
    }
    assert cheapest_with_envy(instance, run.seats) == min(
        brute.cost(instance, a) for a in brute.allocations(instance, options)
    )
