"""What is wrong with the user's data, where, and what to do about it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ccq_desktop.model.tables.rows import Table, column_of


class Cell(NamedTuple):
    """A cell of a project: `getattr(table[row], field)`, and `[index]` of that where it is a tuple.

    In Rankings, `row` counts lists, which a sheet shows as columns.
    """

    table: Table
    row: int
    field: str
    index_: int = 0

    def describe(self) -> str:
        """The cell as the window shows it."""
        if self.table is Table.RANKINGS:
            part = "heading" if self.field == "course" else f"place {self.index_ + 1}"
            return f"Rankings, list {self.row + 1}, {part}"
        if self.field == "choices":
            column = f"Choice {self.index_ + 1}"
        elif self.field == "extras":
            column = f"other column {self.index_ + 1}"
        else:
            column = column_of(self.table, self.field).header
        return f"{self.table}, row {self.row + 1}, {column}"


@dataclass(frozen=True)
class Problem:
    message: str
    remedy: str
    cell: Cell | None = None
    place: str = ""  # where it is in the user's own file, such as "Students!C14"
    is_error: bool = True  # errors block allocating; warnings do not
    fix: str | None = None  # new text for the cell, to be offered and never applied unasked

    @property
    def where(self) -> str:
        return self.place or (self.cell.describe() if self.cell else "")

    def __str__(self) -> str:
        text = f"{self.message} {self.remedy}".strip()
        return f"{self.where}: {text}" if self.where else text


class InputError(Exception):
    """The input cannot be used. `problems` holds every reason, each with its place and remedy."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__("\n".join(map(str, self.problems)))


def refusal(message: str, remedy: str, place: str = "") -> InputError:
    """An error with a single cause."""
    return InputError([Problem(message, remedy, place=place)])
