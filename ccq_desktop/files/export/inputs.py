"""The standard workbook: a project's data, and the blank template."""

import re
from decimal import Decimal

from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from ccq_desktop.files.export.excel import WRAPPED, Book
from ccq_desktop.model.limits import MOST_COURSES, MOST_STUDENTS
from ccq_desktop.model.tables.project import COLUMNS, Project, Table
from ccq_desktop.reports.inputs import input_tables
from ccq_desktop.reports.table import ReportTable, Value

_PLAIN_NUMBER = re.compile(r"(0|[1-9]\d{0,8})(\.\d{1,6})?")
_TEMPLATE_CHOICES, _TEMPLATE_LISTS = 5, 20
_GUIDANCE = {
    Table.STUDENTS: "A row a student, with their choices best first. Fill in Courses first, to get the drop-down "
    'lists. Name and Score may stay blank. Type "A = B" for a tie.',
    Table.COURSES: "A row a course. Capacity is the planned seats, a blank cost means 1, and Limit is the most "
    "that the room holds. Only the ID is required.",
    Table.RANKINGS: "Optional. Pick a course in row 2, and list student IDs below it, best first. Other courses "
    "rank by score, and then by lottery.",
    Table.PINS: 'Optional. "pin" fixes a student to a course, and "bar" keeps them out of it.',
}


def inputs_workbook(project: Project) -> bytes:
    book = Book()
    add_inputs(book, project)
    return book.data()


def add_inputs(book: Book, project: Project) -> None:
    for table in input_tables(project, number=_number):
        if table.rows or table.title in (Table.STUDENTS, Table.COURSES):
            book.table(table, filters=table.title != Table.RANKINGS)


def template_workbook() -> bytes:
    book, last = Book(), MOST_STUDENTS + 2
    courses = f"Courses!$A$3:$A${MOST_COURSES + 2}"
    first, final = (
        get_column_letter(len(Project().columns(Table.STUDENTS)) + n) for n in (1, _TEMPLATE_CHOICES)
    )
    drop_downs = {
        Table.STUDENTS: [(f"{first}3:{final}{last}", courses)],
        Table.RANKINGS: [(f"A2:{get_column_letter(_TEMPLATE_LISTS)}2", courses)],
        Table.PINS: [(f"B3:B{last}", courses), (f"C3:C{last}", '"pin,bar"')],
    }
    for name, table in zip(Table, input_tables(Project(), _TEMPLATE_CHOICES), strict=False):
        headers = table.headers or [""] * _TEMPLATE_LISTS
        sheet = book.table(ReportTable(name, headers, []), heading=_GUIDANCE[name], filters=False)
        sheet.merge_cells("A1:E1" if len(headers) > 4 else "A1:D1")
        sheet["A1"].font, sheet["A1"].alignment = Font(name="Calibri", size=11, italic=True), WRAPPED
        sheet.row_dimensions[1].height, sheet.freeze_panes = 48, "A3"
        for column, header in enumerate(headers, start=1):
            dimension = sheet.column_dimensions[get_column_letter(column)]
            dimension.width = 18
            if header not in {c.header for c in COLUMNS[name] if c.kind.is_number}:
                dimension.number_format = sheet.cell(2, column).number_format = "@"  # so that 007 stays 007
        for cells, source in drop_downs.get(name, ()):
            rule = DataValidation("list", source, allow_blank=True, showErrorMessage=False)  # ties are typed
            rule.add(cells)
            sheet.add_data_validation(rule)
    return book.data()


def _number(text: str) -> Value:
    """What was typed some other way, such as "€5" or "ten", stays as it is."""
    if not _PLAIN_NUMBER.fullmatch(text):
        return text
    return Decimal(text) if "." in text else int(text)
