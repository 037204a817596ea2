"""Telling, while a file is still being read, that it holds more than any cohort that the app takes on."""

from collections.abc import Sequence
from itertools import zip_longest

from ccq_desktop.model.limits import MOST_COURSES, MOST_PAIRS, MOST_STUDENTS, refuse_count
from ccq_desktop.model.problems import refusal

MOST_PLAIN_BYTES = 150_000_000  # of a file that is not packed, and so is held whole: text, or .xls
MOST_ROWS = MOST_PAIRS + MOST_STUDENTS  # a row a choice, with room for headers and notes
MOST_FILLED = 4 * MOST_PAIRS  # a student, a course, a rank and one more for each pair
MOST_CELLS = 10 * MOST_PAIRS  # with the blanks between them
WORTH_COUNTING = 30_000_000  # bytes of XML, whose cells are counted far faster than they are parsed
LONG_SHEET = 4 * MOST_STUDENTS  # rows; room for repeated responses, and for the marks of a whole university

# How many of a long sheet's rows must be different pairs. Where no column has more values than there may be
# students, repeated responses are allowed for. Where one has, it is either a row number or too many students,
# and a mark and a first choice could pass for a pair by chance.
_DIFFERENT, _DIFFERENT_BESIDE_A_KEY = 0.5, 0.995
_TRIED = 3  # columns, as the students'


def refuse_filled(count: int, place: str) -> None:
    refuse_count(count, MOST_FILLED, "filled cells or more", place)


def next_look(looked_at: int) -> int:
    """At how many rows a long sheet is judged: once they are more than the students, and at each doubling."""
    return max(MOST_STUDENTS * 6 // 5, 2 * looked_at)


def refuse_unless_pairs(rows: Sequence[Sequence[str]], place: str) -> None:
    """So many rows are within the limits only as a row a choice: two columns of few values tell them apart."""
    columns = list(zip_longest(*rows, fillvalue=""))
    variety = [len(set(column)) for column in columns]
    most_students = MOST_STUDENTS + 100  # headers and notes
    share = _DIFFERENT_BESIDE_A_KEY if max(variety) > most_students else _DIFFERENT
    few = sorted((c for c, n in enumerate(variety) if n <= most_students), key=lambda c: -variety[c])
    for who in few[:_TRIED]:
        owners = _carried_down(columns[who])
        for what in (c for c in few if c != who and variety[c] <= MOST_COURSES + 100):
            if variety[who] * variety[what] >= share * len(rows) and _differ(owners, columns[what], share):
                return
    raise refusal(
        f"There are {len(rows):,} rows or more, and the most is {MOST_STUDENTS:,} students or {MOST_COURSES:,} "
        "courses.",
        "Split the cohort, by year or faculty for instance, or delete the sheet if it is not needed.",
        place,
    )


def _carried_down(column: Sequence[str]) -> list[str]:
    """A student may be named only in the first of their rows."""
    last = ""
    return [last := cell or last for cell in column]


def _differ(first: Sequence[str], second: Sequence[str], share: float) -> bool:
    seen: set[int] = set()
    for start in range(0, len(first), 10_000):
        end = min(len(first), start + 10_000)
        seen.update(map(hash, zip(first[start:end], second[start:end], strict=True)))
        if end - len(seen) > (1 - share) * len(first):
            return False
    return True
