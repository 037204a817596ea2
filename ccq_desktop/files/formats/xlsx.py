"""Excel's .xlsx, Strict or not. Only the list of sheets, the cells, their texts and their formats are opened."""

import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import datetime, time
from functools import cache
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

from ccq_desktop.files.formats.merged import Merge, spread_merged
from ccq_desktop.files.formats.number_formats import BUILT_IN, Shower, number_shower, text_affixes
from ccq_desktop.files.formats.workbooks import STYLES_LOST, Pace, chunks, local, occurrences
from ccq_desktop.files.sheet import Fault, Sheet
from ccq_desktop.files.size import WORTH_COUNTING, refuse_filled
from ccq_desktop.model.result import Report, Stop

_ESCAPE = re.compile(r"_x(00[01][0-9A-F]|005F|FFF[EF])_", re.IGNORECASE)  # for what XML cannot hold
_RANGE = re.compile(r"\$?([A-Z]{1,3})\$?(\d+):\$?([A-Z]{1,3})\$?(\d+)")
_FILLED = re.compile(rb"</v>(?<!<v></v>)|</is>")
_TRUE = ("1", "true")


def read_xlsx(archive: zipfile.ZipFile, file: str, progress: Report, stop: Stop) -> list[Sheet]:
    book = _Book(archive)
    size = sum(member.file_size for _, member in book.sheets)
    counts = [
        occurrences(archive, member, _FILLED) if size > WORTH_COUNTING else 0 for _, member in book.sheets
    ]
    refuse_filled(sum(counts), file)
    pace, sheets = Pace(size, progress, stop), []
    for (about, member), count in zip(book.sheets, counts, strict=True):
        sheet = Sheet(file, about.get("name", ""), hidden=about.get("state", "visible") != "visible")
        sheet.expected_cells = count
        sheet.remarks += [STYLES_LOST] * book.styles_lost
        _read_sheet(book, member, sheet, pace)
        sheets.append(sheet)
    return sheets


class _Book:
    """The parts that all sheets share."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self._members = {m.filename.replace("\\", "/").lstrip("/").lower(): m for m in archive.infolist()}
        name = "xl/workbook.xml"
        if name not in self._members:
            name = next(target for kind, target in self._links("").values() if kind == "officeDocument")
        links, tree = self._links(name), self._tree(name)
        parts = {kind: target for kind, target in links.values() if target in self._members}
        self.sheets: list[tuple[Element, zipfile.ZipInfo]] = []
        for about in tree.iterfind("{*}sheets/{*}sheet"):
            link = next((value for key, value in about.items() if local(key) == "id"), "")
            if link and links[link][0] == "worksheet":  # and not a chart or a macro
                self.sheets.append((about, self._members[links[link][1]]))
        self.awaits_calculation = any(e.get("fullCalcOnLoad") in _TRUE for e in tree.iterfind("{*}calcPr"))
        from_1904 = any(e.get("date1904") in _TRUE for e in tree.iterfind("{*}workbookPr"))
        self.styles_lost, codes = False, {}
        try:
            codes = _format_codes(self._tree(parts["styles"])) if "styles" in parts else {}
        except (ParseError, ValueError, zipfile.BadZipFile, zlib.error):
            self.styles_lost = True
        self.showers: dict[str | None, Shower] = {
            style: shower for style, code in codes.items() if (shower := number_shower(code, from_1904))
        }
        self.affixes = {style: affixes for style, code in codes.items() if (affixes := text_affixes(code))}
        self._texts: list[str] = []
        self._unread = self._shared_texts(parts.get("sharedStrings", "xl/sharedstrings.xml"))

    def shared_text(self, index: int) -> str:
        """They are read as they are needed, so that a huge file is refused before all of them are."""
        while index >= len(self._texts):
            self._texts.append(next(self._unread))
        return self._texts[index]

    def _shared_texts(self, name: str) -> Iterator[str]:
        for item in _Stream().children(chunks(self.archive, self._members[name]), "sst"):
            yield _text(item, item.tag.removesuffix("si") + "t")

    def _tree(self, name: str) -> Element:
        parser = XMLParser()
        for chunk in chunks(self.archive, self._members[name]):
            parser.feed(chunk)
        tree: Element = parser.close()
        return tree

    def _links(self, name: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that this one refers to, by ID."""
        folder, base = posixpath.split(name)
        links = {}
        for link in self._tree(posixpath.join(folder, "_rels", f"{base}.rels")):
            path = posixpath.join("/", folder, link.get("Target", "").replace("\\", "/"))
            target = posixpath.normpath(path).lstrip("/").lower()
            kind = link.get("Type", "").rpartition("/")[2]
            links[link.get("Id", "")] = kind, target
        return links


class _Stream:
    """Hands out the children of one element as the parser completes them, and keeps the rest of the tree."""

    def __init__(self) -> None:
        builder = TreeBuilder()
        self.top = builder.start("top", {})  # a hold on the tree while it grows
        self._parser = XMLParser(target=builder)

    def children(self, pieces: Iterable[bytes], name: str) -> Iterator[Element]:
        parent = None
        for piece in pieces:
            self._parser.feed(piece)
            parent = self.top.find(f".//{{*}}{name}") if parent is None else parent
            if parent is not None:
                yield from parent[:-1]  # the last may be unfinished
                del parent[:-1]
        self._parser.close()
        yield from self.top.iterfind(f".//{{*}}{name}/*")


def _read_sheet(book: _Book, member: zipfile.ZipInfo, sheet: Sheet, pace: Pace) -> None:
    def pieces() -> Iterator[bytes]:
        for chunk in chunks(book.archive, member):
            pace.advance(len(chunk), sheet.title)
            yield chunk

    stream, line = _Stream(), 0
    results: dict[tuple[int, int], str] = {}  # of formulas
    for row in stream.children(pieces(), "sheetData"):
        line = int(float(row.get("r") or line + 1))
        if len(row):
            sheet.add(line, _values(book, row, results, len(sheet.rows)))
    # A program that cannot calculate stores 0 for every formula, and leaves the rest to Excel.
    if book.awaits_calculation and set(results.values()) == {"0"}:
        for spot in results:
            sheet.put(*spot, "=?", Fault.NO_VALUE)
    merges = (_RANGE.fullmatch(e.get("ref", "")) for e in stream.top.iterfind("*/{*}mergeCells/*"))
    spread_merged(sheet, [Merge(int(m[2]), _column(m[1]), int(m[4]), _column(m[3])) for m in merges if m])


def _values(book: _Book, row: Element, results: dict[tuple[int, int], str], at: int) -> list[object]:
    cell_tag, value_tag, formula_tag, inline_tag, text_tag = _tags(row.tag)
    values: list[object] = []
    column = -1
    value: object
    for cell in row.findall(cell_tag):
        address = cell.get("r")
        column = _column(address.rstrip("0123456789")) if address else column + 1
        if not len(cell):
            continue
        kind = cell.get("t")
        if kind == "inlineStr" and (inline := cell.find(inline_tag)) is not None:
            value = inline.findtext(text_tag)
            if value is None or len(inline) > 1 or "_x" in value:
                value = _text(inline, text_tag)
        elif (stored := cell.findtext(value_tag)) and kind == "s":
            value = book.shared_text(int(stored))
        elif stored:
            value = _typed(stored, kind, book.showers.get(cell.get("s", "0")))
            if book.awaits_calculation and cell.find(formula_tag) is not None and stored.strip():
                results[at, column] = stored
        elif cell.find(formula_tag) is None or (stored == "" and kind in ("str", "s", "inlineStr")):
            continue  # empty, or a formula that gave ""
        else:
            value = Fault.NO_VALUE
        if book.affixes and value and kind in ("s", "inlineStr") and cell.get("s") in book.affixes:
            value = str(value).join(book.affixes[cell.get("s", "")])
        if column == len(values):
            values.append(value)
        else:
            values += [None] * (column + 1 - len(values))
            values[column] = value
    return values


def _typed(stored: str, kind: str | None, shower: Shower | None) -> object:
    if kind in (None, "n"):
        with suppress(ValueError):
            number = int(stored) if stored.isdigit() else float(stored)
            return shower(number) if shower else number
    elif kind == "b":
        return stored in _TRUE
    elif kind == "d":
        with suppress(ValueError):
            if ":" in stored[:4]:
                return time.fromisoformat(stored)
            return datetime.fromisoformat(stored).replace(tzinfo=None)
    return _unescaped(stored)  # a formula's text, or an error such as #N/A


def _text(item: Element, text_tag: str) -> str:
    """A plain text or its runs, without the phonetic guide that Japanese names carry."""
    if len(item) != 1 or (text := item.findtext(text_tag)) is None:
        text = "".join(t.text or "" for path in ("{*}t", "{*}r/{*}t") for t in item.iterfind(path))
    return _unescaped(text) if "_x" in text else text


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)


def _format_codes(styles: Element) -> dict[str, str]:
    """The number format of each style, by the style's number."""
    codes = {str(number): code for number, code in BUILT_IN.items()}
    codes |= {e.get("numFmtId", ""): e.get("formatCode", "") for e in styles.iterfind("{*}numFmts/*")}
    used = styles.iterfind("{*}cellXfs/{*}xf")
    return {str(style): codes.get(e.get("numFmtId", "0"), "") for style, e in enumerate(used)}


@cache
def _tags(row_tag: str) -> tuple[str, ...]:
    return tuple(row_tag.removesuffix("row") + name for name in ("c", "v", "f", "is", "t"))


@cache
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"{letters} is no column")
    return sum(26**power * (ord(c) - ord("A") + 1) for power, c in enumerate(reversed(letters.upper()))) - 1
