"""Every goal against brute force, with ties and random mixes of the office rules."""

import random
from dataclasses import replace
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ccq_desktop.analysis.checker import check
from ccq_desktop.model.indexed.build import build_instance
from ccq_desktop.model.problems import InputError
from ccq_desktop.model.result import ignore, never
from ccq_desktop.model.settings import KEEP, NO_WORSE, TRADE_OFF, Settings
from ccq_desktop.runs.allocate import allocate
from ccq_desktop.runs.tradeoff import trade_off
from ccq_desktop.solvers.flow import costing
from ccq_desktop.solvers.flow.planner import Planner
from ccq_desktop.solvers.flow.terms import Objective
from tests.support.cohorts import pricings, seeds
from tests.support.office import Office

fewer = settings(max_examples=settings().max_examples // 4)  # each takes HiGHS, or several searches


def solved(office, fair, **asked):
    """The run, or None if the rules conflict, which it must then say."""
    how = Settings(pricing=office.pricing, **asked)
    if not fair:
        with pytest.raises(InputError, match=r"cannot all be met|budget"):
            allocate(office.project, how)
        return None
    run = allocate(office.project, how)
    assert list(map(set, run.seats)) in [list(map(set, seats)) for seats in fair]
    return run


def assert_best(office, fair, total=sum, **asked):
    if run := solved(office, fair, **asked):
        assert office.goals(run.seats, total) == min(office.goals(seats, total) for seats in fair)
        assert (run.result.proven, run.result.choices_proven) == (True, True)
        assert run.check.total_cost == sum(office.costs(run.seats))


@pytest.mark.parametrize("mix", [None, (), ("lots",), ("several", "blocks"), ("minimums", "limits")], ids=str)
@given(seeds, pricings)
def test_minsum_meets_all_three_goals(mix, seed, pricing):
    office = Office(seed, mix, pricing=pricing)
    assert_best(office, office.fair())


@fewer
@given(seeds, pricings)
def test_the_integer_program_meets_all_three_goals(seed, pricing):
    office = Office(seed, pricing=pricing)
    assert_best(office, office.fair(), method="ilp")


@pytest.mark.parametrize("way", ["highs", "climbing"])
@fewer
@given(seeds, pricings)
def test_a_search_that_is_stuck_is_finished_another_way(way, seed, pricing):
    """The first search of the cost, and with HiGHS each of the choices, is made to do nothing."""

    class Stuck:
        bound, jobs_done, is_hard, is_far, finished, found = 0, 10**6, True, True, False, ()

        def run(self, enough):
            pass

        suggest = run

    def search(planner, terms, objective, most=None, *, walks=True):
        is_stuck = walks and (objective.money if way == "highs" else objective == Objective(money=1))
        return Stuck() if is_stuck else real(planner, terms, objective, most, walks=walks)

    office, real = Office(seed, pricing=pricing), Planner.search
    if not (fair := office.fair()):
        return
    with patch.object(Planner, "search", search), patch.object(costing, "_SMALL", 10**6 * (way == "highs")):
        run = solved(office, fair)
    best, found = min(map(office.goals, fair)), office.goals(run.seats)
    assert run.result.lower_bound <= best[2]
    assert 2 * run.result.lower_bound >= best[2]
    if way == "highs":
        assert (found[:3], run.result.proven) == (best[:3], True)
        assert found == best or not run.result.choices_proven


@given(seeds, pricings)
def test_minmax_meets_all_three_goals(seed, pricing):
    office = Office(seed, pricing=pricing)
    assert_best(office, office.fair(), max, method="minmax")


@given(seeds, pricings)
def test_keeping_the_capacities_meets_all_three_goals(seed, pricing):
    office = Office(seed, pricing=pricing).under(ties="best")
    assert_best(office, office.fair(planned=True), method="stable")


@pytest.mark.parametrize("method", ["budget", "ilp"])
@fewer
@given(seeds, pricings, st.integers(0, 14))
def test_a_budget_meets_all_three_goals(method, seed, pricing, budget):
    office = Office(seed, pricing=pricing)
    within = [seats for seats in office.fair() if sum(office.costs(seats)) <= budget]
    assert_best(office, within, method=method, budget=str(budget))


@pytest.mark.parametrize("kind", [KEEP, NO_WORSE])
@pytest.mark.parametrize("method", ["minsum", "minmax", "ilp"])
@fewer
@given(seeds, pricings)
def test_a_second_round_meets_all_three_goals(kind, method, seed, pricing):
    """The first round is any allocation that keeps the rules, so late students may outrank those in it."""
    office, draw = Office(seed, pricing=pricing), random.Random(seed)
    guesses = ([draw.choice(office.bundles(s)) for s in range(len(office.students))] for _ in range(30))
    if (published := next(filter(office.keeps_rules, guesses), None)) is None:
        return

    def may_hold(s, own):
        return all(c in own if kind == KEEP else not office.wants(s, c, own) for c in published[s])

    fair = office.fair(published=published, may_hold=may_hold)
    first = {f"S{s}": [f"C{c}" for c in own] for s, own in enumerate(published)}
    assert_best(
        office, fair, max if method == "minmax" else sum, method=method, round_two=kind, first_round=first
    )


@fewer
@given(seeds, pricings)
def test_each_point_of_the_trade_off_is_what_it_claims(seed, pricing):
    office = Office(seed, pricing=pricing).under(aim="average")
    if not (fair := [office.goals(seats) for seats in office.fair()]):
        return
    for run in trade_off(office.project, Settings(pricing=pricing), ignore, never):
        *placed, cost, choices = office.goals(run.seats)
        assert run.result.proven
        if run.settings.method == TRADE_OFF:
            assert tuple(placed) == min(fair)[:2]
            assert choices == min(
                goals[3] for goals in fair if goals[:2] == tuple(placed) and goals[2] <= cost
            )
        else:
            assert (*placed, cost, choices) == min(
                goals for goals in fair if goals[2] <= int(run.settings.budget)
            )


@fewer
@given(seeds, pricings)
def test_placing_the_rest_moves_nobody_and_takes_the_cheapest_seats(seed, pricing):
    office = Office(seed, pricing=pricing).under(ties="best")
    if not office.fair(planned=True):
        return
    how = Settings(method="stable", pricing=pricing)
    before = allocate(office.project, how).seats
    run = allocate(office.under(place_rest=True).project, how)
    office.is_fair = lambda *_: True
    ways = office.fair(may_hold=lambda s, own: not before[s] or set(own) == set(before[s]))
    assert office.goals(run.seats) == min(map(office.goals, ways))
    assert set(run.result.afterwards) == {
        (s, c) for s, own in enumerate(run.seats) if not before[s] for c in own
    }
    assert all(own == run.seats[s] for s, own in enumerate(before) if own)


@given(seeds, pricings)
def test_the_checker_judges_any_allocation_as_the_definitions_do(seed, pricing):
    office, draw = Office(seed, students=8, pricing=pricing), random.Random(seed)
    instance = build_instance(office.project, pricing)
    for _ in range(5):
        seats = tuple(
            instance.best_first(s, draw.choice(office.bundles(s))) for s in range(len(office.students))
        )
        found = check(instance, seats)
        assert (not found.envy) == office.is_fair(seats)
        assert (not found.breaches and not any(found.over_limit)) == office.keeps_rules(seats)
        assert [*found.course_costs, *found.team_costs] == office.costs(seats)
        assert not found.misplaced


@pytest.mark.parametrize("seed", range(24))
def test_the_search_agrees_with_the_integer_program_where_it_must_branch(seed):
    office = Office(seed, students=28, courses=7)
    try:
        searched = allocate(office.project, Settings())
    except InputError:
        with pytest.raises(InputError, match="cannot all be met"):
            allocate(office.project, Settings(method="ilp"))
        return
    programmed = allocate(office.project, Settings(method="ilp"))
    assert searched.result.choices_proven
    assert programmed.result.proven
    assert office.goals(searched.seats)[:3] == office.goals(programmed.seats)[:3]
    assert not programmed.result.choices_proven or office.goals(searched.seats) == office.goals(
        programmed.seats
    )


@pytest.mark.parametrize("method", ["minsum", "minmax", "stable", "budget"])
@pytest.mark.parametrize("seed", range(12))
def test_the_order_of_rows_changes_nothing(method, seed):
    office, draw = Office(seed, students=24, courses=6), random.Random(seed)
    project = replace(
        office.project, courses=tuple(c._replace(must_run="") for c in office.project.courses), pins=()
    )
    tables = ("students", "courses", "rankings", "supervisors")
    shuffled = replace(
        project, **{t: tuple(draw.sample(getattr(project, t), len(getattr(project, t)))) for t in tables}
    )
    how = Settings(method=method, budget="6" if method == "budget" else None)
    assert allocate(project, how).courses == allocate(shuffled, how).courses


@fewer
@given(seeds, pricings)
def test_using_ties_never_costs_more_than_drawing_lots(seed, pricing):
    office = Office(seed, ("limits", "pins", "sections", "several", "blocks"), students=14, pricing=pricing)
    best, lots = (
        office.goals(allocate(office.under(ties=ties).project, Settings(pricing=pricing)).seats)
        for ties in ("best", "lottery")
    )
    assert best[:3] <= lots[:3]
