"""A project's data as the tables of the standard workbook."""

from collections.abc import Callable, Collection, Iterable
from itertools import zip_longest

from ccq_desktop.model.tables.columns import Feature
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import COLUMNS, Row, Table
from ccq_desktop.model.tables.student_columns import carried_header
from ccq_desktop.reports.table import ReportTable, Value


def input_tables(
    project: Project, choices: int = 1, number: Callable[[str], Value] = str, also: Collection[Feature] = ()
) -> list[ReportTable]:
    """`number` converts the cells that should hold one. The features in use have their columns, and those of `also`."""
    features = {*project.features(), *also}
    columns = {
        table: [c for c in COLUMNS[table] if c.feature is None or c.feature in features] for table in Table
    }

    def declared(table: Table, row: Row) -> list[Value]:
        return [(number if c.kind.is_number else str)(getattr(row, c.field)) for c in columns[table]]

    def plain(table: Table, rows: Iterable[Row]) -> ReportTable:
        return ReportTable(
            table,
            [c.header for c in columns[table]],
            [declared(table, row) for row in rows if not row.is_blank()],
        )

    students = [student for student in project.students if not student.is_blank()]
    choices, extras = max([choices, *(len(s.choices) for s in students)]), project.extra_columns
    lists = [ranking for ranking in project.rankings if not ranking.is_blank()]
    return [
        ReportTable(
            Table.STUDENTS,
            [
                *(c.header for c in columns[Table.STUDENTS]),
                *(f"Choice {n}" for n in range(1, choices + 1)),
                *map(carried_header, extras),
            ],
            [
                (*declared(Table.STUDENTS, s), *_padded(s.choices, choices), *_padded(s.extras, len(extras)))
                for s in students
            ],
        ),
        plain(Table.COURSES, project.courses),
        ReportTable(
            Table.RANKINGS,
            [r.course for r in lists],
            list(zip_longest(*(r.students for r in lists), fillvalue="")),
        ),
        plain(Table.PINS, (pin._replace(rule=pin.kind) for pin in project.pins if not pin.is_blank())),
        *([plain(Table.SUPERVISORS, project.supervisors)] if Feature.SUPERVISORS in features else []),
    ]


def _padded(cells: tuple[str, ...], width: int) -> tuple[str, ...]:
    return cells + ("",) * (width - len(cells))
