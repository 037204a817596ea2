"""A table of text from a file, which remembers where each cell was."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from enum import Enum

from ccq_desktop.model.limits import MOST_PAIRS, refuse_count

_MOST_CELLS = 10 * MOST_PAIRS
_EXACT_DIGITS = 15  # a spreadsheet keeps no more of a number


class Fault(Enum):
    """What a cell's text does not show. It matters only if the cell is used."""

    DATE = "date"
    NO_VALUE = "formula with no stored value"
    LONG_NUMBER = "number that has lost digits"


@dataclass(eq=False)
class Sheet:
    """Blank rows are left out, and cells are stripped. Rows and columns count from 0; `lines` from 1."""

    file: str
    name: str = ""  # blank where the file is one table
    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)  # each row's number in the file
    faults: dict[tuple[int, int], Fault] = field(default_factory=dict)
    hidden: bool = False
    has_columns: bool = True  # False: the file is lines of text, and a cell has no address
    may_group_with_points: bool = False  # "1.200" could be twelve hundred here
    closed_lists: bool = False  # the format says that a course accepts only those on its list
    remarks: list[str] = field(default_factory=list)  # about how the file was read
    _cells: int = 0

    @property
    def title(self) -> str:
        return f"{self.file}, {self.name}" if self.name else self.file

    def place(self, row: int, column: int | None = None) -> str:
        if not self.has_columns:
            return f"{self.file}, line {self.lines[row]}"
        if column is None:
            return f"{self.title}, row {self.lines[row]}"
        return f"{self.title}{'!' if self.name else ', cell '}{column_letter(column)}{self.lines[row]}"

    def add(self, line: int, values: Iterable[object]) -> None:
        cells = [
            value.strip() if type(value) is str else "" if value is None else self._text(column, value)
            for column, value in enumerate(values)
        ]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            self.rows.append(cells)
            self.lines.append(line)
            self._cells += len(cells)
            refuse_count(self._cells, _MOST_CELLS, "cells or more", self.title)

    def _text(self, column: int, value: object) -> str:
        if isinstance(value, Fault):
            self.faults[len(self.rows), column] = value
            return "=?"
        if isinstance(value, date | time | timedelta):
            self.faults[len(self.rows), column] = Fault.DATE
            return str(value).removesuffix(" 00:00:00") if isinstance(value, datetime) else str(value)
        if isinstance(value, bool):
            return str(value).upper()
        if isinstance(value, int | float):
            if abs(value) >= 10**_EXACT_DIGITS:
                self.faults[len(self.rows), column] = Fault.LONG_NUMBER
            return str(int(value)) if value % 1 == 0 else f"{value:.{_EXACT_DIGITS}g}"
        return str(value).strip()


def column_letter(column: int) -> str:
    before, last = divmod(column, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)
