"""The price of fairness: what the same students would cost if envy were allowed."""

from collections import Counter
from collections.abc import Callable
from functools import cache, partial
from typing import Any

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.indexed.tariff import Tariff
from ccq_desktop.model.result import Seats


def rules_beyond_a_flow(instance: Instance) -> list[str]:
    """Those in use under which the price would take a search of its own, and is not worked out."""
    used = {
        "minimum sizes": max(instance.minimums) > 1,
        "courses that must run": instance.must_run,
        "sections": any(tariff.section for tariff in instance.tariffs),
        "a most number of courses for a supervisor": any(
            team.most_courses is not None and team.most_courses < len(team.courses) for team in instance.teams
        ),
    }
    return [words for words, is_used in used.items() if is_used]


def cheapest_with_envy(instance: Instance, seats: Seats) -> int | None:
    """The least cost of giving each student as many courses as here, within the limits, pins and blocks.

    None if the limits forbid it. The instance must have no `rules_beyond_a_flow`.
    """
    import networkx as nx

    fixed: Counter[int] = Counter()
    groups: Counter[tuple[frozenset[int], int]] = (
        Counter()
    )  # alike in their options, and in how many they take
    options_of, worth_trying = _options(instance), cache(partial(_worth_trying, instance))
    for student, own in enumerate(seats):
        options = options_of(student)
        kept = [c for c in own if c in instance.pinned.get(student, ()) or c not in options]
        fixed.update(kept)
        if kept:
            taken = {instance.blocks[course] for course in kept}
            options = frozenset(course for course in options if instance.blocks[course] not in taken)
        if count := len(own) - len(kept):
            groups[worth_trying(options) if count == 1 else options, count] += 1
    graph: Any = nx.DiGraph()
    total = sum(map(len, seats))
    graph.add_node("seated", demand=total)

    def charge(node: object, onward: object, tariff: Tariff, limit: int | None) -> None:
        room = total if limit is None else limit
        graph.add_edge(node, onward, capacity=min(room, tariff.free), weight=0)
        graph.add_edge(node, ("extra", node), capacity=max(0, room - tariff.free), weight=tariff.seat)
        graph.add_edge(("extra", node), onward, capacity=room, weight=0)

    for number, team in enumerate(instance.teams):
        charge(("team", number), "seated", team.tariff, team.limit)
    for course, (tariff, limit) in enumerate(zip(instance.tariffs, instance.limits, strict=True)):
        graph.add_node(course, demand=-fixed[course])
        charge(
            course,
            ("team", instance.team_of[course]) if course in instance.team_of else "seated",
            tariff,
            limit,
        )
    for number, ((options, count), alike) in enumerate(groups.items()):
        graph.add_node(group := ("group", number), demand=-alike * count)
        sizes = Counter(instance.blocks[course] for course in options if count > 1)
        for course in options:
            block = instance.blocks[course]
            path = [group, (group, block), course] if sizes[block] > 1 else [group, course]
            nx.add_path(graph, path, capacity=alike, weight=0)
    try:
        return int(nx.network_simplex(graph)[0])
    except nx.NetworkXUnfeasible:
        return None


def _options(instance: Instance) -> Callable[[int], frozenset[int]]:
    """Gives the courses that a student may have. Under the `unchosen` rule, most students share one set."""
    if not instance.rules.unchosen:
        return lambda student: frozenset(instance.choices[student])
    listing = (c for c, own in enumerate(instance.own_lists) if own and instance.rules.unlisted_ineligible)
    choosy = {*instance.open_to, *listing, *(course for _, course in instance.bars)}
    all_but = cache(frozenset(range(len(instance.courses))).difference)

    def options(student: int) -> frozenset[int]:
        doubtful = choosy.union(instance.outside_blocks.get(student, ()))
        return all_but(frozenset(c for c in doubtful if not instance.is_eligible(student, c)))

    return options


def _worth_trying(instance: Instance, options: frozenset[int]) -> frozenset[int]:
    """The cheapest choice with no limit and no supervisor is always there, so only what could beat it matters."""
    sure = (c for c in options if instance.limits[c] is None and c not in instance.team_of)
    fallback = min(sure, key=instance.costs.__getitem__, default=None)
    if fallback is None:
        return options
    price = instance.costs[fallback]
    return frozenset(
        {fallback, *(c for c in options if price and (instance.free_seats(c) or instance.costs[c] < price))}
    )
