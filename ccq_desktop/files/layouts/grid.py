"""A row a list, and a rank or score under each course: Google Forms, Qualtrics, Moodle Fair Allocation."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ccq_desktop.files.layouts import scale, words
from ccq_desktop.files.layouts.identity import id_strength
from ccq_desktop.files.layouts.known import Known, header_splits
from ccq_desktop.files.layouts.reading import Listing, Match, Reading, Sides, Use
from ccq_desktop.files.layouts.view import View

LABEL = "A grid of ranks or scores, a row a list"


def recognise(view: View, sides: Sides) -> Match | None:
    companions = _companions(view)
    candidates = [c for c in range(view.width) if view.headers[c] and c not in companions]
    if not any(id_strength(header) >= 4 for header in view.headers[1:]):
        candidates = [
            c for c in candidates if c or _questions(view.headers[0])
        ]  # the first is whose row it is
    rated = [c for c in candidates if view.is_rated(c) or not view.filled(c)]
    named = {
        c: pair[0] for c in candidates if sides.entries and (pair := sides.entries.in_header(view.headers[c]))
    }
    questions = Counter(named.values() or (q for c in rated for q in _questions(view.headers[c])))
    question = max(questions, key=lambda q: (questions[q], -len(q)), default="")
    if len(named) > 1 or (named and len(sides.entries.rows) == 1):
        found, strength = (
            _with_strangers(view, [c for c in named if named[c] == question], rated, question),
            3.8,
        )
    elif questions[question] > 1:
        found = [c for c in candidates if question in _questions(view.headers[c])]
        strength = 3.5 if not sides.entries else 1.2
    else:
        question, strength = "", 3.5 if companions and not sides.entries else 1.05
        if companions:
            found = [column for column in candidates if column in companions.values()]
        else:
            found = _with_strangers(view, [c for c in rated if not _describes(view.headers[c])], rated, "")
    if len(found) < (1 if named else 2) or not any(map(view.filled, found)):
        return None
    if not any(map(view.is_rated, found)):
        strength = 1.2  # words such as "keen", which the reader will point out
    if (
        sides.owners
        and not sides.of_students
        and not any(view.share(c, sides.owners) >= 0.6 for c in range(view.width) if c not in found)
    ):
        return None
    uses = dict.fromkeys(companions, Use.SKIP) | dict.fromkeys(found, Use.CHOICE)
    rival = next((q for q in set(named.values()) - {question} if questions[q] > 1), None)
    doubt = f'There is a second grid, "{rival}". Is "{question}" the one to use?' if rival else ""
    return Match(strength, uses, True if companions else scale.high_is_best(view, found, question), doubt)


def read(reading: Reading, sides: Sides) -> Iterator[Listing]:
    view, owner, columns = reading.view, reading.column(Use.ID) or 0, reading.columns(Use.CHOICE)
    names, high_first = header_names(view, columns, sides.entries), bool(reading.high_is_best)

    def rated(row: int) -> list[scale.Rated]:
        return [
            (name, text, (row, c))
            for name, c in zip(names, columns, strict=True)
            if (text := view.cell(row, c))
        ]

    zero_counts = scale.zero_counts(map(rated, view.body), high_first, sides.of_students)
    for row in view.body:
        yield scale.ordered(view.cell(row, owner), (row, owner), rated(row), high_first, zero_counts)


def header_names(view: View, columns: Sequence[int], known: Known) -> list[str]:
    """The name in each header, without the question that they share."""
    questions = Counter(q for column in columns for q in _questions(view.headers[column]))
    shared = [q for q, count in questions.items() if count == len(columns) > 1]
    names = []
    for column in columns:
        splits = header_splits(view.label(column))
        _, name = known.in_header(view.headers[column]) or next(
            (s for s in splits if s[0] in shared), splits[0]
        )
        names.append(known.plainly(name) or name)
    return names


def _questions(header: str) -> set[str]:
    return {question for question, _ in header_splits(header) if question and not words.COURSE.only(question)}


def _companions(view: View) -> dict[int, int]:
    """Moodle adds columns such as "Biology - Text" and "Biology - Allocation". Each is given with its course's."""
    column_of = {words.plain(header): column for column, header in enumerate(view.headers) if header}
    split = {column: words.plain(header).rpartition(" ") for column, header in enumerate(view.headers)}
    found = {
        c: (column_of[name], end)
        for c, (name, _, end) in split.items()
        if name in column_of and end.isalpha()
    }
    endings = Counter(end for _, end in found.values())
    courses = {own for own, end in found.values() if endings[end] > 1}
    is_moodle = len(found) >= len(courses) > 1 and 3 * len(found) > view.width - 6
    told = {c: own for c, (own, end) in found.items() if endings[end] == len(courses) and len(end) > 3}
    return told if is_moodle and not all(view.is_numeric(column) for column in told) else {}


def _with_strangers(view: View, known: list[int], rated: list[int], question: str) -> list[int]:
    """A column of the grid whose course is unknown is read too, so that it is reported and not lost."""

    def belongs(column: int) -> bool:
        header = view.headers[column]
        if question:
            return any(question == asked for asked, _ in header_splits(header))
        if (
            words.SCORE.only(header)
            or words.UNRELATED.only(header)
            or words.TOTAL.only(header)
            or words.ID.only(header)
            or id_strength(header) >= 4
        ):
            return False
        return known[0] < column < known[-1] or view.share(column, values.__contains__) > 0.6

    values = {text for column in known for text in view.counts[column]}
    return sorted({*known, *filter(belongs, set(rated) - set(known))}) if known else []


def _describes(header: str) -> bool:
    """Whether a header may be about the student. A course can be called "Number Theory" all the same."""
    return any(kind(header) for kind in (words.ID, words.STUDENT, words.LOGIN, words.SCORE, words.UNRELATED))
