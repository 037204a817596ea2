"""A column a person or a course, headed by its name, with its list below."""

from collections.abc import Iterator
from functools import partial

from ccq_desktop.files.layouts import words
from ccq_desktop.files.layouts.columns import sharing_values
from ccq_desktop.files.layouts.reading import Listing, Match, Reading, Sides, Spot, Use
from ccq_desktop.files.layouts.view import NO_HEADER, View

LABEL = "A column a list"


def recognise(view: View, sides: Sides) -> Match | None:
    found = list_columns(view)
    if view.header_row == NO_HEADER or 2 * sum(words.CHOICE(view.headers[c]) for c in found) >= len(found):
        return None
    filled = [column for column in found if view.filled(column)]
    naming = (
        [c for c in filled if view.share(c, sides.entries) >= 0.5] if sides.entries else sharing_values(view)
    )
    if not filled or filled[0] not in naming or len(naming) < 0.8 * len(filled):
        return None
    owned = sum(sides.owners(view.headers[column]) for column in found) / len(found)
    first = view.headers[found[0]]
    if owned < 0.5 and (
        len(found) < 2 or words.ID(first) or words.STUDENT.only(first) or words.COURSE.only(first)
    ):
        return None
    return Match((3.9 if sides.entries else 3.1) + owned / 2, dict.fromkeys(found, Use.CHOICE))


def list_columns(view: View) -> list[int]:
    """Every column in use, but for a first one that only numbers the places."""
    used = [column for column in range(view.width) if view.headers[column] or view.filled(column)]
    if len(used) > 1:
        header = view.headers[used[0]]
        labelled = not header or words.RANK(header) or words.CHOICE(header) or words.ID.only(header)
        if labelled and (view.is_counter(used[0]) or view.share(used[0], words.ordinal) == 1):
            return used[1:]
    return used


def read(reading: Reading, sides: Sides) -> Iterator[Listing]:
    view = reading.view
    rows = [view.sheet.rows[row] for row in view.body]
    for column in reading.columns(Use.CHOICE):
        cells = [row[column] if column < len(row) else "" for row in rows]
        at = (max(0, view.header_row), column)
        yield Listing(view.headers[column], at, cells, partial(_spot, view.body or [at[0]], column))


def _spot(rows: list[int], column: int, index: int) -> Spot:
    return rows[min(index, len(rows) - 1)], column
