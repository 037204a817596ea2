"""The hard limits of a search, what it minimises, and the exact figures of a seating."""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from ccq_desktop.model.indexed.tariff import Tariff
from ccq_desktop.solvers.flow.kernels.arrays import Flags
from ccq_desktop.solvers.flow.pairs import Layout

MUST_RUN, MINIMUM, LIMIT, PLANNED = "must run", "minimum", "limit", "planned"
TEAM_LIMIT, TEAM_PLANNED, MOST_COURSES = "team limit", "team planned", "most courses"
HardRule = tuple[str, int]  # one of those, with the number in the instance of its course or supervisor


class Tally(NamedTuple):
    """A seating with its figures, in Python's integers."""

    held: Flags
    loads: list[int]  # by payer
    without: int  # students with no course
    unfilled: int  # seats
    costs: list[int]  # by payer
    ranks: list[int]  # how many seats are of each choice; the first entry is for none
    moved: int  # published seats that were given up

    @property
    def cost(self) -> int:
        return sum(self.costs)


class Objective(NamedTuple):
    """Weights, of which the value of a seating is the sum."""

    money: int = 0
    without: int = 0
    unfilled: int = 0
    by_rank: Sequence[int] = ()  # never falling, and as long as `Tally.ranks`
    moving: int = 0

    def value(self, tally: Tally) -> int:
        """Up to a constant, if `moving` counts."""
        choices = sum(price * count for price, count in zip(self.by_rank, tally.ranks, strict=False))
        places = self.without * tally.without + self.unfilled * tally.unfilled
        return self.money * tally.cost + places + choices + self.moving * tally.moved


class Cap(NamedTuple):
    objective: Objective
    most: int


@dataclass(frozen=True)
class Terms:
    """By payer, with the fixed students taken off: courses, outs, supervisors, and last the outs' own."""

    layout: Layout
    tariffs: list[Tariff]
    low: list[int]  # if it runs
    high: list[int]
    closable: list[bool]  # by course: it can be cancelled, and that makes a difference
    members: list[list[int]]  # by supervisor
    most: list[int]
    shut: frozenset[int]  # courses that take nobody new

    @property
    def courses(self) -> int:
        return len(self.closable)

    def placing(self, without: int, unfilled: int) -> "Terms":
        """With at most so many students who have no course, and so many seats unfilled."""
        high, first = list(self.high), self.layout.problem.first_out
        high[first : self.courses] = [min(without, unfilled), *[unfilled] * (self.courses - first - 1)]
        high[-1] = unfilled
        return replace(self, high=high)

    def costing(self, most: int) -> "Terms":
        """With no payer dearer than this."""
        each = zip(self.tariffs, self.high, strict=True)
        return replace(self, high=[tariff.most_within(most, high) for tariff, high in each])

    def applicants(self) -> list[int]:
        counts = np.diff(self.layout.problem.first).tolist()
        return [*counts, *(sum(counts[course] for course in members) for members in self.members)]

    def tally(self, held: Flags) -> Tally:
        layout, chosen = self.layout, held > 0
        loads = np.bincount(layout.problem.course[chosen], minlength=self.courses).tolist()
        loads += [sum(loads[course] for course in members) for members in self.members]
        ranks = np.bincount(layout.ranks[chosen], minlength=int(layout.ranks.max(initial=0)) + 1).tolist()
        costs = list(map(Tariff.cost, self.tariffs, loads))
        moved = int(layout.is_published[~chosen].sum())
        return Tally(held, loads, loads[layout.problem.first_out], loads[-1], costs, ranks, moved)

    def allows(self, tally: Tally) -> bool:
        """All but fairness."""
        loads, closable = tally.loads, [*self.closable, *[False] * len(self.members)]
        in_range = zip(loads, self.low, self.high, closable, strict=True)
        return all(
            low <= load <= high or (may_close and not load) for load, low, high, may_close in in_range
        ) and all(
            sum(loads[course] > 0 or not closable[course] for course in members) <= most
            for members, most in zip(self.members, self.most, strict=True)
        )

    def price_step(self) -> int:
        """Every total cost is a multiple of this."""
        return math.gcd(*(price for tariff in self.tariffs for price in (tariff.seat, tariff.section))) or 1

    def typical_price(self) -> int:
        """Of one more seat."""
        prices = sorted(filter(None, (t.seat + t.section // (t.size or 10) for t in self.tariffs)))
        return prices[len(prices) // 2] if prices else 1


def terms_of(layout: Layout, *, planned: bool = False, waived: Collection[HardRule] = ()) -> Terms:
    """`planned` makes limits of the capacities. What is already published is never held against a rule."""
    instance, p = layout.instance, layout.problem
    taken = Counter(chain.from_iterable(layout.round.fixed))
    promised = taken + Counter(layout.courses[c] for c in p.course[layout.is_published > 0].tolist())
    everyone, is_later = (
        int(p.need.sum()),
        layout.round.published is not None or layout.round.students is not None,
    )

    def room(limit: int | None, capacity: int | None, courses: Sequence[int]) -> int:
        fixed, held = (sum(counts[course] for course in courses) for counts in (taken, promised))
        limits = [] if limit is None else [max(limit, held * is_later)]
        limits += [max(capacity, held)] if planned and capacity is not None else []
        return min([everyone, *(seats - fixed for seats in limits)])

    number = {course: new for new, course in enumerate(layout.courses)}
    tariffs, low, high, closable = [], [], [], []
    for course in layout.courses:
        team = instance.teams[instance.team_of[course]] if course in instance.team_of else None
        minimum = instance.minimums[course] * ((MINIMUM, course) not in waived)
        if is_later and promised[course] > (taken[course] if layout.round.students is None else 0):
            minimum = min(minimum, promised[course])
        runs = taken[course] > 0 or (course in instance.must_run and (MUST_RUN, course) not in waived)
        may_close = not runs and (minimum > 1 or (team is not None and team.most_courses is not None))
        limit = None if (LIMIT, course) in waived else instance.limits[course]
        tariffs.append(instance.tariffs[course]._replace(free=instance.free_seats(course) - taken[course]))
        low.append(max(0, max(1, minimum) - taken[course]) if runs or may_close else 0)
        high.append(
            room(limit, None if (PLANNED, course) in waived else instance.capacities[course], [course])
        )
        closable.append(may_close)
    outs = range(p.first_out, len(p.team))
    tariffs, low, high = (
        [*tariffs, *[Tariff(0, 0)] * len(outs)],
        [*low, *[0] * len(outs)],
        [*high, *[everyone] * len(outs)],
    )
    most = []
    for at, team in enumerate(instance.teams):
        tariffs.append(
            team.tariff._replace(free=team.tariff.free - sum(taken[course] for course in team.courses))
        )
        limit = None if (TEAM_LIMIT, at) in waived else team.limit
        high.append(room(limit, None if (TEAM_PLANNED, at) in waived else team.capacity, team.courses))
        running = sum(promised[course] > 0 for course in team.courses) * is_later
        is_free = team.most_courses is None or (MOST_COURSES, at) in waived
        most.append(len(team.courses) if is_free else max(team.most_courses or 0, running))
    overfull = (c for c, limit in enumerate(instance.limits) if limit is not None and promised[c] > limit)
    return Terms(
        layout,
        [*tariffs, Tariff(0, 0)],
        [*low, *[0] * (len(most) + 1)],
        [*high, everyone],
        [*closable, *[False] * len(outs)],
        [*(sorted(number[course] for course in team.courses) for team in instance.teams), list(outs)],
        [*most, len(outs)],
        frozenset(number[course] for course in overfull),
    )
