"""What the user asks of one run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ccq_desktop.model.result import Result

EVERY_SEAT = "every-seat"
EXTRA_SEATS = "extra-seats"
PRICINGS = (EVERY_SEAT, EXTRA_SEATS)

KEEP = "keep"  # a second round in which nobody placed is moved
NO_WORSE = "no-worse"  # a second round in which they may move up, never down

# These appear as the method in the record of a run, and cannot be asked for.
TRADE_OFF = "trade-off"
BY_HAND = "by-hand"
EXTERNAL = "external"


@dataclass(frozen=True, kw_only=True)
class Settings:
    method: str = "minsum"
    pricing: str | None = None  # None: extra-seats if any course or supervisor has a capacity
    costs: str = "sheet"  # or unit, median:C, linear, exponential:C
    time_limit: float = 60.0
    budget: str | None = None  # an amount as typed, for the budget method
    round_two: str | None = None  # KEEP or NO_WORSE
    # The published allocation that a second round starts from, by ID: a course, or a list of them.
    # None: the one under today's capacities.
    first_round: Mapping[str, str | Sequence[str] | None] | None = None
    # What a search of the same data with these settings found, to go on from. A run does not keep it.
    earlier: Result | None = field(default=None, compare=False, repr=False)

    @property
    def walk_seed(self) -> int:
        """A search that goes on must not repeat the walks that it has made."""
        return 0 if self.earlier is None else 1000 * (1 + round(1000 * self.earlier.seconds))
