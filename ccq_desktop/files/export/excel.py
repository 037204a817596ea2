"""Writing sheets in which text stays text, and which print properly."""

import io
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import islice
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from ccq_desktop.model.problems import refusal
from ccq_desktop.model.result import Stop, StoppedError, never
from ccq_desktop.reports.table import DASH, ReportTable, Value, decimal_places, shown
from ccq_desktop.version import NAME

LONGEST_CELL = 32_767
BOLD = Font(name="Calibri", size=11, bold=True)
WRAPPED = Alignment(wrap_text=True, vertical="top")

_UNWRITABLE = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")
_HEADER_FILL, _BEST_FILL = (PatternFill("solid", start_color=colour) for colour in ("E3EAF3", "DFF0D8"))
_RIGHT = Alignment(horizontal="right", indent=2)  # clear of a filter's button, and of the next column
_WRAPPED_IN_A_ROW = Alignment(wrap_text=True)  # at the bottom, level with the cells beside it
_WIDEST = 80


class Book:
    def __init__(self, stop: Stop = never) -> None:
        self._book, self._stop = Workbook(), stop
        self._book.remove(self._book.worksheets[0])
        self._book.properties.creator = NAME
        self._titles = {"history"}  # Excel keeps that name for itself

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
        self, table: ReportTable, title: str = "", *, heading: str = "", filters: bool = True
    ) -> Worksheet:
        """A sheet of one table, with a frozen header, filters, widths and print set-up."""
        sheet, top = self.sheet(title or table.title), 2 if heading else 1
        if heading:
            put(sheet, 1, 1, heading).font = Font(name="Calibri", size=14, bold=True)
        self.block(sheet, table, top)
        widths = [_width(header, (row[c] for row in table.rows)) for c, header in enumerate(table.headers)]
        for column, width in enumerate(widths, start=1):
            sheet.column_dimensions[get_column_letter(column)].width = min(width, _WIDEST)
            for (cell,) in sheet.iter_rows(top + 1, None, column, column) if width > _WIDEST else ():
                cell.alignment = _WRAPPED_IN_A_ROW
                sheet.row_dimensions[cell.row or 0].height = min(400, lines_high(str(cell.value), _WIDEST))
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
        for column, header in enumerate(table.headers, start=1):
            cell = put(sheet, top, column, header)
            cell.font, cell.fill = BOLD, _HEADER_FILL
            values = [row[column - 1] for row in table.rows[:20] if row[column - 1] != ""]
            if values and not any(isinstance(value, str) for value in values):
                cell.alignment = _RIGHT
        for row, cells in enumerate(table.rows, start=top + 1):
            if self._stop():
                raise StoppedError
            for column, value in enumerate(cells, start=1):
                if value != "":
                    put(sheet, row, column, value)
        for row, column in table.best:
            best = sheet.cell(top + 1 + row, 1 + column)
            best.font, best.fill = BOLD, _BEST_FILL

    def data(self) -> bytes:
        packed = io.BytesIO()
        self._book.save(packed)
        return packed.getvalue()


def put(sheet: Worksheet, row: int, column: int, value: Value) -> Any:
    cell: Any = sheet.cell(row, column)
    if isinstance(value, str):
        text = value if value.isprintable() else _writable(value)
        if len(text) > LONGEST_CELL:
            message = f'A cell that begins "{value[:30]}" has over {LONGEST_CELL:,} characters.'
            raise refusal(message, "Shorten it, or export as CSV.", f"{sheet.title}!{cell.coordinate}")
        cell.value = text
        cell.data_type = "s"  # or "=1+1" would be a formula, and "#N/A" an error
        if text[:1] in "=+-@'0123456789":
            cell.quotePrefix = True  # it stays text when it is edited, too
    elif value is None or (isinstance(value, int | Decimal) and len(Decimal(value).as_tuple().digits) > 15):
        cell.value, cell.alignment = DASH if value is None else shown(value), _RIGHT  # Excel would round it
    else:
        cell.value, cell.alignment = value, _RIGHT
        places = decimal_places(value) if isinstance(value, Decimal) else 3 * isinstance(value, float)
        if places or value >= 1000:
            cell.number_format = "#,##0" + f".{'0' * places}" * bool(places)
    return cell


def lines_high(text: str, width: int) -> int:
    """The height, in points, of a row in which this text wraps. A spreadsheet does not work it out on opening."""
    return 15 * (1 + len(text) // (width - 8)) + 2


def _writable(text: str) -> str:
    return _LONE_SURROGATE.sub("\ufffd", _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", text))


def _width(header: str, values: Iterable[Value]) -> int:
    longest = max((len(shown(value)) for value in islice(values, 500)), default=0)
    return max(len(header) + 5, longest + 4)  # a filter's button covers the end of a header


def tables_workbook(tables: Sequence[ReportTable]) -> bytes:
    book = Book()
    for table in tables:
        book.table(table)
    return book.data()
