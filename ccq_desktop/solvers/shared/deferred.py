"""Deferred acceptance, in time linear in the number of pairs, and what follows directly from it."""

from collections.abc import Sequence

from ccq_desktop.solvers.shared.market import UNSEATED, Market, Seating


class Proposals:
    """Student-proposing deferred acceptance that can go on after a course loses seats.

    Course `p` admits the first `cutoffs[p]` of its ranking, and each student sits in the best course that
    admits them. Cutoffs only fall, so any number of `shrink` calls costs one pass over the pairs in all.
    """

    def __init__(self, market: Market, seats: Sequence[int]) -> None:
        self._market = market
        self._seats = list(seats)
        self._positions = [
            dict(zip(ranking, range(len(ranking)), strict=True)) for ranking in market.rankings
        ]
        self._untried = [iter(choices) for choices in market.choices]
        self.cutoffs = [len(ranking) for ranking in market.rankings]
        self.seating = [next(choices, UNSEATED) for choices in self._untried]
        self.loads = market.loads(self.seating)
        self.unseated = self.seating.count(UNSEATED)
        self._settle(list(range(len(seats))))

    def shrink(self, course: int, seats: int) -> list[int]:
        """Cut a course's seats. Returns the courses that took a student in as a result."""
        self._seats[course] = min(seats, self._seats[course])
        return self._settle([course])

    def _settle(self, crowded: list[int]) -> list[int]:
        seating, loads, cutoffs, positions = self.seating, self.loads, self.cutoffs, self._positions
        grown = []
        while crowded:
            course = crowded.pop()
            ranking, seats = self._market.rankings[course], self._seats[course]
            while loads[course] > seats:
                cutoffs[course] -= 1
                student = ranking[cutoffs[course]]
                if seating[student] != course:
                    continue
                loads[course] -= 1
                for other in self._untried[student]:
                    if positions[other][student] < cutoffs[other]:
                        seating[student] = other
                        loads[other] += 1
                        crowded.append(other)
                        grown.append(other)
                        break
                else:
                    seating[student] = UNSEATED
                    self.unseated += 1
        return grown


def student_optimal(market: Market, seats: Sequence[int]) -> Seating:
    return Proposals(market, seats).seating


def course_optimal(market: Market, seats: Sequence[int]) -> Seating:
    """Courses offer seats down their rankings, and each student keeps the best offer."""
    ranks = [{course: rank for rank, course in enumerate(choices)} for choices in market.choices]
    seating = [UNSEATED] * len(ranks)
    unasked = [iter(ranking) for ranking in market.rankings]
    spare = list(seats)
    offering = list(range(len(spare)))
    while offering:
        course = offering.pop()
        while spare[course] > 0 and (student := next(unasked[course], None)) is not None:
            held = seating[student]
            if held == UNSEATED or ranks[student][course] < ranks[student][held]:
                seating[student] = course
                spare[course] -= 1
                if held != UNSEATED:
                    spare[held] += 1
                    offering.append(held)
    return seating


def within_limits(market: Market) -> Market:
    """The market of those who can be placed fairly under the limits.

    No fair allocation within the limits admits past the cutoffs that deferred acceptance gives on them. So
    cutting the rankings there loses nothing, and whoever drops out can envy nobody.
    """
    if all(limit >= len(ranking) for limit, ranking in zip(market.limits, market.rankings, strict=True)):
        return market
    cutoffs = Proposals(market, market.limits).cutoffs
    return market.narrowed([ranking[:cut] for ranking, cut in zip(market.rankings, cutoffs, strict=True)])


def improve_for_free(market: Market, seating: Seating) -> Seating:
    """From a fair seating, the one that no student can better without raising some course's cost.

    Nobody does worse. If the cost falls, the seats that it frees are given up too, until nothing changes.
    """
    while True:
        seats = [
            max(load, free) if cost else limit
            for load, free, cost, limit in zip(
                market.loads(seating), market.free, market.costs, market.limits, strict=True
            )
        ]
        improved = student_optimal(market, seats)
        if market.cost(improved) == market.cost(seating):
            return improved
        seating = improved
