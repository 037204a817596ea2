"""A row a list, all of it in one cell: Microsoft Forms."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice

from ccq_desktop.files.layouts import words
from ccq_desktop.files.layouts.known import Known
from ccq_desktop.files.layouts.reading import Listing, Match, Reading, Sides, Use
from ccq_desktop.files.layouts.view import View

LABEL = "A whole ranking in one cell"

_SEPARATORS = (";", "\n", "|", ">", ",", " ")
_LONGEST_NAME = 8  # in pieces, for a name that itself holds the separator


def recognise(view: View, sides: Sides) -> Match | None:
    fits = {c: _best_separator(view, c, sides.entries)[0] for c in range(view.width)}
    found = sorted((c for c in fits if fits[c]), key=lambda c: (-fits[c], not _is_worded(view.headers[c])))
    if not found:
        return None
    sure = sides.entries or _is_worded(view.headers[found[0]])
    doubt = ""
    if len(found) > 1 and sides.entries:
        doubt = f'"{view.label(found[1])}" lists names too. Is "{view.label(found[0])}" the ranking to use?'
    return Match(3.5 if sure else 2.5, {found[0]: Use.CHOICE}, doubt=doubt)


def read(reading: Reading, sides: Sides) -> Iterator[Listing]:
    view, owner, column = reading.view, reading.column(Use.ID) or 0, reading.column(Use.CHOICE) or 0
    fit, separator = _best_separator(view, column, sides.entries)
    if not fit:
        separator = next((s for s in _SEPARATORS[:-1] if any(s in cell for cell in view.counts[column])), ";")
    for row in view.body:
        cells = _split(view.cell(row, column), separator, sides.entries)
        yield Listing(view.cell(row, owner), (row, owner), cells, lambda _, spot=(row, column): spot)  # type: ignore[misc]


def _is_worded(header: str) -> bool:
    return words.CHOICE(header) or words.RANK(header)


def _best_separator(view: View, column: int, known: Known) -> tuple[float, str]:
    cells = list(islice(view.counts[column].items(), 100))

    def fit(separator: str) -> float:
        if not any(separator in cell for cell, _ in cells):
            return 0
        names = Counter(name for cell, count in cells for name in _split(cell, separator, known) * count)
        if names.total() < 1.2 * sum(count for _, count in cells) or not names:
            return 0
        if known:
            share = sum(count for name, count in names.items() if known(name)) / names.total()
            by_chance = separator == "," and view.is_numeric(column) and not _is_worded(view.headers[column])
            return share if share >= 0.6 and not by_chance else 0
        if separator == " " or (separator == "," and not _is_worded(view.headers[column])):
            return 0
        return 1 if len(names) <= 0.7 * names.total() or _is_worded(view.headers[column]) else 0

    return max(((fit(separator), separator) for separator in _SEPARATORS), key=lambda pair: pair[0])


def _split(cell: str, separator: str, known: Known) -> list[str]:
    """The names in a cell. The longest known name wins, so "Law, Ethics" survives a comma."""
    pieces, names, at = cell.split(separator), [], 0
    while at < len(pieces):
        ends = range(min(len(pieces), at + _LONGEST_NAME), at + 1, -1) if known and separator in ", ;" else ()
        end = next(
            (e for e in ends if known.directory.find(separator.join(pieces[at:e])) is not None), at + 1
        )
        names.append(separator.join(pieces[at:end]).strip())
        at = end
    return [name for name in names if name]
