"""`primal-dual`: the paper's Algorithm 1, for two distinct costs."""

from dataclasses import dataclass

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.problems import refusal
from ccq_desktop.model.result import Report, Result, Stop
from ccq_desktop.model.settings import Settings
from ccq_desktop.solvers.paper.approximations import approximate_result, has_free_seats
from ccq_desktop.solvers.shared.market import Market, Seating, open_market


@dataclass(frozen=True)
class Dual:
    """A feasible solution of the dual of the paper's LP, by market student."""

    y: list[int]
    z: dict[tuple[int, int, int], int]  # by (higher student, course, lower student); 0 where missing

    @property
    def value(self) -> int:
        return sum(self.y)


def solve(instance: Instance, settings: Settings, progress: Report, stop: Stop) -> Result:
    market = open_market(instance)
    seating, dual = primal_dual(market)
    longest = max(map(len, market.choices), default=1)
    return approximate_result(market, seating, longest, dual_bound(market, dual) or 0)


def distinct_costs(market: Market) -> list[int]:
    return sorted({cost for cost, ranking in zip(market.costs, market.rankings, strict=True) if ranking})


def dual_bound(market: Market, dual: Dual) -> int | None:
    """The dual prices every seat, so it bounds nothing where some are free."""
    return None if has_free_seats(market) else sum(market.sunk) + dual.value


def primal_dual(market: Market) -> tuple[Seating, Dual]:
    costs = distinct_costs(market) or [0]
    if len(costs) > 2:
        message = (
            f"The primal-dual method needs two distinct costs at most, and these courses have {len(costs)}."
        )
        raise refusal(
            message, "To try it, choose the median cost function under Advanced (--costs median:10)."
        )
    state = _State(market, costs[0], costs[-1])
    for student, choices in enumerate(market.choices):
        while state.rank[student] == len(choices):
            state.work_on(student)
    return [choices[rank] for choices, rank in zip(market.choices, state.rank, strict=True)], state.dual


class _State:
    """The matching and the dual. Slack is counted in steps of the difference between the two costs.

    Nobody is ever demoted, so a course's threshold student only moves down its ranking.
    """

    def __init__(self, market: Market, low: int, high: int) -> None:
        self.market, self.step = market, high - low
        self.dual = Dual([low] * len(market.choices), {})
        self.slack = [[int(market.costs[course] > low) for course in choices] for choices in market.choices]
        # Where each student sits in their own list; its length if they are unmatched.
        self.rank = [slack.index(0) if 0 in slack else len(slack) for slack in self.slack]
        self.rank_of = [{course: rank for rank, course in enumerate(choices)} for choices in market.choices]
        self.passed = [0] * len(market.rankings)

    def threshold(self, course: int) -> int | None:
        """The best student in the course's ranking who would rather be in it."""
        ranking = self.market.rankings[course]
        while self.passed[course] < len(ranking):
            student = ranking[self.passed[course]]
            if self.rank_of[student][course] < self.rank[student]:
                return student
            self.passed[course] += 1
        return None

    def tight_and_better(self, student: int) -> list[int]:
        better = self.market.choices[student][: self.rank[student]]
        return [course for rank, course in enumerate(better) if self.slack[student][rank] == 0]

    def promote_freely(self, student: int) -> None:
        """Match the student along their best matchable pair, if any, and so on for all whom that frees."""
        waiting = [student]
        while waiting:
            mover = waiting.pop()
            course = next((c for c in self.tight_and_better(mover) if self.threshold(c) == mover), None)
            if course is not None:
                old, self.rank[mover] = self.rank[mover], self.rank_of[mover][course]
                given_up = self.market.choices[mover][self.rank[mover] : old]
                waiting += [s for s in map(self.threshold, given_up) if s is not None]

    def work_on(self, student: int) -> None:
        """One pass of the paper's loop for an unmatched student: raise `y`, then clear the way with `z`."""
        self.dual.y[student] += self.step
        self.slack[student] = [slack - 1 for slack in self.slack[student]]
        self.promote_freely(student)
        if self.rank[student] < len(self.slack[student]):
            return
        while blocked := self.tight_and_better(student):
            ahead = self.threshold(blocked[0])
            assert ahead is not None  # the student would be it, at the least
            course = max(
                (c for c in blocked if self.threshold(c) == ahead), key=self.rank_of[ahead].__getitem__
            )
            self.dual.z[ahead, course, student] = self.step
            for rank in range(self.rank_of[ahead][course] + 1):
                self.slack[ahead][rank] -= 1
            self.slack[student][self.rank_of[student][course]] += 1
            self.promote_freely(ahead)
