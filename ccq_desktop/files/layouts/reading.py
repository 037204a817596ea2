"""How one sheet is to be read: what was recognised, and what the user corrected."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from ccq_desktop.files.layouts.known import Known
from ccq_desktop.files.layouts.view import View


class Role(StrEnum):
    CHOICES = "choices"
    COURSES = "courses"
    MARKS = "marks"
    RANKINGS = "rankings"
    PINS = "pins"
    SUPERVISORS = "supervisors"
    IGNORE = "ignore"


class Use(StrEnum):
    """Of a column. In courses' rankings, `ID` is the course, and `CHOICE` its students."""

    ID = "id"
    NAME = "name"
    SCORE = "score"
    CHOICE = "choice"
    RANK = "rank"
    TIME = "time"
    KEEP = "keep"
    CAPACITY = "capacity"
    COST = "cost"
    LIMIT = "limit"
    COURSE = "course"
    RULE = "rule"
    REASON = "reason"
    NEEDED = "needed"
    MINIMUM = "minimum"
    MUST_RUN = "must_run"
    SECTION_SIZE = "section_size"
    SECTION_COST = "section_cost"
    SUPERVISOR = "supervisor"
    BLOCK = "block"
    OPEN_TO = "open_to"
    PRIORITY_TO = "priority_to"
    MOST_COURSES = "most_courses"
    SKIP = "skip"


ROLE_LABELS = {
    Role.CHOICES: "Students' choices",
    Role.COURSES: "Course list",
    Role.MARKS: "Marks list",
    Role.RANKINGS: "Courses' rankings of students",
    Role.PINS: "Pins and bars",
    Role.SUPERVISORS: "Supervisors",
    Role.IGNORE: "Not used",
}
_USE_LABELS = {
    Use.ID: "ID",
    Use.CHOICE: "Choices",
    Use.RANK: "Rank of the choice",
    Use.TIME: "Time of response",
    Use.KEEP: "Carried through",
    Use.COST: "Cost per seat",
    Use.SKIP: "Not used",
}
USES = {
    Role.CHOICES: (Use.ID, Use.NAME, Use.SCORE, Use.CHOICE, Use.RANK, Use.TIME, Use.KEEP, Use.SKIP),
    Role.COURSES: (Use.ID, Use.NAME, Use.CAPACITY, Use.COST, Use.LIMIT, Use.SKIP),
    Role.MARKS: (Use.ID, Use.NAME, Use.SCORE, Use.KEEP, Use.SKIP),
    Role.RANKINGS: (Use.ID, Use.CHOICE, Use.RANK, Use.SKIP),
    Role.PINS: (Use.ID, Use.COURSE, Use.RULE, Use.REASON, Use.SKIP),
    Role.SUPERVISORS: (Use.ID, Use.CAPACITY, Use.COST, Use.LIMIT, Use.MOST_COURSES, Use.SKIP),
    Role.IGNORE: (Use.SKIP,),
}


def use_label(use: Use) -> str:
    return _USE_LABELS.get(use, use.title())


@dataclass(frozen=True)
class Correction:
    """Whatever is left at None is recognised."""

    role: Role | None = None
    layout: str | None = None
    header_line: int | None = None  # its row number in the file, or 0 for no header
    columns: Mapping[str, Use] = field(default_factory=dict)  # by header or by letter
    high_is_best: bool | None = None
    confirmed: bool = False  # the user has looked, so a doubt about the role or the columns is settled


@dataclass(frozen=True)
class Reading:
    view: View
    role: Role
    uses: tuple[Use, ...]
    layout: str = ""  # for choices and rankings
    high_is_best: bool | None = None  # of a scale of ranks or scores; None: nothing tells
    standard: bool = False  # a sheet of the standard workbook, whose rules are strict
    doubt: str = ""  # a question that the user must answer
    remark: str = ""

    def columns(self, use: Use) -> list[int]:
        return [column for column, its in enumerate(self.uses) if its is use]

    def column(self, use: Use) -> int | None:
        return self.uses.index(use) if use in self.uses else None


class Sides(NamedTuple):
    """Whose lists a sheet holds, and who is in them. Either is empty where it is not known yet."""

    owners: Known
    entries: Known
    of_students: bool


class Match(NamedTuple):
    """A layout's claim on a sheet. Strength is 3 or more when it is sure, and about 1 for a mere fit."""

    strength: float
    uses: dict[int, Use]
    high_is_best: bool | None = None
    doubt: str = ""


Spot = tuple[int, int]  # a row and a column of the sheet


class Listing(NamedTuple):
    """One student's choices or one course's ranking, best first."""

    owner: str
    at: Spot
    cells: Sequence[str]
    spot_of: Callable[[int], Spot]  # where each cell was
    unreadable: Sequence[Spot] = ()  # cells that should have held a rank
