"""The standard workbook: a project's data, and the blank template."""

import re
from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal

from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from ccq_desktop.files.export.excel import WRAPPED, Book, lines_high
from ccq_desktop.model.limits import MOST_COURSES, MOST_STUDENTS
from ccq_desktop.model.tables.columns import CONDITION, YES_OR_NO, Column, Feature
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import COLUMNS, HEADERS, Table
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
    "rank by score.",
    Table.PINS: 'Optional. "pin" fixes a student to a course, and "bar" keeps them out of it.',
    Table.SUPERVISORS: "A row a supervisor, department or laboratory. The numbers are over all of their courses "
    "together, and Most courses caps how many of those run. Only the name is required.",
}


def inputs_workbook(project: Project) -> bytes:
    book = Book()
    add_inputs(book, project)
    return book.data()


def add_inputs(book: Book, project: Project) -> None:
    for table in input_tables(project, number=_number):
        if table.rows or table.title in (Table.STUDENTS, Table.COURSES):
            book.table(table, filters=table.title != Table.RANKINGS)


def template_workbook(features: Collection[Feature] = ()) -> bytes:
    """With the columns of these features. It says how to add the others."""
    book = Book()
    for table in input_tables(Project(), _TEMPLATE_CHOICES, also=features):
        name, headers = Table(table.title), table.headers or [""] * _TEMPLATE_LISTS
        spare = [column for column in COLUMNS[name] if column.header not in headers]
        guidance = " ".join([_GUIDANCE[name], *_how_to_add(spare)])
        sheet = book.table(ReportTable(name, headers, []), heading=guidance, filters=False)
        sheet.merge_cells("A1:E1" if len(headers) > 4 else "A1:D1")
        sheet["A1"].font, sheet["A1"].alignment = Font(name="Calibri", size=11, italic=True), WRAPPED
        sheet.row_dimensions[1].height = max(48, lines_high(guidance, 18 * min(5, len(headers))))
        sheet.freeze_panes = "A3"
        numeric = {column.header for column in COLUMNS[name] if column.kind.is_number}
        for at, header in enumerate([*headers, *[None] * len(spare)], start=1):
            dimension = sheet.column_dimensions[get_column_letter(at)]
            dimension.width = 18
            if header is not None and header not in numeric:
                dimension.number_format = sheet.cell(2, at).number_format = "@"  # so that 007 stays 007
        for cells, source in _drop_downs(name, headers, spare, features):
            rule = DataValidation("list", source, allow_blank=True, showErrorMessage=False)  # ties are typed
            rule.add(cells)
            sheet.add_data_validation(rule)
        for column in (c for c in COLUMNS[name] if c.help and c.header in headers):
            example = f" {column.remedy}" * (column.kind is CONDITION)
            note = DataValidation(
                showInputMessage=True, promptTitle=column.header, prompt=column.help + example
            )
            note.add(sheet.cell(2, 1 + headers.index(column.header)))
            sheet.add_data_validation(note)
    return book.data()


def _how_to_add(spare: Sequence[Column]) -> Iterator[str]:
    if spare:
        yield f"If you need more, pick a heading in the next free column: {', '.join(c.header for c in spare)}."
    if condition := next((column for column in spare if column.kind is CONDITION), None):
        yield f"{condition.header} names columns that you add to Students, as in Year = 2, 3."
    if any(column.feature is Feature.SUPERVISORS for column in spare):
        yield f"For supervisors' loads, add a sheet named Supervisors, headed {', '.join(HEADERS[Table.SUPERVISORS])}."


def _drop_downs(
    table: Table, headers: Sequence[str], spare: Sequence[Column], features: Collection[Feature]
) -> Iterator[tuple[str, str]]:
    """The cells of each, and its list."""
    courses = f"Courses!$A$3:$A${MOST_COURSES + 2}"

    def below(first: str, last: str = "") -> str:
        left, right = (get_column_letter(1 + headers.index(header)) for header in (first, last or first))
        return f"{left}3:{right}{MOST_STUDENTS + 2}"

    if table is Table.STUDENTS:
        yield below("Choice 1", f"Choice {_TEMPLATE_CHOICES}"), courses
    elif table is Table.RANKINGS:
        yield f"A2:{get_column_letter(_TEMPLATE_LISTS)}2", courses
    elif table is Table.PINS:
        yield from ((below("Course ID"), courses), (below("Rule"), '"pin,bar"'))
    elif table is Table.COURSES and Feature.SUPERVISORS in features:
        yield below("Supervisor"), f"Supervisors!$A$3:$A${MOST_COURSES + 2}"
    yield from (
        (below(c.header), '"yes,no"') for c in COLUMNS[table] if c.kind is YES_OR_NO and c not in spare
    )
    if spare:
        left, right = (get_column_letter(len(headers) + n) for n in (1, len(spare)))
        yield f"{left}2:{right}2", f'"{",".join(column.header for column in spare)}"'


def _number(text: str) -> Value:
    """What was typed some other way, such as "€5" or "ten", stays as it is."""
    if not _PLAIN_NUMBER.fullmatch(text):
        return text
    return Decimal(text) if "." in text else int(text)
