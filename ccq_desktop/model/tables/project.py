"""The editable project: tables of text, exactly as typed, and the rules for reading them.

Everything here is immutable. An edit makes a new project that shares the untouched rows with the old one,
so a snapshot for undo, a worker thread or a run costs almost nothing.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from operator import attrgetter
from typing import Annotated, NamedTuple

from ccq_desktop.model.tables.columns import (
    CONDITION,
    COUNT,
    MONEY,
    NUMBER,
    SIZE,
    YES_OR_NO,
    Column,
    Feature,
    columns_of,
)
from ccq_desktop.model.tables.names import name_key
from ccq_desktop.model.tables.rules import Rules as Rules

_CONDITION_REMEDY = "Write it like this: Year = 2, 3; Programme <> Law; Score >= 60"


class Table(StrEnum):
    STUDENTS = "Students"
    COURSES = "Courses"
    RANKINGS = "Rankings"
    PINS = "Pins"
    SUPERVISORS = "Supervisors"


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
    needed: Annotated[
        str,
        Column(
            "Courses needed",
            SIZE,
            "How many courses the student takes. Blank means the project's usual number.",
            "Type 1 or more, or leave it blank.",
            "number of courses needed",
            Feature.SEVERAL,
        ),
    ] = ""

    def is_blank(self) -> bool:
        return not "".join((self.id, self.name, self.score, self.needed, *self.choices, *self.extras)).strip()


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
    minimum: Annotated[
        str,
        Column(
            "Minimum",
            COUNT,
            "The course has at least so many students, or is cancelled.",
            "Type a number of students, or leave it blank.",
            feature=Feature.MINIMUM,
        ),
    ] = ""
    must_run: Annotated[
        str,
        Column(
            "Must run",
            YES_OR_NO,
            '"yes" if the course may not be cancelled.',
            'Type "yes", or leave it blank.',
            "answer to Must run",
            Feature.MINIMUM,
        ),
    ] = ""
    section_size: Annotated[
        str,
        Column(
            "Section size",
            SIZE,
            "Seats that are charged for come in whole sections of this size. Blank means one section for all.",
            "Type 1 or more, or leave it blank for one section that takes everyone.",
            feature=Feature.SECTIONS,
        ),
    ] = ""
    section_cost: Annotated[
        str,
        Column(
            "Cost per section",
            MONEY,
            "What each of those sections costs. A blank cost per seat is then 0.",
            "Type a cost of 0 or more, or leave it blank.",
            feature=Feature.SECTIONS,
        ),
    ] = ""
    supervisor: Annotated[
        str,
        Column(
            "Supervisor",
            help="A name from Supervisors. With none listed there, it is only a label.",
            feature=Feature.SUPERVISORS,
        ),
    ] = ""
    block: Annotated[
        str,
        Column(
            "Block",
            help="A student gets at most one course of a block. Blank clashes with nothing.",
            feature=Feature.BLOCKS,
        ),
    ] = ""
    open_to: Annotated[
        str,
        Column(
            "Open to",
            CONDITION,
            "Only students who meet this condition may take the course. Blank means everyone.",
            _CONDITION_REMEDY,
            "condition",
            Feature.CONDITIONS,
        ),
    ] = ""
    priority_to: Annotated[
        str,
        Column(
            "Priority to",
            CONDITION,
            "Students who meet this condition rank after the course's own list, and before everyone else.",
            _CONDITION_REMEDY,
            "condition",
            Feature.CONDITIONS,
        ),
    ] = ""

    def is_blank(self) -> bool:
        return not "".join(self).strip()

    @property
    def has_sections(self) -> bool:
        return bool(self.section_size.strip() or self.section_cost.strip())


class Supervisor(NamedTuple):
    """A person, a department or a laboratory. The numbers are over all of their courses together."""

    id: Annotated[str, Column("Supervisor")] = ""
    capacity: Annotated[
        str,
        Column(
            "Capacity",
            COUNT,
            "The students that are planned for, over all of their courses. Blank costs nothing.",
            "Type a number of students, or leave it blank.",
        ),
    ] = ""
    cost: Annotated[
        str,
        Column(
            "Cost per seat",
            MONEY,
            "Of each student beyond that, on top of the course's own cost. Blank means 1.",
            "Type a cost of 0 or more. Blank means 1.",
            "cost",
        ),
    ] = ""
    limit: Annotated[
        str,
        Column(
            "Limit",
            COUNT,
            "The most students that they can take in all. Blank means no limit.",
            "Type a number of students, or leave it blank.",
        ),
    ] = ""
    most_courses: Annotated[
        str,
        Column(
            "Most courses",
            COUNT,
            "How many of their courses may run. Blank means all.",
            "Type a number of courses, or leave it blank.",
            "most number of courses",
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


Row = Student | Course | Ranking | Pin | Supervisor
ROWS: dict[Table, type[Row]] = {
    Table.STUDENTS: Student,
    Table.COURSES: Course,
    Table.RANKINGS: Ranking,
    Table.PINS: Pin,
    Table.SUPERVISORS: Supervisor,
}
COLUMNS = {table: columns_of(row) for table, row in ROWS.items()}  # Students go on with "Choice 1", ...
HEADERS = {  # of the columns that every project has
    table: tuple(c.header for c in columns if c.feature is None) for table, columns in COLUMNS.items()
}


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
    supervisors: tuple[Supervisor, ...] = ()
    absent: tuple[Student, ...] = ()  # on the marks list, and never answered

    def features(self) -> set[Feature]:
        """Those of which some cell holds something."""
        used = {
            column.feature
            for table, rows in ((Table.STUDENTS, self.students), (Table.COURSES, self.courses))
            for column in COLUMNS[table]
            if column.feature and "".join(map(attrgetter(column.field), rows)).strip()
        }
        return used | (
            {Feature.SUPERVISORS} if any(not row.is_blank() for row in self.supervisors) else set()
        )

    def columns(self, table: Table) -> tuple[Column, ...]:
        """Those that every project has, and those of the features that this one uses."""
        used = {None, *self.features()}
        return tuple(column for column in COLUMNS[table] if column.feature in used)

    def never_answered(self) -> list[Student]:
        """Those of `absent` who have not become students since."""
        known = {name_key(student.id) for student in self.students} if self.absent else set()
        return [student for student in self.absent if name_key(student.id) not in known]

    def same_data(self, other: "Project") -> bool:
        """Whether a result computed from `other` is still up to date for this project."""
        return self._data() == other._data()

    def _data(self) -> tuple[object, ...]:
        return (
            self.students,
            self.courses,
            self.rankings,
            self.pins,
            self.extra_columns,
            self.rules,
            self.supervisors,
            self.absent,
        )


def trimmed(cells: Iterable[str]) -> tuple[str, ...]:
    """A list of cells without the blanks at its end."""
    kept = list(cells)
    while kept and not kept[-1]:
        kept.pop()
    return tuple(kept)
