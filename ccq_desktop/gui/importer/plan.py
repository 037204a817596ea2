"""The state of an import. Its methods that take progress and Stop run on a worker thread."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ccq_desktop.files.formats.read import read_text
from ccq_desktop.files.importing import memory
from ccq_desktop.files.importing.account import Imported
from ccq_desktop.files.importing.assemble import assemble
from ccq_desktop.files.importing.recognise import recognise
from ccq_desktop.files.layouts.reading import Correction, Reading, Role
from ccq_desktop.files.layouts.standard import table_named
from ccq_desktop.files.loading import read_all
from ccq_desktop.files.sheet import Sheet
from ccq_desktop.model.problems import Problem, refusal
from ccq_desktop.model.result import Progress, Report, Stop, StoppedError
from ccq_desktop.model.tables.project import Project


class Plan:
    """`current` is the data that is already open, which the import replaces or is merged into."""

    def __init__(self, current: Project | None) -> None:
        self.current = current if current and (current.students or current.courses) else None
        self.merge, self.courses_from_choices = self.current is not None, False
        self.encoding: str | None = None
        self.paths: list[Path] = []
        self.sheets: list[Sheet] = []
        self.corrections: dict[Sheet, Correction] = {}
        self.recalled: set[Sheet] = set()
        self.imported = Imported(Project(), [], [], {})
        self.problems: list[Problem] = []
        self._uncorrected: list[Reading] = []

    @property
    def can_import(self) -> bool:
        """Problems of the data can be mended afterwards, in the editors. Those of reading cannot."""
        return bool(self.sheets) and not any(problem.is_error for problem in self.imported.reading_problems())

    def name(self) -> str:
        """For the project: that of the file of choices."""
        files = {a.reading.view.sheet.file for a in self.imported.accounts if a.reading.role is Role.CHOICES}
        return next((path.stem for path in self.paths if path.name in files), "Untitled")

    def is_plain(self) -> bool:
        """A standard workbook with nothing to ask or to remark on, which needs no dialog."""
        used = [a.reading for a in self.imported.accounts if a.reading.role is not Role.IGNORE]
        standard = all(table_named(r.view.sheet) for r in used) and any(r.standard for r in used)
        return standard and not self.imported.reading_problems() and not self.corrections

    def correct(self, sheet: Sheet, **changes: Any) -> None:
        self.corrections[sheet] = replace(
            self.corrections.get(sheet, Correction()), **changes, confirmed=True
        )

    def add_files(self, paths: Sequence[Path], progress: Report, stop: Stop) -> None:
        """A file that is already there is read again, and keeps its corrections."""
        read = read_all(paths, self.encoding, progress, stop)
        names = {path.name for path in paths if path in self.paths}
        earlier = {sheet.title: fix for sheet, fix in self.corrections.items() if sheet.file in names}
        self.paths += [path for path in paths if path not in self.paths]
        self.sheets = [sheet for sheet in self.sheets if sheet.file not in names]
        self.corrections |= {sheet: earlier[sheet.title] for sheet in read if sheet.title in earlier}
        self._add(read, progress, stop)

    def add_text(self, text: str, progress: Report, stop: Stop) -> None:
        if not text.strip():
            raise refusal(
                "The clipboard holds no table.", "Copy the cells in Excel, with their headers, and try again."
            )
        number = 1 + len({sheet.file for sheet in self.sheets if sheet.file.startswith("Clipboard")})
        self._add(read_text(text, "", "Clipboard" + f" {number}" * (number > 1), stop), progress, stop)

    def work_out(self, progress: Report, stop: Stop) -> None:
        progress(Progress("Recognising the sheets"))
        base = self.current if self.merge else None
        readings = (
            recognise(self.sheets, self.corrections, base) if self.corrections or base else self._uncorrected
        )
        imported = assemble(readings, base, courses_from_choices=self.courses_from_choices)
        problems = imported.problems()
        if stop():
            raise StoppedError
        self.imported, self.problems = imported, problems

    def remember(self) -> None:
        memory.remember(self._uncorrected, self.corrections)

    def _add(self, sheets: list[Sheet], progress: Report, stop: Stop) -> None:
        self.sheets += [sheet for sheet in sheets if sheet.rows]
        self._uncorrected = recognise(self.sheets)
        recalled = {
            s: fix
            for s, fix in memory.recall(self._uncorrected).items()
            if s in sheets and s not in self.corrections
        }
        self.corrections |= recalled
        self.recalled |= set(recalled)
        self.work_out(progress, stop)
