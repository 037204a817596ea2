"""What a search minimises."""

from collections.abc import Sequence
from dataclasses import dataclass

from ccq_desktop.solvers.shared.market import UNSEATED, Market, Seating


@dataclass(frozen=True)
class Goal:
    """`cost_weight` × the total cost, plus a price for each student's seat, leaving out at most so many."""

    cost_weight: int = 1
    # For each student, a price a choice. It must not fall down the list: the search relies on a better
    # seat never being dearer in this respect.
    pair_prices: Sequence[Sequence[int]] | None = None
    most_left_out: int = 0

    def value(self, market: Market, seating: Seating) -> int:
        total = self.cost_weight * market.cost(seating)
        if self.pair_prices is not None:
            seats = zip(self.pair_prices, market.choices, seating, strict=True)
            total += sum(prices[choices.index(seat)] for prices, choices, seat in seats if seat != UNSEATED)
        return total
