"""A project's data as the tables of the standard workbook."""

from collections.abc import Callable
from itertools import zip_longest

from ccq_desktop.model.tables.project import HEADERS, Project, Table
from ccq_desktop.reports.table import ReportTable, Value


def input_tables(
    project: Project, choices: int = 1, number: Callable[[str], Value] = str
) -> list[ReportTable]:
    """`number` converts the cells that should hold one."""
    students = [student for student in project.students if not student.is_blank()]
    choices = max([choices, *(len(student.choices) for student in students)])
    headers = [
        *HEADERS[Table.STUDENTS],
        *(f"Choice {n}" for n in range(1, choices + 1)),
        *project.extra_columns,
    ]
    lists = [ranking for ranking in project.rankings if not ranking.is_blank()]
    return [
        ReportTable(
            Table.STUDENTS,
            headers,
            [
                (
                    s.id,
                    s.name,
                    number(s.score),
                    *s.choices,
                    *[""] * (choices - len(s.choices)),
                    *s.extras,
                    *[""] * (len(project.extra_columns) - len(s.extras)),
                )
                for s in students
            ],
        ),
        ReportTable(
            Table.COURSES,
            HEADERS[Table.COURSES],
            [(c.id, c.name, *map(number, c[2:])) for c in project.courses if not c.is_blank()],
        ),
        ReportTable(
            Table.RANKINGS,
            [r.course for r in lists],
            list(zip_longest(*(r.students for r in lists), fillvalue="")),
        ),
        ReportTable(
            Table.PINS,
            HEADERS[Table.PINS],
            [pin._replace(rule=pin.kind) for pin in project.pins if not pin.is_blank()],
        ),
    ]
