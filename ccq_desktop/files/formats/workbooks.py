"""Excel and OpenDocument workbooks. A damaged one makes a library raise anything, which the caller reports."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from typing import Any

from ccq_desktop.files.sheet import Fault, Sheet
from ccq_desktop.model.limits import MOST_BYTES, SPLIT_IT
from ccq_desktop.model.problems import InputError, refusal
from ccq_desktop.model.result import Progress, Report, Stop, StoppedError

_FORMULA = re.compile(rb"<(\w+:)?f[ >/]")
_EMPTY_RESULT = ("str", "s", "inlineStr")  # the types of a formula whose stored value is ""
_PADDED = re.compile(r"0{2,}")  # a number format that shows 7 as 007
_ESCAPE = re.compile(r"_x(00[01][0-9A-F]|FFF[EF])_")
# Calamine reads an error as empty and a padded number without its zeros. Both are in the shown text.
_ODS_SHOWN = re.compile(
    rb'office:value-type="(?:string" office:string-value="" calcext:value-type="error"'
    rb'|float" office:value="\d+"(?=[^>]*><text:p>0\d+<))'
)


def locked(file: str) -> InputError:
    return refusal("This file is protected by a password.", "Open it, and save a copy without one.", file)


def open_zip(data: bytes, file: str) -> zipfile.ZipFile:
    """Python stops unpacking a member at its declared size, so checking those is enough."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    refuse_size(sum(member.file_size for member in archive.infolist()), file)
    return archive


def refuse_size(size: int, file: str) -> None:
    if size > MOST_BYTES:
        raise refusal(
            f"This holds {size // 10**6:,} MB, and the most is {MOST_BYTES // 10**6} MB.", SPLIT_IT, file
        )


def read_xlsx(data: bytes, archive: zipfile.ZipFile, file: str, progress: Report, stop: Stop) -> list[Sheet]:
    import openpyxl

    parts = [name for name in archive.namelist() if name.endswith(".xml") and "worksheets/" in name]
    has_formulas = any(_FORMULA.search(archive.read(name)) for name in parts)
    styles = b"".join(archive.read(name) for name in archive.namelist() if name.endswith("styles.xml"))
    plain = not has_formulas and not re.search(rb'formatCode="0{2,}"', styles)
    with warnings.catch_warnings(action="ignore"):  # about features of the workbook that we do not read
        values, formulas = (
            openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=stored, keep_links=False)
            if stored or has_formulas
            else None
            for stored in (True, False)
        )
        assert values is not None
        sheets = []
        for number, source in enumerate(values.worksheets):
            declared = source.max_row or 0
            rows = (
                _cells(source, True)
                if plain
                else _closer_look(source, formulas and formulas.worksheets[number])
            )
            sheet = Sheet(file, source.title, hidden=source.sheet_state != "visible")
            for line, row in enumerate(rows, start=1):
                if row:
                    sheet.add(line, row)
                if line % 256 == 0:
                    if stop():
                        raise StoppedError
                    done = (number + line / max(line, declared)) / len(values.worksheets)
                    progress(Progress(f"Reading {sheet.title}", done))
            sheets.append(_unescaped(sheet))
    return sheets


def read_xls(data: bytes, file: str) -> list[Sheet]:
    """Through xlrd, because Calamine reads an error cell as empty."""
    import xlrd

    if "EncryptedPackage".encode("utf-16-le") in data:
        raise locked(file)
    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        raise locked(file) if "encrypted" in str(error) else error from None

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#N/A")
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return _padded(cell.value, style.format_str if style else "")
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    return [
        _filled(Sheet(file, s.name, hidden=bool(s.visibility)), (map(value, row) for row in s.get_rows()))
        for s in book.sheets()
    ]


def read_ods(archive: zipfile.ZipFile, file: str) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise locked(file)
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as shown:
        for name in ("mimetype", "META-INF/manifest.xml"):
            shown.writestr(name, archive.read(name))
        shown.writestr(
            "content.xml", _ODS_SHOWN.sub(b'office:value-type="string"', archive.read("content.xml"))
        )
    book = CalamineWorkbook.from_filelike(io.BytesIO(copy.getvalue()))
    return [
        _filled(
            Sheet(file, about.name, hidden=about.visible != SheetVisibleEnum.Visible),
            book.get_sheet_by_name(about.name).to_python(skip_empty_area=False),
        )
        for about in book.sheets_metadata
    ]


def _filled(sheet: Sheet, rows: Iterable[Iterable[object]]) -> Sheet:
    for line, row in enumerate(rows, start=1):
        sheet.add(line, row)
    return sheet


def _cells(source: Any, values_only: bool) -> Iterator[Any]:
    source.reset_dimensions()  # a wrong declared size would cut the sheet short
    yield from source.iter_rows(values_only=values_only)


def _closer_look(source: Any, formulas: Any) -> Iterator[list[object]]:
    """The values, with their zeros as shown, and a fault for each formula that has none."""
    written = _cells(formulas, False) if formulas is not None else None
    for row in _cells(source, False):
        yield [
            Fault.NO_VALUE
            if cell.value is None and twin.data_type == "f" and cell.data_type not in _EMPTY_RESULT
            else _padded(cell.value, cell.number_format or "")
            for cell, twin in zip(row, next(written) if written else row, strict=True)
        ]


def _padded(value: object, style: str) -> object:
    if isinstance(value, int | float) and 0 <= value < 10**15 and value % 1 == 0 and _PADDED.fullmatch(style):
        return f"{int(value):0{len(style)}}"
    return value


def _unescaped(sheet: Sheet) -> Sheet:
    """Control characters are stored as `_x0007_`, which openpyxl leaves as it is."""
    for row in sheet.rows:
        if "_x" in "".join(row):
            row[:] = (_ESCAPE.sub(lambda match: chr(int(match[1], 16)), cell).strip() for cell in row)
    return sheet
