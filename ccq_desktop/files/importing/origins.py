"""Where in the user's files a cell of the project came from."""

from collections.abc import Callable

from ccq_desktop.files.layouts.reading import Listing, Reading, Use
from ccq_desktop.model.problems import Cell

Origin = Callable[[Cell], str]  # gives the place of a cell of one row


def place_in_row(reading: Reading, row: int, cell: Cell) -> str:
    own = [column for column, use in enumerate(reading.uses) if use == cell.field]
    return reading.view.sheet.place(row, own[0] if own else reading.column(Use.ID))


def place_in_listing(reading: Reading, listing: Listing, cell: Cell) -> str:
    if cell.field in ("choices", "students"):
        return reading.view.sheet.place(*listing.spot_of(cell.index_))
    if cell.field in ("id", "course"):
        return reading.view.sheet.place(*listing.at)
    return place_in_row(reading, listing.at[0], cell)


def either(own: Origin | None, marks: Origin, cell: Cell) -> str:
    return marks(cell) if cell.field == "score" else own(cell) if own else ""
