"""A row a choice: who, what, and perhaps its rank."""

from collections.abc import Iterator
from itertools import permutations

from ccq_desktop.files.layouts import scale, words
from ccq_desktop.files.layouts.identity import id_strength
from ccq_desktop.files.layouts.reading import Listing, Match, Reading, Sides, Use
from ccq_desktop.files.layouts.view import View
from ccq_desktop.model.tables.names import name_key, number_key

LABEL = "A row a choice"

_WIDEST = 30


def recognise(view: View, sides: Sides) -> Match | None:
    if view.width > _WIDEST:
        return None
    columns = [c for c in range(view.width) if view.filled(c) and not words.TIME(view.headers[c])]
    own_word, entry_word = (
        (words.STUDENT, words.COURSE) if sides.of_students else (words.COURSE, words.STUDENT)
    )

    def as_owner(column: int) -> float:
        header = view.headers[column]
        worded = id_strength(header) if sides.of_students else 4 * own_word(header)
        return worded + 4 * view.share(column, sides.owners) - 4 * entry_word(header) - column / 100

    def as_entry(column: int) -> float:
        header = view.headers[column]
        named = 4 * view.share(column, sides.entries) if sides.entries else 1.0 * (not view.is_rated(column))
        return named + entry_word(header) + words.CHOICE(header) / 2 - 2 * words.RANK(header)

    owning, entered = {c: as_owner(c) for c in columns}, {c: as_entry(c) for c in columns}
    pairs = [(o, e) for o, e in permutations(columns, 2) if entered[e] >= (2.4 if sides.entries else 1)]
    if not pairs:
        return None
    owner, entry = max(pairs, key=lambda pair: owning[pair[0]] + entered[pair[1]])
    owners = _owners(view, owner)

    def distinct_with_owner(column: int) -> float:
        return len({(who, view.cell(row, column)) for row, who in owners.items()}) / len(owners)

    rated = [c for c in columns if c not in (owner, entry) and view.is_rated(c) and not view.is_counter(c)]
    if len(rated) > 1 and view.variety(entry) > 0.9:
        return None  # a grid
    rated = [column for column in rated if view.filled(column) >= 0.8 * view.filled(entry)]
    people = len(set(owners.values())) / len(owners)
    varying = [c for c in rated if distinct_with_owner(c) > people and not words.UNRELATED(view.headers[c])]
    rank = max(varying, key=lambda c: (_is_worded(view.headers[c]), distinct_with_owner(c)), default=None)
    if distinct_with_owner(entry) < 0.7 or (rank is None and people > 0.75):
        return None
    if (
        view.variety(entry) > 0.9
        and not (rank is not None and _is_worded(view.headers[rank]))
        and sides.of_students
    ):
        return None  # courses repeat, or else this is a course list or a grid whose numbers happen to
    if (rank is None and words.numbered(view.headers[entry])) or _is_scale(view, owner, sides):
        return None
    if view.filled(entry) < 0.8 * len(view.body) or view.filled(owner) < 0.15 * len(view.body):
        return None
    strength = 3.6 if sides.entries or entry_word(view.headers[entry]) else 2.6
    strength -= 0.1 * (entry < owner) + (1 - distinct_with_owner(entry if rank is None else rank)) / 2
    if rank is None:
        return Match(strength, {owner: Use.ID, entry: Use.CHOICE})
    header = view.headers[rank]
    is_place = words.CHOICE(header) and not words.SCORE(header)
    direction = scale.high_is_best(view, [rank], f"rank {header}" if is_place else header)
    return Match(strength, {owner: Use.ID, entry: Use.CHOICE, rank: Use.RANK}, direction)


def read(reading: Reading, sides: Sides) -> Iterator[Listing]:
    """With no rank column, the order of the rows is the order of the list."""
    view, owner, entry = reading.view, reading.column(Use.ID) or 0, reading.column(Use.CHOICE) or 0
    rank = reading.column(Use.RANK)
    lists: dict[str, list[scale.Rated]] = {}
    first_rows: dict[str, int] = {}
    for row, who in _owners(view, owner).items():
        first_rows.setdefault(who, row)
        rated = lists.setdefault(who, [])
        if name := sides.entries.plainly(view.cell(row, entry)):
            value = str(len(rated) + 1) if rank is None else view.cell(row, rank)
            value = "?" if words.says_nothing(value) else value  # a choice with no rank is reported
            rated.append(
                (name, value, (row, entry if words.rating(value) is not None or rank is None else rank))
            )
    high_first = bool(reading.high_is_best) and rank is not None
    zero_counts = scale.zero_counts(lists.values(), high_first, sides.of_students)
    for who, row in first_rows.items():
        yield scale.ordered(view.cell(row, owner), (row, owner), lists[who], high_first, zero_counts)


def _is_scale(view: View, column: int, sides: Sides) -> bool:
    """Whether the column holds ranks or scores, which repeat as an owner's ID does."""
    small = view.share(column, lambda text: (words.rating(text) or 1000) < 100) > 0.6
    header = view.headers[column]
    named = words.ID(header) or words.STUDENT.only(header) or words.COURSE.only(header)
    return small and not named and column > 0 and view.share(column, sides.owners) < 0.6


def _is_worded(header: str) -> bool:
    return words.RANK(header) or words.CHOICE(header) or words.SCORE(header)


def _owners(view: View, column: int) -> dict[int, str]:
    """Whose each row is. A blank continues the row above, as merged cells do."""
    owners, who = {}, ""
    for row in view.body:
        key = name_key(view.cell(row, column))
        owners[row] = who = number_key(key) or key or who
    return owners
