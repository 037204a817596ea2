"""Excel's old .xls, through xlrd."""

import io
import struct
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from ccq_desktop.files.formats.merged import Merge, spread_merged
from ccq_desktop.files.formats.number_formats import BUILT_IN, number_shower, text_affixes
from ccq_desktop.files.formats.workbooks import STYLES_LOST, Pace, locked
from ccq_desktop.files.sheet import Sheet
from ccq_desktop.files.size import refuse_filled
from ccq_desktop.model.result import Report, Stop

_RECORD = struct.Struct("<HH")  # its type and its length
_UNKNOWN = 0x7FFE  # a type that xlrd passes over
# The records that xlrd parses, and can fail on, though no value depends on them.
_UNUSED = frozenset({
    0x0018, 0x0023, 0x0017, 0x01AE, 0x015F,  # defined names, and links to other workbooks
    0x001C, 0x005D, 0x00EC, 0x01B6, 0x01B8, 0x0800, 0x0868,  # notes, drawings, hyperlinks and tables
    0x0031, 0x0092, 0x0293, 0x01B0, 0x01B1, 0x0201, 0x00BE,  # fonts, colours, styles and styled blanks
    0x0208, 0x007D, 0x0055, 0x0099, 0x0225, 0x00AB,  # heights and widths
    0x023E, 0x00A0, 0x0041, 0x001A, 0x001B, 0x005C, 0x008C,  # the window, page breaks, the author
})  # fmt: skip
_ONE_CELL = frozenset({0x0203, 0x00FD, 0x0204, 0x00D6, 0x027E, 0x0006, 0x0205})
_MANY_NUMBERS, _PASSWORD = 0x00BD, 0x002F
_COMPLAINTS = (AssertionError, LookupError, ValueError, struct.error, xlrd.XLRDError)


def read_xls(data: bytes, file: str, progress: Report, stop: Stop) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise locked(file)
    records = _records_in_use(data, file)
    try:
        return _sheets(records, file, progress, stop, styled=True)
    except _COMPLAINTS:
        sheets = _sheets(records, file, progress, stop, styled=False)
    for sheet in sheets:
        sheet.remarks.append(f"{STYLES_LOST} A merged value counts for its first cell alone.")
    return sheets


def _records_in_use(data: bytes, file: str) -> bytes:
    # Some reporting systems list the workbook's sectors twice. Excel opens such a file, and its cells are whole.
    container = CompDoc(data, logfile=io.StringIO(), ignore_workbook_corruption=True)
    streams = map(container.locate_named_stream, ("Workbook", "Book"))
    memory, start, size = next(stream for stream in streams if stream[0])
    records = bytearray(memory[start : start + size])
    at = cells = 0
    while at + _RECORD.size <= len(records):
        kind, length = _RECORD.unpack_from(records, at)
        if kind in _ONE_CELL:
            cells += 1
        elif kind == _MANY_NUMBERS:
            cells += length // 6 - 1
        elif kind in _UNUSED:
            _RECORD.pack_into(records, at, _UNKNOWN, length)
        elif kind == _PASSWORD:
            raise locked(file)
        at += _RECORD.size + length
    refuse_filled(cells, file)
    return bytes(records)


def _sheets(records: bytes, file: str, progress: Report, stop: Stop, styled: bool) -> list[Sheet]:
    book = xlrd.open_workbook_xls(
        file_contents=records, formatting_info=styled, ragged_rows=True, on_demand=True, logfile=io.StringIO()
    )
    formats = {key: entry.format_str for key, entry in book.format_map.items() if entry.format_str}
    codes = {xf.xf_index: (BUILT_IN | formats).get(xf.format_key, "") for xf in book.xf_list}

    def value(cell: Any) -> object:
        code = codes.get(cell.xf_index, "d" if cell.ctype == xlrd.XL_CELL_DATE else "")
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            shower = number_shower(code, bool(book.datemode))
            return shower(cell.value) if shower else cell.value
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#N/A")
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        return cell.value.join(text_affixes(code) or ("", "")) if cell.value else ""

    pace, sheets = Pace(book.nsheets, progress, stop), []
    for number in range(book.nsheets):
        source = book.sheet_by_index(number)
        sheet = Sheet(file, source.name, hidden=bool(source.visibility))
        for line, row in enumerate(source.get_rows(), start=1):
            sheet.add(line, map(value, row))
            if line % 1000 == 0:
                pace.advance(0, sheet.title)
        merges = [Merge(top + 1, left, end, after - 1) for top, end, left, after in source.merged_cells]
        spread_merged(sheet, merges)
        sheets.append(sheet)
        book.unload_sheet(number)
        pace.advance(1, sheet.title)
    return sheets
