import csv
import io

import openpyxl

from ccq_desktop.files.export.excel import tables_workbook
from ccq_desktop.files.export.text import csv_for_letters
from ccq_desktop.model.generators.example import example_project
from ccq_desktop.model.settings import Settings
from ccq_desktop.reports.explain import explain_student
from ccq_desktop.reports.mail_merge import mail_merge_table, safe_for_word
from ccq_desktop.reports.table import ReportTable
from ccq_desktop.runs.allocate import allocate
from tests.support.cohorts import AWKWARD, awkward_cohort
from tests.support.files import convert, needs_libreoffice


def as_word_reads(table):
    """A model of Word's guess from the first eight rows of the workbook, the header among them."""
    headers, *rows = openpyxl.load_workbook(io.BytesIO(tables_workbook([table]))).active.values
    assert all(isinstance(cell, str | None) for row in rows for cell in row)
    rows = [[cell or "" for cell in row] for row in rows]
    ends = [None if any(len(row[c]) > 255 for row in rows[:7]) else 255 for c in range(len(headers))]
    return [{h: cell[:end] for h, cell, end in zip(headers, row, ends, strict=True)} for row in rows]


def test_every_explanation_comes_through_whole_with_some_students_unplaced():
    run = allocate(example_project(), Settings(method="budget", budget="1010"))
    read = {row["Student ID"]: row["Explanation"] for row in as_word_reads(mail_merge_table(run))}
    assert run.check.unplaced
    assert max(map(len, read.values())) > 255
    assert read == {
        entry.id: " ".join(explain_student(run, s).paragraphs)
        for s, entry in enumerate(run.instance.students)
    }


def test_only_the_row_that_is_needed_moves():
    rows = [(n, "x" * (300 if n in (12, 15) else 255)) for n in range(20)]
    read = as_word_reads(safe_for_word(ReportTable("T", ("N", "Text"), rows)))
    assert [(int(row["N"]), row["Text"]) for row in read] == [rows[12], *rows[:12], *rows[13:]]


def test_more_long_columns_than_word_samples_rows_lose_nothing():
    headers = list("ABCDEFGHIJ")
    rows = [[h * (600 if n == 10 + c else 1) for c, h in enumerate(headers)] for n in range(25)]
    read = as_word_reads(safe_for_word(ReportTable("T", headers, rows)))
    joined = [["".join(text for name, text in row.items() if name[0] == h) for h in headers] for row in read]
    assert sorted(joined) == sorted(rows)


def test_the_csv_holds_what_a_letter_should_show():
    data = csv_for_letters(mail_merge_table(allocate(awkward_cohort(), Settings())), ";")
    _, *rows = csv.reader(io.StringIO(data.decode("utf-8-sig")), delimiter=";")
    assert [row[0].strip() for row in rows] == list(AWKWARD)
    assert not [cell for row in rows for cell in row if cell.startswith(("=", "+", "-", "@"))]


@needs_libreoffice
def test_a_spreadsheet_runs_nothing_in_the_csv(tmp_path):
    texts = ["=1+1", " =1+1", "+1+1", "-1+1", "@SUM(A1)"]
    (tmp_path / "a.csv").write_bytes(csv_for_letters(ReportTable("", ["Name"], [[text] for text in texts])))
    (opened,) = convert([tmp_path / "a.csv"], "xlsx", tmp_path / "out")
    cells = openpyxl.load_workbook(opened).active["A"][1:]
    assert [(cell.data_type, cell.value.split()[-1]) for cell in cells] == [
        ("s", text.strip()) for text in texts
    ]
