"""A table as a spreadsheet takes it from the clipboard."""

import html
from decimal import Decimal

from ccq_desktop.files.formats.delimited import join_block
from ccq_desktop.reports.table import ReportTable, Value, shown

_AS_TEXT = ' style=\'mso-number-format:"\\@"\' sdnum="1033;0;@"'  # for Excel, and for LibreOffice
_IN_THE_CELL = '<br style="mso-data-placement:same-cell">'
_EXACT_DIGITS = 15  # a spreadsheet rounds a longer number


def copied_text(table: ReportTable, mark: str) -> str:
    """Cells between tabs. `mark` is the reader's decimal mark."""
    return join_block([_cell(value, mark) for value in row] for row in [table.headers, *table.rows])


def copied_html(table: ReportTable, mark: str) -> str:
    """The form that spreadsheets prefer, and the only one that can say that "007" and "=1+1" are text."""

    def cell(value: Value) -> str:
        text = _cell(value, mark)
        is_text = isinstance(value, str) or sum(map(str.isdigit, text)) > _EXACT_DIGITS
        return f"<td{_AS_TEXT * is_text}>{_IN_THE_CELL.join(map(html.escape, text.splitlines()))}</td>"

    rows = "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in [table.headers, *table.rows])
    return f'<html><head><meta charset="utf-8"></head><body><table>{rows}</table></body></html>'


def _cell(value: Value, mark: str) -> str:
    if isinstance(value, int | float | Decimal):
        return shown(value).replace(",", "").replace(".", mark)
    return value or ""
