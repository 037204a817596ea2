"""A project's data as the tables of the standard workbook."""

import re
from decimal import Decimal
from itertools import zip_longest

from ccq_desktop.model.project import HEADERS, Project, Table
from ccq_desktop.reports.table import ReportTable, Value

_PLAIN_NUMBER = re.compile(r"(0|[1-9]\d{0,8})(\.\d{0,5}[1-9])?")  # those that read back as the same text


def input_tables(project: Project, choices: int = 1) -> list[ReportTable]:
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
                    _number(s.score),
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
            [(c.id, c.name, *map(_number, c[2:])) for c in project.courses if not c.is_blank()],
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


def _number(text: str) -> Value:
    if not _PLAIN_NUMBER.fullmatch(text):
        return text
    return Decimal(text) if "." in text else int(text)
