"""The editable project: tables of text, exactly as typed, and the rules for reading them.

Everything here is immutable. An edit makes a new project that shares the untouched rows with the old one,
so a snapshot for undo, a worker thread or a run costs almost nothing.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from operator import attrgetter

from ccq_desktop.model.tables.columns import Column, Feature
from ccq_desktop.model.tables.names import name_key
from ccq_desktop.model.tables.rows import (
    COLUMNS,
    Course,
    LogEntry,
    Pin,
    Ranking,
    Student,
    Supervisor,
    Table,
)
from ccq_desktop.model.tables.rules import Rules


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
