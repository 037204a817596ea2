"""Exports from the window. Each is made in the background, and then written in one step."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLocale, QObject, Signal
from PySide6.QtWidgets import QWidget

from ccq_desktop.files.atomic import write_atomically
from ccq_desktop.files.export.text import csv_for_excel, csv_for_letters
from ccq_desktop.files.saving import refuse_target
from ccq_desktop.gui.common import dialogs
from ccq_desktop.gui.common.dialogs import CANCEL
from ccq_desktop.gui.common.tasks import wait_for
from ccq_desktop.gui.work.file_on_disk import FileOnDisk
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.indexed.build import build_instance
from ccq_desktop.model.problems import InputError
from ccq_desktop.model.result import Report, Stop
from ccq_desktop.reports import pages
from ccq_desktop.reports.allocation import allocation_table
from ccq_desktop.reports.claims import other_way
from ccq_desktop.reports.mail_merge import mail_merge_table
from ccq_desktop.reports.table import ReportTable
from ccq_desktop.reports.verdict import OUT_OF_DATE
from ccq_desktop.runs.run import Run

_EXCEL, _CSV, _PDF = {".xlsx": "Excel workbook"}, {".csv": "CSV"}, {".pdf": "PDF"}
_AGAIN, _ELSEWHERE, _COMPACT = "&Try again", "Choose &another name…", "The &compact one"

_Make = Callable[[str, Report, Stop], bytes]  # from the suffix that was chosen


class Exporting(QObject):
    """Signal: `done(text)`. The libraries that write files are loaded when first needed."""

    done = Signal(str)

    def __init__(self, window: QWidget, session: UndoableWork, document: FileOnDisk) -> None:
        super().__init__(window)
        self._window, self._session, self._document = window, session, document
        self.compared: Callable[[], list[Run]] = list  # the two runs that are picked in Compare, if any

    def with_run(self, export: Callable[[Run, list[str]], None]) -> None:
        if (run := self._session.work.shown) is None:
            return
        text = "The data has changed since this result was made. Allocate again for one that is up to date."
        notes = list(filter(None, [other_way(run, self._session.work.runs)]))
        if self._session.is_current(run):
            export(run, notes)
        elif dialogs.ask(self._window, text, "&Export it anyway", CANCEL) != CANCEL:
            export(run, [OUT_OF_DATE, *notes])

    def workbook(self, run: Run, notes: list[str]) -> None:
        from ccq_desktop.files.export.results import results_workbook

        self._export(
            "results", _EXCEL, lambda _, progress, stop: results_workbook(run, notes, progress, stop)
        )

    def csv(self, run: Run, _notes: list[str]) -> None:
        self._table("allocation", _CSV, partial(allocation_table, run), csv_for_excel)

    def mail_merge(self, run: Run, _notes: list[str]) -> None:
        self._table("mail merge", _EXCEL | _CSV, partial(mail_merge_table, run), csv_for_letters)

    def _table(
        self,
        name: str,
        kinds: dict[str, str],
        table: Callable[[], ReportTable],
        as_csv: Callable[[ReportTable, str], bytes],
    ) -> None:
        from ccq_desktop.files.export.excel import tables_workbook

        separator = ";" if QLocale().decimalPoint() == "," else ","  # what this computer's Excel expects
        self._export(
            name,
            kinds,
            lambda suffix, *_: as_csv(table(), separator) if suffix == ".csv" else tables_workbook([table()]),
        )

    def report(self, run: Run, notes: list[str]) -> None:
        from ccq_desktop.gui.charts.printed import printed_charts
        from ccq_desktop.gui.exports import printing

        images, title = printed_charts(run), f"{self._document.name}: allocation report"
        self._export(
            "report",
            _PDF,
            lambda _, *watch: printing.pdf(title, pages.report_sections(run, notes), images, *watch),
        )

    def rosters(self, run: Run, _notes: list[str]) -> None:
        from ccq_desktop.gui.exports import printing

        title = f"{self._document.name} rosters"
        self._export(
            "rosters", _PDF, lambda _, *watch: printing.pdf(title, pages.roster_sections(run), {}, *watch)
        )

    def letters(self, run: Run, _notes: list[str]) -> None:
        from ccq_desktop.gui.exports import printing

        title = f"{self._document.name} letters"
        self._export(
            "letters",
            _PDF,
            lambda _, *watch: printing.pdf(title, pages.letter_sections(run), {}, *watch, letters=True),
        )

    def print_rosters(self, run: Run, _notes: list[str]) -> None:
        from ccq_desktop.gui.exports import printing

        printing.print_out(self._window, f"{self._document.name} rosters", pages.roster_sections(run))

    def comparison(self, _run: Run, _notes: list[str]) -> None:
        from ccq_desktop.files.export.results import comparison_workbook

        runs, pair = self._session.work.runs, self.compared()
        self._export("comparison", _EXCEL, lambda *_: comparison_workbook(runs, pair))

    def data(self) -> None:
        from ccq_desktop.files.export.inputs import inputs_workbook

        project = self._session.project
        self._export("data", _EXCEL, lambda *_: inputs_workbook(project))

    def template(self) -> None:
        from ccq_desktop.files.export.inputs import template_workbook

        if path := self._export("template", _EXCEL, lambda *_: template_workbook(self._session.features)):
            text = f"Saved {path}.\n\nFill it in with Excel, and then choose Import spreadsheets."
            dialogs.ask(self._window, text, "OK", warning=False)

    def model(self) -> None:
        from ccq_desktop.files.export.program import program_file

        text = "Which integer program? They have the same optimum, and the paper's is far larger."
        answer, work = (
            dialogs.ask(self._window, text, _COMPACT, "The &paper's", CANCEL, warning=False),
            self._session.work,
        )

        def make(suffix: str, _: Report, stop: Stop) -> bytes:
            instance = build_instance(work.project, work.settings.pricing, work.settings.costs)
            return program_file(instance, suffix, as_published=answer != _COMPACT, stop=stop)

        if answer != CANCEL:
            self._export("model", {".lp": "LP format", ".mps": "MPS format"}, make)

    def _export(self, what: str, kinds: dict[str, str], make: _Make) -> Path | None:
        answer, path, made = _ELSEWHERE, None, dict[str, bytes]()
        while answer != CANCEL:
            if answer == _ELSEWHERE:
                name = f"{self._document.name} {what}".strip()
                path = dialogs.choose_target(self._window, f"Save the {what}", name, kinds)
            if path is None:
                break
            if (suffix := path.suffix.lower()) not in made:
                made[suffix] = wait_for(self._window, f"Making the {what}", partial(make, suffix))
            try:
                write = partial(self._write, path, list(kinds), made[suffix])
                wait_for(self._window, f"Saving {path.name}", write, stoppable=False)
            except InputError as error:
                answer = dialogs.tell_problems(self._window, error.problems, _AGAIN, _ELSEWHERE, CANCEL)
            else:
                self.done.emit(f"Saved {path}")
                return path
        return None

    def _write(self, path: Path, suffixes: list[str], data: bytes, *_: object) -> None:
        refuse_target(path, suffixes, self._document.sources)
        write_atomically(path, data)
