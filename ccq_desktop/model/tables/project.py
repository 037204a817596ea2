"""The editable project: four tables of text, exactly as typed, and the rules for reading them.

Everything here is immutable. An edit makes a new project that shares the untouched rows with the old one,
so a snapshot for undo, a worker thread or a run costs almost nothing.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Annotated, NamedTuple

from ccq_desktop.model.tables.columns import COUNT, MONEY, NUMBER, Column, columns_of
from ccq_desktop.model.tables.rules import Rules as Rules


class Table(StrEnum):
    STUDENTS = "Students"
    COURSES = "Courses"
    RANKINGS = "Rankings"
    PINS = "Pins"


class Student(NamedTuple):
    id: Annotated[str, Column("Student ID")] = ""
    name: Annotated[str, Column("Name")] = ""
    score: Annotated[
        str,
        Column(
            "Score",
            NUMBER,
            "Ranks students at courses that have no list of their own. Blank ranks last.",
            "Type a number, or leave it blank.",
        ),
    ] = ""
    choices: tuple[str, ...] = ()  # best first; a cell may be blank, or a tie such as "A = B"
    extras: tuple[str, ...] = ()  # under Project.extra_columns; may be shorter

    def is_blank(self) -> bool:
        return not "".join((self.id, self.name, self.score, *self.choices, *self.extras)).strip()


class Course(NamedTuple):
    id: Annotated[str, Column("Course ID")] = ""
    name: Annotated[str, Column("Name")] = ""
    capacity: Annotated[
        str, Column("Capacity", COUNT, "The seats that are planned.", "Type the number of planned seats.")
    ] = ""
    cost: Annotated[
        str,
        Column(
            "Cost per seat",
            MONEY,
            "0 or more. Blank means 1.",
            "Type a cost of 0 or more. Blank means 1.",
            "cost",
        ),
    ] = ""
    limit: Annotated[
        str,
        Column(
            "Limit",
            COUNT,
            "The most that the room holds. Blank means no limit, and 0 closes the course.",
            "Type a number of seats, or leave it blank.",
        ),
    ] = ""

    def is_blank(self) -> bool:
        return not "".join(self).strip()


class Ranking(NamedTuple):
    """A course's own list, best first. A cell may be blank, or a tie."""

    course: str = ""
    students: tuple[str, ...] = ()

    def is_blank(self) -> bool:
        return not (self.course.strip() or "".join(self.students).strip())


class Pin(NamedTuple):
    student: Annotated[str, Column("Student ID")] = ""
    course: Annotated[str, Column("Course ID")] = ""
    rule: Annotated[
        str, Column("Rule", help='"pin" fixes the student to the course, and "bar" keeps them out of it.')
    ] = ""
    reason: Annotated[str, Column("Reason")] = ""

    def is_blank(self) -> bool:
        return not "".join(self).strip()

    @property
    def kind(self) -> str:
        """The rule in its plain form. A blank rule pins."""
        return self.rule.strip().casefold() or "pin"


class LogEntry(NamedTuple):
    """One change made to an allocation by hand."""

    time: str  # ISO 8601
    student: str
    old_course: str
    new_course: str
    reason: str


Row = Student | Course | Ranking | Pin
ROWS: dict[Table, type[Row]] = {
    Table.STUDENTS: Student,
    Table.COURSES: Course,
    Table.RANKINGS: Ranking,
    Table.PINS: Pin,
}
COLUMNS = {table: columns_of(row) for table, row in ROWS.items()}  # Students go on with "Choice 1", ...
HEADERS = {table: tuple(column.header for column in columns) for table, columns in COLUMNS.items()}


def column_of(table: Table, field: str) -> Column:
    return next(column for column in COLUMNS[table] if column.field == field)


@dataclass(frozen=True)
class Project:
    students: tuple[Student, ...] = ()
    courses: tuple[Course, ...] = ()
    rankings: tuple[Ranking, ...] = ()
    pins: tuple[Pin, ...] = ()
    extra_columns: tuple[str, ...] = ()
    rules: Rules = field(default_factory=Rules)
    log: tuple[LogEntry, ...] = ()

    def same_data(self, other: "Project") -> bool:
        """Whether a result computed from `other` is still up to date for this project."""
        return self._data() == other._data()

    def _data(self) -> tuple[object, ...]:
        return (self.students, self.courses, self.rankings, self.pins, self.extra_columns, self.rules)


def trimmed(cells: Iterable[str]) -> tuple[str, ...]:
    """A list of cells without the blanks at its end."""
    kept = list(cells)
    while kept and not kept[-1]:
        kept.pop()
    return tuple(kept)
