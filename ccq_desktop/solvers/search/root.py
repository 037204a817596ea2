"""From a market to the arrays that the kernels work on."""

from collections.abc import Iterator
from itertools import chain

import networkx as nx
import numpy as np

from ccq_desktop.solvers.search.goal import Goal
from ccq_desktop.solvers.search.kernels.node import Index, Ints, Node, offsets
from ccq_desktop.solvers.shared.market import Market
from ccq_desktop.solvers.shared.scale import Scale, scale_for


def root_node(market: Market, goal: Goal, most: int) -> tuple[Node, Scale]:
    """The whole problem, for finding a value of at most `most`."""
    choices, rankings = list(market.choices), list(market.rankings)
    costs, free, limits = [goal.cost_weight * c for c in market.costs], list(market.free), list(market.limits)
    courses = len(costs)
    if goal.most_left_out:  # being left out is a last choice that admits everyone, up to its limit
        choices = [(*own, courses) for own in choices]
        rankings.append(range(len(choices)))
        costs, free, limits = [*costs, 0], [*free, 0], [*limits, goal.most_left_out]
    start, first = offsets(list(map(len, choices))), offsets(list(map(len, rankings)))
    pairs = int(start[-1])
    student = np.repeat(np.arange(len(choices), dtype=np.uint32), np.diff(start))
    course = np.fromiter(chain.from_iterable(choices), np.uint32, pairs)

    # Both sides list the same pairs, so sorting each by (course, student) lines them up.
    ranked_students = np.fromiter(chain.from_iterable(rankings), np.int64, pairs)
    ranked_courses = np.repeat(np.arange(len(rankings)), np.diff(first))
    ranked = np.empty(pairs, np.uint32)
    ranked[np.lexsort((ranked_students, ranked_courses))] = np.lexsort((student, course))

    # No sum in the kernels has more than 6 × (pairs + students) terms of the size of `cap`.
    cap = (1 << 61) // (3 * (pairs + len(choices) + 1))
    offset = goal.cost_weight * sum(market.sunk)
    costs = [min(cost, max(0, most - offset) + 1) for cost in costs]  # beyond that, all are equally hopeless
    prices = [
        price
        for own in goal.pair_prices or ()
        for price in (*own, *[goal.price_of_none] * bool(goal.most_left_out))
    ]
    scale = scale_for(offset, {*costs, *prices}, cap)
    cost = np.array([amount // scale.step * scale.unit for amount in costs], np.int64)
    price = np.zeros(pairs, np.int64)
    price[: len(prices)] = [amount // scale.step * scale.unit for amount in prices]
    limit = np.array(limits, np.int64)
    lo = first[:-1].astype(np.int64)
    lo[courses:] = pairs
    return Node(
        start=start,
        student=student,
        course=course,
        place=_inverse(ranked),
        price=price,
        lam=np.zeros(pairs, np.int64),
        ranked=ranked,
        first=first,
        lo=lo,
        hi=first[1:].astype(np.int64),
        mu=np.where(np.array(free) > 0, cost // 2, cost),
        taken=np.zeros(len(cost), np.int64),
        cost=cost,
        free=np.where(cost == 0, limit, free),
        limit=limit,
        sunk=0,
        cap=cap,
    ), scale


def independent_parts(node: Node) -> Iterator[tuple[Ints, Node]]:
    """Each group of courses that shares no undecided student with the rest, as a node of its own."""
    leading = node.course[node.start[node.student]].astype(np.int64)
    links = np.unique(leading * len(node.cost) + node.course)
    graph: nx.Graph[int] = nx.Graph()
    graph.add_edges_from(divmod(link, len(node.cost)) for link in links.tolist())
    for component in sorted(map(sorted, nx.connected_components(graph))):
        courses = np.array(component, np.int64)
        yield courses, _restricted(node, courses)


def _restricted(node: Node, courses: Ints) -> Node:
    old_ranked = np.concatenate([node.ranked[node.first[c] : node.first[c + 1]] for c in courses])
    pairs = np.sort(old_ranked)
    _, student, lengths = np.unique(node.student[pairs], return_inverse=True, return_counts=True)
    ranked = np.searchsorted(pairs, old_ranked).astype(np.uint32)
    first = offsets(node.first[courses + 1] - node.first[courses])
    shift = first[:-1].astype(np.int64) - node.first[courses]
    return Node(
        start=offsets(lengths),
        student=student.astype(np.uint32),
        course=np.searchsorted(courses, node.course[pairs]).astype(np.uint32),
        place=_inverse(ranked),
        price=node.price[pairs],
        lam=node.lam[pairs],
        ranked=ranked,
        first=first,
        lo=node.lo[courses] + shift,
        hi=node.hi[courses] + shift,
        mu=node.mu[courses],
        taken=node.taken[courses],
        cost=node.cost[courses],
        free=node.free[courses],
        limit=node.limit[courses],
        sunk=0,
        cap=node.cap,
    )


def _inverse(order: Index) -> Index:
    inverse = np.empty_like(order)
    inverse[order] = np.arange(len(order))
    return inverse
