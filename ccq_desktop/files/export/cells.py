"""What a cell holds and how it looks, so that text stays text and a number keeps its digits."""

import re
from decimal import Decimal
from math import isfinite
from typing import Any, NamedTuple

from openpyxl.styles import Alignment

from ccq_desktop.model.problems import InputError, refusal
from ccq_desktop.reports.table import DASH, Percent, Value, decimal_places, shown

LONGEST_CELL = 32_767
RIGHT = Alignment(horizontal="right", indent=2)  # clear of a filter's button, and of the next column

_WRAPPED_IN_A_ROW = Alignment(wrap_text=True)  # at the bottom, level with the cells beside it
# What XML cannot hold or would change, and an underscore that Excel would take for the start of such an escape.
_UNWRITABLE = re.compile("[\0-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")
_EXACT_DIGITS = 15  # Excel would round a longer number


class Look(NamedTuple):
    quoted: bool = False  # it stays text when it is edited, too
    right: bool = False
    number_format: str = ""
    wrapped: bool = False

    def apply(self, cell: Any) -> None:
        if self.quoted:
            cell.quotePrefix = True
        if self.wrapped or self.right:
            cell.alignment = _WRAPPED_IN_A_ROW if self.wrapped else RIGHT
        if self.number_format:
            cell.number_format = self.number_format


_PLAIN, _QUOTED, _ON_THE_RIGHT = Look(), Look(quoted=True), Look(right=True)


def stored(value: Value) -> tuple[str | int | float | Decimal, Look]:
    if isinstance(value, str):
        text = value if value.isprintable() and "_x" not in value else _writable(value)
        return text, _QUOTED if text[:1] in "=+-@'0123456789" else _PLAIN
    if value is None:
        return DASH, _ON_THE_RIGHT
    if isinstance(value, float):
        is_exact, places = isfinite(value), 1 if isinstance(value, Percent) else 3
    else:
        is_exact = len(Decimal(value).as_tuple().digits) <= _EXACT_DIGITS
        places = decimal_places(value) if isinstance(value, Decimal) else 0
    if not is_exact:
        return shown(value), _ON_THE_RIGHT
    if places or value >= 1000:
        return value, Look(right=True, number_format="#,##0" + f".{'0' * places}" * bool(places))
    return value, _ON_THE_RIGHT


def too_long(text: str, place: str) -> InputError:
    message = f'A cell that begins "{text[:30]}" has over {LONGEST_CELL:,} characters.'
    return refusal(message, "Shorten it, or export as CSV.", place)


def _writable(text: str) -> str:
    return _LONE_SURROGATE.sub("\ufffd", _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", text))
