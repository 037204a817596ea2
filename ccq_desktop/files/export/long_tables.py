"""The rows of long tables, written straight into the saved workbook.

A library makes an object of every cell, which at 50,000 students takes longer than all the rest of a run.
So openpyxl writes such a sheet down to its header, and the rows are put in afterwards.
"""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from openpyxl.cell import WriteOnlyCell
from openpyxl.utils import get_column_letter

from ccq_desktop.files.export.cells import LONGEST_CELL, Look, stored, too_long
from ccq_desktop.model.result import Stop, StoppedError
from ccq_desktop.reports.table import ReportTable

_END_OF_ROWS = b"</sheetData>"
_SIZE = re.compile(rb'<dimension ref="[^"]*"')
_BATCH = 500  # rows
_COMPRESSION = 2  # a little larger than at the usual 6, and far quicker


class Body(NamedTuple):
    sheet: Any
    table: ReportTable
    top: int  # the row of its header
    wrapped: Sequence[int]  # columns, from 0


class _Rows(NamedTuple):
    sheet: Any
    size: str  # as a range
    pieces: list[bytes]


class _Endings(dict[Any, str]):
    """Each value's cell after its address. A fraction is keyed with its text too, since 1.50 equals 1.5."""

    def __init__(self, wrapped: bool) -> None:
        self.sheet: Any = None  # the one being written
        self._wrapped = wrapped
        self._styles: dict[Look, str] = {}

    def __missing__(self, key: Any) -> str:
        content, look = stored(key[0] if type(key) is tuple else key)
        if look not in self._styles:
            sample: Any = WriteOnlyCell(self.sheet)
            look._replace(wrapped=self._wrapped).apply(sample)
            self._styles[look] = f' s="{sample.style_id}"' if sample.has_style else ""
        if not isinstance(content, str):
            ending = f"><v>{+content}</v></c>"
        elif len(content) > LONGEST_CELL:
            raise too_long(content, self.sheet.title)
        else:
            space = ' xml:space="preserve"' if content != content.strip() else ""
            text = content.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
            ending = f' t="inlineStr"><is><t{space}>{text}</t></is></c>'
        self[key] = ending = self._styles[look] + ending
        return ending


class LongTables:
    def __init__(self, stop: Stop) -> None:
        self._stop, self._plain, self._wrapping = stop, _Endings(False), _Endings(True)
        self._tables: list[_Rows] = []

    def add(self, body: Body, heights: Mapping[int, int]) -> None:
        """`heights` is by the sheet's row."""
        sheet, table, top, wrapped = body
        self._plain.sheet = self._wrapping.sheet = sheet
        columns = [
            (f'<c r="{get_column_letter(column + 1)}', self._wrapping if column in wrapped else self._plain)
            for column in range(max(len(table.headers), *map(len, table.rows)))
        ]

        def lines(first: int) -> Iterator[str]:
            for number, row in enumerate(table.rows[first : first + _BATCH], start=top + 1 + first):
                line = f'{number}"'
                cells = [
                    f"{start}{line}{endings[value if type(value) in (str, int) else (value, str(value))]}"
                    for value, (start, endings) in zip(row, columns, strict=False)
                    if value != ""
                ]
                height = f' ht="{heights[number]}" customHeight="1"' if number in heights else ""
                yield f'<row r="{line}{height}>{"".join(cells)}</row>'

        pieces = []
        for first in range(0, len(table.rows), _BATCH):
            if self._stop():
                raise StoppedError
            pieces.append("".join(lines(first)).encode())
        size = f"A1:{get_column_letter(len(columns))}{top + len(table.rows)}"
        self._tables.append(_Rows(sheet, size, pieces))

    def put_into(self, saved: bytes) -> bytes:
        if not self._tables:
            return saved
        by_part = {rows.sheet.path.lstrip("/"): rows for rows in self._tables}
        packed = io.BytesIO()
        with (
            zipfile.ZipFile(io.BytesIO(saved)) as short,
            zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=_COMPRESSION) as whole,
        ):
            for name in short.namelist():
                pieces = [short.read(name)]
                if rows := by_part.pop(name, None):
                    head, tail = pieces[0].split(_END_OF_ROWS)
                    head = _SIZE.sub(f'<dimension ref="{rows.size}"'.encode(), head, count=1)
                    pieces = [head, *rows.pieces, _END_OF_ROWS, tail]
                whole.writestr(name, b"".join(pieces))
        assert not by_part
        return packed.getvalue()
