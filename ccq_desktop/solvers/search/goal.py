"""What a search minimises."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ccq_desktop.solvers.shared.market import UNSEATED, Market, Seating


@dataclass(frozen=True)
class Goal:
    """`cost_weight` × the total cost, plus a price for each student's seat, leaving out at most so many."""

    cost_weight: int = 1
    # For each student, a price a choice. It must not fall down the list: the search relies on a better
    # seat never being dearer in this respect.
    pair_prices: Sequence[Sequence[int]] | None = None
    most_left_out: int = 0

    @cached_property
    def price_of_none(self) -> int:
        """Of being left out, which is everyone's last choice."""
        return max((prices[-1] for prices in self.pair_prices or ()), default=0)

    def value(self, market: Market, seating: Seating) -> int:
        total = self.cost_weight * market.cost(seating)
        if self.pair_prices is not None:
            seats = zip(self.pair_prices, market.choices, seating, strict=True)
            total += sum(prices[choices.index(seat)] for prices, choices, seat in seats if seat != UNSEATED)
            total += self.price_of_none * seating.count(UNSEATED)
        return total
