"""Writing sheets in which text stays text, and which print properly."""

import io
import re
from collections.abc import Iterable, Sequence
from copy import copy
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from ccq_desktop.files.export.cells import LONGEST_CELL, RIGHT, Look, stored, too_long
from ccq_desktop.files.export.long_tables import Body, LongTables
from ccq_desktop.model.result import Stop, StoppedError, never
from ccq_desktop.reports.table import ReportTable, Value, shown
from ccq_desktop.version import NAME

BOLD = Font(name="Calibri", size=11, bold=True)
WRAPPED = Alignment(wrap_text=True, vertical="top")

_HEADER_FILL, _BEST_FILL = (PatternFill("solid", start_color=colour) for colour in ("E3EAF3", "DFF0D8"))
_WIDEST = 80
_LONG = 100  # rows


class Book:
    def __init__(self, stop: Stop = never) -> None:
        self._book, self._stop = Workbook(), stop
        self._book.remove(self._book.worksheets[0])
        self._book.properties.creator = NAME
        self._titles = {"history"}  # Excel keeps that name for itself
        self._long: list[Body] = []  # their rows are written last

    def reserve(self, *titles: str) -> None:
        """Keep names from the sheets that are named after the user's text."""
        self._titles.update(title.casefold() for title in titles)

    def free_title(self, wanted: str) -> str:
        """A legal sheet name, like the one wanted, that is not taken whatever its case."""
        stem = " ".join(
            re.sub(
                "[\\\\/?*:\\[\\]\0-\x1f\ufffe\uffff\U00010000-\U0010ffff\ud800-\udfff]", " ", wanted
            ).split()
        )
        stem = stem.strip("' ") or "Course"
        candidates = (
            stem[: 31 - len(end)].rstrip("' ") + end for n in range(1, 10**6) for end in [f" ({n})" * (n > 1)]
        )
        title = next(title for title in candidates if title.casefold() not in self._titles)
        self.reserve(title)
        return title

    def sheet(self, title: str) -> Worksheet:
        sheet: Worksheet = self._book.create_sheet(title)
        sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = sheet.PAPERSIZE_A4, 0
        properties: Any = sheet.sheet_properties
        properties.pageSetUpPr.fitToPage = True
        sheet.page_margins.left = sheet.page_margins.right = 0.5
        footer: Any = sheet.oddFooter
        footer.center.text = "&A, page &P of &N"
        return sheet

    def table(
        self,
        table: ReportTable,
        title: str = "",
        *,
        heading: str = "",
        filters: bool = True,
    ) -> Worksheet:
        """A sheet of one table, with a frozen header, filters, widths and print set-up."""
        sheet, top = self.sheet(title or table.title), 2 if heading else 1
        if heading:
            put(sheet, 1, 1, heading).font = Font(name="Calibri", size=14, bold=True)
        sample = table.rows[:500]
        widths = [_width(header, [row[c] for row in sample]) for c, header in enumerate(table.headers)]
        for column, width in enumerate(widths, start=1):
            sheet.column_dimensions[get_column_letter(column)].width = min(width, _WIDEST)
        self._headers(sheet, table, top)
        body = Body(sheet, table, top, [column for column, width in enumerate(widths) if width > _WIDEST])
        if len(table.rows) > _LONG and not table.best:
            self._long.append(body)
        else:
            self._rows(body)
        across = sum(min(width, _WIDEST) for width in widths)
        sheet.freeze_panes, sheet.print_title_rows = (
            f"B{top + 1}" if len(widths) > 8 else f"A{top + 1}",
            f"{top}:{top}",
        )
        if filters and widths:
            sheet.auto_filter.ref = f"A{top}:{get_column_letter(len(widths))}{top + len(table.rows)}"
        sheet.page_setup.orientation = "landscape" if across > 105 else "portrait"
        sheet.page_setup.fitToWidth = 1 + across // 230
        return sheet

    def block(self, sheet: Worksheet, table: ReportTable, top: int) -> None:
        self._headers(sheet, table, top)
        self._rows(Body(sheet, table, top, []))

    def data(self) -> bytes:
        quick = LongTables(self._stop)
        for body in self._long:
            if max([body.sheet.max_row, *body.sheet.row_dimensions]) > body.top:
                self._rows(body)  # something was put among or under them
            else:
                quick.add(body, _heights(body))
        packed = io.BytesIO()
        self._book.save(packed)
        return quick.put_into(packed.getvalue())

    def _rows(self, body: Body) -> None:
        """What was put in a cell before, and its alignment, stay."""
        sheet, table, top, wrapped = body
        for row, values in enumerate(table.rows, start=top + 1):
            if self._stop():
                raise StoppedError
            for column, value in enumerate(values):
                if value != "" and (cell := sheet.cell(row, column + 1)).value is None:
                    before = copy(cell.alignment) if cell.has_style else None
                    Look(wrapped=column in wrapped).apply(put(sheet, row, column + 1, value))
                    if before:
                        cell.alignment = before
        for row, height in _heights(body).items():
            sheet.row_dimensions[row].height = height
        for row, column in table.best:
            best = sheet.cell(top + 1 + row, 1 + column)
            best.font, best.fill = BOLD, _BEST_FILL

    def _headers(self, sheet: Worksheet, table: ReportTable, top: int) -> None:
        for column, header in enumerate(table.headers, start=1):
            cell = put(sheet, top, column, header)
            cell.font, cell.fill = BOLD, _HEADER_FILL
            values = [row[column - 1] for row in table.rows[:20] if row[column - 1] != ""]
            if values and not any(isinstance(value, str) for value in values):
                cell.alignment = RIGHT


def put(sheet: Worksheet, row: int, column: int, value: Value) -> Any:
    cell: Any = sheet.cell(row, column)
    content, look = stored(value)
    if isinstance(content, str) and len(content) > LONGEST_CELL:
        raise too_long(content, f"{sheet.title}!{cell.coordinate}")
    cell.value = content
    if isinstance(content, str):
        cell.data_type = "s"  # or "=1+1" would be a formula, and "#N/A" an error
    look.apply(cell)
    return cell


def lines_high(text: str, width: int) -> int:
    """The height, in points, of a row in which this text wraps. A spreadsheet does not work it out on opening."""
    return 15 * (1 + len(text) // (width - 8)) + 2


def _heights(body: Body) -> dict[int, int]:
    return {
        number: min(400, max(lines_high(str(row[column]), _WIDEST) for column in body.wrapped))
        for number, row in enumerate(body.table.rows if body.wrapped else (), start=body.top + 1)
    }


def _width(header: str, values: Iterable[Value]) -> int:
    longest = max(map(len, map(shown, set(values))), default=0)
    return max(len(header) + 5, longest + 4)  # a filter's button covers the end of a header


def tables_workbook(tables: Sequence[ReportTable]) -> bytes:
    book = Book()
    for table in tables:
        book.table(table)
    return book.data()
