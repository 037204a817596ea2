"""The editable project: four tables of text, exactly as typed, and the rules for reading them.

Everything here is immutable. An edit makes a new project that shares the untouched rows with the old one,
so a snapshot for undo, a worker thread or a run costs almost nothing.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple


class Table(StrEnum):
    STUDENTS = "Students"
    COURSES = "Courses"
    RANKINGS = "Rankings"
    PINS = "Pins"


class Student(NamedTuple):
    id: str = ""
    name: str = ""
    score: str = ""
    choices: tuple[str, ...] = ()  # best first; a cell may be blank, or a tie such as "A = B"
    extras: tuple[str, ...] = ()  # under Project.extra_columns; may be shorter

    def is_blank(self) -> bool:
        return not "".join((self.id, self.name, self.score, *self.choices, *self.extras)).strip()


class Course(NamedTuple):
    id: str = ""
    name: str = ""
    capacity: str = ""
    cost: str = ""
    limit: str = ""

    def is_blank(self) -> bool:
        return not "".join(self).strip()


class Ranking(NamedTuple):
    """A course's own list, best first. A cell may be blank, or a tie."""

    course: str = ""
    students: tuple[str, ...] = ()

    def is_blank(self) -> bool:
        return not (self.course.strip() or "".join(self.students).strip())


class Pin(NamedTuple):
    student: str = ""
    course: str = ""
    rule: str = ""  # "pin" or "bar"
    reason: str = ""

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


HEADERS: dict[Table, tuple[str, ...]] = {
    Table.STUDENTS: ("Student ID", "Name", "Score"),  # then "Choice 1", "Choice 2", ...
    Table.COURSES: ("Course ID", "Name", "Capacity", "Cost per seat", "Limit"),
    Table.PINS: ("Student ID", "Course ID", "Rule", "Reason"),
}


@dataclass(frozen=True)
class Rules:
    """How the tables become rankings, and what happens to students who chose nothing."""

    lower_score_first: bool = False
    seed: int = 0
    unlisted_ineligible: bool = False
    seat_choiceless: bool = False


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
