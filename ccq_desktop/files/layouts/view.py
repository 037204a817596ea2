"""A sheet with its header found."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import islice, zip_longest

from ccq_desktop.files.layouts import words
from ccq_desktop.files.sheet import Sheet, column_letter

NO_HEADER = -1
_SEARCHED = 15  # rows in which the header may be
_SAMPLE = 200  # distinct values that judge a column
_KINDS = (words.STUDENT, words.STUDENT_ID, words.COURSE, words.ID, words.NAME, words.CHOICE, words.RANK,
          words.SCORE, words.CAPACITY, words.COST, words.TIME, words.LOGIN)  # fmt: skip


class View:
    """`body` holds the numbers of the rows of data, and `counts` each column's distinct values."""

    def __init__(self, sheet: Sheet, header_row: int | None = None) -> None:
        self.sheet, rows = sheet, sheet.rows
        self.header_row = at = _find_header(rows) if header_row is None else header_row
        top = rows[at] if at != NO_HEADER else []
        start = at + 1
        if top and _continues(top, rows[start : start + _SEARCHED]):
            top, start = _joined(top, rows[start]), start + 1
        self.body = [r for r in range(start, len(rows)) if rows[r] != top and not _is_qualtrics_ids(rows[r])]
        self.width = max([len(top), *(len(rows[r]) for r in self.body)])
        self.headers = top + [""] * (self.width - len(top))

    @cached_property
    def counts(self) -> list[Counter[str]]:
        counts = [
            Counter(column) for column in zip_longest(*(self.sheet.rows[r] for r in self.body), fillvalue="")
        ]
        for column in counts:
            del column[""]
        return counts + [Counter() for _ in range(self.width - len(counts))]

    def cell(self, row: int, column: int | None) -> str:
        cells = self.sheet.rows[row]
        return cells[column] if column is not None and column < len(cells) else ""

    def label(self, column: int) -> str:
        return self.headers[column] or f"Column {column_letter(column)}"

    def filled(self, column: int) -> int:
        return self.counts[column].total()

    def variety(self, column: int) -> float:
        """1 if every row has a different value, near 0 if they repeat or are blank."""
        return len(self.counts[column]) / max(1, len(self.body))

    def share(self, column: int, test: Callable[[str], object]) -> float:
        """How much of what the column says passes the test. Placeholders do not count either way."""
        sample = [(test(text), text, n) for text, n in islice(self.counts[column].items(), _SAMPLE)]
        said = sum(n for passed, text, n in sample if passed or not words.says_nothing(text))
        return sum(n for passed, _, n in sample if passed) / max(1, said)

    def is_numeric(self, column: int) -> bool:
        return self.share(column, lambda text: words.number(text) is not None) >= 0.6

    def is_rated(self, column: int) -> bool:
        return self.share(column, lambda text: words.rating(text) is not None) >= 0.6

    def is_counter(self, column: int) -> bool:
        """Whether the column only numbers the rows."""
        values = [words.number(self.cell(row, column)) for row in self.body[:50]]
        return len(values) > 1 and values == list(range(1, len(values) + 1))

    def repeats_in_rows(self, columns: Sequence[int], meaning: Callable[[str], str]) -> float:
        """The share of the cells in these columns that mean the same as another in their row."""
        rows = [[meaning(self.cell(row, column)) for column in columns] for row in self.body[:_SAMPLE]]
        rows = [list(filter(None, row)) for row in rows]
        return sum(len(row) - len(set(row)) for row in rows) / max(1, sum(map(len, rows)))


def _find_header(rows: Sequence[list[str]]) -> int:
    top = rows[: 3 * _SEARCHED]
    for at, row in enumerate(top[1:_SEARCHED], start=1):
        if _is_qualtrics_ids(row):
            return at - 1
    if len(top) > 1 and sum(bool(re.fullmatch(r"Q\d+(_\d+)+", cell)) for cell in top[0]) > 1 < len(
        _labels(top, 1)
    ):
        return 1  # Qualtrics again: question codes, and then their text
    searched = range(min(_SEARCHED, len(top)))
    sizes = [len(set(row) - {""}) for row in top]
    full = (at for at in searched if _breadth(top[at]) >= 0.8 * max(map(_breadth, top[at:])))
    first = next((at for at in full if sizes[at] > 1 or max(sizes) == 1), 0)
    hints = [sum(any(kind(cell) for kind in _KINDS) for cell in _labels(top, at)) for at in searched]
    worded = max(searched[: (first + len(top)) // 2 + 1], key=hints.__getitem__)  # with data under it
    if hints[worded] > max(1, hints[first]) and (worded < first or sizes[worded] >= sizes[first]):
        return worded
    if hints[first] or _looks_like_header(top, first):
        return first
    above = next((at for at in reversed(range(first)) if sizes[at] > 1 and _looks_like_header(top, at)), None)
    return above if above is not None else NO_HEADER  # ragged lists can be wider than their header


def _breadth(row: list[str]) -> int:
    """The cells in use. An empty corner counts, as in a grid."""
    filled = len(row) - row.count("")
    return filled + (filled > 1 and not row[0])


def _shape(cell: str) -> str:
    return re.sub(r"\d+([.,]\d+)*", "9", cell) + "+" * (cell.isdigit() and len(cell) > 4)


def _labels(rows: Sequence[list[str]], at: int) -> list[str]:
    """The cells of a row that are unlike what is under them."""
    below = rows[at + 1 :]
    anywhere = {
        cell
        for row in (*rows[: max(0, at - 1)], *below)
        if row != rows[at]
        for cell in row
        if not cell.isdigit()
    }
    return [
        cell
        for column, cell in enumerate(rows[at][:100])
        if cell
        and len(cell) < 300
        and cell not in anywhere
        and _shape(cell)
        not in {_shape(row[column]) for row in below if column < len(row) and row != rows[at]}
    ]


def _looks_like_header(rows: Sequence[list[str]], at: int) -> bool:
    row, labels = rows[at][:100], _labels(rows, at)
    if len(labels) > 1 and 2 * len(labels) > len(row) - row.count(""):
        return True
    if not row[0] and any(other[0] for other in rows[at + 1 :]):
        return True
    for column, cell in enumerate(row):
        under = [other[column] for other in rows[at + 1 :] if column < len(other) and other[column]]
        if (
            cell in labels
            and under
            and not re.search(r"\d", cell)
            and all(re.search(r"\d", u) for u in under)
        ):
            return True
    return False


def _is_qualtrics_ids(row: list[str]) -> bool:
    return row[0].startswith('{"ImportId"') or row[-1].startswith('{"ImportId"')


def _continues(header: list[str], below: Sequence[list[str]]) -> bool:
    """Whether the next row is the lower half of merged headers: blank under the first, filled under a blank."""
    first = next(column for column, cell in enumerate(header) if cell)
    if not below or any(below[0][: first + 1]):
        return False
    under_blanks = [
        cell for column, cell in enumerate(below[0]) if cell and not "".join(header[column : column + 1])
    ]
    return bool(under_blanks) and (len(_labels(below, 0)) > 1 or all(map(words.numbered, under_blanks)))


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    headers, group = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        group = above or group
        headers.append(f"{group} - {below}" if group and below else below or above)
    return headers
