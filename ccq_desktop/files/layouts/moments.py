"""The ways in which forms write the time of a response."""

import re
from datetime import datetime, timedelta

from ccq_desktop.files.layouts import words

Moment = tuple[int, ...]
Order = tuple[int, int, int]  # where the year, the month and the day stand
ORDERS: tuple[Order, ...] = ((0, 1, 2), (2, 1, 0), (2, 0, 1))  # ISO, day first, month first

_DAY = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}")
_MOMENT = re.compile(rf"{_DAY.pattern},?[ T]+\d{{1,2}}:\d\d")
_STAMP = re.compile(
    r"(\d+)\D(\d+)\D(\d+)(?:\D+(\d+):(\d+)(?::(\d+))?\S*\s*([ap](?=\.? ?m))?)?", re.IGNORECASE
)
_SERIAL = re.compile(r"[45]\d{4}([.,]\d+)?")  # a spreadsheet's count of days, from 2009 to 2064
_MARKED = re.compile(r"(\d{4})[年년] ?(\d\d?)[月월] ?(\d\d?)[日일]")
_DAY_ZERO = datetime(1899, 12, 30)
_WORD = r"[^\W\d_]{3,}"
_WORDED = re.compile(
    rf"(?:{_WORD}\.?,? )?(?:(?P<day>\d\d?)\.?[ -](?:de )?(?P<month>{_WORD})|(?P<month2>{_WORD})\.? (?P<day2>\d\d?))"
    r"[.,]*[ -](?:de )?(?P<year>\d{4})\D*(?P<time>.*)"
)
_MONTHS = [
    words.Words(rf"({starts})\w*").only
    for starts in (
        *("jan|ene|gen", "feb|fev", "mar|maa|mrz", "apr|avr|abr", "may|mai|mei|mag", "jun|juin|giu"),
        *("jul|juil|lug", "aug|aou|ago", "sep|set", "oct|okt|ott|out", "nov", "dec|dez|dic"),
    )
]


def has_day(text: str) -> bool:
    return _DAY.match(_in_digits(text)) is not None


def has_time(text: str) -> bool:
    return not _SERIAL.fullmatch(text) and _MOMENT.match(_in_digits(text)) is not None


def moment(text: str, order: Order) -> Moment | None:
    if not (match := _STAMP.match(_in_digits(text))):
        return None
    year, month, day = (int(match[place + 1]) for place in order)
    hour = int(match[4]) % 12 + 12 * (match[7].lower() == "p") if match[7] else int(match[4] or 0)
    if month > 12 or day > 31 or (order[0] == 0 and year < 100):
        return None
    return year % 2000, month, day, hour, int(match[5] or 0), int(match[6] or 0)


def _in_digits(text: str) -> str:
    """A date whose month is a word, or that has lost its format, with the year first."""
    if _SERIAL.fullmatch(text):
        return f"{_DAY_ZERO + timedelta(days=float(text.replace(',', '.'))):%Y-%m-%d %H:%M:%S}"
    text = _MARKED.sub(r"\1-\2-\3", text[:80])
    if match := _WORDED.match(text):
        name = match["month"] or match["month2"]
        if month := next((n for n, is_called in enumerate(_MONTHS, start=1) if is_called(name)), None):
            return f"{match['year']}-{month}-{match['day'] or match['day2']} {match['time']}"
    return text[:60]
