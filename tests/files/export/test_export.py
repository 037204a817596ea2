import csv
import io
from dataclasses import replace

import highspy
import openpyxl
import pytest
from hypothesis import given, settings

from ccq_desktop.files.export.inputs import template_workbook
from ccq_desktop.files.export.program import program_file
from ccq_desktop.files.export.text import csv_for_excel
from ccq_desktop.files.formats.read import read_sheets
from ccq_desktop.files.loading import load
from ccq_desktop.files.saving import save_run
from ccq_desktop.model.generators.example import example_project
from ccq_desktop.model.settings import Settings
from ccq_desktop.reports.mail_merge import mail_merge_table
from ccq_desktop.runs.allocate import allocate
from ccq_desktop.runs.moves import make_move
from tests.support.cohorts import AWKWARD, awkward_cohort, pricings, random_cohort, seeds
from tests.support.files import COURSES, STUDENTS, choices_of, convert, needs_libreoffice


def exported(run, path):
    save_run(run, path)
    return path


@settings(max_examples=25)
@given(seeds, pricings)
def test_a_results_workbook_opens_again_to_the_same_result(tmp_path_factory, seed, pricing):
    asked = Settings(pricing=pricing, round_two=(None, "keep", "no-worse")[seed % 3])
    run = allocate(random_cohort(seed, students=12, costs=(0, "2.5", 2**70)), asked)
    work, imported = load([exported(run, tmp_path_factory.mktemp("out") / "r.xlsx")])
    assert not [problem for problem in imported.problems() if problem.is_error]
    assert (work.shown.id, work.shown.result, work.shown.check) == (run.id, run.result, run.check)
    assert work.project.rules == run.project.rules


def test_an_edited_results_workbook_claims_no_proof(tmp_path):
    path = exported(allocate(example_project(), Settings()), tmp_path / "r.xlsx")
    book = openpyxl.load_workbook(path)
    book["Courses"]["D3"] = 500
    book.save(path)
    run = load([path])[0].shown
    assert not run.result.proven
    assert "was changed" in run.result.notes[0]


def test_the_workbook_is_fit_to_forward(tmp_path):
    run = make_move(allocate(example_project(), Settings()), 0, 11, "Timetable clash")
    book = openpyxl.load_workbook(exported(run, tmp_path / "r.xlsx"))
    sheet, record = book["Allocation"], dict(book["Record"].iter_rows(values_only=True))
    assert len(book["Summary"]._charts) == 2
    assert (sheet.freeze_panes, sheet.auto_filter.ref, sheet.print_title_rows) == ("A2", "A1:H301", "$1:$1")
    assert [cell.value for cell in sheet[2]][-3:-1] == [
        "Pinned: Timetable clash",
        run.project.students[0].extras[0],
    ]
    assert record["Data fingerprint"] == run.instance.fingerprint
    assert record["Manual change"].endswith("to HIS170. Timetable clash")
    assert {"Seat requests", "Rosters", "Violations", "Students", "Pins", "AI210 Artificial Intelligence"} < {
        *book.sheetnames
    }


def test_text_stays_text_in_the_workbook(tmp_path):
    run = allocate(awkward_cohort(), Settings())
    path = exported(run, tmp_path / "r.xlsx")
    book = openpyxl.load_workbook(path)
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type in "fe"]
    assert (
        len({name.casefold() for name in book.sheetnames})
        == len(book.sheetnames)
        == 10 + len(run.project.courses)
    )
    assert max(map(len, book.sheetnames)) <= 31
    work = load([path])[0]
    assert (work.project.students, work.project.courses) == (run.project.students, run.project.courses)
    assert work.shown.result == run.result


@needs_libreoffice
def test_a_spreadsheet_shows_the_text_of_a_csv_as_it_was(tmp_path):
    ids = [text for text in AWKWARD if text.isprintable()] + ["1-2", "3E5", "MAR1"]
    table = replace(mail_merge_table(allocate(awkward_cohort(), Settings())), rows=[[text] for text in ids])
    (tmp_path / "a.csv").write_bytes(csv_for_excel(table))
    (opened,) = convert([tmp_path / "a.csv"], "xlsx", tmp_path / "out")
    assert [row[0] for row in openpyxl.load_workbook(opened, data_only=True).active.values][1:] == ids


def test_a_csv_is_marked_guarded_and_reads_back(tmp_path):
    path = exported(allocate(awkward_cohort(), Settings()), tmp_path / "a.csv")
    cells = [cell for row in csv.reader(io.StringIO(path.read_text(encoding="utf-8-sig"))) for cell in row]
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    assert all(cell.startswith('="') for cell in cells if cell.startswith(("=", "@", "-", "+")))
    assert [row[0] for row in read_sheets(path)[0].rows[1:]] == list(AWKWARD)


def test_the_template_has_drop_downs_and_reads_once_filled_in(tmp_path):
    book = openpyxl.load_workbook(io.BytesIO(template_workbook()))
    assert book["Students"].data_validations.dataValidation[0].formula1.startswith("Courses!$A$3")
    assert all(len(sheet["A1"].value) > 40 for sheet in book)
    for name, rows in (("Students", STUDENTS), ("Courses", COURSES)):
        for row in rows[1:]:
            book[name].append(row)
    book.save(tmp_path / "a.xlsx")
    assert choices_of(tmp_path / "a.xlsx")["007"] == ["BIO", "ART"]
    book["Rankings"]["A2"], book["Rankings"]["A3"] = "BIO", "009"
    book.save(tmp_path / "a.xlsx")
    assert load([tmp_path / "a.xlsx"])[0].project.rankings == (("BIO", ("009",)),)


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("as_published", [False, True])
def test_an_exported_model_has_the_same_optimum(tmp_path, suffix, as_published):
    run = allocate(random_cohort(4, students=30, pins=False), Settings())
    (tmp_path / f"m{suffix}").write_bytes(program_file(run.instance, suffix, as_published=as_published))
    solver = highspy.Highs()
    solver.silent()
    solver.readModel(str(tmp_path / f"m{suffix}"))
    solver.run()
    assert solver.getObjectiveValue() == pytest.approx(run.check.total_cost)
    assert run.check.total_cost > 0
