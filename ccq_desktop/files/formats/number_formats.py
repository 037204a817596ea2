"""A cell as its number format shows it, where that changes what it is: a date, or a code such as S00007.

An amount stays the number that is stored, however it is rounded, grouped or given a unit.
"""

import operator
import re
import unicodedata
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import lru_cache

# The formats that a file names by number alone, as far as they matter here: dates and times, in every locale.
BUILT_IN = {
    **dict.fromkeys((*range(14, 23), *range(27, 37), 45, 47, *range(50, 59), *range(71, 82)), "d"),
    46: "[h]",
}

_TOKEN = re.compile(r'"[^"]*"?|[\\_*].|\[[^\]]*\]|general|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?\d+(?:\.\d+)?)\]")
_TESTS = {"<=": operator.le, ">=": operator.ge, "<>": operator.ne, "<": operator.lt, ">": operator.gt,
          "=": operator.eq}  # fmt: skip
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)
_DIGITS = frozenset("0#?")
_MONEY = re.compile(
    r"\W*(AED|AUD|BRL|CAD|CHF|CNY|CZK|DKK|EUR|GBP|HKD|HUF|IDR|ILS|INR|JPY|KES|KRW|LKR|MXN|MYR|NGN|NOK|NZD|PKR|PLN"
    r"|RMB|RON|RUB|SAR|SEK|SGD|THB|TRY|TWD|USD|ZAR|S?Fr|R[sp]|Tk|KSh|[dD]?kr|Kč|zł|Ft|lei|руб|грн|円|元|원)\W*"
)
_OUT_OF = re.compile(r"\d+(E[+-]?| ?/ ?| [^\W\d]+ )\d{1,3}")  # 10/10, 10 of 10, or an exponent
_LARGEST = 10**15  # a spreadsheet keeps no more digits

Shower = Callable[[float], object]


@lru_cache(maxsize=1024)
def number_shower(code: str, from_1904: bool = False) -> Shower | None:
    """What turns a stored number into its date or its code. None if the format leaves it a number."""
    sections = _sections(code)
    if any(_ELAPSED.fullmatch(token) for token in sections[0]):
        return _duration
    # Some programs leave a label unquoted, as in S00000. Fractions of a second are a time's only digits.
    letters = sum(token in "dmyhsDMYHS" for token in sections[0])
    if letters and letters >= sum(token in _DIGITS for token in sections[0]):
        return lambda number: _date(number, from_1904)
    if not any(map(_is_code, sections[:3])):
        return None

    def show(number: float) -> object:
        if number % 1 or not 0 <= number < _LARGEST:
            return number
        section = _section_for(sections[:3], number)
        return _filled(section, int(number)) if _is_code(section) else number

    return show


@lru_cache(maxsize=1024)
def text_affixes(code: str) -> tuple[str, str] | None:
    """What a format such as `"S"@` shows before and after a text."""
    section = _sections(code)[-1]
    if "@" not in section:
        return None
    at = section.index("@")
    before, after = ("".join(map(_literal, part)) for part in (section[:at], section[at + 1 :]))
    return (before, after) if re.search(r"\w", before + after) else None


def shows_a_code(text: str, number: float) -> bool:
    """The same judgement where a file keeps the text that it showed, and not the format."""
    parts = re.fullmatch(r"(\D*)(\d(?:.*\d)?)(\D*)", text)
    if not parts or number % 1 or not 0 <= number < _LARGEST or re.search(r"\d[.,]\d", text):
        return False
    before, middle, after = parts.groups()
    digits = re.sub(r"\D", "", middle)
    padded = digits.startswith("0") and digits != "0"
    if not padded and (not digits.endswith(str(int(number))) or _OUT_OF.fullmatch(middle)):
        return False
    inner = re.sub(r"[\d\s'’]", "", middle)
    return _marks_a_code(before, inner, after, padded)


def _sections(code: str) -> list[list[str]]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append("0" if token.lower() == "general" else token)
    return sections


def _section_for(sections: list[list[str]], number: float) -> list[str]:
    if not any(_CONDITION.fullmatch(token) for token in sections[0]):
        return sections[2] if number == 0 and len(sections) > 2 else sections[0]
    for section in sections:
        condition = next(filter(None, map(_CONDITION.fullmatch, section)), None)
        if condition is None or _TESTS[condition[1]](number, float(condition[2])):
            return section
    return []


def _literal(token: str) -> str:
    if token[0] == "[":  # a colour, a condition, or a currency with its locale
        return token[2:-1].partition("-")[0] if token[1] == "$" else ""
    if token[0] in '"\\':
        return token[1:].removesuffix('"') if token[0] == '"' else token[1:]
    return "" if token[0] in "_*" else token


def _is_code(section: list[str]) -> bool:
    places = [at for at, token in enumerate(section) if token in _DIGITS]
    if not places or "%" in section or any(re.match(r"\[\$[^-]", token) for token in section):
        return False
    before, middle, after = section[: places[0]], section[places[0] : places[-1]], section[places[-1] + 1 :]
    is_fraction = "/" in middle and "?" in section
    if is_fraction or {".", ",", "E", "e"}.intersection(middle) or after[:1] == [","]:
        return False
    texts = ["".join(_literal(t) for t in part if t not in _DIGITS) for part in (before, middle, after)]
    return _marks_a_code(texts[0], texts[1].strip(" \xa0'’"), texts[2], padded=section.count("0") > 1)


def _marks_a_code(before: str, inner: str, after: str, padded: bool) -> bool:
    """Zeros in front, a label in front or marks between the digits do. A word behind is a unit."""
    if any(unicodedata.category(c) == "Sc" or c == "%" for c in before + after):
        return False
    if _MONEY.fullmatch(before) or _MONEY.fullmatch(after):
        return False
    return padded or bool(inner or re.search(r"\w", before) or re.match(r"[-@]\w", after))


def _filled(section: list[str], number: int) -> str:
    """The digits go into their places from the right, and the first place takes all that are left."""
    digits, shown = list(str(number)), []
    first = next(at for at, token in enumerate(section) if token in _DIGITS)
    for at, token in reversed(list(enumerate(section))):
        if token not in _DIGITS:
            shown.append(_literal(token))
        elif digits:
            shown.append("".join(digits) if at == first else digits.pop())
        elif token == "0":
            shown.append("0")
    return "".join(reversed(shown))


def _duration(days: float) -> object:
    try:
        return timedelta(milliseconds=round(days * 86_400_000))
    except (OverflowError, ValueError):
        return days


def _date(days: float, from_1904: bool) -> object:
    """A number that no date has, which Excel shows as ####, stays a number."""
    if not 0 <= days < 2_957_000:  # the year 9995
        return days
    # Excel counts a 29 February 1900, which never was.
    start = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 31 if days < 60 else 30)
    moment = start + timedelta(milliseconds=round(days * 86_400_000))
    return moment.time() if days < 1 else moment
