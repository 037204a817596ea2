"""OpenDocument's .ods. Only its content is opened, where each cell has its value and the text that it showed."""

import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any
from xml.etree.ElementTree import Element, XMLPullParser

from ccq_desktop.files.formats.merged import Merge, spread_merged
from ccq_desktop.files.formats.number_formats import shows_a_code
from ccq_desktop.files.formats.workbooks import Pace, chunks, locked
from ccq_desktop.files.sheet import Fault, Sheet
from ccq_desktop.files.size import WORTH_COUNTING, refuse_filled
from ccq_desktop.model.result import Report, Stop

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text", "style")
)
_SHEET, _ROW, _CELL = (_TABLE + name for name in ("table", "table-row", "table-cell"))
_CELLS = (_CELL, _TABLE + "covered-table-cell")
_KIND, _NUMBER, _PARAGRAPH = _OFFICE + "value-type", _OFFICE + "value", _TEXT + "p"
_REPEATS, _DOWN, _ACROSS = (
    f"{_TABLE}number-{name}" for name in ("columns-repeated", "rows-spanned", "columns-spanned")
)
_SPACES = {_TEXT + "s": " ", _TEXT + "tab": "\t", _TEXT + "line-break": "\n"}
_DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")
_WIDEST = 16_384  # columns


def read_ods(archive: zipfile.ZipFile, file: str, progress: Report, stop: Stop) -> list[Sheet]:
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise locked(file)
    member = archive.getinfo("content.xml")
    counts = _filled_cells(archive, member) if member.file_size > WORTH_COUNTING else []
    refuse_filled(sum(counts), file)
    pace, sheets, hidden = Pace(member.file_size, progress, stop), [Sheet(file)], set()

    def events() -> Iterator[Any]:
        parser: Any = XMLPullParser(("start", "end"))
        for chunk in chunks(archive, member):
            pace.advance(len(chunk), sheets[-1].title)
            parser.feed(chunk)
            yield from parser.read_events()
        parser.close()
        yield from parser.read_events()

    merges: list[Merge] = []
    line = depth = 0  # a table within a table is part of a drawing
    for event, element in events():
        if element.tag == _SHEET:
            depth += 1 if event == "start" else -1
            if (event, depth) == ("start", 1):
                is_hidden = element.get(_TABLE + "style-name") in hidden
                sheets.append(Sheet(file, element.get(_TABLE + "name", ""), hidden=is_hidden))
                sheets[-1].expected_cells = counts.pop(0) if counts else 0
                merges, line = [], 0
            elif depth == 0:
                spread_merged(sheets[-1], merges)
        elif event == "start":
            continue
        elif element.tag == _ROW and depth == 1:
            repeats = int(element.get(_TABLE + "number-rows-repeated", 1))
            values = _values(element, line + 1, merges)
            for again in range(repeats) if values else ():
                sheets[-1].add(line + 1 + again, values)
            line += repeats
            element.clear()
        elif element.tag == _STYLE + "style" and any(e.get(_TABLE + "display") == "false" for e in element):
            hidden.add(element.get(_STYLE + "name"))
    return [sheet for sheet in sheets if sheet.name]  # one with no name caches a link


def _filled_cells(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> list[int]:
    """Of each sheet, roughly."""
    counts = [0]
    for chunk in chunks(archive, member):
        first, *others = (part.count(b"office:value-type=") for part in chunk.split(b"</table:table>"))
        counts[-1] += first
        counts += others
    return counts


def _values(row: Element, line: int, merges: list[Merge]) -> list[object]:
    values: list[object] = []
    column = 0
    for cell in (cell for cell in row if cell.tag in _CELLS):
        repeats, value = int(cell.get(_REPEATS, 1)), _value(cell)
        if value != "":
            if column + repeats > _WIDEST:
                raise ValueError("a row is wider than a spreadsheet")
            values += [None] * (column - len(values)) + [value] * repeats
            if (down := cell.get(_DOWN, "1"), across := cell.get(_ACROSS, "1")) != ("1", "1"):
                merges.append(Merge(line, column, line + int(down) - 1, column + int(across) - 1))
        column += repeats
    return values


def _value(cell: Element) -> object:
    kind, paragraphs = cell.get(_KIND), cell.findall(_PARAGRAPH)
    shown = "\n".join(map(_text, paragraphs)).strip()
    if kind in (None, "string"):  # an error, too, is its text
        if kind is None and not paragraphs and cell.get(_TABLE + "formula"):
            return Fault.NO_VALUE
        return shown or cell.get(_OFFICE + "string-value", "").strip()
    if kind == "boolean":
        return cell.get(_OFFICE + "boolean-value") == "true"
    with suppress(ValueError, OverflowError):
        if kind == "date":
            return datetime.fromisoformat(cell.get(_OFFICE + "date-value", "")).replace(tzinfo=None)
        if kind == "time" and (parts := _DURATION.fullmatch(cell.get(_OFFICE + "time-value", ""))):
            span = timedelta(hours=int(parts[1]), minutes=int(parts[2]), seconds=float(parts[3]))
            return span if span.days else (datetime.min + span).time()
        stored = cell.get(_NUMBER, "")
        number = float(stored)
        is_error = number == 0 and re.fullmatch(r"#[A-Z].*|Err:\d+", shown)
        return (
            shown
            if is_error or (kind == "float" and shown != stored and shows_a_code(shown, number))
            else number
        )
    return shown


def _text(element: Element) -> str:
    if element.tag == _PARAGRAPH and not len(element):
        return element.text or ""
    if element.tag in _SPACES:
        return _SPACES[element.tag] * min(int(element.get(_TEXT + "c", 1)), 1000)
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
