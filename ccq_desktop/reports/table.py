"""A table to show or export."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

Value = str | int | float | Decimal | None  # a Decimal is money; None is undefined
DASH = "–"


@dataclass(frozen=True)
class ReportTable:
    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[Value]]
    students: Sequence[Sequence[int]] = ()  # for each row, those whom it concerns
    tips: dict[str, str] = field(default_factory=dict)  # by header
    best: frozenset[tuple[int, int]] = frozenset()  # the row and column of each cell to mark

    def without(self, *headers: str) -> "ReportTable":
        kept = [column for column, header in enumerate(self.headers) if header not in headers]
        if len(kept) == len(self.headers):
            return self
        rows = [[row[column] for column in kept] for row in self.rows]
        best = frozenset((row, kept.index(column)) for row, column in self.best if column in kept)
        return ReportTable(self.title, [self.headers[c] for c in kept], rows, self.students, self.tips, best)

    def without_empty(self, *headers: str) -> "ReportTable":
        """Drop those of the columns that say nothing."""
        columns = ((c, header) for c, header in enumerate(self.headers) if header in headers)
        return self.without(*(header for c, header in columns if not any(row[c] for row in self.rows)))

    def without_unset(self, *headers: str) -> "ReportTable":
        """The same, where 0 says something."""
        columns = ((c, header) for c, header in enumerate(self.headers) if header in headers)
        return self.without(*(header for c, header in columns if all(row[c] is None for row in self.rows)))


class Percent(float):
    """Shown to one decimal place."""


def shown(value: Value) -> str:
    if value is None:
        return DASH
    if isinstance(value, Percent):
        return f"{value:.1f}"
    if isinstance(value, float):
        return f"{value:,.3f}" if abs(value) < 10**9 else f"{value:.3g}"
    if isinstance(value, Decimal):
        return f"{value:,.{decimal_places(value)}f}"
    return value if isinstance(value, str) else f"{value:,}"


def decimal_places(amount: Decimal) -> int:
    """None, or at least two."""
    places = -int(amount.as_tuple().exponent)
    return max(2, places) if places > 0 else 0
