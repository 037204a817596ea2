"""CSV: one kind for Excel, and one for programs."""

import csv
import io
import re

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
    return _written(table, separator, "\r\n", guarded=True).encode("utf-8-sig", "replace")


def plain_csv(table: ReportTable) -> str:
    return _written(table, ",", "\n", guarded=False)


def _written(table: ReportTable, separator: str, ending: str, guarded: bool) -> str:
    def text(value: Value) -> str:
        if not isinstance(value, str):
            return "" if value is None else f"{value:f}" if not isinstance(value, int | float) else str(value)
        if guarded and (value.lstrip()[:1] in ("=", "+", "-", "@") or _CONVERTED.fullmatch(value)):
            return (
                f'="{value}"'
                if '"' not in value and value.isprintable() and len(value) < 250
                else f"'{value}"
            )
        return value

    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator=ending).writerows(
        map(text, row) for row in [table.headers, *table.rows]
    )
    return out.getvalue()
