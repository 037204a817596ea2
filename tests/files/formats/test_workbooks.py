"""A workbook reads as a spreadsheet shows it, whatever is wrong with the parts that hold no data."""

import datetime
import re
import struct
import zipfile

import pytest
import xlsxwriter

from ccq_desktop.files.formats.read import read_sheets
from ccq_desktop.files.sheet import Fault
from ccq_desktop.model.problems import InputError
from ccq_desktop.model.result import StoppedError
from tests.support.files import COURSES, STUDENTS, choices_of, convert, needs_libreoffice, write_book

ROWS = [["ID", "Score", "Choice 1"], ["S1", "70", "BIO"], ["S2", "60.5", "ART"]]
SHEET, BOOK, STYLES = "xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/styles.xml"

# A stored value, its format, and what is read.
FORMATTED = [
    (7, "000", "007"), (7, '"S"00000', "S00007"), (1234567, '"S"00000', "S1234567"), (7, r"\S\-000", "S-007"),
    (101, '"CS "0', "CS 101"), (7, '"S"General', "S7"), (260007, "00\\-0000", "26-0007"),
    (12345678, "000-00-0000", "012-34-5678"), (7, '000"/26"', "007/26"), (7, "[Blue]0000;[Red]-0000", "0007"),
    (7, "[$-409]0000", "0007"), (7, "0000_)", "0007"), (7, '[<100]"A"000;"B"000', "A007"),
    (700, '[<100]"A"000;"B"000', "B700"), ("12", '"S"@', "S12"), ("12", "@", "12"),
    (1200, "#,##0", "1200"), (1200, "# ##0", "1200"), (60.456, "0.0", "60.456"), (7, "00.00", "7"),
    (7.5, "000", "7.5"), (0.7, "0%", "0.7"), (30, '0" seats"', "30"), (500, '"£"0', "500"),
    (500, '"CHF "0', "500"), (500, "[$€-407] 0", "500"), (500, '_("$"* #,##0_);_(@_)', "500"),
    (10, '0"/10"', "10"),
    (7, "0.00E+00", "7"), (7, "# ??/??", "7"), (-7, "000", "-7"), (46082, "d-mmm", "2026-03-01"),
    (46082.5, "yyyy-mm-dd hh:mm", "2026-03-01 12:00:00"), (0.25, "h:mm", "06:00:00"),
    (1.5, "[h]:mm", "1 day, 12:00:00"),
]  # fmt: skip


def rows_of(path):
    return read_sheets(path)[0].rows


def as_excel_saves(path, fill=lambda book, sheet: None):
    """With shared texts, which openpyxl does not write."""
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Students")
        for at, row in enumerate([ROWS[0], ["S1", 70, "BIO"], ["S2", 60.5, "ART"]]):
            sheet.write_row(at, 0, row)
        fill(book, sheet)
    return path


def patched(path, *changes):
    """Each change is a part, a pattern and its replacement. A part of None is every part."""
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode("latin-1") for name in archive.namelist()}
    for part, pattern, replacement in changes:
        before = dict(parts)
        for name in [part] if part else list(parts):
            parts[name] = re.sub(pattern, replacement, parts.get(name, ""), flags=re.DOTALL)
        assert parts != before
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text.encode("latin-1"))
    return path


def merged(*ranges):
    def merge(book):
        for cells in ranges:
            book.worksheets[0].merge_cells(cells)

    return merge


MERGED = [["Courses, autumn"], ["Course", "Seats", None, "Room"], [None, "Capacity", "Limit"], ["Science"],
          ["BIO", 20, 30, "Lab"], ["CHE", 10], ["ART", 15, None, "Studio"], ["MUS", 5, 6, "Hall"]]  # fmt: skip
RANGES = ("A1:D1", "A2:A3", "B2:C2", "D2:D3", "A4:D4", "C5:C6", "D5:D6", "B7:C7", "A8:A9", "B8:B9")
SPREAD = [["Courses, autumn"], ["Course", "Seats", "", "Room"], ["", "Capacity", "Limit"], ["Science"],
          ["BIO", "20", "30", "Lab"], ["CHE", "10", "30", "Lab"], ["ART", "15", "15", "Studio"],
          ["MUS", "5", "6", "Hall"]]  # fmt: skip


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    def dress(book):
        merged(*RANGES)(book)
        for row, (_, code, _) in enumerate(FORMATTED, start=1):
            book["Formats"].cell(row, 1).number_format = code
        book["Far"]["A1"].number_format = "yyyy-mm-dd"
        book["Far"].sheet_state = "hidden"
        book["Far"].print_title_rows = "1:1"

    sheets = {"Merged": MERGED, "Formats": [[value] for value, _, _ in FORMATTED]}
    far = [[20261234, "two  spaces\nand a line"], [], [None, None, "x" * 5000]]
    return write_book(tmp_path_factory.mktemp("books") / "a.xlsx", dress, **sheets, Far=far)


@pytest.fixture(scope="module")
def xls(original):
    return convert([original], "xls", original.parent / "xls")[0]


@pytest.fixture(
    scope="module",
    params=["xlsx", *(pytest.param(kind, marks=needs_libreoffice) for kind in ("xls", "ods"))],
)
def sheets(request, original):
    if request.param == "xls":
        return read_sheets(request.getfixturevalue("xls"))
    is_original = request.param == "xlsx"
    return read_sheets(original if is_original else convert([original], "ods", original.parent / "ods")[0])


def test_a_code_is_what_is_shown_and_an_amount_what_is_stored(sheets):
    read = [(value, code, row[0]) for (value, code, _), row in zip(FORMATTED, sheets[1].rows, strict=True)]
    assert read == FORMATTED
    assert sheets[1].faults == {(len(FORMATTED) - n, 0): Fault.DATE for n in range(1, 5)}


def test_a_label_that_is_not_quoted_makes_no_date(tmp_path):
    def fill(book, sheet):
        sheet.write("A2", 1, book.add_format({"num_format": "S0000"}))

    assert rows_of(as_excel_saves(tmp_path / "a.xlsx", fill))[1][0] == "S0001"


def test_merged_data_holds_for_each_cell_and_headers_stay_as_they_are(sheets):
    assert sheets[0].rows == SPREAD
    assert sheets[0].remarks[0].endswith("C5:C6, D5:D6, B7:C7.")


def test_places_hidden_sheets_and_a_date_out_of_range(sheets):
    assert [sheet.hidden for sheet in sheets] == [False, False, True]
    assert (sheets[2].rows[0][1:], sheets[2].lines) == (["two  spaces\nand a line"], [1, 3])
    assert sheets[2].file.endswith(".ods") or sheets[2].rows[0][0] == "20261234"  # an .ods stores the date


@pytest.mark.parametrize(
    ("rows", "ranges"),
    [
        ([["ID", "Course", "Rank"], ["007", "BIO", 1], [None, "ART", 2], ["008", "ART", 1]], ["A2:A3"]),
        ([["Term", "Autumn"], ["ID", "Choices"], [None, "1st", "2nd"], ["007", "BIO", "ART"], ["008", "ART"]],
         ["A2:A3", "B2:C2"]),
        ([["ID", "Choice 1", "Choice 2"], [], ["007", "BIO", "ART"], [], ["008", "ART"]],
         ["A1:A2", "B1:B2", "A3:A4", "B3:B4", "B5:C5"]),
    ],
)  # fmt: skip
def test_merged_layouts_give_the_clean_cohort(tmp_path, rows, ranges):
    path = write_book(tmp_path / "a.xlsx", merged(*ranges), Form=rows, Courses=COURSES)
    assert choices_of(path) == {"007": ["BIO", "ART"], "008": ["ART"]}


STRICT = [
    (None, "http://schemas.openxmlformats.org/spreadsheetml/2006", "http://purl.oclc.org/ooxml/spreadsheetml"),
    (None, "http://schemas.openxmlformats.org/officeDocument/2006", "http://purl.oclc.org/ooxml/officeDocument"),
]  # fmt: skip
ODD = {
    "strict": STRICT,
    "prefixed tags": [(SHEET, r"<(/?)(?=[a-z])", r"<\1x:"), (SHEET, "xmlns=", "xmlns:x=")],
    "no addresses": [(SHEET, r' r="\w+"', "")],
    "a wrong size": [(SHEET, 'ref="A1:C3"', 'ref="A1"')],
    "indented": [(SHEET, "><(?=[^/])", ">\n  <")],
    "empty fill": [(STYLES, "<fill>.*?</fill>", "<fill/>")],
    "odd font": [(STYLES, '<family val="2"/>', '<family val="34"/><colour rgb="red"/>')],
    "a style that is not there": [(SHEET, '<c r="B2"', '<c s="99" r="B2"')],
    "broken name": [(BOOK, "</sheets>", '</sheets><definedNames><definedName name="_xlnm.Print_Titles" '
                     'localSheetId="7">#REF!</definedName></definedNames>')],
    "broken formula": [(SHEET, "<v>70", '<f t="shared" si="4" ref="B2">SUM("(]</f><v>70')],
    "broken properties": [("docProps/core.xml", ".+", "<no"), ("docProps/custom.xml", "^", "<p>&")],
    "broken theme": [("xl/theme/theme1.xml", ".+", "")],
    "odd view": [(SHEET, "<sheetView ", '<sheetView zoomScale="big" view="odd" ')],
    "absolute links": [("xl/_rels/workbook.xml.rels", 'Target="', 'Target="/XL/')],
    "runs and phonetics": [("xl/sharedStrings.xml", "<t>BIO</t>",
                            "<r><t>B</t></r><r><rPr/><t>IO</t></r><rPh><t>bio</t></rPh>")],
}  # fmt: skip


@pytest.mark.parametrize("name", ODD)
def test_an_odd_workbook_reads_like_any_other(tmp_path, name):
    (sheet,) = read_sheets(patched(as_excel_saves(tmp_path / "a.xlsx"), *ODD[name]))
    assert (sheet.rows, sheet.faults, sheet.remarks) == (ROWS, {}, [])


def test_styles_that_cannot_be_read_are_remarked(tmp_path):
    (sheet,) = read_sheets(patched(as_excel_saves(tmp_path / "a.xlsx"), (STYLES, "</fonts>", "")))
    assert sheet.rows == ROWS
    assert "number formats cannot be read" in sheet.remarks[0]


@pytest.mark.parametrize(
    "change",
    [(SHEET, '<row r="3".*', ""), ("xl/sharedStrings.xml", "<si><t>ART</t></si>", ""),
     (SHEET, "<worksheet", '<!DOCTYPE w [<!ENTITY a "b">]><worksheet')],
)  # fmt: skip
def test_damage_to_the_data_is_never_passed_over(tmp_path, change):
    with pytest.raises(InputError, match="damaged"):
        read_sheets(patched(as_excel_saves(tmp_path / "a.xlsx"), change))


def test_dates_of_a_strict_and_of_a_mac_workbook(tmp_path):
    strict = patched(as_excel_saves(tmp_path / "a.xlsx"), *STRICT, (SHEET, "><v>70", ' t="d"><v>2026-03-01'))
    assert (rows_of(strict)[1][1], read_sheets(strict)[0].faults) == ("2026-03-01", {(1, 1): Fault.DATE})
    with xlsxwriter.Workbook(tmp_path / "b.xlsx", {"date_1904": True}) as book:
        book.add_worksheet().write(0, 0, datetime.date(2026, 3, 1), book.add_format({"num_format": 14}))
    assert rows_of(tmp_path / "b.xlsx") == [["2026-03-01"]]


@pytest.mark.parametrize(
    ("stored", "read"), [((0, 0), ["=?", "=?"]), ((0, 61), ["0", "61"]), (("#N/A", "ok"), ["#N/A", "ok"])]
)
def test_formulas_that_were_never_calculated_are_not_read_as_zero(tmp_path, stored, read):
    def fill(book, sheet):
        for row, value in enumerate(stored, start=1):
            sheet.write_formula(row, 1, "=Z1+1", None, value)

    (sheet,) = read_sheets(as_excel_saves(tmp_path / "a.xlsx", fill))
    assert [row[1] for row in sheet.rows[1:]] == read
    assert len(sheet.faults) == read.count("=?")


def test_a_stray_cell_in_the_far_corner_and_a_chart_sheet_do_no_harm(tmp_path):
    def fill(book, sheet):
        sheet.write("XFD1048576", "x")
        chart = book.add_chart({"type": "bar"})
        chart.add_series({"values": "=Students!$B$2:$B$3"})
        book.add_chartsheet().set_chart(chart)

    (sheet,) = read_sheets(as_excel_saves(tmp_path / "a.xlsx", fill))
    assert (sheet.rows[:3], sheet.place(3, len(sheet.rows[3]) - 1)) == (ROWS, "a.xlsx, Students!XFD1048576")


def test_a_long_sheet_is_whole_reports_progress_and_can_be_stopped(tmp_path):
    rows = [[f"Zoë {n}", str(n)] for n in range(3000)]
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(rows):
            sheet.write_row(at, 0, row)
    told = []
    assert read_sheets(tmp_path / "a.xlsx", progress=told.append)[0].rows == rows
    assert len(told) > 3
    with pytest.raises(StoppedError):
        read_sheets(tmp_path / "a.xlsx", stop=lambda: True)


def test_formatted_ids_join_with_typed_ones(tmp_path):
    def dress(book):
        for (cell,) in book["Students"]["A2:A3"]:
            cell.number_format = '"S"000'

    students = [STUDENTS[0], [7, "Ann", 1, "BIO"], [8, "Bo", 2, "BIO"]]
    path = write_book(
        tmp_path / "a.xlsx", dress, Students=students, Courses=COURSES, Rankings=[["BIO"], ["S008"]]
    )
    assert choices_of(path) == {"S007": ["BIO"], "S008": ["BIO"]}


def record_at(data, kind):
    """Where the first record of a type is, in a file whose workbook lies in one piece."""
    at = data.index(b"\x09\x08\x10\x00\x00\x06")
    while struct.unpack_from("<H", data, at)[0] != kind:
        at += 4 + struct.unpack_from("<H", data, at + 2)[0]
    return at


def sectors_listed_twice(data):
    root, book = (data.rindex(name.encode("utf-16-le")) for name in ("Root Entry", "Workbook"))
    data[root + 116 : root + 124] = data[book + 116 : book + 124]


def broken_name(data):
    data[record_at(data, 0x0018) + 4 + 16] = 0x03  # a sum, with nothing to add


@needs_libreoffice
@pytest.mark.parametrize("damage", [sectors_listed_twice, broken_name])
def test_an_xls_that_xlrd_alone_refuses(xls, tmp_path, damage):
    import xlrd

    data = bytearray(xls.read_bytes())
    damage(data)
    (tmp_path / "a.xls").write_bytes(data)
    with pytest.raises((AssertionError, xlrd.compdoc.CompDocError)):
        xlrd.open_workbook(file_contents=bytes(data), formatting_info=True)
    assert [s.rows for s in read_sheets(tmp_path / "a.xls")] == [s.rows for s in read_sheets(xls)]
