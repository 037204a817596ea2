"""`ccq-desktop --self-test FOLDER`: proof that an installed copy works, through its real window."""

import os
import time
import traceback
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from ccq_desktop.files.loading import load
from ccq_desktop.gui.common import dialogs
from ccq_desktop.gui.importer.dialog import ImportDialog
from ccq_desktop.gui.shell.main_window import MainWindow
from ccq_desktop.model.tables.rules import BEST
from ccq_desktop.reports.verdict import verdict
from ccq_desktop.runs.run import Run

_PATIENCE = 900  # seconds, which covers a first compile on a slow machine
_EXPORTS = {
    "workbook": ".xlsx",
    "csv": ".csv",
    "mail": ".xlsx",
    "letters": ".pdf",
    "report": ".pdf",
    "rosters": ".pdf",
}

# Zoë and Łukasz fill ART, so the two who are indifferent take BIO. Søren alone is too few for CHE, and joins them.
_FILES = {
    "Students été.csv": """Student ID,Name,Score,Choice 1,Choice 2
001,Zoë,70,ART,
002,Łukasz,70,ART,
003,José,80,ART = BIO,
004,Anaïs,80,ART = BIO,
005,Søren,70,CHE,BIO
""",
    "Courses été.csv": """Course ID,Name,Capacity,Cost per seat,Minimum
ART,Art,2,3,
BIO,Biology,2,2,
CHE,Chemistry,5,1,2
""",
}
_LOADS = [2, 3, 0]


def run_self_test(window: MainWindow, folder: Path) -> int:
    """Leaves its files, screenshots and `self-test.txt` in the folder. Returns the exit status."""
    (folder := folder.resolve()).mkdir(parents=True, exist_ok=True)
    os.environ.setdefault("CCQ_HOME", str(folder / "data"))  # so that the user's recent projects stay theirs
    lines: list[str] = []
    choose_target = dialogs.choose_target
    try:
        lines.extend(_Trial(window, folder).steps())
        lines.append("passed")
    except Exception:
        lines += [traceback.format_exc(), "failed"]
    dialogs.choose_target = choose_target
    (folder / "self-test.txt").write_text("\n".join(lines) + "\n", encoding="utf-8")
    window.desk.document.close()
    window.close()
    return int(lines[-1] != "passed")


class _Trial:
    """Does what a user would, and stands in for the user in each dialog."""

    def __init__(self, window: MainWindow, folder: Path) -> None:
        self._window, self._desk, self._folder = window, window.desk, folder
        self._told: list[str] = []
        self._timer = QTimer(interval=100)
        self._timer.timeout.connect(self._answer)

    def steps(self) -> Iterator[str]:
        self._timer.start()
        try:
            yield from self._example()
            yield from self._own_data()
            _expect(self._desk.manual.contents.count() > 1, "The manual is missing.")
            yield f"Kernels compiled while waiting: {_compiled()}"
        finally:
            self._timer.stop()

    def _example(self) -> Iterator[str]:
        self._picture("start")
        started = time.perf_counter()
        self._desk.begin([])
        self._wait_while(self._desk.preload.is_busy)
        yield f"Seconds to load the solver and the charts: {time.perf_counter() - started:.2f}"
        for which in ("first", "second"):
            self._desk.document.close()  # or the second result would only stand in for the first
            self._do("example")
            QApplication.processEvents()
            started, searched = time.perf_counter(), self._allocate()
            yield f"Seconds for the {which} Allocate: {time.perf_counter() - started:.2f}"
        self._save("export_workbook", "example.xlsx")
        tabs = self._desk.workspace.results.tabs
        for view in range(tabs.count()):
            tabs.setCurrentIndex(view)
            self._picture(f"results-{view + 1}")
        self._desk.session.set_settings(replace(self._desk.session.work.settings, method="ilp"))
        programmed = self._allocate()
        _expect(programmed.check.total_cost == searched.check.total_cost, "The two exact methods disagree.")
        _expect(_highs_runs_apart(), "HiGHS has no process of its own, so Stop would not end it.")
        yield f"The example, by both exact methods: {verdict(searched).cost}"
        self._desk.document.close()

    def _own_data(self) -> Iterator[str]:
        for name, text in _FILES.items():
            (self._folder / name).write_text(text, encoding="utf-8")
        self._desk.files.open([self._folder / name for name in _FILES])
        imported = self._desk.session.project
        self._desk.session.edit("ties", replace(imported, rules=replace(imported.rules, ties=BEST)))
        self._picture("imported")
        run = self._allocate()
        loads = [run.result.allocation.count(course) for course in range(len(_LOADS))]
        _expect(loads == _LOADS, f"The imported courses got {loads} students.")
        yield f"Imported, with ties and rules: {verdict(run).cost}"
        project = self._save("save_as", "Été à l'école.ccq")
        self._do("close")
        self._desk.files.open([project])
        again = self._desk.session.work.shown
        _expect(again and (again.project, again.result) == (run.project, run.result), "It reopened changed.")
        self._do("results")
        self._picture("reopened")
        files = [self._save(f"export_{kind}", kind + suffix) for kind, suffix in _EXPORTS.items()]
        _expect(load(files[:1])[0].runs[0].result == run.result, "The results workbook reopened changed.")
        yield f"Saved, reopened and exported: {', '.join(file.name for file in (project, *files))}"

    def _do(self, action: str) -> None:
        self._desk.perform(action)
        _expect(not self._told, "\n".join(self._told))

    def _allocate(self) -> Run:
        before = self._desk.session.work.shown
        self._do("allocate")
        self._wait_while(lambda: self._desk.solving.task.busy)
        QApplication.processEvents()  # until the result is painted
        run = self._desk.session.work.shown
        if run is None or run is before or not run.result.proven:
            raise RuntimeError("\n".join(["Allocate gave no proven result.", *self._told]))
        return run

    def _wait_while(self, busy: Callable[[], bool]) -> None:
        loop, timer, deadline = QEventLoop(), QTimer(interval=10), time.monotonic() + _PATIENCE
        timer.timeout.connect(lambda: None if busy() and time.monotonic() < deadline else loop.quit())
        timer.start()
        loop.exec()
        timer.stop()

    def _save(self, action: str, name: str) -> Path:
        (path := self._folder / name).unlink(missing_ok=True)
        dialogs.choose_target = lambda *_, **__: path
        self._do(action)
        _expect(path.exists() and path.stat().st_size, f"{name} was not written.")
        return path

    def _picture(self, name: str) -> None:
        QApplication.processEvents()
        self._window.grab().save(str(self._folder / f"{name}.png"))

    def _answer(self) -> None:
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, ImportDialog):
            dialog.grab().save(str(self._folder / "import.png"))
            dialog.accept()
        elif isinstance(dialog, QMessageBox):
            self._told.append(dialog.text())
            dialog.close()


def _highs_runs_apart() -> bool:
    """A result does not show it: where no child starts, HiGHS runs in this process."""
    from ccq_desktop.solvers.programs.worker import Worker

    if (worker := Worker.hire()) is None:
        return False
    try:
        return worker.is_ready()
    finally:
        worker.end()


def _compiled() -> str:
    from ccq_desktop.solvers.compiling.store import records

    return ", ".join(sorted(name for record in records.values() for name in record.compiled)) or "none"


def _expect(holds: object, otherwise: str) -> None:
    if not holds:
        raise RuntimeError(otherwise)
