"""From terms and an objective to the arrays that the kernels work on."""

from typing import NamedTuple

import numpy as np

from ccq_desktop.solvers.flow.kernels.arrays import LAST, Ints, Node, Problem
from ccq_desktop.solvers.flow.kernels.network import Network
from ccq_desktop.solvers.flow.pairs import offsets
from ccq_desktop.solvers.flow.terms import Objective, Terms
from ccq_desktop.solvers.shared.scale import Scale, scale_for


class Root(NamedTuple):
    problem: Problem
    node: Node
    scale: Scale


def root_of(terms: Terms, objective: Objective) -> Root:
    layout, bare, courses = terms.layout, terms.layout.problem, terms.courses
    seat = [objective.money * tariff.seat for tariff in terms.tariffs]
    section = [objective.money * tariff.section for tariff in terms.tariffs]
    seat[bare.first_out], seat[-1] = objective.without, objective.unfilled
    by_rank = list(objective.by_rank) or [0] * (int(layout.ranks.max(initial=0)) + 1)
    fixed = max(0, -min(tariff.free for tariff in terms.tariffs))  # whose cost is in every sum too
    cap = bare.cap * (len(bare.course) + 1) // (len(bare.course) + 1 + fixed * len(seat))
    scale = scale_for(0, {*seat, *section, *by_rank, objective.moving}, cap // 8)

    def scaled(amounts: list[int]) -> Ints:
        return np.array([amount // scale.step * scale.unit for amount in amounts], np.int64)

    team = np.full(courses, -1, np.int64)
    for number, members in enumerate(terms.members):
        team[members] = courses + number
    everyone = int(bare.need.sum()) + fixed + 1
    problem = bare._replace(
        price=scaled(by_rank)[layout.ranks] + scaled([objective.moving]) * (1 - layout.is_published),
        team=team,
        member_at=offsets(list(map(len, terms.members))),
        members=np.array([course for members in terms.members for course in members], np.uint32),
        most=np.array(terms.most, np.int64),
        free=np.array([min(everyone, tariff.free) for tariff in terms.tariffs], np.int64),
        seat=scaled(seat),
        section=scaled(section),
        size=np.array([min(everyone, tariff.size or everyone) for tariff in terms.tariffs], np.int64),
    )
    high = np.array(terms.high, np.int64)
    is_shut = (high[:courses] <= 0) | np.isin(np.arange(courses), list(terms.shut))
    pairs, students = len(bare.course), len(bare.need)
    node = Node(
        lo=1 - np.array(terms.closable, np.int64),
        opens=np.ones(courses, np.int64),
        hi=np.diff(bare.cut_at).astype(np.int64) - 1,
        low=np.array([min(everyone, low) for low in terms.low], np.int64),
        high=high,
        floor=np.zeros(students, np.int64),
        ceiling=np.full(students, LAST, np.int64),
        status=layout.status * (~is_shut[bare.course] | (layout.is_published > 0)),
        alpha=np.zeros(pairs, np.int64),
        beta=np.zeros(pairs, np.int64),
        mu=np.where(problem.free > 0, problem.seat // 2, problem.seat),
        nu=np.zeros(len(terms.members), np.int64),
    )
    return Root(problem._replace(spare=_spare(terms, problem, high) * ~is_shut), node, scale)


def _spare(terms: Terms, p: Problem, high: Ints) -> Ints:
    """Moving someone up into a seat that costs nothing never hurts, unless it may leave a course too small.

    Nor is the seat spare if its supervisor could be charged for it, or run out of room.
    """
    courses = terms.courses
    must_keep = any(low > may_close for low, may_close in zip(terms.low, terms.closable, strict=False))
    if must_keep or terms.layout.round.keep:
        return np.zeros(courses, np.int64)
    costless = np.where(p.seat + p.section > 0, np.clip(p.free, 0, high), high)
    most = np.minimum(high[:courses], np.diff(p.first))
    is_roomy = np.array(
        [True] * courses + [most[own].sum() <= costless[courses + at] for at, own in enumerate(terms.members)]
    )
    spare: Ints = costless[:courses] * is_roomy[np.maximum(0, p.team)] * (np.arange(courses) < p.first_out)
    return spare


def arc_costs(p: Problem, arcs: int) -> Ints:
    """Of the pairs, of each payer's three arcs, and then of the blocks."""
    payers = np.column_stack((np.zeros_like(p.seat), p.seat, p.seat + p.section // p.size)).ravel()
    return np.concatenate((p.price, payers, np.zeros(arcs - len(p.price) - len(payers), np.int64)))


def network_of(p: Problem) -> Network:
    """With no flow, and every arc shut. The nodes are students, blocks, payers and the sink."""
    students, pairs, payers = len(p.need), len(p.course), len(p.free)
    leaders = np.flatnonzero(np.bincount(p.group, minlength=pairs) > 1)
    block = np.full(pairs, -1, np.int64)
    block[leaders] = np.arange(len(leaders))
    block, base = block[p.group], students + len(leaders)
    nodes = base + payers + 1
    onward = base + np.concatenate((np.where(p.team >= 0, p.team, payers), np.full(len(p.most), payers)))
    tails = np.concatenate(
        (
            np.where(block >= 0, students + block, p.student),
            np.repeat(base + np.arange(payers), 3),
            p.student[leaders],
        )
    )
    heads = np.concatenate(
        (base + p.course.astype(np.int64), np.repeat(onward, 3), students + np.arange(len(leaders)))
    )
    arcs = len(tails)
    owners = np.concatenate((tails, heads))
    order = np.argsort(
        owners, kind="stable"
    )  # forward edges first, so that a course tries its own seats first
    place = np.empty(2 * arcs, np.uint32)
    place[order] = np.arange(2 * arcs)
    costs, excess = arc_costs(p, arcs), np.zeros(nodes, np.int64)
    excess[:students], excess[-1] = p.need, -int(p.need.sum())
    nothing = np.zeros(0, np.uint32)
    return copied(
        Network(
            first=offsets(np.bincount(owners, minlength=nodes)),
            head=np.concatenate((heads, tails))[order].astype(np.uint32),
            back=np.roll(place, arcs)[order],
            cost=np.concatenate((costs, -costs))[order],
            edge=place[:arcs],
            via=np.where(block >= 0, pairs + 3 * payers + block, -1),
            room=np.zeros(2 * arcs, np.int64),
            floor=np.zeros(arcs, np.int64),
            potential=np.zeros(nodes, np.int64),
            excess=excess,
            totals=np.zeros(3, np.int64),
            distance=excess,
            stamp=excess,
            came_by=nothing,
            order=nothing,
            stack=nothing,
            keys=excess,
            heap=nothing,
            students=students,
        )
    )


def copied(net: Network) -> Network:
    """One whose flow can change apart from the original's."""
    nodes, edges = len(net.excess), len(net.head) + 1
    return net._replace(
        room=net.room.copy(),
        floor=net.floor.copy(),
        potential=net.potential.copy(),
        excess=net.excess.copy(),
        totals=net.totals * (1, 0, 0),
        distance=np.empty(nodes, np.int64),
        stamp=np.zeros(nodes, np.int64),
        came_by=np.empty(nodes, np.uint32),
        order=np.empty(nodes, np.uint32),
        stack=np.empty(nodes, np.uint32),
        keys=np.empty(edges, np.int64),
        heap=np.empty(edges, np.uint32),
    )
