"""The price of fairness: what the same students would cost if envy were allowed."""

from collections import Counter

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.result import Allocation


def cheapest_with_envy(instance: Instance, allocation: Allocation) -> int | None:
    """The least cost of seating whoever is placed, within limits and pins. None if the limits forbid it."""
    import networkx as nx

    fixed: Counter[int] = Counter()
    groups: Counter[frozenset[int]] = Counter()  # students with the same options are alike
    for student, seat in enumerate(allocation):
        if seat is not None and (student in instance.pins or seat not in instance.choices[student]):
            fixed[seat] += 1
        elif seat is not None:
            groups[_worth_trying(instance, instance.choices[student])] += 1
    graph: nx.DiGraph[object] = nx.DiGraph()
    graph.add_node("seated", demand=groups.total() + fixed.total())
    for course, (cost, limit) in enumerate(zip(instance.costs, instance.limits, strict=True)):
        room = len(allocation) if limit is None else limit
        free = min(room, instance.free_seats(course))
        graph.add_node(course, demand=-fixed[course])
        graph.add_edge(course, "seated", capacity=free, weight=0)
        graph.add_edge(course, ("extra", course), capacity=room - free, weight=cost)
        graph.add_edge(("extra", course), "seated", capacity=room, weight=0)
    for options, count in groups.items():
        graph.add_node(options, demand=-count)
        graph.add_edges_from(((options, course) for course in options), capacity=count, weight=0)
    try:
        return int(nx.network_simplex(graph)[0])
    except nx.NetworkXUnfeasible:
        return None


def _worth_trying(instance: Instance, choices: tuple[int, ...]) -> frozenset[int]:
    """The cheapest choice with no limit is always there, so only what could beat it matters."""
    fallback = min(
        (c for c in choices if instance.limits[c] is None), key=instance.costs.__getitem__, default=None
    )
    if fallback is None:
        return frozenset(choices)
    price = instance.costs[fallback]
    return frozenset(
        {fallback, *(c for c in choices if price and (instance.free_seats(c) or instance.costs[c] < price))}
    )
