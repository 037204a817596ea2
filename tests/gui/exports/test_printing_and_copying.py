import shutil
import subprocess
from decimal import Decimal
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QApplication

from ccq_desktop.gui.exports import printing
from ccq_desktop.gui.results.table_view import TableView
from ccq_desktop.model.problems import InputError
from ccq_desktop.model.result import never
from ccq_desktop.model.settings import Settings
from ccq_desktop.reports.explain import explain_student
from ccq_desktop.reports.pages import letter_sections
from ccq_desktop.reports.table import ReportTable
from ccq_desktop.runs.allocate import allocate
from tests.support.cohorts import awkward_cohort, cohort

needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="Poppler is not installed")


def pages_of(path):
    text = subprocess.run(["pdftotext", "-raw", path, "-"], capture_output=True, check=True).stdout.decode()
    return [" ".join(page.split()) for page in text.split("\f")[:-1]]


def letters(run, path):
    path.write_bytes(printing.pdf("Letters", letter_sections(run), {}, lambda _: None, never, letters=True))
    return pages_of(path)


def with_choices(count):
    """Two students, of whom the first is refused by all but the last of `count` courses."""
    names = [f"C{n}" for n in range(count)]
    courses = dict.fromkeys(names, (0, 5)) | {names[-1]: (5, 1)}
    return allocate(cohort({"Ann": " ".join(names), "Bo": names[-1]}, courses), Settings())


@needs_poppler
@pytest.mark.parametrize("make", [lambda: allocate(awkward_cohort(), Settings()), lambda: with_choices(18)])
def test_each_student_has_one_page_with_their_whole_explanation(qapp, tmp_path, make):
    run = make()
    pages = letters(run, tmp_path / "a.pdf")
    assert len(pages) == len(run.instance.students)
    for student, page in enumerate(pages):
        title, paragraphs = explain_student(run, student)
        for text in (title, *paragraphs):
            assert "".join(text.replace("\a", "\ufffd").split()) in page.replace(" ", "")


@needs_poppler
def test_a_letter_too_long_for_a_page_goes_on_under_the_same_name(qapp, tmp_path):
    first, *more, last = letters(with_choices(60), tmp_path / "a.pdf")
    assert (first[:3], last[:2]) == ("Ann", "Bo")
    assert {page[-16:] for page in more} == {"(Ann, continued)"}


@needs_poppler
def test_printing_heeds_the_range_the_order_and_the_copies(qapp, tmp_path):
    def printed(first=0, last=0, order=QPrinter.PageOrder.FirstPageFirst, copies=1, collate=True):
        printer = QPrinter()
        printer.setOutputFileName(str(tmp_path / "a.pdf"))
        printer.setPrintRange(QPrinter.PrintRange.PageRange if first else QPrinter.PrintRange.AllPages)
        printer.setFromTo(first, last)
        printer.setPageOrder(order)
        printer.setCopyCount(copies)
        printer.setCollateCopies(collate)
        printing.print_on(printer, "T", (f"<p>{n}</p>" for n in range(1, 13)), lambda _: None, never)
        pages = pages_of(tmp_path / "a.pdf")
        assert all(page == "{0} T, page {0}".format(page.split()[0]) for page in pages)
        return [int(page.split()[0]) for page in pages]

    with pytest.raises(InputError, match="only 12 pages"):
        printed(13, 20)
    assert not (tmp_path / "a.pdf").exists()
    assert printed() == list(range(1, 13))
    assert printed(3, 3) == [3]
    assert printed(11, 99, QPrinter.PageOrder.LastPageFirst) == [12, 11]
    assert printed(1, 2, copies=2) == [1, 2, 1, 2]
    assert printed(1, 2, copies=2, collate=False) == [1, 1, 2, 2]


@pytest.mark.parametrize(("locale", "mark"), [("en_GB", "."), ("de_DE", ","), ("fr_FR", ",")])
def test_copied_numbers_are_ungrouped_with_the_users_mark_and_text_is_marked(qtbot, locale, mark):
    view, before = TableView("Test"), QLocale()
    qtbot.addWidget(view)
    view.set_table(ReportTable("", list("abcdef"), [(1800, 1.25, Decimal("12345.5"), None, "1.250", "=<b>")]))
    QLocale.setDefault(QLocale(locale))
    try:
        view.copy()
    finally:
        QLocale.setDefault(before)
    clipboard = QApplication.clipboard()
    text, html = clipboard.text(), clipboard.mimeData().html()
    assert text.splitlines()[1].split("\t") == ["1800", f"1{mark}250", f"12345{mark}50", "", "1.250", "=<b>"]
    assert f"<td>1800</td><td>1{mark}250</td>" in html
    assert '@">=&lt;b&gt;</td>' in html


def test_windows_with_no_printer_says_so(qapp, monkeypatch):
    monkeypatch.setattr(printing, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(QPrinter, "outputFormat", lambda _: QPrinter.OutputFormat.PdfFormat)
    with pytest.raises(InputError, match="no printer"):
        printing.print_out(None, "Rosters", [])
