"""Any supported file as sheets. The format is told from the content, since extensions often lie."""

import re
from pathlib import Path

from ccq_desktop.files.formats.delimited import read_delimited
from ccq_desktop.files.formats.ods import read_ods
from ccq_desktop.files.formats.research import PREFLIB, read_research
from ccq_desktop.files.formats.text import decode
from ccq_desktop.files.formats.workbooks import open_zip, refuse_size
from ccq_desktop.files.formats.xlsx import read_xlsx
from ccq_desktop.files.paths import UNREACHABLE, is_folder, is_unreachable
from ccq_desktop.files.sheet import Sheet
from ccq_desktop.files.size import MOST_PLAIN_BYTES, MOST_ROWS
from ccq_desktop.model.limits import SPLIT_IT, refuse_count
from ccq_desktop.model.problems import InputError, refusal
from ccq_desktop.model.result import Progress, Report, Stop, StoppedError, ignore, never

WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
EXTENSIONS = (*WORKBOOKS, ".csv", ".tsv", ".txt", *PREFLIB)

_SAVE_AGAIN = "Open it in Excel or LibreOffice, and save it again as .xlsx."


def read_bytes(path: Path) -> bytes:
    try:
        if (size := path.stat().st_size) > MOST_PLAIN_BYTES:
            with path.open("rb") as file:
                refuse_size(size, path.name, None if file.read(2) == b"PK" else MOST_PLAIN_BYTES)
        return path.read_bytes()
    except OSError as error:
        if is_unreachable(error):
            raise refusal(
                f"This cannot be opened. {UNREACHABLE}", "Reconnect it, and try again.", str(path)
            ) from None
        if isinstance(error, FileNotFoundError):
            raise refusal("There is no such file.", "Check its name and folder.", str(path)) from None
        cause = "It is a folder" if is_folder(path) else error.strerror
        remedy = "Choose a file that you may read, and close it in any program that has it locked."
        raise refusal(f"This cannot be opened. {cause}.", remedy, str(path)) from None


def read_sheets(
    path: Path, encoding: str | None = None, progress: Report = ignore, stop: Stop = never
) -> list[Sheet]:
    """The sheets that hold anything. Raises `InputError`, or `StoppedError` when asked to stop."""
    progress(Progress(f"Reading {path.name}"))
    try:
        return _read_sheets(path, encoding, progress, stop)
    except MemoryError:
        pass  # the error holds on to all that was read
    raise refusal("This file is too large for this computer's memory.", SPLIT_IT, path.name)


def _read_sheets(path: Path, encoding: str | None, progress: Report, stop: Stop) -> list[Sheet]:
    data, file = read_bytes(path), path.name
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        sheets = _read_workbook(data, file, progress, stop)
    elif data.startswith(b"%PDF") or re.match(rb"\W{0,9}<(\?xml|!doctype|html|table)", data, re.IGNORECASE):
        raise refusal("This is a PDF, a web page or XML, and not a spreadsheet.", _SAVE_AGAIN, file)
    else:
        refuse_count(max(data.count(b"\n"), data.count(b"\r") // 2), MOST_ROWS, "lines", file)
        text, remark = decode(data, file, encoding)
        del data
        sheets = read_text(text, remark, file, stop)
        if path.suffix.lower() in WORKBOOKS and all(len(row) < 2 for s in sheets for row in s.rows):
            raise refusal("This is not a workbook, though it is named like one.", _SAVE_AGAIN, file)
    if not any(sheet.rows for sheet in sheets):
        raise refusal("This file is empty.", "Choose the file that holds the data.", file)
    return [sheet for sheet in sheets if sheet.rows]


def read_text(text: str, remark: str, file: str, stop: Stop = never) -> list[Sheet]:
    sheets = read_research(text, file) or [read_delimited(text, file, stop)]
    sheets[0].remarks += filter(None, [remark])
    return sheets


def _read_workbook(data: bytes, file: str, progress: Report, stop: Stop) -> list[Sheet]:
    try:
        if not data.startswith(b"PK"):
            from ccq_desktop.files.formats.xls import read_xls

            return read_xls(data, file, progress, stop)
        with open_zip(data, file) as archive:
            reader = read_ods if "META-INF/manifest.xml" in archive.namelist() else read_xlsx
            return reader(archive, file, progress, stop)
    except (InputError, StoppedError, MemoryError):
        raise
    except Exception as error:
        raise refusal("This file is damaged, or is not a workbook.", _SAVE_AGAIN, file) from error
