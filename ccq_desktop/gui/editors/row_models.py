"""Students, Courses, Supervisors and Pins: a row an entry. Sorting and filtering change only what is shown."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import zip_longest
from operator import attrgetter

from ccq_desktop.gui.editors.grid_model import GridModel, Spot, is_numeric
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.numbers import NumberError, counted, parse_number
from ccq_desktop.model.problems import Cell
from ccq_desktop.model.tables import edits
from ccq_desktop.model.tables.columns import CONDITION, TEXT, Column
from ccq_desktop.model.tables.names import name_key
from ccq_desktop.model.tables.rows import COLUMNS, Row, Table
from ccq_desktop.model.tables.student_columns import meeting

_Field = tuple[str, int]  # as in a Cell; a blank name is a column that is worked out
_LEAST_CHOICES = 3
_TIPS = {  # of the columns that are not declared on a row
    (Table.STUDENTS, "choices", 0): 'A course\'s ID or name. Type "A = B" for a tie.',
    (Table.COURSES, "", 0): "Students who chose this course at all.",
    (Table.SUPERVISORS, "", 0): "The courses that name this supervisor.",
}


def natural(text: str) -> str:
    """A key that puts "S2" before "S10"."""
    return re.sub(r"\d{1,19}", lambda match: match[0].zfill(19), text.casefold())


class RowsModel(GridModel):
    table: Table

    def __init__(self, session: UndoableWork) -> None:
        super().__init__(session)
        self.fields: list[_Field] = []
        self.headers: list[str] = []
        self.columns: list[Column] = []
        self.sorted_by: tuple[int, bool] | None = None  # a column, and whether descending
        self.wanted = ""
        self._order: list[int] | None = None  # the project's rows, if not simply all in order
        self._count = 0
        self.refresh()

    def lay_out(self) -> None:
        """The declared columns that are on show. A table that has more adds them."""
        self.columns = [
            c for c in COLUMNS[self.table] if c.feature is None or c.feature in self.session.features
        ]
        self.fields = [(column.field, 0) for column in self.columns]
        self.headers = [column.header for column in self.columns]

    def arrange(self, sorted_by: tuple[int, bool] | None, wanted: str) -> None:
        self.sorted_by, self.wanted = sorted_by, wanted
        self._order = self._arranged()
        self.refresh()

    def source(self, row: int) -> int:
        """The project's row."""
        if self._order is None:
            return row
        return self._order[row] if row < len(self._order) else self._count + row - len(self._order)

    def shown_rows(self) -> int:
        return self._count if self._order is None else len(self._order)

    def measure(self) -> tuple[int, int]:
        """An edited row stays where it is shown, and a new one goes at the end, as in a spreadsheet."""
        columns = self.columns
        self.lay_out()
        before, self._count = self._count, len(edits.rows_of(self.session.project, self.table))
        if self.sorted_by and (self.sorted_by[0] >= len(self.fields) or columns != self.columns):
            self.sorted_by = None
            self._order = self._arranged()
            before = self._count
        if self._order is not None and self._count != before:
            self._order = (
                [*self._order, *range(before, self._count)] if self._count > before else self._arranged()
            )
        return self.shown_rows() + 1, len(self.fields)

    def cell(self, row: int, column: int) -> Cell | None:
        field, index = self.fields[column] if column < len(self.fields) else ("", 0)
        return Cell(self.table, self.source(row), field, index) if field else None

    def spot(self, cell: Cell) -> Spot:
        if self._order is not None and cell.row not in self._order:
            self.arrange(self.sorted_by, "")
        row = cell.row if self._order is None else self._order.index(cell.row)
        return row, self.fields.index(cell[2:])

    def header(self, column: int) -> str:
        return self.headers[column] if column < len(self.headers) else ""

    def header_tip(self, column: int) -> str:
        if column < len(self.columns):
            return self.columns[column].help
        return _TIPS.get((self.table, *self.fields[column]), "") if column < len(self.fields) else ""

    def declared(self, column: int) -> Column | None:
        return self.columns[column] if 0 <= column < len(self.columns) else None

    def least_letters(self, column: int) -> int:
        one = self.declared(column)
        is_name = (self.table, column) == (Table.SUPERVISORS, 0) or (one and one.feature and one.kind is TEXT)
        return 20 if is_name else super().least_letters(column)

    def row_label(self, row: int) -> str:
        return str(self.source(row) + 1) if row < self.shown_rows() else "New"

    def insert_rows(self, rows: Sequence[int], columns: Sequence[int]) -> None:
        at = self.source(rows[0])
        self.arrange(None, "")
        self.session.edit("insert rows", edits.insert_rows(self.session.project, self.table, at, len(rows)))

    def delete_rows(self, rows: Sequence[int], columns: Sequence[int]) -> None:
        doomed = set(map(self.source, rows))
        self.session.edit("delete rows", edits.delete_rows(self.session.inspection, self.table, doomed))

    def pasted(self, top: int, left: int, block: Sequence[Sequence[str]]) -> dict[Cell, str]:
        is_header = len(block) > 1 and all(
            name_key(a) == name_key(b) for a, b in zip(block[0][:2], self.headers[left:], strict=False)
        )
        width = max(map(len, block))
        fields = self._under_headers(left, width, block[0]) if is_header else self.fields_for(left, width)
        return {
            Cell(self.table, self.source(top + r), *field): text
            for r, row in enumerate(block[is_header:])
            for field, text in zip(fields, row, strict=False)
            if field[0]
        }

    def fields_for(self, left: int, width: int) -> list[_Field]:
        """Those that a block fills, from its first."""
        return self.fields[left:]

    def _under_headers(self, left: int, width: int, headers: Sequence[str]) -> list[_Field]:
        """The optional columns go by their headers, whether or not they are on show. The rest go in turn."""
        keys, shown = [name_key(text) for text in headers], [name_key(text) for text in self.headers[left:]]
        optional = {name_key(c.header): (c.field, 0) for c in COLUMNS[self.table] if c.feature}
        known = {*optional, *shown}
        if all(key == here or key not in known for key, here in zip_longest(keys, shown[: len(keys)])):
            return self.fields_for(left, width)  # as they stand
        named = [optional.get(key) for key in keys] + [None] * (width - len(keys))
        skipped = sum(field in optional.values() for field in self.fields[left:])
        rest = (f for f in self.fields_for(left, named.count(None) + skipped) if f not in optional.values())
        return [field or next(rest, ("", 0)) for field in named]

    def _arranged(self) -> list[int] | None:
        if self.sorted_by is None and not self.wanted:
            return None
        entries, wanted = edits.rows_of(self.session.project, self.table), self.wanted.casefold()

        def holds(entry: Row) -> bool:
            return wanted in "\0".join(v if isinstance(v, str) else "\0".join(v) for v in entry).casefold()

        rows = [row for row, entry in enumerate(entries) if not wanted or holds(entry)]
        if self.sorted_by is None:
            return rows
        (column, descending), self._order = self.sorted_by, None
        texts = {row: self.text(row, column) for row in rows}
        key = _by_number if (cell := self.cell(0, column)) is None or is_numeric(cell) else natural
        return [*sorted((r for r in rows if texts[r]), key=lambda r: key(texts[r]), reverse=descending),
                *(row for row in rows if not texts[row])]  # fmt: skip


class StudentsModel(RowsModel):
    table = Table.STUDENTS

    def lay_out(self) -> None:
        super().lay_out()
        project = self.session.project
        self.choices = max(
            _LEAST_CHOICES, 1 + max(map(len, map(attrgetter("choices"), project.students)), default=0)
        )
        self.fields = self._fields(self.choices)
        self.headers += [
            *(f"Choice {n + 1}" for n in range(self.choices)),
            *project.extra_columns,
        ]

    def fields_for(self, left: int, width: int) -> list[_Field]:
        """A block that starts among the choices, or is wider than the table, gets more choice columns."""
        first, right = len(self.columns), left + width
        among_choices = first <= left < first + self.choices
        more = (
            right - (first + self.choices if among_choices else len(self.fields))
            if left < first + self.choices
            else 0
        )
        return self._fields(self.choices + max(0, more))[left:]

    def insert_column(self, columns: Sequence[int]) -> None:
        field, index = self.fields[columns[0]]
        self.session.edit(
            "insert a choice", edits.insert_choice(self.session.project, index if field == "choices" else 0)
        )

    def delete_columns(self, columns: Sequence[int]) -> None:
        choices, extras = (
            {self.fields[c][1] for c in columns if self.fields[c][0] == f} for f in ("choices", "extras")
        )
        self.session.edit("delete columns", edits.delete_columns(self.session.project, choices, extras))

    def add_extra(self, name: str) -> None:
        project = self.session.project
        self.session.edit("add a column", replace(project, extra_columns=(*project.extra_columns, name)))

    def _fields(self, choices: int) -> list[_Field]:
        extras = range(len(self.session.project.extra_columns))
        return [
            *((column.field, 0) for column in self.columns),
            *(("choices", n) for n in range(choices)),
            *(("extras", n) for n in extras),
        ]


class CoursesModel(RowsModel):
    table = Table.COURSES
    _counted_for: object = None

    def lay_out(self) -> None:
        super().lay_out()
        if (
            people := (self.session.project.students, self.session.project.extra_columns)
        ) != self._counted_for:
            self._counted_for, self._counts = people, dict[str, str]()
        self.fields += [("", 0), ("", 1)]
        self.headers += ["Applicants", "First choices"]

    def worked_out(self, row: int, column: int) -> str:
        inspection, course = self.session.inspection, self.source(row)
        count = (
            inspection.first_choices[course] if self.fields[column][1] else len(inspection.applicants[course])
        )
        return str(count) if course < len(inspection.project.courses) else ""

    def note(self, row: int, column: int) -> str:
        """How many students meet a condition."""
        if (declared := self.declared(column)) is None or declared.kind is not CONDITION:
            return ""
        if (text := self.text(row, column).strip()) and text not in self._counts:
            try:
                self._counts[text] = counted(len(meeting(self.session.project, text)), "student")
            except NumberError:
                self._counts[text] = ""
        return self._counts.get(text, "")


class SupervisorsModel(RowsModel):
    table = Table.SUPERVISORS

    def lay_out(self) -> None:
        super().lay_out()
        self.fields.append(("", 0))
        self.headers.append("Courses")
        self._courses = Counter(name_key(c.supervisor) for c in self.session.project.courses if c.supervisor)

    def worked_out(self, row: int, column: int) -> str:
        key = name_key(self.text(row, 0))
        return str(self._courses[key]) if key else ""


class PinsModel(RowsModel):
    table = Table.PINS


def _by_number(text: str) -> tuple[Decimal, str]:
    try:
        return parse_number(text) or Decimal(0), ""
    except NumberError:
        return Decimal("Infinity"), text
