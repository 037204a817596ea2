"""What a load of students costs. The solvers and the reports share this, and the checker has its own."""

from bisect import bisect_right
from typing import NamedTuple


class Tariff(NamedTuple):
    """Of a course or a supervisor, in whole units of money."""

    free: int  # seats
    seat: int
    section: int = 0
    size: int | None = None  # of a section; None: one takes everyone

    def charged(self, load: int) -> int:
        return max(0, load - self.free)

    def sections(self, load: int) -> int:
        return -(-self.charged(load) // self.size) if self.size else min(1, self.charged(load))

    def cost(self, load: int) -> int:
        return self.seat * self.charged(load) + (self.section and self.section * self.sections(load))

    def most_within(self, amount: int, limit: int) -> int:
        """The largest load, up to `limit`, that costs no more than `amount`."""
        return bisect_right(range(limit + 1), amount, key=self.cost) - 1
