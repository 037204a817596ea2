"""`ccq-desktop --self-test FOLDER`: proof that an installed or frozen copy works, through its real window."""

import time
import traceback
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QApplication

from ccq_desktop.files.loading import load
from ccq_desktop.files.saving import save_run
from ccq_desktop.gui.exports import printing
from ccq_desktop.gui.results.charts import printed_charts
from ccq_desktop.gui.shell.main_window import MainWindow
from ccq_desktop.model.result import ignore, never
from ccq_desktop.reports.pages import report_sections
from ccq_desktop.reports.verdict import verdict

_PATIENCE = 600  # seconds, which covers a first compile on a slow machine


def run_self_test(window: MainWindow, folder: Path) -> int:
    """Leaves its exports, a screenshot and `self-test.txt` in the folder. Returns the exit status."""
    folder.mkdir(parents=True, exist_ok=True)
    try:
        lines, status = [*_exercise(window, folder), "passed"], 0
    except Exception:
        lines, status = [traceback.format_exc(), "failed"], 1
    (folder / "self-test.txt").write_text("\n".join(lines) + "\n", encoding="utf-8")
    window.desk.document.close()
    window.close()
    return status


def _exercise(window: MainWindow, folder: Path) -> list[str]:
    desk, deadline = window.desk, time.monotonic() + _PATIENCE
    desk.perform("example")
    for method in ("ilp", "minsum"):
        desk.session.set_settings(replace(desk.session.work.settings, method=method))
        desk.perform("allocate")
        while desk.solving.task.busy and time.monotonic() < deadline:
            QApplication.processEvents()
            time.sleep(0.01)
    programmed, searched = desk.session.work.runs
    if (
        not (programmed.result.proven and searched.result.proven)
        or programmed.check.total_cost != searched.check.total_cost
    ):
        raise RuntimeError("The two exact methods disagree.")
    for view in (*range(1, desk.workspace.results.tabs.count()), 0):
        desk.workspace.results.tabs.setCurrentIndex(view)
        QApplication.processEvents()
    window.grab().save(str(folder / "window.png"))
    save_run(searched, folder / "results.xlsx")
    report = printing.pdf("Self-test", report_sections(searched), printed_charts(searched), ignore, never)
    (folder / "report.pdf").write_bytes(report)
    if (
        load([folder / "results.xlsx"])[0].runs[0].result != searched.result
        or desk.manual.contents.count() < 2
    ):
        raise RuntimeError("The workbook did not open again, or the manual is missing.")
    return [f"{run.settings.method}: {verdict(run).cost}" for run in (programmed, searched)]
