"""A column a person or a course, headed by its name, with its list below."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import zip_longest

from ccq_desktop.files.layouts import words
from ccq_desktop.files.layouts.evidence import Case, Evidence
from ccq_desktop.files.layouts.header import is_mere_label
from ccq_desktop.files.layouts.reading import Listing, Reading, Sides, Spot, Use, Uses
from ccq_desktop.files.layouts.view import NO_HEADER, View

LABEL = "A column a list"


def propose(view: View, sides: Sides, free: Sequence[int]) -> Iterator[Uses]:
    found = [column for column in list_columns(view) if column in free]
    is_headed = view.header_row != NO_HEADER and any(view.headers[c] and view.filled(c) for c in found)
    if is_headed and (len(found) > 1 or sides.owners(view.headers[found[0]])):
        yield dict.fromkeys(found, Use.CHOICE)


def weigh(reading: Reading, sides: Sides) -> Case:
    view, columns = reading.view, reading.columns(Use.CHOICE)[:50]
    labels = [c for c in columns if not sides.owners(view.headers[c]) and is_mere_label(view.label(c))]
    rows = [[bool(view.cell(row, column)) for row in view.sample.body] for column in columns]
    numbers = [c for c in columns if view.is_rated(c) and not view.mostly(c, sides.entries)]
    return {
        Evidence.LABELS_AS_NAMES: 1 if columns[0] in labels else len(labels) / len(columns),
        Evidence.GAPS: sum(own != sorted(own, reverse=True) for own in rows) / len(columns),
        Evidence.ON_ITS_SIDE: sides.of_students and len(view.body) > 2 * view.width,
        Evidence.ODD_COLUMN: bool(numbers),
    }


def list_columns(view: View) -> list[int]:
    """Every column in use, but for a first one that only numbers the places."""
    used = view.used
    if len(used) > 1:
        header = view.headers[used[0]]
        labelled = not header or words.RANK(header) or words.CHOICE(header) or words.ID.only(header)
        if (labelled and view.is_counter(used[0])) or view.share(used[0], words.ordinal) == 1:
            return used[1:]
    return used


def read(reading: Reading, sides: Sides) -> Iterator[Listing]:
    view = reading.view
    lists = list(zip_longest(view.headers, *(view.sheet.rows[row] for row in view.body), fillvalue=""))
    for column in reading.columns(Use.CHOICE):
        cells = lists[column][1:]
        at = (max(0, view.header_row), column)
        yield Listing(view.headers[column], at, cells, partial(_spot, view.body or [at[0]], column))


def _spot(rows: list[int], column: int, index: int) -> Spot:
    return rows[min(index, len(rows) - 1)], column
