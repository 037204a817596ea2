"""The examples and theorems of Limaye and Nasre's paper."""

from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given

from ccq_desktop.model.generators.synthetic import synthetic_project
from ccq_desktop.model.indexed.build import build_instance
from ccq_desktop.model.problems import InputError
from ccq_desktop.model.result import ignore, never
from ccq_desktop.model.settings import Settings
from ccq_desktop.runs.allocate import allocate
from ccq_desktop.solvers.bounds import named_bounds
from ccq_desktop.solvers.paper.approximations import cheapest_bound
from ccq_desktop.solvers.paper.primal_dual import primal_dual
from ccq_desktop.solvers.programs.ilp import relaxation
from ccq_desktop.solvers.shared.clock import Clock
from ccq_desktop.solvers.shared.market import open_market
from tests.support import brute
from tests.support.cohorts import cohort, pricings, random_cohort, seeds


def total(project, method):
    return allocate(project, Settings(method=method)).check.total_cost


def students(numbers):
    return " ".join(f"a{n}" for n in numbers)


@pytest.mark.parametrize("method", ["minsum", "minmax", "ilp"])
def test_first_figure(method):
    project = cohort(
        {"a1": "p1 p0", "a2": "p1 p0", "a3": "p1 p0", "a4": "p1 p2 p0", "a5": "p2 p3"},
        {"p0": 0, "p1": 1, "p2": 6, "p3": 11},
        {"p0": "a1 a2 a3 a4", "p1": "a1 a2 a3 a4", "p2": "a4 a5"},
    )
    found = allocate(project, Settings(method=method)).check
    assert (found.total_cost, found.max_cost) == (10, 6)


def test_primal_dual_example():
    project = cohort(
        {"a1": "p1 p2 p0", "a2": "p2 p3 p0", "a3": "p1 p2 p3"},
        {"p0": 0, "p1": 1, "p2": 1, "p3": 1},
        {"p0": "a1 a2", "p1": "a1 a3", "p2": "a1 a2 a3", "p3": "a2 a3"},
    )
    seating, dual = primal_dual(open_market(build_instance(project)))
    assert (seating, dual.y, dual.z) == ([1, 0, 1], [0, 0, 1], {(0, 2, 2): 1})


@pytest.mark.parametrize(("length", "k"), [(2, 1), (3, 4), (5, 3)])
def test_family_on_which_primal_dual_is_at_its_worst(length, k):
    groups = {f"p{u}": [f"a{u}.{v}" for v in range(k)] for u in range(1, length + 1)}
    project = cohort(
        {"a0": " ".join(groups)} | {a: f"{p} p0" for p, group in groups.items() for a in group},
        {"p0": 0} | dict.fromkeys(groups, 1),
        {p: " ".join([*group, "a0"]) for p, group in groups.items()},
    )
    assert (total(project, "primal-dual"), total(project, "minsum")) == (length * k + 1, k + 1)


def test_promote_can_beat_open_cheapest():
    n, dear = 6, 100
    choices = {f"a{i}": "p2 p1" for i in range(1, n)} | {f"a{n}": "p2"}
    project = cohort(choices, {"p1": 1, "p2": dear}, {"p2": students(range(n, 0, -1))})
    assert (total(project, "promote"), total(project, "open-cheapest")) == (n - 1 + dear, n * dear)


def test_open_cheapest_can_beat_promote():
    n, dear = 6, 100
    many = students(range(1, n - 1))
    choices = dict.fromkeys(many.split(), "p2 p3 p1") | {f"a{n - 1}": "p2", f"a{n}": "p3"}
    project = cohort(
        choices, {"p1": 1, "p2": 2, "p3": dear}, {"p2": f"a{n - 1} {many}", "p3": f"{many} a{n}"}
    )
    assert (total(project, "promote"), total(project, "open-cheapest")) == (
        2 + (n - 1) * dear,
        2 * (n - 1) + dear,
    )


@pytest.mark.parametrize("n", [2, 5, 12])
def test_family_whose_optimum_is_far_above_the_simple_bound(n):
    choices = {f"a{i}": "p1 p0" for i in range(1, n)} | {f"a{n}": "p1 p2"}
    project = cohort(choices, {"p0": 0, "p1": 1, "p2": n}, {"p1": students(range(1, n + 1))})
    assert (cheapest_bound(open_market(build_instance(project))), total(project, "minsum")) == (1, n)


def smallest_cover(sets, elements):
    sizes = range(len(sets) + 1)
    return next(k for k in sizes for c in combinations(sets, k) if all(set(e) & set(c) for e in elements))


GRAPHS = [nx.path_graph(4), nx.cycle_graph(5), nx.complete_graph(4), nx.star_graph(4), nx.petersen_graph()]


@pytest.mark.parametrize("elements", [*(list(g.edges) for g in GRAPHS), list(combinations(range(6), 3))[::2]])
def test_set_cover_reduction(elements):
    """Each element is given as the sets that hold it."""
    sets, spare = sorted({s for e in elements for s in e}), [f"q{t}" for t in range(len(elements[0]) - 2)]
    project = cohort(
        {f"a{s}": " ".join([f"p{s}", "p", *spare]) for s in sets}
        | {f"e{j}": " ".join(f"p{s}" for s in e) for j, e in enumerate(elements)},
        {"p": 0} | dict.fromkeys([*(f"p{s}" for s in sets), *spare], 1),
        {f"p{s}": f"a{s}" for s in sets},
    )
    assert total(project, "minsum") == len(elements) + smallest_cover(sets, elements)


@pytest.mark.parametrize("graph", GRAPHS)
def test_vertex_cover_reduction(graph):
    n, m = len(graph), len(graph.edges)
    project = cohort(
        {f"a{v}.{t}": f"p{v} r{v} p" for v in graph for t in range(m)}
        | {f"e{u}.{v}": f"r{u} r{v}" for u, v in graph.edges},
        {"p": 0} | {f"p{v}": 3 for v in graph} | {f"r{v}": 2 * n for v in graph},
        {f"r{v}": " ".join(f"a{v}.{t}" for t in range(m)) for v in graph},
    )
    assert total(project, "minsum") == 2 * m * n + 3 * m * smallest_cover(list(graph), graph.edges)


@pytest.mark.parametrize("method", ["promote", "open-cheapest", "primal-dual", "minmax"])
@given(seeds, pricings)
def test_approximations_are_fair_complete_and_within_their_guarantee(method, seed, pricing):
    costs = (1, 4) if method == "primal-dual" else (0, 1, 2, 9)
    project = random_cohort(seed, students=14, costs=costs, limits=False)
    run, least = (allocate(project, Settings(method=m, pricing=pricing)) for m in (method, "minsum"))
    assert brute.is_fair(run.instance, run.result.allocation)
    assert not run.check.unplaced
    assert run.result.lower_bound <= least.check.total_cost
    assert run.result.guarantee is not None or pricing == "extra-seats"
    assert (
        run.result.guarantee is None or run.check.total_cost <= run.result.guarantee * least.check.total_cost
    )


@pytest.mark.parametrize("method", ["promote", "open-cheapest", "primal-dual"])
def test_filling_the_planned_seats_of_a_closed_course_claims_no_bound(method):
    run = allocate(cohort({"a": "P Q"}, {"P": (5, 3, 0), "Q": (0, 4)}), Settings(method=method))
    assert (run.check.total_cost, run.check.over_limit, run.result.lower_bound) == (0, (1, 0), None)


def test_an_approximation_that_breaks_a_limit_promises_nothing():
    run = allocate(cohort({"a": "X Y", "b": "X Y"}, {"X": ("", 1, 1), "Y": 5}), Settings(method="promote"))
    assert (run.check.over_limit, run.result.guarantee, run.result.proven) == ((1, 0), None, False)


@given(seeds)
def test_the_dual_is_feasible_and_tight_on_matched_pairs(seed):
    market = open_market(
        build_instance(random_cohort(seed, students=14, courses=5, costs=(2, 7)), "every-seat")
    )
    seating, dual = primal_dual(market)
    for higher, course, lower in dual.z:
        assert market.rankings[course].index(higher) < market.rankings[course].index(lower)
    for student, choices in enumerate(market.choices):
        for rank, course in enumerate(choices):
            raised = sum(z for (s, p, _), z in dual.z.items() if s == student and p in choices[rank:])
            lowered = sum(z for (_, p, s), z in dual.z.items() if s == student and p == course)
            slack = market.costs[course] - (dual.y[student] + raised - lowered)
            assert slack == 0 if seating[student] == course else slack >= 0


@given(seeds, pricings)
def test_the_two_linear_programs_have_the_same_value(seed, pricing):
    market = open_market(build_instance(random_cohort(seed, students=12, limits=False), pricing))
    compact, published = (relaxation(market, Clock(30, ignore, never), as_published=p) for p in (False, True))
    assert compact.bound == pytest.approx(published.bound, abs=1e-6)


@given(seeds, pricings)
def test_named_bounds_hold(seed, pricing):
    run = allocate(random_cohort(seed, students=12, costs=(1, 3)), Settings(pricing=pricing))
    bounds = named_bounds(run.instance, Clock(30, ignore, never))
    assert len(bounds) == 4
    assert all(bound.value <= run.check.total_cost for bound in bounds if bound.value is not None)
    assert bounds[2].value is not None


def test_primal_dual_says_why_it_cannot_run():
    with pytest.raises(InputError, match=r"two distinct costs.*have 3.*median"):
        allocate(cohort({"a": "X Y Z"}, {"X": 1, "Y": 2, "Z": 3}), Settings(method="primal-dual"))


def test_the_papers_program_is_refused_with_its_row_count():
    with pytest.raises(InputError, match="1,438,800 fairness rows"):
        allocate(synthetic_project(1200, 2, 2, seed=0), Settings(method="ilp-paper"))


@pytest.mark.parametrize("method", ["stable", "stable-courses"])
@given(seeds)
def test_stable_methods_give_the_two_ends_of_the_stable_allocations(method, seed):
    run = allocate(random_cohort(seed, limits=False, pins=False), Settings(method=method))
    instance, ours = run.instance, run.result.allocation

    def is_stable(allocation):
        room = [seats - allocation.count(course) for course, seats in enumerate(instance.capacities)]
        wasted = any(room[c] for s, seat in enumerate(allocation) for c in instance.better_choices(s, seat))
        return min(room) >= 0 and not wasted

    stable = list(filter(is_stable, brute.fair_allocations(instance)))
    assert ours in stable
    for other in stable:
        better, worse = (other, ours) if method == "stable" else (ours, other)
        assert not any(brute.prefers(instance, s, better[s], worse[s]) for s in range(len(ours)))
