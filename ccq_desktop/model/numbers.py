"""Numbers as people type them."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?")
_DECIMAL_COMMA = re.compile(r"[+-]?\d*,\d+")
_GROUPED = {
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(,\d\d)*(,\d{3})+(\.\d+)?"),  # 1,234.5 and the Indian 1,23,456
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?"),
    " ": re.compile(r"[+-]?[1-9]\d{0,2}( \d{3})+([.,]\d+)?"),
}
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
EITHER_MARK = re.compile(r"([^\d.,]*[1-9]\d{0,2})([.,])(\d{3}[^\d.,]*)")
_LONGEST = 2000  # characters; exponential costs on 5,000 courses need about 1,500


class NumberError(ValueError):
    """The text is not one definite value. Its message completes a sentence that begins with the text."""


@lru_cache(maxsize=65536)
def parse_number(text: str) -> Decimal | None:
    """The number in a cell, or None if it is blank.

    A currency or percent sign, digit groups and a decimal comma are accepted. A lone point is always the
    decimal mark, so whoever reads a file or a keyboard that uses it for thousands must convert it first.
    """
    bare = unicodedata.normalize("NFKC", text).replace("−", "-").replace("'", " ").replace("’", " ")
    if not bare.strip():
        return None
    bare = "".join(c for c in bare if unicodedata.category(c) != "Sc").strip().removesuffix("%").strip()
    if len(bare) > _LONGEST:
        raise NumberError("is too long for a number")
    if _PLAIN.fullmatch(bare):
        return Decimal(bare)
    if _EITHER_WAY.fullmatch(bare):
        raise NumberError(f"could mean {bare.replace(',', '')} or {bare.replace(',', '.')}")
    if _DECIMAL_COMMA.fullmatch(bare):
        return Decimal(bare.replace(",", "."))
    for separator, pattern in _GROUPED.items():
        if pattern.fullmatch(bare):
            return Decimal(bare.replace(separator, "").replace(",", "."))
    raise NumberError("is not a number")


def parse_seats(text: str) -> int | None:
    """A count of seats, or None if the cell is blank."""
    number = parse_number(text)
    if number is None:
        return None
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text.strip()):
        raise NumberError(f"could mean {text.strip().replace('.', '')} or {float(number):g}")
    if number < 0 or number != int(number):
        raise NumberError("is not a whole number of 0 or more")
    return int(number)


def parse_cost(text: str) -> Decimal:
    """A cost per seat. A blank cell means 1."""
    number = parse_number(text)
    if number is not None and number < 0:
        raise NumberError("is negative")
    return Decimal(1) if number is None else number


def settled(text: str, mark: str) -> str:
    """Text such as "1,200" or "1.200" in the form that has one meaning, given the writer's decimal mark."""
    if not (match := EITHER_MARK.fullmatch(text)):
        return text
    before, sign, after = match.groups()
    return f"{before}.{after}" if sign == mark else before + after


def localised(text: str, mark: str) -> str:
    """A number with its point as the reader's decimal mark."""
    return text.replace(".", mark) if text.count(".") == 1 and "," not in text else text


def nth(place: int) -> str:
    """A place in words: "1st", "22nd", "113th"."""
    ending = "th" if place % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(place % 10, "th")
    return f"{place:,}{ending}"


def listed(names: Sequence[str], most: int = 8) -> str:
    """Names in a sentence: "A, B and C", or "A, B and 7 more"."""
    shown = [*names[:most], f"{len(names) - most:,} more"] if len(names) > most + 1 else list(names)
    return " and ".join(filter(None, (", ".join(shown[:-1]), *shown[-1:])))


def counted(count: int, noun: str, plural: str = "") -> str:
    """A count with its noun: "1 seat", "1,200 seats"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
