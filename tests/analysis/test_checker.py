import random

from hypothesis import given

from ccq_desktop.analysis.checker import check
from ccq_desktop.analysis.fairness_price import cheapest_with_envy
from ccq_desktop.model.indexed.build import build_instance
from ccq_desktop.model.settings import Settings
from ccq_desktop.runs.allocate import allocate
from tests.support import brute
from tests.support.cohorts import cohort, pricings, random_cohort, seeds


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
