"""The couple bound, which takes over where a proof is out of reach."""

import numpy as np
import pytest

from ccq_desktop.model.generators.synthetic import synthetic_project
from ccq_desktop.model.settings import Settings
from ccq_desktop.runs.allocate import allocate
from ccq_desktop.solvers.search import part
from ccq_desktop.solvers.search.goal import Goal
from ccq_desktop.solvers.search.kernels import couples
from ccq_desktop.solvers.search.kernels.ascent import ascent
from ccq_desktop.solvers.search.kernels.branch import polish
from ccq_desktop.solvers.search.kernels.couple_terms import weigh
from ccq_desktop.solvers.search.kernels.node import NEVER
from ccq_desktop.solvers.search.root import root_node
from ccq_desktop.solvers.shared.rounds import market_to_place
from tests.support.cohorts import random_cohort

PRICINGS = ("every-seat", "extra-seats")


def root_and_optimum(project, settings, sweeps):
    run = allocate(project, settings)
    assert run.result.proven
    market = market_to_place(run.instance, settings)
    node, scale = root_node(market, Goal(), 2 * run.check.total_cost)
    return polish(node, NEVER - 1, sweeps), scale, run.check.total_cost


@pytest.mark.parametrize("seed", range(60))
def test_no_multipliers_lift_the_bound_past_the_optimum(seed, monkeypatch):
    monkeypatch.setattr(couples, "_WIDEST", (6, 3, 2)[seed % 3])  # so that some options stay untied
    costs = (0, 2, 3, 5, 8, 13) if seed % 5 else (1, 2**40, 2**44 + 1)
    project = random_cohort(seed, students=70, courses=9, costs=costs)
    root, scale, optimum = root_and_optimum(project, Settings(pricing=PRICINGS[seed % 2]), seed % 4)
    assert scale.to_value(max(ascent(root.node, 10**6, rounds=(8, 30)))) <= optimum

    tied, random = couples.couples_of(root.node), np.random.default_rng(seed)
    tied.theta_shift[:] = random.choice([0, 1e-300, 0.5, 1, 2, np.inf, np.nan], tied.theta_shift.shape)
    assert scale.to_value(weigh(root.node, tied, 1e30, 1.0)) <= optimum


@pytest.mark.parametrize(("pricing", "costs"), [("every-seat", "linear"), ("extra-seats", "unit")])
def test_it_closes_most_of_the_gap_that_the_plain_bound_leaves(pricing, costs):
    settings = Settings(pricing=pricing, costs=costs)
    root, scale, optimum = root_and_optimum(synthetic_project(700, 30, 5, seed=2), settings, 300)
    plain, coupled = scale.to_value(root.bound), scale.to_value(max(ascent(root.node, 10**6, rounds=(30,))))
    assert plain < (plain + optimum) / 2 < coupled <= optimum


@pytest.mark.parametrize("pricing", PRICINGS)
@pytest.mark.parametrize("method", ["minsum", "budget"])
def test_a_search_that_uses_it_proves_the_same_optimum(pricing, method, monkeypatch):
    project = synthetic_project(400, 16, 5, seed=3)
    settings = Settings(
        method=method, pricing=pricing, costs="linear", budget="150" if method == "budget" else None
    )
    plain, begun = allocate(project, settings), []
    monkeypatch.setattr(part, "_PATIENCE", 1)
    monkeypatch.setattr(part, "ascent", lambda *given: begun.append(1) or ascent(*given, rounds=(8,)))
    coupled = allocate(project, settings)
    assert begun or method == "budget"
    assert coupled.result.proven
    assert (coupled.check.placed, coupled.check.total_cost) == (plain.check.placed, plain.check.total_cost)
