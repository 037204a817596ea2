"""Starting, reading, editing, stopping and exporting. Run it on a display, or with QT_QPA_PLATFORM=offscreen."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from itertools import pairwise

import openpyxl
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from ccq_desktop.files.export.excel import tables_workbook
from ccq_desktop.files.export.results import results_workbook
from ccq_desktop.files.formats.delimited import join_block
from ccq_desktop.files.loading import load
from ccq_desktop.gui.app import prepare
from ccq_desktop.gui.exports.printing import pdf
from ccq_desktop.gui.results.page import VIEWS
from ccq_desktop.gui.shell.main_window import MainWindow
from ccq_desktop.model.generators.synthetic import synthetic_project
from ccq_desktop.model.result import ignore, never
from ccq_desktop.model.settings import Settings
from ccq_desktop.model.tables.inspection import Inspection
from ccq_desktop.model.tables.rules import Rules
from ccq_desktop.reports.mail_merge import mail_merge_table
from ccq_desktop.reports.pages import roster_sections
from ccq_desktop.runs.allocate import allocate
from ccq_desktop.runs.run import review
from ccq_desktop.runs.work import Work
from tests.benchmarks.measure import best_of, judge, row, warm_up
from tests.support.reference import DATA, workbook

LARGE = "large-10000.xlsx"
# Each ends as soon as its window has been painted.
BARE = "from PySide6.QtWidgets import QApplication, QMainWindow as W; app = QApplication([])"
OURS = (
    "from ccq_desktop.gui.app import QApplication, MainWindow as W, prepare; prepare(app := QApplication([]))"
)
SHOW = "; w = W(); w.show(); app.processEvents(); w.repaint(); import os; os._exit(0)"


def starting():
    bare, ours = (
        best_of(15, lambda s=s: subprocess.run([sys.executable, "-c", s + SHOW], check=True))
        for s in (BARE, OURS)
    )
    judge(f"Start screen {ours:.3f} s over a bare window {bare:.3f} s", ours / bare, at_most=2)


def reading():
    def bare_pass():
        for sheet in openpyxl.load_workbook(DATA / "workbooks" / LARGE, read_only=True):
            for _ in sheet.iter_rows(values_only=True):
                pass

    bare, ours = best_of(3, bare_pass), best_of(3, lambda: load([DATA / "workbooks" / LARGE])[1].problems())
    judge(f"Reading and checking {ours:.2f} s over a bare pass {bare:.2f} s", ours / bare, at_most=1.5)


def timed(act):
    """With the repaint that follows."""
    return best_of(1, lambda: (act(), QApplication.processEvents()))


def editing(desk):
    edits = {
        "a choice": ("students", 3, lambda n: "C001"),
        "a score": ("students", 2, str),
        "a student's ID": ("students", 0, "New {}".format),
        "a capacity": ("courses", 2, lambda n: str(500 + n)),
        "a course's ID": ("courses", 0, "New {}".format),
    }
    times = {name: [] for name in edits}
    for project in (synthetic_project(1000, 50, 5, seed=1), workbook(LARGE)):
        desk.document.begin(Work(project), "Benchmark", saved=True)
        for name, (page, column, text) in edits.items():
            desk.perform(page)
            model = getattr(desk.workspace, page).model
            each = [
                timed(lambda n=n, m=model, c=column, t=text: m.setData(m.index(n, c), t(n)))
                for n in range(21)
            ]
            times[name].append(statistics.median(each))
    for name, (small, large) in times.items():
        judge(f"Editing {name}: {1000 * large:.1f} ms over {1000 * small:.1f} ms", large / small, at_most=2)
    desk.perform("students")
    row("Sorting 10,000 rows, s", timed(lambda: desk.workspace.students.arrange((3, False))))
    large = workbook(LARGE)
    QApplication.clipboard().setText(join_block((*s[:3], *s.choices) for s in large.students))
    desk.document.begin(Work(replace(large, students=(), rankings=())), "Benchmark", saved=True)
    row("Pasting 10,000 rows, s", timed(desk.workspace.students.grid.paste))
    assert desk.session.project.students == large.students


def stopping(desk, method):
    desk.document.begin(Work(workbook(LARGE)), "Benchmark", saved=True)
    desk.session.set_settings(replace(desk.session.work.settings, method=method))
    ticks, timer = [], QTimer(interval=50)
    timer.timeout.connect(lambda: (desk.window.repaint(), ticks.append(time.perf_counter())))
    timer.start()
    desk.perform("allocate")
    QTimer.singleShot(8000, QApplication.instance().exit)
    QApplication.exec()
    timer.stop()
    asked = time.perf_counter()
    desk.perform("stop")
    while not desk.session.work.runs:
        QApplication.processEvents()
        time.sleep(0.002)
    longest = max(later - earlier for earlier, later in pairwise(ticks))
    row(
        method,
        "Stop to result shown, s",
        time.perf_counter() - asked,
        "longest wait for a repaint, s",
        longest,
    )


def at_scale(desk, students):
    """CPU time. With five grades and today's capacities, most students have a tie to be explained."""
    project = synthetic_project(students, students // 50, 5, seed=1)
    graded = tuple(student._replace(score=str(at % 5)) for at, student in enumerate(project.students))
    project = replace(project, students=graded, rankings=(), rules=Rules(ties="best"))
    run = allocate(project, Settings(method="stable", costs="unit"), stop=lambda: True)
    desk.document.begin(Work(project), "Benchmark", saved=True)
    desk.perform("results")

    def cpu(act, *arguments):
        started = time.process_time()
        act(*arguments)
        QApplication.processEvents()
        return time.process_time() - started

    desk.workspace.results.show_view(VIEWS[0])
    views = [
        cpu(desk.session.add_run, run),
        *(cpu(desk.workspace.results.show_view, name) for name in VIEWS[1:4]),
    ]
    for name, seconds in (
        ("Checking the data", cpu(Inspection, project)),
        ("Checking a result", cpu(review, project, run.settings, run.result, run.instance)),
        ("Showing the slowest view", max(views)),
        ("Results workbook", cpu(results_workbook, run, [], ignore, never)),
        ("Mail-merge table", cpu(lambda: tables_workbook([mail_merge_table(run)]))),
        ("PDF rosters", cpu(pdf, "", roster_sections(run), {}, ignore, never)),
    ):
        row(students, name, seconds)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ["CCQ_HOME"]:
        starting()
        reading()
        prepare(QApplication([]))
        window = MainWindow()
        window.show()
        editing(window.desk)
        warm_up()
        window.desk.perform("results")
        window.desk.workspace.results.show_view("Compare")  # loads the chart library
        for name in ("minsum", "ilp"):
            stopping(window.desk, name)
        for size in (5000, 50_000):
            at_scale(window.desk, size)
        window.desk.document.close()
