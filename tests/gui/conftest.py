import gc
from collections import deque

import pytest
from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from ccq_desktop.files.project_file import save_work
from ccq_desktop.gui.app import prepare
from ccq_desktop.gui.results.page import VIEWS
from ccq_desktop.gui.shell.main_window import MainWindow
from ccq_desktop.model.generators.example import example_project
from ccq_desktop.runs.work import Work
from ccq_desktop.solvers.compiling import warmup


class User:
    """Drives the window by keys and clicks, and answers the dialogs that it opens."""

    def __init__(self, qtbot, monkeypatch):
        self.bot, self.window = qtbot, MainWindow()
        self.desk, self.session = self.window.desk, self.window.desk.session
        self.told, self.files, self._answers, self._failures, self._handled = [], deque(), deque(), [], None
        monkeypatch.setattr(
            "PySide6.QtWidgets.QFileDialog.getSaveFileName", lambda *_: (str(self.files.popleft()), "")
        )
        monkeypatch.setattr(
            "PySide6.QtWidgets.QFileDialog.getOpenFileNames",
            lambda *_: (list(map(str, self.files.popleft())), ""),
        )
        self._timer = QTimer(interval=10)
        self._timer.timeout.connect(self._look)
        self._timer.start()
        self.window.resize(1366, 730)
        self.window.show()
        self.activate()

    @property
    def space(self):
        return self.desk.workspace

    def activate(self):
        self.window.activateWindow()
        self.bot.waitUntil(self.window.isActiveWindow)

    def open(self, project):
        self.desk.document.begin(Work(project), "Test", saved=True)

    def will(self, *answers):
        """For each dialog to come: the text of a message box's button, or a function of the dialog."""
        self._answers.extend(answers)

    def press(self, *keys):
        for key in keys:
            if not QApplication.activePopupWidget():
                self.activate()
            self.bot.keySequence(
                QApplication.activePopupWidget() or QApplication.focusWidget() or self.window, key
            )

    def type(self, text):
        for letter in text:
            if letter in "\t\n":
                self.press("Tab" if letter == "\t" else "Return")
            else:
                target = QApplication.activePopupWidget() or QApplication.focusWidget()
                assert target is not None  # Qt would abort
                self.bot.keyClicks(target, letter)

    def click(self, widget, at=None, **how):
        assert widget.isVisible()
        assert widget.isEnabled()
        self.bot.mouseClick(widget, Qt.MouseButton.LeftButton, **({"pos": at} if at else {}), **how)

    def click_cell(self, table, row, column=0, **how):
        index = table.model().index(row, column)
        table.scrollTo(index)
        table.setFocus()
        self.click(table.viewport(), table.visualRect(index).center(), **how)

    def wait_for_the_solver(self):
        self.bot.waitUntil(lambda: not self.desk.solving.task.busy, timeout=120_000)

    def allocate(self):
        self.click(self.space.solver.allocate)
        self.wait_for_the_solver()
        return self.session.work.shown

    def view(self, name):
        self.press("Ctrl+5")
        tabs = self.space.results.tabs
        self.click(tabs, tabs.tabRect(VIEWS.index(name)).center())
        self.bot.wait(1)
        return self.space.results.views[name]

    def leave(self):
        self._timer.stop()
        self.desk.document.close()
        self.window.close()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        assert not self._failures
        assert not self._answers

    def _look(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None or dialog is self._handled or type(dialog).__name__ == "_Waiting":
            return
        self._handled = dialog
        QTimer.singleShot(0, lambda: self._answer(dialog))  # so that this timer can meet the next dialog

    def _answer(self, dialog):
        try:
            if isinstance(dialog, QMessageBox):
                self.told.append(dialog.text())
            answer = self._answers.popleft()
            if callable(answer):
                answer(dialog)
            else:
                self.click(next(b for b in dialog.buttons() if b.text().replace("&", "").startswith(answer)))
        except Exception as error:
            self._failures.append((error, self.told[-1:]))
            dialog.reject()


@pytest.fixture(scope="session")
def prepared(qapp):
    warmup.begin_all().join()
    prepare(qapp)
    gc.enable()


@pytest.fixture
def user(prepared, qtbot, monkeypatch):
    gc.disable()  # as in the app
    driving = User(qtbot, monkeypatch)
    yield driving
    driving.leave()
    gc.collect(1)
    gc.enable()


@pytest.fixture
def solved(user):
    user.click(user.window.start.ways["example"])
    return user.allocate()


@pytest.fixture
def saved(tmp_path):
    save_work(tmp_path / "term.ccq", Work(example_project()))
    return tmp_path / "term.ccq"
