"""What users saved with the release opens whole: the same data, runs, fingerprints and proofs, as up to date."""

import shutil
from pathlib import Path

import pytest

from ccq_desktop.files.importing import memory
from ccq_desktop.files.importing.recognise import recognise
from ccq_desktop.files.loading import load
from ccq_desktop.files.project_file import save_work
from ccq_desktop.files.saving import save_run
from tests.release import observe
from tests.release.held import differences

OPENED = observe.recorded("opened")


@pytest.mark.parametrize("name", OPENED)
def test_opens_as_it_did(name):
    assert differences(OPENED[name], observe.opened(Path(name))) == []


@pytest.mark.parametrize("name", OPENED)
def test_saving_it_as_a_project_loses_nothing(name):
    save_work(Path("again.ccq"), load([Path(name)])[0])
    assert differences(OPENED[name], observe.opened(Path("again.ccq"))) == []


@pytest.mark.parametrize("name", [name for name in OPENED if name.endswith(".xlsx")])
def test_exporting_it_again_loses_nothing(name):
    save_run(load([Path(name)])[0].shown, Path("again.xlsx"))
    assert differences(OPENED[name], observe.opened(Path("again.xlsx"))) == []


@pytest.mark.parametrize("saved_again", [None, "again.ccq", "again.xlsx"])
@pytest.mark.parametrize("name", ["courses-needed.ccq", "courses-needed.xlsx"])
def test_a_carried_column_called_courses_needed_stays_only_carried(name, saved_again):
    if saved_again:
        save_run(load([Path(name)])[0].shown, Path(saved_again))
    without = observe.recorded("commands")["solve standard.xlsx --format json"]["json"]
    found = observe.command(f"solve {saved_again or name} --format json --out out.csv")
    for key in ("fingerprint", "status", "total_cost", "placed"):
        assert found["json"][key] == without[key]
    table = found["file"]["table"]  # a row a seat
    assert len(table["Student ID"]) == len(without["assignment"])
    carried = next(cells for header, cells in table.items() if header.startswith("Courses needed"))
    assert carried == ["".join(student["extras"][1:]) for student in OPENED[name]["data"]["students"]]


def test_remembered_corrections_still_apply(own_home):
    was = observe.recorded("remembered")
    shutil.copy("imports.json", own_home)
    work, _ = load(list(map(Path, was["files"])), lambda sheets: memory.recall(recognise(sheets)))
    assert differences(was["data"], observe.data(work.project)) == []
