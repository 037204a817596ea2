"""The row of each table. Each column is declared here once, for the editors, the checks and the files."""

from enum import StrEnum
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
