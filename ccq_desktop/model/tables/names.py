"""Finding the student or course that a cell names."""

import re
import unicodedata
from bisect import insort
from collections.abc import Iterable
from typing import Protocol

_WHOLE_NUMBER = re.compile(r"0*(\d+)(?:\.0+)?")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))


def name_key(text: str) -> str:
    """The text without the differences that a reader would not notice: case and spacing."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_INVISIBLE)
    return " ".join(text.casefold().split())


def number_key(key: str) -> str:
    """`007` and `7.0` as `7`, which is what a spreadsheet makes of them; blank for other text."""
    match = _WHOLE_NUMBER.fullmatch(key)
    return match[1] if match else ""


class Named(Protocol):
    @property
    def id(self) -> str: ...

    @property
    def name(self) -> str: ...


class Directory:
    """The rows of Students or Courses, by ID or by name. A loose match counts only if it is the only one."""

    def __init__(self, rows: Iterable[Named]) -> None:
        self._entries: dict[int, Named] = {}
        self._exact: dict[str, list[int]] = {}
        self._by_id: dict[str, list[int]] = {}
        self._by_name: dict[str, list[int]] = {}
        self._by_number: dict[str, list[int]] = {}
        for row, entry in enumerate(rows):
            self._add(row, entry)

    def put(self, row: int, entry: Named) -> set[int]:
        """Change or add a row. Returns the rows that some text may have named until now, and no longer does."""
        touched = {row}
        if row in self._entries:
            for index, key in self._keys(self._entries.pop(row)):
                index[key].remove(row)
                touched.update(index[key])
                if not index[key]:
                    del index[key]
        for _, key in self._keys(entry):
            for index in (self._by_id, self._by_name, self._by_number):
                touched.update(index.get(key, ()), index.get(number_key(key), ()))
        self._add(row, entry)
        return touched

    def find(self, text: str) -> int | None:
        """The row that `text` names. Where an ID is repeated, its first row."""
        if rows := self._exact.get(text):
            return rows[0]
        key = name_key(text)
        if rows := self._by_id.get(key):
            return rows[0]
        rows = self._by_name.get(key) or self._by_number.get(number_key(key), [])
        return rows[0] if len(rows) == 1 else None

    def sharing(self, text: str) -> list[str]:
        """The IDs of the rows that `text` could equally name, where it names none for that reason."""
        key = name_key(text)
        rows = self._by_name.get(key) or self._by_number.get(number_key(key), [])
        is_shared = len(rows) > 1 and key not in self._by_id
        return [self._entries[row].id.strip() for row in rows] if is_shared else []

    def is_repeat(self, row: int) -> bool:
        """Whether an earlier row has the same ID."""
        return row in self._entries and self._by_id[name_key(self._entries[row].id)][0] != row

    def has_twin(self, row: int) -> bool:
        """Whether any other row has the same ID."""
        return row in self._entries and len(self._by_id[name_key(self._entries[row].id)]) > 1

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
            if exact := self._exact.get(cell):
                if exact[0] not in places:
                    places[exact[0]] = place = place + 1
            elif cell:
                fresh = [r for r in map(self.find, self.parts(cell)) if r is not None and r not in places]
                place += bool(fresh)
                places.update(dict.fromkeys(fresh, place))
        return places

    def nearest(self, text: str) -> str | None:
        """The ID that `text` was probably meant to be, to offer to the user."""
        from rapidfuzz import fuzz, process

        keys = [*self._by_id, *(key for key, rows in self._by_name.items() if len(rows) == 1)]
        match = process.extractOne(name_key(text), keys, scorer=fuzz.ratio, score_cutoff=70)
        row = self.find(match[0]) if match else None
        return None if row is None else self._entries[row].id.strip()

    def _add(self, row: int, entry: Named) -> None:
        for index, key in self._keys(entry):
            insort(index.setdefault(key, []), row)
            self._entries[row] = entry

    def _keys(self, entry: Named) -> list[tuple[dict[str, list[int]], str]]:
        if not (key := name_key(entry.id)):
            return []
        loose = ((self._by_name, name_key(entry.name)), (self._by_number, number_key(key)))
        return [(self._exact, entry.id), (self._by_id, key), *(pair for pair in loose if pair[1])]
