import errno
import json
import os
import random
import subprocess
import sys
import zipfile
from dataclasses import replace

import pytest
from hypothesis import given

from ccq_desktop.files.project_file import open_work, save_work
from ccq_desktop.model.generators.example import example_project
from ccq_desktop.model.problems import InputError
from ccq_desktop.model.settings import Settings
from ccq_desktop.model.tables.inspection import Inspection
from ccq_desktop.model.tables.rows import Course, Supervisor
from ccq_desktop.model.tables.rules import Rules
from ccq_desktop.runs.allocate import allocate
from ccq_desktop.runs.work import Work
from tests.support.cohorts import random_cohort, random_edit, seeds
from tests.support.reference import ROOT

OLD, NEW = Work(random_cohort(1)), Work(example_project())


@pytest.fixture
def saved(tmp_path):
    save_work(tmp_path / "term.ccq", OLD)
    return tmp_path / "term.ccq"


@given(seeds)
def test_saving_and_opening_is_the_identity(tmp_path_factory, seed):
    draw, project = random.Random(seed), random_cohort(seed, costs=(1, "2.5", 2**80))
    first = replace(allocate(project, Settings(method="stable")), name="Published \ud800")
    second = allocate(project, Settings(round_two="keep", first_round=first.assignment))
    for _ in range(6):
        project = random_edit(draw, Inspection(project))
    work = Work(
        project, Settings(method="budget", budget="unfinis"), (first, second), second.id, first.id, (first,)
    )
    path = tmp_path_factory.mktemp("saved") / "a.ccq"
    save_work(path, work)
    assert open_work(path) == work


def test_a_project_of_format_1_opens_whole():
    work = open_work(ROOT / "tests" / "fixtures" / "format-1.ccq")
    assert [student[:4] for student in work.project.students[:2]] == [
        ("007", "Zoë", "70", ("BIO", "ART")),
        ("008", "=1+1", "unfinished", ("BIO = ART",)),
    ]
    assert (work.project.extra_columns, work.project.rules.seed) == (("Programme",), 5)
    assert [(run.title, run.check.placed, run.check.total_cost) for run in work.runs] == [
        ("As published", 2, 0),
        ("Second round, nobody ends up worse", 3, 200),
        ("Within a budget of 5.00", 2, 0),
        ("Changed by hand", 3, 100),
    ]
    assert [point.settings.budget for point in work.trade_off] == ["5"]
    assert (work.published, work.shown) == (work.runs[0], work.runs[3])
    assert (work.project.pins[0].reason, work.project.log[0].student) == ("Timetable clash", "007")


def test_format_1_goes_on_drawing_lots_and_is_saved_as_format_2(tmp_path):
    work = open_work(ROOT / "tests" / "fixtures" / "format-1.ccq")
    assert (work.project.rules.ties, work.project.features(), work.project.absent) == ("lottery", set(), ())
    assert not any(run.result.choices_proven or run.instance.uses_ties for run in work.runs)
    save_work(tmp_path / "again.ccq", work)
    with zipfile.ZipFile(tmp_path / "again.ccq") as archive:
        assert json.loads(archive.read("project.json"))["format"] == 2
    assert open_work(tmp_path / "again.ccq") == work


def test_a_project_of_format_2_opens_whole():
    work = open_work(ROOT / "tests" / "fixtures" / "format-2.ccq")
    project = work.project
    assert project.rules == Rules(
        seed=3, ties="best", aim="most-first", rank_by=("Year=low", "Score"), score_step="5"
    )
    assert project.courses[1:] == (
        Course("ART", "Art", "1", section_size="2", section_cost="4", supervisor="Lee", block="Mon"),
        Course("LAW", "Law", "1", "1", must_run="yes", block="Tue", open_to="Year = 2"),
        Course("HARP", "Harp", "4", minimum="3", block="Tue"),
    )
    assert project.supervisors == (Supervisor("Lee", capacity="2", cost="3", limit="4", most_courses="2"),)
    assert (project.students[0].needed, project.absent[0].name) == ("2", "Ed")
    assert [(run.instance.fingerprint, run.check.seats, run.check.total_cost) for run in work.runs] == [
        ("95eab8ab4daf71ec", 3, 0),
        ("95eab8ab4daf71ec", 5, 65),
        ("a2dc9159725601bd", 4, 10),
        ("5cd19c58995b010e", 8, 55),
        ("92a15a8a996afcd9", 5, 65),
    ]
    assert (work.shown.courses["007"], work.shown.result.choices_proven) == (["BIO", "LAW"], True)
    assert work.shown.published_seats == work.published.seats
    assert work.runs[2].result.afterwards == ((3, 2),)


def test_killing_the_process_during_a_save_leaves_the_old_file(saved):
    script = (
        "import os, sys, pathlib; from tests.files.test_project_file import NEW, save_work;"
        "os.fsync = lambda _: (print(flush=True), sys.stdin.read()); save_work(pathlib.Path(sys.argv[1]), NEW)"
    )
    pipe = subprocess.PIPE
    with subprocess.Popen([sys.executable, "-c", script, saved], cwd=ROOT, stdin=pipe, stdout=pipe) as saving:
        assert saving.stdout.readline()
        saving.kill()
    assert open_work(saved) == OLD


@pytest.mark.parametrize(
    ("step", "code", "message"),
    [("os.fsync", errno.ENOSPC, "disk is full"), ("pathlib.Path.open", errno.EROFS, "folder is read-only"),
     ("pathlib.Path.open", errno.EACCES, "folder is read-only"),
     ("pathlib.Path.replace", errno.EACCES, "open in another")],
)  # fmt: skip
def test_a_failed_save_says_why_and_leaves_the_old_file(saved, monkeypatch, step, code, message):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    with monkeypatch.context() as patched, pytest.raises(InputError, match=message):  # noqa: PT012
        patched.setattr(step, fail)
        save_work(saved, NEW)
    assert open_work(saved) == OLD
    assert list(saved.parent.iterdir()) == [saved]


def rewrite(path, change):
    with zipfile.ZipFile(path) as archive:
        content = json.loads(archive.read("project.json"))
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("project.json", json.dumps(content | change))


@pytest.mark.parametrize(
    "damage", [b"", b"PK\x03\x04", {"tables": [[[7]]]}, {"settings": {}}, {"format": "1"}, None]
)
def test_a_damaged_project_is_refused_and_left_alone(saved, damage):
    if isinstance(damage, dict):
        rewrite(saved, damage)
    else:
        saved.write_bytes(saved.read_bytes()[:200] if damage is None else damage)
    before = saved.read_bytes()
    with pytest.raises(InputError, match="This project file is damaged"):
        open_work(saved)
    assert saved.read_bytes() == before


def test_a_newer_format_is_refused(saved):
    rewrite(saved, {"format": 99, "saved_with": "9.0"})
    with pytest.raises(InputError, match=r"saved by a newer CCQ Desktop \(9.0\)"):
        open_work(saved)
