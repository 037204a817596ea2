import shutil
import subprocess

import openpyxl
import pytest

from ccq_desktop.model.problems import Cell
from ccq_desktop.model.tables.rows import Table
from tests.support.cohorts import AWKWARD, awkward_cohort


def test_an_out_of_date_result_warns_and_a_failed_export_is_tried_again(user, solved, tmp_path):
    user.session.set_cells("typing", {Cell(Table.COURSES, 0, "capacity"): "31"})
    user.will("Cancel")
    user.press("Ctrl+E")
    target = tmp_path / "later" / "out.xlsx"
    user.files.append(target)
    user.will("Export it anyway", lambda box: (target.parent.mkdir(), box.defaultButton().click()))
    user.press("Ctrl+E")
    assert ["data has changed" in user.told[0], "folder does not exist" in user.told[2]] == [True, True]
    assert "The data was changed" in openpyxl.load_workbook(target)["Summary"]["A4"].value


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="Poppler is not installed")
def test_text_stays_text_in_pdfs(user, tmp_path):
    user.open(awkward_cohort())
    user.allocate()
    pages = {}
    for name in ("rosters", "report", "letters"):
        user.files.append(tmp_path / f"{name}.pdf")
        user.window.commands[f"export_{name}"].trigger()
        text = subprocess.run(
            ["pdftotext", "-layout", tmp_path / f"{name}.pdf", "-"], capture_output=True, check=True
        )
        pages[name] = text.stdout.decode().split("\f")[:-1]
    assert all(
        text.replace("\a", "\ufffd") in page for text, page in zip(AWKWARD, pages["rosters"], strict=True)
    )
    assert ["You are placed in" in page for page in pages["letters"]] == [True] * len(AWKWARD)
    assert "<b> has 1 student" in "".join(pages["report"])
