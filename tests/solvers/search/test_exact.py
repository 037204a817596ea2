"""The exact methods against brute force, and against each other where that is too slow."""

import random
from dataclasses import replace
from itertools import count
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ccq_desktop.model.generators.synthetic import synthetic_project
from ccq_desktop.model.settings import Settings
from ccq_desktop.runs.allocate import allocate
from ccq_desktop.solvers.shared import clock, lanes
from tests.support import brute
from tests.support.cohorts import cohort, pricings, random_cohort, seeds


@pytest.mark.parametrize("method", ["minsum", "ilp", "ilp-paper"])
@given(seeds, pricings)
def test_lowest_total_cost_equals_brute_force(method, seed, pricing):
    run = allocate(random_cohort(seed), Settings(method=method, pricing=pricing))
    best = brute.fullest(brute.fair_allocations(run.instance))
    assert run.result.allocation in best
    assert run.check.total_cost == run.result.lower_bound == min(brute.cost(run.instance, a) for a in best)
    assert run.result.proven


@given(seeds, pricings)
def test_minmax_equals_brute_force(seed, pricing):
    run = allocate(random_cohort(seed), Settings(method="minmax", pricing=pricing))
    best = brute.fullest(brute.fair_allocations(run.instance))
    assert run.result.allocation in best
    assert run.check.max_cost == min(max(brute.course_costs(run.instance, a)) for a in best)


@pytest.mark.parametrize("seed", range(30))
def test_search_agrees_with_the_integer_program_where_it_must_branch(seed):
    project = random_cohort(seed, students=70, courses=9, costs=(0, 2, 3, 5, 8, 13))
    pricing = ("every-seat", "extra-seats")[seed % 2]
    searched, programmed = (allocate(project, Settings(method=m, pricing=pricing)) for m in ("minsum", "ilp"))
    assert searched.result.proven
    assert programmed.result.proven
    assert searched.check.total_cost == programmed.check.total_cost


@pytest.mark.parametrize("method", ["minsum", "ilp"])
@given(seeds, pricings, st.sampled_from((30, 50, 62, 70, 200)))
def test_huge_costs_give_no_false_proof(method, seed, pricing, bits):
    costs = (0, 1, 2**bits - 1, 2**bits, 2**bits + 1, 2 ** (bits - 1))
    run = allocate(random_cohort(seed, costs=costs), Settings(method=method, pricing=pricing))
    least = min(brute.cost(run.instance, a) for a in brute.fullest(brute.fair_allocations(run.instance)))
    assert run.result.lower_bound <= least <= run.check.total_cost
    assert not run.result.proven or run.check.total_cost == least
    assert run.result.proven or method == "ilp" or bits > 50


@given(seeds, pricings)
def test_nobody_can_do_better_for_free(seed, pricing):
    run = allocate(random_cohort(seed), Settings(pricing=pricing))
    instance, ours = run.instance, run.result.allocation
    for other in brute.fair_allocations(instance):
        pairs = zip(brute.course_costs(instance, other), run.check.course_costs, strict=True)
        if all(theirs <= own for theirs, own in pairs):
            assert not any(brute.prefers(instance, s, other[s], ours[s]) for s in range(len(ours)))


@pytest.mark.parametrize("method", ["minsum", "minmax", "stable", "promote"])
@pytest.mark.parametrize("seed", range(5))
def test_the_order_of_student_rows_changes_nothing(method, seed):
    project = random_cohort(seed, students=60, courses=7)
    shuffled = replace(
        project, students=tuple(random.Random(1).sample(project.students, len(project.students)))
    )
    one, other = (allocate(p, Settings(method=method)) for p in (project, shuffled))
    assert one.assignment == other.assignment
    assert one.instance.fingerprint == other.instance.fingerprint


def test_a_proof_gives_the_same_allocation_on_any_number_of_cores(monkeypatch):
    project, settings = synthetic_project(400, 16, 5, seed=3), Settings(pricing="every-seat", costs="linear")
    found = []
    for cores in (1, 2, 7):
        monkeypatch.setattr("os.cpu_count", lambda cores=cores: cores)
        found.append(allocate(project, settings).result)
    assert all(result.proven for result in found)
    assert len({result.allocation for result in found}) == 1


@pytest.mark.parametrize("method", ["minsum", "ilp"])
def test_stop_returns_a_fair_allocation_with_a_valid_bound(method):
    updates = []
    project = synthetic_project(1500, 80, 6, seed=1)
    settings = Settings(method=method, pricing="every-seat", costs="linear")
    run = allocate(project, settings, updates.append, lambda: len(updates) > 4)
    assert run.result.stopped
    assert not run.result.proven
    assert (run.check.envy, run.check.unplaced) == ((), ())
    assert 0 < run.result.lower_bound < run.check.total_cost


def test_the_time_limit_ends_a_search_whose_bound_has_risen(monkeypatch):
    updates, ticks = [], count()  # time passes by being read, so a busy machine gets as much work done
    monkeypatch.setattr(clock, "time", SimpleNamespace(perf_counter=lambda: next(ticks) / 300))
    monkeypatch.setattr(lanes, "_ASK_EVERY", None)
    settings = Settings(pricing="every-seat", costs="linear", time_limit=1)
    run = allocate(synthetic_project(2000, 100, 6, seed=1), settings, updates.append)
    bounds = [update.bound for update in updates if update.bound is not None]
    assert not run.result.stopped
    assert not run.result.proven
    assert bounds == sorted(bounds)
    assert bounds[0] < run.result.lower_bound


def test_decimal_costs_are_exact():
    run = allocate(cohort({"a": "X", "b": "X", "c": "Y"}, {"X": "0.1", "Y": "0,125"}), Settings())
    assert str(run.instance.amount(run.check.total_cost)) == "0.325"


def test_students_with_no_choices_take_only_spare_seats_that_nobody_was_refused():
    choices = {"a": "X Y", "b": "X Y", "c": "", "d": "", "e": ""}
    project = cohort(choices, {"X": (1, 5), "Y": (2, 1), "Z": (1, 1)}, {"X": "a b"}, seat_choiceless=True)
    run = allocate(project, Settings())
    assert sorted(filter(None, (run.assignment[s] for s in "cde"))) == ["Y", "Z"]
    assert (run.check.total_cost, len(run.check.choiceless)) == (0, 1)
