"""Conditions on students, such as `Year = 2, 3; Programme <> Law; Score >= 60`."""

import operator
import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from ccq_desktop.model.numbers import NumberError, parse_number
from ccq_desktop.model.tables.names import name_key

_ORDERS: dict[str, Callable[[Decimal, Decimal], bool]] = {
    ">=": operator.ge, "<=": operator.le, ">": operator.gt, "<": operator.lt,
}  # fmt: skip
SIGNS = ("=", "<>", *_ORDERS)

_OTHER_SIGNS = {"==": "=", "!=": "<>", "≠": "<>", "≥": ">=", "≤": "<="}
_QUOTED = r'"(?:[^"]|"")*"'
_PART = re.compile(rf"\s*({_QUOTED}|[^<>=!≠≥≤]*)\s*([<>=!≠≥≤][<>=\s]*)(.*)", re.DOTALL)


class Test(NamedTuple):
    """One part of a condition. Any of its values will do, and with `<>` none may."""

    column: str
    sign: str
    values: tuple[str, ...]

    def passes(self, cell: str) -> bool:
        if self.sign in _ORDERS:
            number, edge = number_in(cell), number_in(self.values[0])
            return number is not None and edge is not None and _ORDERS[self.sign](number, edge)
        return any(is_same(cell, value) for value in self.values) == (self.sign == "=")


@lru_cache(maxsize=4096)
def parse_condition(text: str) -> tuple[Test, ...]:
    """The parts, all of which must hold. A name or a value that holds a comma or a sign goes in double quotes."""
    if text.count('"') % 2:
        raise NumberError("opens a quotation mark that it does not close")
    return tuple(_test(part) for part in _split(text, ";") if part.strip())


def condition_text(tests: Sequence[Test]) -> str:
    """What `parse_condition` reads back as these parts."""
    return "; ".join(f"{_quoted(t.column)} {t.sign} {', '.join(map(_quoted, t.values))}" for t in tests)


def plain_key(text: str) -> str:
    """Case and spacing do not count."""
    return name_key(text).replace(" ", "")


def is_same(cell: str, value: str) -> bool:
    """As text, or as numbers, so that 2.0 is 2."""
    return plain_key(cell) == plain_key(value) or (
        number_in(cell) is not None and number_in(cell) == number_in(value)
    )


def number_in(text: str) -> Decimal | None:
    try:
        return parse_number(text)
    except NumberError:
        return None


def _test(part: str) -> Test:
    if not (match := _PART.fullmatch(part)) or not match[1].strip():
        raise NumberError("needs a column, a sign and a value in each part")
    typed = "".join(match[2].split())
    if (sign := _OTHER_SIGNS.get(typed, typed)) not in SIGNS:
        raise NumberError(f'has "{typed}", which is not one of {" ".join(SIGNS)}')
    pieces = (
        [match[3]] if sign in _ORDERS else _split(match[3], ",")
    )  # 2,5 is one number after a sign of order
    if any(re.search("[<>=≠≥≤]", re.sub(_QUOTED, "", piece)) for piece in pieces):
        raise NumberError("has two signs in one part, with no semicolon between")
    values = tuple(map(_unquoted, pieces))
    if not all(values):
        raise NumberError(f'lacks a value after "{sign}"')
    if sign in _ORDERS and number_in(values[0]) is None:
        raise NumberError(f'needs one number after "{sign}"')
    return Test(_unquoted(match[1]), sign, values)


def _split(text: str, mark: str) -> list[str]:
    """At each mark that is outside quotes."""
    return re.split(f'{mark}(?=(?:[^"]*"[^"]*")*[^"]*$)', text)


def _unquoted(text: str) -> str:
    text = text.strip()
    return text[1:-1].replace('""', '"').strip() if re.fullmatch(_QUOTED, text) else text


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if re.search('[",;<>=!≠≥≤]', text) else text
