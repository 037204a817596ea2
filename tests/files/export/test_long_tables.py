"""A long table is written in another way than a short one, and must come out the same."""

import io
from decimal import Decimal

import openpyxl
import pytest
from openpyxl.styles import Alignment

from ccq_desktop.files.export.excel import Book, put
from ccq_desktop.files.formats.read import read_sheets
from ccq_desktop.model.problems import InputError
from ccq_desktop.model.result import StoppedError
from ccq_desktop.reports.table import ReportTable
from tests.support.cohorts import AWKWARD
from tests.support.files import convert, needs_libreoffice

TEXTS = [
    *AWKWARD,
    "#N/A",
    "'quoted",
    "two\nlines",
    "a\rb",
    "_x0007_",
    "]]> &amp;",
    "Zoë 李 🎓",
    "\ufffe",
    "1",
    "TRUE",
]
NUMBERS = [1, 1.0, Decimal(1), Decimal("1.5"), Decimal("1.500"), Decimal("1E+3"), 1234, -7, 0, 1e-9, 2**70, None,
           float("inf")]  # fmt: skip
TABLE = ReportTable(
    "Long",
    ("Text", "Number", "Gap", "Sentence"),
    [
        (TEXTS[n % len(TEXTS)], NUMBERS[n % len(NUMBERS)], " x " * (n % 2), "word " * (n % 50))
        for n in range(520)
    ],
)


def written(table=TABLE):
    book = Book()
    book.table(table, heading="A heading")
    return book.data()


def test_both_ways_give_the_same_sheet(monkeypatch):
    def seen(data):
        sheet = openpyxl.load_workbook(io.BytesIO(data))["Long"]
        cells = [
            (
                c.value,
                c.data_type,
                c.number_format,
                c.quotePrefix,
                c.alignment.horizontal,
                c.alignment.wrap_text,
            )
            for row in sheet
            for c in row
        ]
        heights = [sheet.row_dimensions[row].height for row in range(1, sheet.max_row + 1)]
        declared = openpyxl.load_workbook(io.BytesIO(data), read_only=True)["Long"].calculate_dimension()
        return *cells, heights, declared, sheet.auto_filter.ref, sheet.freeze_panes, sheet.print_title_rows

    quick = written()
    monkeypatch.setattr("ccq_desktop.files.export.excel._LONG", 1000)
    assert seen(quick) == seen(written())


@pytest.mark.parametrize("through", ["", pytest.param("ods", marks=needs_libreoffice)])
def test_text_reads_back_as_it_was(tmp_path, through):
    texts = [text for text in TEXTS if text.isprintable() or not through] * 10
    (path := tmp_path / "a.xlsx").write_bytes(
        written(ReportTable("Long", ["Text"], [[text] for text in texts]))
    )
    path = convert([path], through, tmp_path / "out")[0] if through else path
    assert [row[0] for row in read_sheets(path)[0].rows[2:]] == texts


def test_too_long_a_cell_and_stopping():
    with pytest.raises(InputError, match="over 32,767 characters"):
        written(ReportTable("Long", ["Text"], [["a"]] * 600 + [["b" * 40_000]]))
    book = Book(lambda: True)
    book.table(TABLE)
    with pytest.raises(StoppedError):
        book.data()


def test_a_long_table_can_still_be_changed():
    book = Book()
    sheet = book.table(TABLE)
    put(sheet, 2, 1, "changed")
    put(sheet, 600, 1, "under")
    sheet["B2"].alignment = Alignment(horizontal="left")
    sheet = openpyxl.load_workbook(io.BytesIO(book.data())).active
    assert [sheet[at].value for at in ("A2", "B2", "A3", "A600")] == ["changed", 1, TEXTS[1], "under"]
    assert sheet["B2"].alignment.horizontal == "left"
