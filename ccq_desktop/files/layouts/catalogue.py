"""The layouts of preferences, by the names that the command line uses."""

from collections.abc import Iterator
from typing import Protocol

from ccq_desktop.files.layouts import columns, grid, grid_across, one_cell, people, rows
from ccq_desktop.files.layouts.reading import Listing, Match, Reading, Sides, Use
from ccq_desktop.files.layouts.view import View


class Layout(Protocol):
    LABEL: str

    def recognise(self, view: View, sides: Sides) -> Match | None: ...

    def read(self, reading: Reading, sides: Sides) -> Iterator[Listing]: ...


LAYOUTS: dict[str, Layout] = {
    "people": people,
    "columns": columns,
    "grid": grid,
    "grid-across": grid_across,
    "one-cell": one_cell,
    "rows": rows,
}
OWNERS_IN_HEADER = ("grid-across", "people")


def has_scale(reading: Reading) -> bool:
    return reading.layout in ("grid", "grid-across") or (
        reading.layout == "rows" and Use.RANK in reading.uses
    )
