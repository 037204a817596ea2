"""The couple bound and its tree, which take over where the plain bound cannot prove."""

import gc
import math
import weakref
from itertools import islice, product

import numpy as np
import pytest

from ccq_desktop.model.generators.synthetic import synthetic_project
from ccq_desktop.model.settings import Settings
from ccq_desktop.runs.allocate import allocate
from ccq_desktop.solvers.search import part
from ccq_desktop.solvers.search.ascent import Schedule, ascent
from ccq_desktop.solvers.search.couple_tree import CoupleTree
from ccq_desktop.solvers.search.goal import Goal
from ccq_desktop.solvers.search.kernels import couples
from ccq_desktop.solvers.search.kernels.branch import Open, polish
from ccq_desktop.solvers.search.kernels.couple_terms import weigh
from ccq_desktop.solvers.search.kernels.node import NEVER
from ccq_desktop.solvers.search.kernels.packs import PACK
from ccq_desktop.solvers.search.root import root_node
from ccq_desktop.solvers.shared.market import Market
from ccq_desktop.solvers.shared.rounds import market_to_place
from tests.support.cohorts import random_cohort

PRICINGS = ("every-seat", "extra-seats")


def small_node(seed):
    """Settled, with free seats and limits. Some have prices on ranks, someone left out, or costs far apart."""
    random, students, courses = np.random.default_rng(seed), 9, 4
    choices = [random.permutation(courses)[: random.integers(2, 5)].tolist() for _ in range(students)]
    free = random.integers(0, 3, courses)
    market = Market(
        students=range(students),
        choices=choices,
        rankings=[[s for s in random.permutation(students) if c in choices[s]] for c in range(courses)],
        costs=random.choice((2, 3, 5, 13) if seed % 5 else (1, 2**40, 2**44 + 1), courses).tolist(),
        free=free.tolist(),
        limits=(free + random.choice((2, 3, 9), courses)).tolist(),
        sunk=[0] * courses,
        fixed=(None,) * students,
    )
    ranks = [range(len(own)) for own in choices] if seed % 4 == 1 else None
    return polish(root_node(market, Goal(1, ranks, int(seed % 4 == 2)), 2**50)[0], NEVER - 1, seed % 2).node


def cost_of(node, cutoffs):
    admits, loads, total = node.place < (node.lo + cutoffs)[node.course], node.taken.copy(), node.sunk
    for begin, end in zip(node.start, node.start[1:], strict=False):
        pair = next((pair for pair in range(begin, end) if admits[pair]), None)
        if pair is None:
            return math.inf
        loads[node.course[pair]] += 1
        total += int(node.price[pair])
    return total + int(node.cost @ np.maximum(0, loads - node.free)) if all(loads <= node.limit) else math.inf


def to_the_end(slices):
    try:
        while True:
            next(slices)
    except StopIteration as end:
        return end.value


@pytest.mark.parametrize("seed", range(60))
def test_no_multipliers_lift_a_bound_past_the_best_cutoffs_in_its_intervals(seed, monkeypatch):
    monkeypatch.setattr(couples, "WIDEST", (6, 3, 2)[seed % 3])  # so that some options stay untied
    node, random = small_node(seed), np.random.default_rng(seed)
    tied, grain, sunk = couples.couples_of(node)
    batch = couples.new_batch(tied)
    lo, hi = np.sort(random.integers(0, node.hi - node.lo + 1, (2, PACK, len(node.lo))), axis=0)
    lo[0], hi[:4], lo[-1] = 0, node.hi - node.lo, hi[-1]
    batch.lo[:], batch.hi[:] = lo.T, hi.T
    least = [
        min(cost_of(node, cutoffs) for cutoffs in product(*map(range, low, high + 1)))
        for low, high in zip(lo, hi, strict=True)
    ]

    def holds(grains):
        return all(sunk + grain * int(bound) <= cost for bound, cost in zip(grains, least, strict=True))

    assert holds(to_the_end(ascent(tied, batch, Schedule(0.3, 0.001, 60, 0.5))))
    for odd in ([-1, 0, 1e-9, 0.3], [-np.inf, -1e30, 0, 1e30, np.inf, np.nan]):
        batch.multipliers[:] += random.choice(odd, batch.multipliers.shape)
        assert holds(weigh(tied, batch, 1.0))


def root_and_optimum(project, settings, sweeps):
    run = allocate(project, settings)
    assert run.result.proven
    node, scale = root_node(market_to_place(run.instance, settings), Goal(), 2 * run.check.total_cost)
    return polish(node, NEVER - 1, sweeps), scale, run.check.total_cost


def grow(root, scale, optimum, memory=10**8):
    """The tree alone, told nothing of the optimum. Yields its bound and its best cost after each job."""
    found = [NEVER]
    tree = CoupleTree(root, memory)
    while (job := tree.next_job(min(found) - scale.unit, lambda cost, _: found.append(cost))) is not None:
        job()()
        bound, best = scale.to_value(min(tree.bound, *found)), scale.to_value(min(found))
        assert bound <= optimum <= best
        yield bound, best


@pytest.mark.parametrize("seed", range(20))
def test_the_tree_alone_finds_and_proves_the_optimum(seed):
    project = random_cohort(seed, students=70, courses=9, costs=(0, 2, 3, 5, 8, 13))
    root, scale, optimum = root_and_optimum(project, Settings(pricing=PRICINGS[seed % 2]), 0)
    assert list(grow(root, scale, optimum))[-1] == (optimum, optimum)


@pytest.mark.parametrize("memory", [1, 10**8])
@pytest.mark.parametrize(("pricing", "costs"), [("every-seat", "linear"), ("extra-seats", "unit")])
def test_its_root_closes_most_of_the_plain_gap_and_branching_nearly_all(pricing, costs, memory):
    settings = Settings(pricing=pricing, costs=costs)
    root, scale, optimum = root_and_optimum(synthetic_project(700, 30, 5, seed=2), settings, 300)
    bounds = [bound for bound, _ in islice(grow(root, scale, optimum, memory), 25)]
    plain = scale.to_value(root.bound)
    assert bounds == sorted(bounds)
    assert (plain + optimum) / 2 < next(bound for bound in bounds if bound > plain) < bounds[-1]
    assert optimum - bounds[-1] <= (optimum - plain) / 10


@pytest.mark.parametrize("pricing", PRICINGS)
@pytest.mark.parametrize("method", ["minsum", "budget"])
def test_a_search_that_uses_it_proves_the_same_optimum(pricing, method, monkeypatch):
    project = synthetic_project(400, 16, 5, seed=3)
    settings = Settings(
        method=method, pricing=pricing, costs="linear", budget="150" if method == "budget" else None
    )
    plain, begun = allocate(project, settings), []
    monkeypatch.setattr(part, "_PATIENCE", 1)
    monkeypatch.setattr(part, "CoupleTree", lambda *given: begun.append(1) or CoupleTree(*given))
    coupled = allocate(project, settings)
    assert begun or method == "budget"
    assert coupled.result.proven
    assert (coupled.check.placed, coupled.check.total_cost) == (plain.check.placed, plain.check.total_cost)


def test_a_tree_that_is_dropped_frees_its_batches_at_once():
    tree = CoupleTree(Open(0, small_node(3)), 10**8)
    tree.next_job(NEVER, lambda *_: None)()()
    batch = weakref.ref(tree._raiser._spare[0].tables)
    gc.disable()
    try:
        del tree
        assert batch() is None
    finally:
        gc.enable()
