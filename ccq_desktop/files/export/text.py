"""CSV: one kind for Excel, one for a mail merge, and one for programs."""

import csv
import io
import re
from collections.abc import Callable
from typing import Any

from ccq_desktop.reports.table import ReportTable, Value

# What Excel would turn into a number, a date or a truth value, and so lose.
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_CONVERTED = re.compile(
    rf"0\d+|\d{{12,}}|\d*[.,]\d*0|[\d.,]+e[+-]?\d+|\d+([-/:. ]\d+)+|true|false"
    rf"|{_MONTH}[- ]?\d+|\d+[- ]?{_MONTH}([- ]?\d+)?",
    re.IGNORECASE,
)


def csv_for_excel(table: ReportTable, separator: str = ",") -> bytes:
    """With a byte-order mark, and with text guarded so that Excel neither runs nor converts it."""

    def guarded(text: str) -> str:
        if not _is_like_a_formula(text) and not _CONVERTED.fullmatch(text):
            return text
        return f'="{text}"' if '"' not in text and text.isprintable() and len(text) < 250 else f"'{text}"

    return _written(table, guarded, delimiter=separator).encode("utf-8-sig", "replace")


def csv_for_letters(table: ReportTable, separator: str = ",") -> bytes:
    """A letter shows each cell as it stands, so the only guard is a no-break space before a would-be formula."""

    def guarded(text: str) -> str:
        return "\N{NO-BREAK SPACE}" * _is_like_a_formula(text) + text

    return _written(table, guarded, delimiter=separator, quoting=csv.QUOTE_ALL).encode("utf-8-sig", "replace")


def plain_csv(table: ReportTable) -> str:
    return _written(table, str, lineterminator="\n")


def _is_like_a_formula(text: str) -> bool:
    return text.lstrip()[:1] in ("=", "+", "-", "@")


def _written(table: ReportTable, guarded: Callable[[str], str], **dialect: Any) -> str:
    def text(value: Value) -> str:
        if isinstance(value, str):
            return guarded(value)
        return "" if value is None else str(value) if isinstance(value, int | float) else f"{value:f}"

    out = io.StringIO()
    csv.writer(out, **dialect).writerows(map(text, row) for row in [table.headers, *table.rows])
    return out.getvalue()
