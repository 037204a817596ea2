"""Merged cells. A file keeps the value in the first cell alone, and a reader sees it in all of them."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from ccq_desktop.files.sheet import Sheet, column_letter

_TOP = 30  # rows in which the header may be
_HEADER_BREADTH = 0.6  # of the broadest of those: a title or a line such as "Term: autumn" is narrower
_NUMBER = re.compile(r"-?\d+(\.\d+)?")
_NAMED = 5  # ranges in a remark


class Merge(NamedTuple):
    """Lines count from 1 and columns from 0, and both ends are included."""

    top: int
    left: int
    bottom: int
    right: int

    def __str__(self) -> str:
        return f"{column_letter(self.left)}{self.top}:{column_letter(self.right)}{self.bottom}"


def spread_merged(sheet: Sheet, merges: Sequence[Merge]) -> None:
    """In the data, a value merged down holds for each row, and a number merged across for each headed column.

    Titles and headers are left alone, since their blanks are what shows a header of two rows. A row that has
    nothing of its own is not made: a student whose every cell is merged down is one student.
    """
    if not merges:
        return
    rows = {line: row for row, line in enumerate(sheet.lines)}
    merges = sorted(m for m in merges if m.top in rows and _cell(sheet, rows[m.top], m.left))
    header = _header(sheet, merges)
    last = max((merge.bottom for merge in merges if merge.top == header), default=header)
    band = sheet.rows[bisect_left(sheet.lines, header) : bisect_right(sheet.lines, last)]
    headed = {column for row in band for column, cell in enumerate(row) if cell}
    spread = []
    for merge in (merge for merge in merges if merge.top > header):
        first = rows[merge.top]
        text, fault = sheet.rows[first][merge.left], sheet.faults.get((first, merge.left))
        is_number = _NUMBER.fullmatch(text) and sum(map(bool, sheet.rows[first])) > 1
        across = [column for column in headed if merge.left < column <= merge.right] if is_number else []
        spots = [
            (row, column)
            for row in range(first, bisect_right(sheet.lines, merge.bottom, first))
            for column in (merge.left, *across)
            if _cell(sheet, row, column) != text
        ]
        for row, column in spots:
            sheet.put(row, column, text, fault)
        spread += [merge] * bool(spots)
    if spread:
        more = f" and {len(spread) - _NAMED:,} more" * (len(spread) > _NAMED)
        sheet.remarks.append(
            "A merged value is read as holding, in full, for each cell that it covers: "
            f"{', '.join(map(str, spread[:_NAMED]))}{more}."
        )


def _header(sheet: Sheet, merges: Sequence[Merge]) -> int:
    """The line on which the header starts."""
    breadths = {line: sum(map(bool, row)) for line, row in zip(sheet.lines[:_TOP], sheet.rows, strict=False)}
    merges = [merge for merge in merges if breadths.get(merge.top, 0) > 1]
    for merge in merges:
        breadths[merge.top] += min(
            merge.right - merge.left, max(map(len, sheet.rows[:_TOP])) - merge.left - 1
        )
    broad = _HEADER_BREADTH * max(breadths.values(), default=0)
    header = next((line for line, breadth in breadths.items() if breadth >= broad), 0)
    tall = next((merge for merge in merges if merge.bottom > merge.top and merge.top >= header), None)
    if tall and any(_heads_a_group(sheet, m) for m in merges if m.top == tall.top and m.bottom < tall.bottom):
        return tall.top  # what stood above it was a broad preamble
    return header


def _heads_a_group(sheet: Sheet, merge: Merge) -> bool:
    """Whether it is a text over several labels, none of which comes again as data would."""
    under = bisect_left(sheet.lines, merge.bottom + 1)
    columns = slice(merge.left, merge.right + 1)
    labels = {cell for row in sheet.rows[under : under + 1] for cell in row[columns] if cell}
    others = (*sheet.rows[:under], *sheet.rows[under + 1 : under + _TOP])
    words = {label for label in labels if not label.isdigit()}
    text = _cell(sheet, bisect_left(sheet.lines, merge.top), merge.left)
    is_new = not any(words.intersection(row[columns]) for row in others)
    return len(labels) > 1 and is_new and not _NUMBER.fullmatch(text)


def _cell(sheet: Sheet, row: int, column: int) -> str:
    return sheet.rows[row][column] if column < len(sheet.rows[row]) else ""
