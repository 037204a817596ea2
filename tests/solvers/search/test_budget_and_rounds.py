import random
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ccq_desktop.model.problems import InputError
from ccq_desktop.model.result import ignore, never
from ccq_desktop.model.settings import KEEP, NO_WORSE, TRADE_OFF, Settings
from ccq_desktop.model.tables.rows import Student
from ccq_desktop.runs.allocate import allocate
from ccq_desktop.runs.tradeoff import trade_off
from tests.support import brute
from tests.support.cohorts import cohort, pricings, random_cohort, seeds


def best_within(instance, fair, budget):
    """The most placed, and the least cost for that many."""
    affordable = [a for a in fair if brute.cost(instance, a) <= budget]
    return max(map(brute.placed, affordable)), min(brute.cost(instance, a) for a in brute.fullest(affordable))


@pytest.mark.parametrize("method", ["budget", "ilp"])
@given(seeds, pricings, st.integers(0, 12))
def test_budget_equals_brute_force(method, seed, pricing, budget):
    project = random_cohort(seed)
    instance = allocate(project, Settings(method="stable", pricing=pricing)).instance
    fair = brute.fair_allocations(instance)
    settings = Settings(method=method, pricing=pricing, budget=str(budget))
    if min(brute.cost(instance, a) for a in fair) > budget:
        with pytest.raises(InputError, match="pinned students alone"):
            allocate(project, settings)
        return
    run = allocate(project, settings)
    assert run.result.allocation in fair
    assert (run.check.placed, run.check.total_cost) == best_within(instance, fair, budget)
    assert run.result.proven


@pytest.mark.parametrize("seed", range(12))
def test_budget_agrees_with_the_integer_program_on_larger_cohorts(seed):
    project = random_cohort(seed, students=60, courses=7, pins=False)
    runs = [allocate(project, Settings(method=m, budget=str(3 * seed))) for m in ("budget", "ilp")]
    assert all(run.result.proven for run in runs)
    assert len({(run.check.placed, run.check.total_cost) for run in runs}) == 1


def late_changes(project, seed):
    """A withdrawal, a late student, and sometimes a cancelled course."""
    draw = random.Random(seed)
    late = Student("late", "", "9", tuple(c.id for c in draw.sample(project.courses, 2)))
    gone = project.students[0].id
    courses = list(project.courses)
    if draw.random() < 0.4 and not project.pins:
        courses[0] = courses[0]._replace(limit="0")
    return replace(
        project,
        students=(*project.students[1:], late),
        courses=tuple(courses),
        rankings=tuple(
            r._replace(students=tuple(s for s in r.students if gone not in s)) for r in project.rankings
        ),
        pins=tuple(pin for pin in project.pins if pin.student != gone),
    )


@pytest.mark.parametrize("kind", [KEEP, NO_WORSE])
@pytest.mark.parametrize("method", ["minsum", "minmax"])
@given(seeds, pricings, st.booleans())
def test_second_round_equals_brute_force(kind, method, seed, pricing, late):
    project, settings = random_cohort(seed), Settings(method=method, pricing=pricing, round_two=kind)
    if late:
        settings = replace(settings, first_round=allocate(project, Settings(method="stable")).assignment)
        project = late_changes(project, seed)
    run = allocate(project, settings)
    instance, published = run.instance, run.published
    options = {
        s: [seat, *(instance.better_choices(s, seat) if kind == NO_WORSE else ())]
        for s, seat in enumerate(published)
        if seat is not None and s not in instance.pins
    }
    best = brute.fullest(brute.fair_allocations(instance, options, published))
    total = sum if method == "minsum" else max
    assert run.result.allocation in best
    assert total(run.check.course_costs) == min(total(brute.course_costs(instance, a)) for a in best)


@pytest.mark.parametrize("kind", [KEEP, NO_WORSE])
@pytest.mark.parametrize("method", ["minsum", "minmax"])
@given(seeds, pricings)
def test_limits_lowered_after_publishing_evict_nobody_and_admit_nobody_new(kind, method, seed, pricing):
    project, draw = random_cohort(seed, students=14, pins=False), random.Random(seed)
    first = allocate(project, Settings(pricing=pricing)).assignment
    courses = tuple(course._replace(limit=str(draw.randint(1, 4))) for course in project.courses)
    settings = Settings(method=method, pricing=pricing, round_two=kind, first_round=first)
    run = allocate(replace(project, courses=courses), settings)
    assert run.result.proven
    for student, (old, new) in enumerate(zip(run.published, run.result.allocation, strict=True)):
        if new != old:
            assert new in run.instance.better_choices(student, old)
            assert not run.check.over_limit[new]


def test_a_late_students_envy_of_a_published_one_is_an_exception():
    project = cohort({"early": "X", "late": "X Y"}, {"X": (1, 9), "Y": (1, 1)}, {"X": "late early"})
    run = allocate(project, Settings(round_two=KEEP, first_round={"early": "X"}))
    assert run.assignment == {"early": "X", "late": "Y"}
    assert (len(run.check.envy), len(run.check.exceptions)) == (0, 1)


@given(seeds, pricings)
def test_trade_off_points_equal_brute_force(seed, pricing):
    runs = list(trade_off(random_cohort(seed), Settings(pricing=pricing), ignore, never))
    instance = runs[0].instance
    fair = brute.fair_allocations(instance)

    def ranks(allocation):
        return sum(instance.rank(s, course) or 0 for s, course in enumerate(allocation))

    assert runs[0].check.total_cost == min(brute.cost(instance, a) for a in brute.fullest(fair))
    for run in runs:
        cost = run.check.total_cost
        assert run.result.proven
        if run.settings.method == TRADE_OFF:
            as_cheap = [a for a in brute.fullest(fair) if brute.cost(instance, a) <= cost]
            assert run.result.allocation in as_cheap
            assert ranks(run.result.allocation) == min(map(ranks, as_cheap))
        else:
            assert (run.check.placed, cost) == best_within(instance, fair, int(run.settings.budget))
