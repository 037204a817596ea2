"""What it takes to declare a column. The declarations stand on the fields of the rows, in `project`."""

from collections.abc import Callable
from typing import NamedTuple, get_type_hints

from ccq_desktop.model.numbers import parse_cost, parse_number, parse_seats


class Kind(NamedTuple):
    """`parse` raises `NumberError` for a cell that is not of this kind."""

    parse: Callable[[str], object]
    is_number: bool = False


TEXT = Kind(str)
NUMBER = Kind(parse_number, is_number=True)
COUNT = Kind(parse_seats, is_number=True)
MONEY = Kind(parse_cost, is_number=True)


class Column(NamedTuple):
    header: str
    kind: Kind = TEXT
    help: str = ""
    remedy: str = ""  # for a cell that is not of its kind
    noun: str = ""  # what a message calls it, if not by its header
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
