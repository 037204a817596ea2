"""The results workbook, and the workbook that compares runs."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Any

from openpyxl.chart import BarChart, Reference
from openpyxl.styles import Alignment, Font
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from ccq_desktop.files.export.excel import BOLD, WRAPPED, Book, lines_high, put
from ccq_desktop.files.export.inputs import add_inputs
from ccq_desktop.files.importing.recognise import RECORD_SHEET
from ccq_desktop.files.restoring import RESTORE, restore_text
from ccq_desktop.model.result import Progress, Report, Stop, ignore, never
from ccq_desktop.model.tables.rows import Table
from ccq_desktop.reports import allocation, compare, tables
from ccq_desktop.reports.office import OFFICE_TITLES, office_tables
from ccq_desktop.reports.outcomes import choices_table, luck_table
from ccq_desktop.reports.record import cost_sentences, measures_table, record_table
from ccq_desktop.reports.table import ReportTable
from ccq_desktop.reports.verdict import verdict
from ccq_desktop.reports.violations import violations_table
from ccq_desktop.runs.run import Run

_COLOURS = ("1F5FA8", "B5B5B5")
_MOST_ROSTER_SHEETS = 60  # beyond that, the one sheet of all rosters has to serve
_MOST_BARS = 40
_PIECE = 30_000  # characters of the saved run in one cell
_LINE = 95  # characters across the summary


def results_workbook(
    run: Run, notes: Sequence[str] = (), progress: Report = ignore, stop: Stop = never
) -> bytes:
    """`notes` are more sentences for the summary."""
    book, courses = Book(stop), tables.courses_table(run)
    book.reserve("Summary", "Allocation", "Course results", "Seat requests", "Rosters", "Violations", "Measures",
                 RECORD_SHEET, *Table, *OFFICE_TITLES)  # fmt: skip
    progress(Progress("Writing the allocation", 0.0))
    summary = book.sheet("Summary")
    book.table(allocation.allocation_table(run))
    book.table(courses, "Course results")
    for table in (tables.seat_requests_table(run), *office_tables(run)):
        book.table(table)
    _add_summary(book, summary, run, notes)
    progress(Progress("Writing the rosters", 0.2))
    rosters = allocation.rosters(run)
    _add_rosters(book, rosters)
    book.table(violations_table(run))
    book.table(measures_table(run))
    _add_record(book, run)
    progress(Progress("Writing the data", 0.4))
    add_inputs(book, run.project)
    for roster in rosters if len(rosters) <= _MOST_ROSTER_SHEETS else ():
        book.table(roster, book.free_title(roster.title), heading=roster.title)
    progress(Progress("Saving the workbook", 0.7))
    return book.data()


def comparison_workbook(runs: Sequence[Run], pair: Sequence[Run] = ()) -> bytes:
    """With a `pair`, also what differs between those two."""
    book, table = Book(), compare.comparison_table(runs)
    sheet = book.table(table, filters=False)
    put(sheet, len(runs) + 3, 1, "Bold marks the best of a column, among the fair runs that place the most.")
    if len(pair) == 2:
        for difference in (compare.moves_table(*pair), compare.course_changes_table(*pair)):
            book.table(difference, heading=f"From {pair[0].title} to {pair[1].title}")
    book.table(ReportTable("Meanings", ("Column", "Meaning"), list(table.tips.items())), filters=False)
    return book.data()


def _add_summary(book: Book, sheet: Worksheet, run: Run, notes: Sequence[str]) -> None:
    said = verdict(run)
    sheet.sheet_view.showGridLines = False
    for letter, width in zip("ABCD", (34, 14, 24, 22), strict=True):
        sheet.column_dimensions[letter].width = width
    put(sheet, 1, 1, "Allocation summary").font = Font(name="Calibri", size=16, bold=True)
    lines = [said.headline, said.cost, *notes, *said.details, *cost_sentences(run)]
    for row, line in enumerate(lines, start=2):
        cell = put(sheet, row, 1, line)
        cell.alignment = WRAPPED
        if row < 4:
            cell.font = BOLD
        sheet.merge_cells(f"A{row}:D{row}")
        sheet.row_dimensions[row].height = lines_high(line, _LINE)
    top = len(lines) + 3
    luck = [(luck_table(run), "How many of their top choices students got")] * run.instance.gives_several
    for table, title in ((choices_table(run), "Who got which choice"), *luck, _busiest(run)):
        tall = max(14, 7 + round(1.2 * len(table.rows)))  # in rows
        book.block(sheet, table, top + tall + 1)
        sheet.add_chart(_chart(sheet, table, top + tall + 1, title, tall), f"A{top}")
        top += tall + 3 + len(table.rows)
        if table.title == "Choices":
            _break_pages(sheet, [top - 1])


def _busiest(run: Run) -> tuple[ReportTable, str]:
    instance, rosters, courses = run.instance, run.check.rosters, list(range(len(run.instance.courses)))
    title = "Students against capacity"
    if len(courses) > _MOST_BARS:
        courses = sorted(courses, key=lambda c: (-run.check.over_capacity[c], -len(rosters[c])))[:_MOST_BARS]
        title += f": the {_MOST_BARS} most pressed of {len(rosters):,} courses"
    rows = [(instance.course_label(c), len(rosters[c]), instance.capacities[c] or 0) for c in courses]
    return ReportTable("Courses", ("Course", "Students", "Capacity"), rows).without_empty("Capacity"), title


def _chart(sheet: Worksheet, table: ReportTable, top: int, title: str, tall: int) -> BarChart:
    chart: Any = BarChart()
    last = top + len(table.rows)
    chart.add_data(Reference(sheet, 2, top, len(table.headers), last), titles_from_data=True)
    chart.set_categories(Reference(sheet, 1, top + 1, 1, last))
    chart.title, chart.width, chart.height, chart.gapWidth = title, 17.5, 0.52 * tall, 50
    chart.type, chart.x_axis.scaling.orientation = "bar", "maxMin"  # lying, so that long names fit
    chart.y_axis.majorGridlines = None
    chart.title.overlay, chart.legend.position = False, "b"
    chart.x_axis.delete = chart.y_axis.delete = False  # openpyxl's default hides the axes in Excel
    for series, colour in zip(chart.series, _COLOURS, strict=False):
        series.graphicalProperties.solidFill = colour
    bars: BarChart = chart
    return bars


def _add_rosters(book: Book, rosters: Sequence[ReportTable]) -> None:
    """All of them on one sheet, which prints a page a course."""
    rows = [(roster.title, *row) for roster in rosters for row in roster.rows]
    sheet = book.table(ReportTable("Rosters", ("Course", *(rosters[0].headers if rosters else ())), rows))
    ends = accumulate(len(roster.rows) for roster in rosters[:-1][:1000])  # Excel allows 1,026 breaks
    _break_pages(sheet, [1 + end for end in ends])


def _break_pages(sheet: Worksheet, after: Sequence[int]) -> None:
    sheet.row_breaks.brk = [Break(id=row) for row in after]


def _add_record(book: Book, run: Run) -> None:
    record, text = record_table(run), restore_text(run)
    sheet = book.table(replace(record, title=RECORD_SHEET), filters=False)
    for (cell,) in sheet.iter_rows(2, len(record.rows) + 1, 2, 2):
        cell.alignment = Alignment(horizontal="left", wrap_text=True)
    for row, start in enumerate(range(0, len(text), _PIECE), start=len(record.rows) + 3):
        put(sheet, row, 1, RESTORE)
        put(sheet, row, 2, f"|{text[start : start + _PIECE]}|")  # the bars keep spaces at the ends
        sheet.row_dimensions[row].hidden = True
