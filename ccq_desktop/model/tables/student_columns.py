"""The columns of Students by name, for the conditions and the rankings that refer to them."""

import re
from collections.abc import Callable, Sequence
from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from operator import attrgetter
from typing import NamedTuple

from ccq_desktop.model.tables.conditions import Test, number_in, parse_condition, plain_key
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import COLUMNS, Student, Table

_CARRIED = " (carried)"
_LATER_HEADERS = {plain_key(column.header) for column in COLUMNS[Table.STUDENTS] if column.feature}
_LONGEST_TIME = 10 * 24 * 3600  # seconds: more than any time without a date, and less than any date
_MOMENT = re.compile(
    r"(?:(\d{1,4})([-/.])(\d\d?)\2(\d{1,4}))?[ T,]*"
    r"(?:(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?(?:([ap])\.?m\.?)?"
    r" ?(?:Z|UTC|GMT)?(?:([+-])(\d\d?):?(\d\d)?)?)?",
    re.IGNORECASE,
)


class StudentColumn(NamedTuple):
    header: str
    field: str  # with `index_`, as in a `Cell`
    index_: int
    read: Callable[[Student], str]


def student_columns(project: Project) -> dict[str, StudentColumn]:
    """By `plain_key` of their headers. A carried column that has a standard name is the one that is meant."""

    def carried(at: int) -> Callable[[Student], str]:
        return lambda student: student.extras[at] if at < len(student.extras) else ""

    columns = [
        *(StudentColumn(c.header, c.field, 0, attrgetter(c.field)) for c in COLUMNS[Table.STUDENTS]),
        *(StudentColumn(name, "extras", at, carried(at)) for at, name in enumerate(project.extra_columns)),
    ]
    return {plain_key(column.header): column for column in columns}


def meeting(project: Project, condition: str, students: Sequence[Student] | None = None) -> frozenset[int]:
    """The numbers of those who meet a condition. Nobody meets a part that names an unknown column."""
    students = project.students if students is None else students
    columns, rows = student_columns(project), [row for row, s in enumerate(students) if s.id.strip()]

    def passing(test: Test, read: Callable[[Student], str]) -> list[int]:
        cells = [read(students[row]) for row in rows]
        passes = {cell: test.passes(cell) for cell in set(cells)}
        return [row for row, cell in zip(rows, cells, strict=True) if passes[cell]]

    for test in parse_condition(condition):
        column = columns.get(plain_key(test.column))
        rows = passing(test, column.read) if column else []
    return frozenset(rows)


def carried_header(name: str) -> str:
    """What a carried column is headed in a standard workbook, so that it is not read back as a rule."""
    return name + _CARRIED * (plain_key(name) in _LATER_HEADERS)


def carried_name(header: str) -> str:
    """The reverse of `carried_header`."""
    name = header.removesuffix(_CARRIED)
    return name if plain_key(name) in _LATER_HEADERS else header


class Criterion(NamedTuple):
    """A column that courses rank by. `column` is None if Students has none of that name."""

    name: str
    column: StudentColumn | None
    high_first: bool


def criteria(project: Project) -> list[Criterion]:
    """Score, or the columns that the rules name in its place."""
    columns, found = student_columns(project), []
    if not project.rules.rank_by:
        score = StudentColumn("Score", "score", 0, attrgetter("score"))
        return [Criterion(score.header, score, not project.rules.lower_score_first)]
    for text in project.rules.rank_by:
        name, _, end = text.rpartition("=")
        name, end = (name, plain_key(end)) if plain_key(end) in ("high", "low") and name else (text, "")
        column = columns.get(plain_key(name))
        low_score = project.rules.lower_score_first and column is not None and column.field == "score"
        found.append(Criterion(name.strip(), column, end == "high" if end else not low_score))
    return found


class Values(NamedTuple):
    """The cells of one column, as numbers that compare."""

    of: dict[str, Fraction]  # by text. A blank cell is not in it, and nor is one that cannot be read
    ambiguous: bool = False  # the order depends on whether its dates give the day or the month first


def sortable(cells: Sequence[str]) -> Values:
    """As numbers, or as dates and times, whichever more of the cells are."""
    texts = {cell for cell in cells if cell.strip()}
    numbers = {text: Fraction(number) for text in texts if (number := number_in(text)) is not None}
    if len(numbers) == len(texts):
        return Values(numbers)
    day_first, month_first = _moments(texts, day_first=True), _moments(texts, day_first=False)
    best = max(numbers, day_first, month_first, key=len)
    if best is numbers or len(day_first) != len(month_first):
        return Values(best)
    return Values(
        best, sorted(day_first, key=day_first.__getitem__) != sorted(month_first, key=month_first.__getitem__)
    )


def _moments(texts: set[str], *, day_first: bool) -> dict[str, Fraction]:
    """Among dates, a time that has none cannot be put in order."""
    found = {text: moment for text in texts if (moment := _moment(text.strip(), day_first)) is not None}
    return {text: moment for text, moment in found.items() if moment > _LONGEST_TIME} or found


def _moment(text: str, day_first: bool) -> Fraction | None:
    """In seconds."""
    if not (match := _MOMENT.fullmatch(" ".join(text.split()))) or not (match[1] or match[5]):
        return None
    first, mark, second, third, hour, minute, seconds, half, side, hours_off, minutes_off = match.groups()
    days = 0
    if first:
        year, month, day = (first, second, third) if len(first) == 4 else (third, first, second)
        if len(first) < 4 and (day_first or mark == "."):
            month, day = day, month
        try:
            days = datetime(int(year) + 2000 * (len(year) < 3), int(month), int(day)).toordinal()
        except ValueError:
            return None
    hours = int(hour) % 12 + 12 * (half.lower() == "p") if half else int(hour or 0)
    offset = (60 * int(hours_off or 0) + int(minutes_off or 0)) * (-1 if side == "-" else 1)
    return ((days * 24 + hours) * 60 + int(minute or 0) - offset) * 60 + Fraction(Decimal(seconds or 0))
