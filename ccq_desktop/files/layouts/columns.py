"""A row a list, and a column a choice."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from ccq_desktop.files.layouts import words
from ccq_desktop.files.layouts.reading import Listing, Match, Reading, Sides, Spot, Use
from ccq_desktop.files.layouts.view import View

LABEL = "A column a choice"


def recognise(view: View, sides: Sides) -> Match | None:
    def names_entries(column: int) -> float:
        return view.share(column, sides.entries) if sides.entries else 0

    series = _series(view, names_entries)
    groups = sorted(series, key=lambda g: (sum(map(names_entries, g)), len(g)), reverse=True)
    doubt = ""
    if groups and len(groups[0]) > 1:
        found = [*groups[0], *(c for c in _beside(view, groups[0]) if names_entries(c) > 0.6)]
        strength = 4.0 if not sides.entries or max(map(names_entries, found)) > 0.3 else 1.1
        if (
            len(groups) > 1
            and len(groups[1]) > 1
            and (not sides.entries or names_entries(groups[1][0]) > 0.6)
        ):
            found = groups[0]
            doubt = f'There is a second set of choices, from "{view.label(groups[1][0])}". Is the first the one to use?'
    else:
        found = _naming(view, sides) if sides.entries else sharing_values(view)
        found = [column for column in found if not _is_no_choice(view.headers[column])]
        if (odd := _odd_one_out(view, found)) is not None:
            found.remove(odd)
            doubt = (
                f'"{view.label(odd)}" is headed unlike the choices. Is it right that it is not one of them?'
            )
        if len(found) > 1 and view.repeats_in_rows(found, sides.entries.plainly) > 0.25:
            found = []
        strength = (
            (3.7 if sides.entries else 3.0)
            if len(found) > 1
            else 2.0
            if found and view.variety(found[0]) < 0.9
            else 1.0
        )
        found = (
            found
            or [c for c, header in enumerate(view.headers) if words.CHOICE(header) and view.filled(c)][:1]
        )
    if not found:
        return None
    stem = (words.numbered(view.headers[max(found)]) or [None])[0]
    for column in range(max(found) + 1, view.width):  # ragged rows, a merged header, or little used
        if view.headers[column] and (
            doubt or stem is None or (words.numbered(view.headers[column]) or [None])[0] != stem
        ):
            break
        found.append(column)
    return Match(strength, dict.fromkeys(found, Use.CHOICE), doubt=doubt)


def read(reading: Reading, sides: Sides) -> Iterator[Listing]:
    view, owner, columns = reading.view, reading.column(Use.ID) or 0, reading.columns(Use.CHOICE)
    numbers = {c: found[1] for c in columns if (found := words.numbered(view.headers[c]))}
    if numbers and len(set(numbers.values())) == len(numbers):  # one with no number keeps its side of them
        columns.sort(key=lambda column: numbers.get(column, -1 if column < min(numbers) else math.inf))
    for row in view.body:
        cells = view.sheet.rows[row]
        listed = [cells[column] if column < len(cells) else "" for column in columns]
        yield Listing(view.cell(row, owner), (row, owner), listed, partial(_spot, row, columns))


def sharing_values(view: View) -> list[int]:
    """The columns of text that draw on one stock of names, as choices do."""
    texts = [
        c
        for c in range(view.width)
        if view.filled(c) and not view.is_rated(c) and not words.TIME(view.headers[c])
    ]
    seen = Counter(text for column in texts for text in view.counts[column])
    shared = [c for c in texts if view.share(c, lambda text: seen[text] > 1) >= 0.4]
    runs: defaultdict[int, list[int]] = defaultdict(list)  # of neighbours
    for index, column in enumerate(shared):
        runs[column - index].append(column)
    return max(runs.values(), key=len, default=[])


def _spot(row: int, columns: Sequence[int], index: int) -> Spot:
    return row, columns[min(index, len(columns) - 1)]


def _series(view: View, names_entries: Callable[[int], float]) -> list[list[int]]:
    """Sets of columns such as "Choice 1", "Choice 2". A rank under "Preference [Unit 2]" is no choice."""
    groups: defaultdict[str, list[int]] = defaultdict(list)
    for column, header in enumerate(view.headers):
        if not (found := words.numbered(header)):
            continue
        if words.CHOICE(found[0]) or words.RANK.only(found[0]):
            holds_ranks = view.share(column, words.ordinal) or (view.is_rated(column) and " " in found[0])
            groups[found[0]] += [column] * (not holds_ranks)
        elif words.COURSE.only(found[0]) and not view.is_rated(column) and names_entries(column) > 0.6:
            groups[found[0]].append(column)
    return list(filter(None, groups.values()))


def _beside(view: View, series: list[int]) -> list[int]:
    """Choices outside the series: a "Top choice" before one that starts at 2, or a "Reserve" after it."""
    numbers = [found[1] for column in series if (found := words.numbered(view.headers[column]))]
    return [
        column
        for column, header in enumerate(view.headers)
        if column not in series
        and words.CHOICE(header)
        and not _is_no_choice(header)
        and (column > series[0] or min(numbers) > 1)
        and (words.numbered(header) or ("", None))[1] not in numbers
    ]


def _is_no_choice(header: str) -> bool:
    """A long header is a question, such as "If that is not available, which next?", and may say anything."""
    is_question = words.CHOICE(header) and len(header.split()) > 5
    return words.ALLOCATED(header) or (words.NO_CHOICE(header) and not is_question)


def _odd_one_out(view: View, found: list[int]) -> int | None:
    """The first or last column, if all the others have a word in their header that it lacks."""
    said = {column: set(view.headers[column].casefold().split()) for column in found}
    for odd in (found[0], found[-1]) if len(found) > 2 else ():
        shared = set.intersection(*(said[column] for column in found if column != odd))
        if said[odd] and shared and not shared & said[odd] and not words.CHOICE(view.headers[odd]):
            return odd
    return None


def _naming(view: View, sides: Sides) -> list[int]:
    """The columns whose cells name entries. Where IDs are numbers, so do IDs and marks, by chance."""

    def by_chance(column: int) -> bool:
        header = view.headers[column]
        other = any(
            kind(header) for kind in (words.ID, words.STUDENT, words.SCORE, words.RANK, words.UNRELATED)
        )
        return view.is_numeric(column) and (other or column == 0)

    return [c for c in range(view.width) if view.share(c, sides.entries) >= 0.5 and not by_chance(c)]
