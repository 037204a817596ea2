"""Finding the student or course that a cell names."""

import re
import unicodedata
from collections.abc import Iterable

from ccq_desktop.model.project import Course, Student

_WHOLE_NUMBER = re.compile(r"0*(\d+)(?:\.0+)?")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))
_AMBIGUOUS = -1


def name_key(text: str) -> str:
    """The text without the differences that a reader would not notice: case and spacing."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_INVISIBLE)
    return " ".join(text.casefold().split())


def _number_key(key: str) -> str:
    """`007` and `7.0` as `7`, which is what a spreadsheet makes of them; blank for other text."""
    match = _WHOLE_NUMBER.fullmatch(key)
    return match[1] if match else ""


class Directory:
    """The rows of Students or Courses, by ID or by name. A loose match counts only if it is the only one."""

    def __init__(self, rows: Iterable[Student | Course]) -> None:
        self._ids: list[str] = []
        self._exact: dict[str, int] = {}
        self._by_id: dict[str, int] = {}
        self._by_name: dict[str, int] = {}
        self._by_number: dict[str, int] = {}
        for row, entry in enumerate(rows):
            self._ids.append(entry.id.strip())
            key = name_key(entry.id)
            if not key:
                continue
            self._exact.setdefault(entry.id, row)
            if self._by_id.setdefault(key, row) != row:
                continue
            for index, loose in ((self._by_name, name_key(entry.name)), (self._by_number, _number_key(key))):
                if loose:
                    index[loose] = _AMBIGUOUS if loose in index else row

    def find(self, text: str) -> int | None:
        """The row that `text` names. Where an ID is repeated, its first row."""
        row = self._exact.get(text)
        if row is not None:
            return row
        key = name_key(text)
        row = self._by_id.get(key, self._by_name.get(key, self._by_number.get(_number_key(key))))
        return None if row == _AMBIGUOUS else row

    def parts(self, cell: str) -> list[str]:
        """The names in a cell: none, one, or those of a tie. A name may itself hold an equals sign."""
        if "=" not in cell or self.find(cell) is not None:
            return [cell] if cell.strip() else []
        return [
            part.strip()
            for piece in cell.split(" = ")
            for part in ([piece] if self.find(piece) is not None else piece.split("="))
            if part.strip()
        ] or [cell]

    def tiers(self, cells: Iterable[str]) -> dict[int, int]:
        """Each row named in a list of cells, with its place from 1. Ties share a place; gaps close up."""
        places: dict[int, int] = {}
        place = 0
        for cell in cells:
            only = self._exact.get(cell)
            rows = (only,) if only is not None else map(self.find, self.parts(cell))
            fresh = [row for row in rows if row is not None and row not in places]
            place += bool(fresh)
            for row in fresh:
                places[row] = place
        return places

    def nearest(self, text: str) -> str | None:
        """The ID that `text` was probably meant to be, to offer to the user."""
        from rapidfuzz import fuzz, process

        known = {key: row for key, row in (self._by_name | self._by_id).items() if row != _AMBIGUOUS}
        match = process.extractOne(name_key(text), list(known), scorer=fuzz.ratio, score_cutoff=70)
        return self._ids[known[match[0]]] if match else None
