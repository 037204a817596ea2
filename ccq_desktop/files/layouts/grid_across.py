"""The grid on its side: a column a list, and a row for each course or student in it."""

from collections.abc import Iterator

from ccq_desktop.files.layouts import scale, words
from ccq_desktop.files.layouts.grid import header_names
from ccq_desktop.files.layouts.reading import Listing, Match, Reading, Sides, Use
from ccq_desktop.files.layouts.view import View

LABEL = "A grid of ranks or scores, a column a list"


def recognise(view: View, sides: Sides) -> Match | None:
    named = next((c for c in range(min(3, view.width)) if view.share(c, sides.entries) >= 0.6), None)
    if named is None or view.variety(named) < 0.9:
        return None
    found = [
        c
        for c in range(named + 1, view.width)
        if view.headers[c] and (view.is_rated(c) or not view.filled(c))
    ]
    owned = [pair for c in found if (pair := sides.owners.in_header(view.headers[c]))]
    if sides.owners and not sides.of_students:
        fits = 2 * len(owned) > len(found)
    else:
        other = (words.CAPACITY, words.COST, words.LIMIT, words.CHOICE, words.SCORE)
        fits = len(found) > 1 and not any(kind(view.headers[c]) for c in found for kind in other)
    if not fits:
        return None
    direction = scale.high_is_best(view, found, owned[0][0] if owned else "")
    sure = owned or len(found) > len(view.body)  # there are more students than courses
    return Match(3.4 if sure else 1.0, {named: Use.ID} | dict.fromkeys(found, Use.CHOICE), direction)


def read(reading: Reading, sides: Sides) -> Iterator[Listing]:
    view, named, columns = reading.view, reading.column(Use.ID) or 0, reading.columns(Use.CHOICE)
    names = {row: sides.entries.plainly(view.cell(row, named)) for row in view.body}
    high_first = bool(reading.high_is_best)

    def rated(column: int) -> list[scale.Rated]:
        return [
            (name, text, (row, column))
            for row, name in names.items()
            if name and (text := view.cell(row, column))
        ]

    zero_counts = scale.zero_counts(map(rated, columns), high_first, sides.of_students)
    for owner, column in zip(header_names(view, columns, sides.owners), columns, strict=True):
        yield scale.ordered(owner, (max(0, view.header_row), column), rated(column), high_first, zero_counts)
