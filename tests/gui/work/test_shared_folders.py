"""Locks that other computers left, and shares that drop."""

import getpass
import sys
import threading

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from ccq_desktop.files.project_file import open_work, save_work
from ccq_desktop.gui.common import preferences
from ccq_desktop.gui.work import locks, recovery
from ccq_desktop.runs.work import Work
from tests.support.cohorts import random_cohort
from tests.support.files import out_of_reach

WORK = Work(random_cohort(1))


@pytest.fixture
def project(tmp_path):
    save_work(tmp_path / "term.ccq", WORK)
    return tmp_path / "term.ccq"


def crash_elsewhere(path, content="4242\nccq-desktop\nFRONT-DESK\nanother-machine\nanother-boot\n"):
    path.with_name(f"{path.name}.lock").write_bytes(content.encode())


def test_a_lock_left_by_another_computer_is_named_and_taken_over(user, project):
    crash_elsewhere(project)
    user.will("Open it anyway")
    user.desk.files.open([project])
    assert "on the computer FRONT-DESK. It was opened by " in user.told[0]
    assert sys.platform == "win32" or getpass.getuser() in user.told[0]
    assert "on this computer" in locks.held_by(project)
    user.press("Ctrl+W")
    assert list(project.parent.iterdir()) == [project]


def test_an_empty_lock_does_not_bar_saving_under_that_name(user, project):
    crash_elsewhere(project, "")
    user.open(mine := random_cohort(2))
    user.files.append(project)
    user.will("Replace it anyway")
    user.press("Ctrl+S", "Ctrl+W")
    assert (open_work(project).project, list(project.parent.iterdir())) == (mine, [project])


def test_a_running_window_keeps_its_lock(user, project):
    theirs = locks.lock_for(project)
    assert theirs.tryLock(0)
    user.will("Open it anyway")
    user.desk.files.open([project])
    assert user.desk.document.path == project
    user.press("Ctrl+W")
    assert not locks.lock_for(project).tryLock(0)
    theirs.unlock()


def test_a_recovery_copy_from_another_computer_is_offered_and_one_in_use_is_not(user, own_home):
    user.open(random_cohort(2))
    user.desk.document.autosave.now()
    save_work(orphan := own_home / "recovery" / "Term-1234.ccq", WORK)
    crash_elsewhere(orphan)
    assert recovery.orphans() == [orphan]


def test_a_dropped_share_gives_messages_and_loses_nothing(user, project, tmp_path):
    user.desk.files.open([project])
    with out_of_reach(tmp_path):
        user.desk.document.look()
        user.will("OK")
        user.desk.files.open([project])
        user.files.append(tmp_path / "other")
        user.will("Cancel")
        user.press("Ctrl+Shift+S")
    assert ["does not answer" in text for text in user.told] == [True, True]
    assert preferences.recent_projects() == [project] == [user.desk.document.path]
    user.press("Ctrl+W")
    project.unlink()
    user.will("OK")
    user.desk.files.open([project])
    assert preferences.recent_projects() == []


def test_a_share_that_hangs_does_not_hang_the_window(user, project, monkeypatch):
    user.desk.files.open([project])
    back, asked_on = threading.Event(), []

    def hang(_path):
        asked_on.append(threading.current_thread())
        back.wait(20)

    monkeypatch.setattr("ccq_desktop.gui.work.file_on_disk._stamp", hang)
    user.bot.waitUntil(lambda: user.desk.document.look() or bool(asked_on))
    stop = QTimer(interval=20)
    stop.timeout.connect(lambda: (waiting := QApplication.activeModalWidget()) and waiting.reject())
    stop.start()
    assert not user.desk.document.save()
    stop.stop()
    back.set()
    assert (len(asked_on), threading.main_thread() in asked_on) == (2, False)
    assert user.desk.document.path == project


def test_the_window_works_with_its_own_folder_out_of_reach(user, own_home):
    (own_home / "recovery").mkdir()
    save_work(orphan := own_home / "recovery" / "Term-1234.ccq", WORK)
    with out_of_reach(own_home):
        user.desk.document.changed.emit()
        assert recovery.describe(orphan) == 'Unsaved work on "Term" can be recovered.'
        user.open(random_cohort(2))
    assert recovery.orphans() == [orphan]
