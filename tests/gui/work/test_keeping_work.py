import subprocess
import sys

import pytest

from ccq_desktop.files.project_file import open_work, save_work
from ccq_desktop.gui.shell import crash
from ccq_desktop.gui.work import locks, recovery
from ccq_desktop.runs.work import Work
from tests.support.cohorts import random_cohort
from tests.support.reference import ROOT


@pytest.fixture
def edited(user, saved):
    user.desk.files.open([saved])
    user.click_cell(user.space.students.grid, 0, 1)
    user.type("Still typing")
    return saved


def first_name(path):
    return open_work(path).project.students[0].name


def test_closing_asks_and_saves_the_cell_being_typed(user, edited):
    user.will("Cancel")
    assert not user.window.close()
    user.will("Save")
    user.press("Ctrl+W")
    assert first_name(edited) == "Still typing"
    assert user.window.start.recent.item(0).text().startswith("term")
    assert list(edited.parent.iterdir()) == [edited]


def test_a_failed_save_keeps_the_project_open(user, edited, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    user.will("Save", "Cancel")
    assert not user.window.close()
    assert "disk is full" in user.told[1]
    assert user.window.isWindowModified()
    assert first_name(edited) != "Still typing"


def test_a_colleagues_save_is_noticed_and_not_replaced(user, edited, tmp_path):
    theirs = Work(random_cohort(1))
    save_work(edited, theirs)
    user.bot.waitUntil(lambda: user.desk.document.look() or user.space.on_disk.isVisible())
    user.will("Save under another")
    user.files.append(tmp_path / "mine.ccq")
    user.press("Ctrl+S")
    assert (open_work(edited), first_name(tmp_path / "mine.ccq")) == (theirs, "Still typing")


def test_a_project_open_in_another_window_is_offered_as_a_copy(user, saved):
    lock = locks.lock_for(saved)
    assert lock.tryLock(0)
    user.will("Open a copy")
    user.desk.files.open([saved])
    assert (user.desk.document.path, user.desk.document.name) == (None, "Copy of term")
    lock.unlock()


def test_a_damaged_project_leaves_the_open_one_as_it_is(user, saved, tmp_path):
    (tmp_path / "bad.ccq").write_bytes(b"nothing")
    user.desk.files.open([saved])
    user.will("OK")
    user.desk.files.open([tmp_path / "bad.ccq"])
    assert "damaged" in user.told[0]
    assert user.desk.document.path == saved


def test_work_is_recovered_after_a_crash(user):
    script = """
import os
from PySide6.QtWidgets import QApplication
from ccq_desktop.gui.shell.main_window import MainWindow
app = QApplication([]); desk = MainWindow().desk
desk.document.autosave.timer.setInterval(1)
desk.perform("example")
desk.workspace.students.model.write_spots("typing", {(0, 1): "Never saved"})
desk.document.autosave.failed.connect(lambda text: os._exit(7 + bool(text)))
app.exec()
"""
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT, timeout=60).returncode == 7
    user.desk.document.changed.emit()
    assert 'Unsaved work on "Example"' in user.window.start.recovery.message.text()
    user.desk.perform("recover")
    assert user.session.project.students[0].name == "Never saved"
    assert user.window.isWindowModified()
    assert recovery.orphans() == []


def test_the_last_resort_keeps_a_copy_and_logs_no_student_data(user, edited, own_home):
    user.press("Return")
    try:
        {}[user.session.project.students[1].name]
    except KeyError as error:
        user.will("OK")
        crash.report(user.desk, error)
    log = (own_home / "errors.log").read_text()
    assert "KeyError" in log
    assert user.session.project.students[1].name not in log
    assert str(own_home / "errors.log") in user.told[0]
    assert first_name(next(own_home.glob("recovery/*.ccq"))) == "Still typing"
