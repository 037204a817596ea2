"""What the window works with, and the one place that carries out the menus' actions."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication

from ccq_desktop.gui.allocating.runner import Runner
from ccq_desktop.gui.common import dialogs, preferences
from ccq_desktop.gui.common.widgets import literal
from ccq_desktop.gui.exports.exporting import Exporting
from ccq_desktop.gui.importer.opening import Opening
from ccq_desktop.gui.work import recovery
from ccq_desktop.gui.work.file_on_disk import FileOnDisk
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.problems import InputError
from ccq_desktop.model.result import StoppedError
from ccq_desktop.solvers.compiling import warmup
from ccq_desktop.version import NAME, VERSION

if TYPE_CHECKING:
    from ccq_desktop.gui.shell.main_window import MainWindow
    from ccq_desktop.gui.shell.manual import Manual
    from ccq_desktop.gui.shell.project_screen import ProjectScreen

_ALWAYS = (
    "new",
    "open",
    "import",
    "import_clipboard",
    "example",
    "template",
    "generate",
    "quit",
    "manual",
    "about",
)
_NEED_A_RUN = ("export_workbook", "export_csv", "export_mail", "export_report", "export_rosters", "print_rosters",
               "export_comparison")  # fmt: skip
_SOLVING = ("allocate", "run_all", "trade_off")
_IN_TEXT_TOO = ("cut", "copy", "paste")


class Controller(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self.window, self.session = window, UndoableWork(self)
        self.document = FileOnDisk(window, self.session)
        self.files = Opening(window, self.session, self.document, self.attempt)
        self.exports = Exporting(window, self.session, self.document)
        self.solving = Runner(window, self.session)
        self._own: dict[str, Callable[[], object]] = {
            "save": self.document.save,
            "save_as": self.document.save_as,
            "close": lambda: self.document.may_close() and self.document.close(),  # type: ignore[func-returns-value]
            "quit": window.close,
            "undo": self.session.undo.undo,
            "redo": self.session.undo.redo,
            "manual": lambda: self.manual.bring_up(),
            "about": self._about,
            **self.files.commands(),
            **self.exports.commands(),
            **self.solving.commands(),
        }
        self.document.changed.connect(self._show_page)
        self.document.autosave.failed.connect(window.statusBar().showMessage)
        self.exports.done.connect(lambda text: window.statusBar().showMessage(text, 15_000))
        for signal in (self.session.changed, self.session.undo.indexChanged, self.solving.task.busy_changed):
            signal.connect(self._update_actions)
        window.submenus["recent"].aboutToShow.connect(self._list_recent)
        self._show_page()

    @cached_property
    def workspace(self) -> "ProjectScreen":
        from ccq_desktop.gui.shell.project_screen import ProjectScreen

        made = ProjectScreen(self.session, self.solving, self.window.commands, self.window.submenus["export"])
        made.reload_asked.connect(lambda: self.files.open([self.document.path] if self.document.path else []))
        self.exports.compared = made.results.compared
        made.page_changed.connect(self._update_actions)
        self.window.pages.addWidget(made)
        return made

    @cached_property
    def manual(self) -> "Manual":
        from ccq_desktop.gui.shell.manual import Manual

        return Manual(self.window)

    def begin(self, paths: Sequence[Path]) -> None:
        """What follows the first paint."""
        warmup.begin_all()
        if paths:
            self.files.open(paths)

    def perform(self, name: str) -> None:
        if self.document.is_open and name not in _IN_TEXT_TOO:
            self.workspace.finish_typing()
        if name in _IN_TEXT_TOO and hasattr(focused := QApplication.focusWidget(), name):
            self.attempt(getattr(focused, name))
        else:
            self.attempt(self._own.get(name) or partial(self.workspace.perform, name))

    def attempt(self, act: Callable[[], object]) -> None:
        """Bad input and Stop are ordinary outcomes."""
        try:
            act()
        except InputError as error:
            dialogs.tell_problems(self.window, error.problems)
        except StoppedError:
            self.window.statusBar().showMessage("Stopped. Nothing was changed.", 5000)

    def look_at_disk(self) -> None:
        if self.document.is_open:
            changed = self.document.changed_on_disk()
            self.workspace.on_disk.say("Someone else has saved this project since you opened it." * changed)

    def finish(self) -> bool:
        """Whether the window may close."""
        if self.document.is_open:
            self.workspace.finish_typing()
            if not self.document.may_close():
                return False
            self.workspace.keep_layout()
        self.solving.task.abandon(wait=2)
        self.document.close()
        return True

    def _show_page(self) -> None:
        window, is_open = self.window, self.document.is_open
        page = self.workspace if is_open else window.start
        if window.pages.currentWidget() is not page:
            window.pages.setCurrentWidget(page)
            page.setFocus()
        window.setWindowTitle(f"{self.document.name.replace('[*]', '')}[*] – {NAME}" if is_open else NAME)
        if not is_open:
            window.start.refresh()
            window.start.recovery.say(next(map(recovery.describe, recovery.orphans()), ""))
            window.start.ways["import"].setFocus()
        self.look_at_disk()
        self._update_actions()

    def _update_actions(self) -> None:
        session, is_open, busy = self.session, self.document.is_open, self.solving.task.busy
        allowed = {"undo": session.undo.canUndo(), "redo": session.undo.canRedo(), "stop": busy}
        allowed |= dict.fromkeys(_NEED_A_RUN, session.work.shown is not None) | dict.fromkeys(
            _SOLVING, not busy
        )
        allowed |= self.workspace.allowed() if is_open else {}
        for name, action in self.window.commands.items():
            action.setEnabled(name in _ALWAYS or (is_open and allowed.get(name, True)))
        self.window.commands["undo"].setText(f"&Undo {literal(session.undo.undoText())}")
        self.window.commands["redo"].setText(f"&Redo {literal(session.undo.redoText())}")
        self.window.setWindowModified(is_open and "[*]" in self.window.windowTitle() and session.modified)

    def _list_recent(self) -> None:
        menu = self.window.submenus["recent"]
        menu.clear()
        for path in preferences.recent_projects():
            menu.addAction(literal(str(path))).triggered.connect(
                lambda _=False, path=path: self.files.open([path])
            )
        if menu.isEmpty():
            menu.addAction("No projects yet").setEnabled(False)

    def _about(self) -> None:
        text = (
            f"{NAME} {VERSION}\n\nPlaces every student, fairly, at the proven lowest cost. The model is from "
            "Limaye and Nasre, “Envy-free matchings with cost-controlled quotas”.\n\nMIT licence. It uses Qt "
            "through PySide6 (LGPL 3), and opens no network connection."
        )
        dialogs.ask(self.window, text, "OK", warning=False)
