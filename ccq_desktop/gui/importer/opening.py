"""The ways in which data gets into the window."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from ccq_desktop.files.allocation_file import check_elsewhere
from ccq_desktop.files.formats.read import EXTENSIONS
from ccq_desktop.files.loading import is_project, read_all
from ccq_desktop.files.project_file import EXTENSION
from ccq_desktop.files.restoring import restore
from ccq_desktop.gui.common import dialogs
from ccq_desktop.gui.common.tasks import wait_for
from ccq_desktop.gui.importer.dialog import ImportDialog
from ccq_desktop.gui.importer.generate_dialog import GenerateDialog
from ccq_desktop.gui.importer.plan import Plan
from ccq_desktop.gui.work import recovery
from ccq_desktop.gui.work.file_on_disk import FileOnDisk
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.generators.example import example_project
from ccq_desktop.model.generators.synthetic import synthetic_project
from ccq_desktop.model.problems import refusal
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rules import BEST, RULES, Rules
from ccq_desktop.runs.work import Work

_Act = Callable[[], object]
_EXAMPLE = "Example"
_OF_THE_DATA = ("lower_score_first", "unlisted_ineligible")  # the rules that every import settles


class Opening:
    def __init__(
        self, window: QWidget, session: UndoableWork, document: FileOnDisk, attempt: Callable[[_Act], None]
    ) -> None:
        self._window, self._session, self._document, self._attempt = window, session, document, attempt

    @property
    def _has_own_data(self) -> bool:
        """The example is not data that the user's files should be merged into."""
        document = self._document
        return document.is_open and bool(document.path or document.sources or document.name != _EXAMPLE)

    def new(self) -> None:
        self._start(Project(), "Untitled")

    def example(self) -> None:
        self._start(example_project(), _EXAMPLE)

    def choose_to_open(self) -> None:
        self.open(self._choose("Open", "Projects and spreadsheets", EXTENSION))

    def choose_to_import(self) -> None:
        self.take(self._choose("Import spreadsheets: choose them all at once", "Spreadsheets"))

    def open(self, paths: Sequence[Path]) -> None:
        """As work of their own."""
        if paths:
            self._attempt(partial(self._open, paths, into_open_project=False))

    def take(self, paths: Sequence[Path]) -> None:
        """Spreadsheets go into the project that is open, if there is one."""
        if paths:
            self._attempt(partial(self._open, paths, into_open_project=self._has_own_data))

    def _open(self, paths: Sequence[Path], into_open_project: bool) -> None:
        if any(map(is_project, paths)):
            if len(paths) > 1:
                raise refusal(
                    "A project opens on its own.", "Open it first, and then import the other files."
                )
            if self._document.may_close():
                self._document.open(paths[0])
            return
        plan = Plan(self._session.project if into_open_project else None)
        wait_for(self._window, "Reading", partial(plan.add_files, paths))
        self._import(plan, into_open_project)

    def from_clipboard(self) -> None:
        plan, text = (
            Plan(self._session.project if self._has_own_data else None),
            QApplication.clipboard().text(),
        )
        wait_for(self._window, "Reading", partial(plan.add_text, text))
        self._import(plan, self._has_own_data)

    def _import(self, plan: Plan, into_open_project: bool) -> None:
        if plan.current is not None or not plan.is_plain():
            with dialogs.using(ImportDialog(self._window, plan)) as dialog:
                if not dialog.exec():
                    return
        plan.remember()
        project = plan.imported.project
        if into_open_project:
            self._session.edit(
                "import", project if plan.merge else _under(self._session.project.rules, project)
            )
        elif self._document.may_close():
            work = wait_for(self._window, "Checking the data", lambda *_: restore(plan.sheets, project))
            self._document.begin(work or _new_work(project), plan.name(), saved=plan.is_plain())
        self._document.sources.update(plan.paths)

    def _start(self, project: Project, name: str) -> None:
        if self._document.may_close():
            self._document.begin(_new_work(project), name, saved=True)

    def generate(self) -> None:
        with dialogs.using(GenerateDialog(self._window)) as dialog:
            if dialog.exec():
                sizes = dialog.values()
                self._start(
                    wait_for(self._window, "Generating", lambda *_: synthetic_project(*sizes)), "Generated"
                )

    def check_elsewhere(self) -> None:
        work = self._session.work
        if paths := self._choose("Choose a table of students and their courses", "Spreadsheets"):
            sheets = wait_for(self._window, "Reading", partial(read_all, paths, None))
            run = wait_for(
                self._window, "Checking", lambda *_: check_elsewhere(sheets, work.project, work.settings)
            )
            self._document.sources.update(paths)
            self._session.add_run(run)

    def recover(self) -> None:
        for orphan in recovery.orphans()[:1]:
            self._document.recover(orphan)

    def discard(self) -> None:
        for orphan in recovery.orphans()[:1]:
            text = f'Delete the unsaved work on "{recovery.name_of(orphan)}" for good?'
            if dialogs.ask(self._window, text, "&Delete it", dialogs.CANCEL) != dialogs.CANCEL:
                recovery.delete(orphan)
        self._document.changed.emit()

    def _choose(self, title: str, kind: str, *more: str) -> list[Path]:
        return dialogs.choose_files(self._window, title, kind, (*more, *EXTENSIONS))


def _new_work(project: Project) -> Work:
    """What begins in the window uses ties. What was saved keeps its own rules."""
    return Work(replace(project, rules=replace(project.rules, ties=BEST)))


def _under(rules: Rules, imported: Project) -> Project:
    """Data that replaces a project's keeps its rules, but for what the files themselves say."""
    said = {name: value for name in RULES if (value := getattr(imported.rules, name)) != RULES[name].default}
    said |= {name: getattr(imported.rules, name) for name in _OF_THE_DATA}
    return replace(imported, rules=replace(rules, **said))
