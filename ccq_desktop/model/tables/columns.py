"""What it takes to declare a column. The declarations stand on the fields of the rows, in `rows`."""

from collections.abc import Callable
from enum import StrEnum
from typing import NamedTuple, get_type_hints

from ccq_desktop.model.numbers import NumberError, parse_cost, parse_number, parse_seats
from ccq_desktop.model.tables.conditions import parse_condition


class Kind(NamedTuple):
    """`parse` raises `NumberError` for a cell that is not of this kind."""

    parse: Callable[[str], object]
    is_number: bool = False


YES = ("yes", "y", "true", "1", "x", "ja", "oui", "si", "sí", "sì", "sim")
_NO = ("", "no", "n", "false", "0", "-", "nein", "nee", "non", "não")


def parse_yes(text: str) -> bool:
    if (word := text.strip().casefold()) not in (*YES, *_NO):
        raise NumberError("is neither yes nor no")
    return word in YES


def parse_size(text: str) -> int | None:
    """A count of 1 or more, or None if the cell is blank."""
    if (count := parse_seats(text)) == 0:
        raise NumberError("is not a whole number of 1 or more")
    return count


TEXT = Kind(str)
NUMBER = Kind(parse_number, is_number=True)
COUNT = Kind(parse_seats, is_number=True)
MONEY = Kind(parse_cost, is_number=True)
SIZE = Kind(parse_size, is_number=True)
YES_OR_NO = Kind(parse_yes)
CONDITION = Kind(parse_condition)


class Feature(StrEnum):
    """Columns that go together, and that a project shows only when it uses them."""

    MINIMUM = "Minimum sizes"
    SECTIONS = "Sections"
    SUPERVISORS = "Supervisors"
    CONDITIONS = "Who may go where"
    SEVERAL = "Several courses a student"
    BLOCKS = "Timetable blocks"


class Column(NamedTuple):
    header: str
    kind: Kind = TEXT
    help: str = ""
    remedy: str = ""  # for a cell that is not of its kind
    noun: str = ""  # what a message calls it, if not by its header
    feature: Feature | None = None  # None: every project has it
    field: str = ""  # of the row; `columns_of` fills it in

    @property
    def called(self) -> str:
        return self.noun or self.header.lower()


def columns_of(row: type) -> tuple[Column, ...]:
    """The columns that are declared on the fields of a row, in their order."""
    hints = get_type_hints(row, include_extras=True).items()
    return tuple(
        column._replace(field=field) for field, hint in hints for column in getattr(hint, "__metadata__", ())
    )
