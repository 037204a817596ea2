"""What the window works with, and on which the `actions` are carried out."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget

from ccq_desktop.gui.allocating.runner import Runner
from ccq_desktop.gui.common import dialogs, preferences
from ccq_desktop.gui.common.widgets import literal
from ccq_desktop.gui.exports.exporting import Exporting
from ccq_desktop.gui.importer.opening import Opening
from ccq_desktop.gui.shell.menus import Menus
from ccq_desktop.gui.shell.preload import Preload
from ccq_desktop.gui.shell.start_screen import StartScreen
from ccq_desktop.gui.work import recovery
from ccq_desktop.gui.work.file_on_disk import FileOnDisk
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.problems import InputError
from ccq_desktop.model.result import StoppedError
from ccq_desktop.version import NAME, VERSION

if TYPE_CHECKING:
    from ccq_desktop.gui.shell.manual import Manual
    from ccq_desktop.gui.shell.project_screen import ProjectScreen

_SAVED_ELSEWHERE = "Someone else has saved this project since you opened it."


class Controller(QObject):
    def __init__(
        self, window: QMainWindow, pages: QStackedWidget, start: StartScreen, menus: "Menus[Controller]"
    ) -> None:
        super().__init__(window)
        self._pages, self._start, self._menus = pages, start, menus
        self.window, self.session = window, UndoableWork(self)
        self.document = FileOnDisk(window, self.session)
        self.files = Opening(window, self.session, self.document, self.attempt)
        self.exports = Exporting(window, self.session, self.document)
        self.solving = Runner(window, self.session)
        self.preload = Preload(
            self,
            lambda: self.workspace,
            lambda: self.workspace.results.views,
            lambda: self.workspace.results.glimpse_view,
        )
        self.document.changed.connect(self._show_page)
        self.document.autosave.failed.connect(window.statusBar().showMessage)
        self.exports.done.connect(lambda text: window.statusBar().showMessage(text, 15_000))
        for signal in (self.session.changed, self.session.undo.indexChanged, self.solving.task.busy_changed):
            signal.connect(self._update_actions)
        self.solving.stalled.connect(lambda seconds: menus.commands["finish"].setEnabled(seconds > 0))
        self._menus.submenus["recent"].aboutToShow.connect(self._list_recent)
        self._show_page()

    @cached_property
    def workspace(self) -> "ProjectScreen":
        from ccq_desktop.gui.shell.project_screen import ProjectScreen

        made = ProjectScreen(self.session, self.solving, self._menus.commands, self._menus.submenus["export"])
        made.reload_asked.connect(lambda: self.files.open([self.document.path] if self.document.path else []))
        self.document.looked.connect(lambda changed: made.on_disk.say(_SAVED_ELSEWHERE * changed))
        self.exports.compared = made.results.compared
        made.page_changed.connect(self._update_actions)
        self._pages.addWidget(made)
        return made

    @cached_property
    def manual(self) -> "Manual":
        from ccq_desktop.gui.shell.manual import Manual

        return Manual(self.window)

    def begin(self, paths: Sequence[Path]) -> None:
        """What follows the first paint."""
        self.preload.begin()
        if paths:
            self.files.open(paths)

    def perform(self, name: str) -> None:
        action = self._menus.declared[name]
        if self.document.is_open and not action.in_text:
            self.workspace.finish_typing()
        if action.in_text and hasattr(focused := QApplication.focusWidget(), name):
            self.attempt(getattr(focused, name))
        else:
            self.attempt(partial(action.run, self))

    def close_project(self) -> None:
        if self.document.may_close():
            self.document.close()

    def attempt(self, act: Callable[[], object]) -> None:
        """Bad input and Stop are ordinary outcomes."""
        try:
            act()
        except InputError as error:
            dialogs.tell_problems(self.window, error.problems)
        except StoppedError:
            self.window.statusBar().showMessage("Stopped. Nothing was changed.", 5000)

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
        page = self.workspace if is_open else self._start
        if self._pages.currentWidget() is not page:
            self._pages.setCurrentWidget(page)
            self._menus.toolbar.setVisible(is_open)
            page.setFocus()
        window.setWindowTitle(f"{self.document.name.replace('[*]', '')}[*] – {NAME}" if is_open else NAME)
        if not is_open:
            self._start.refresh()
            self._start.recovery.say(next(map(recovery.describe, recovery.orphans()), ""))
            self._start.ways["import"].setFocus()
        self._update_actions()

    def _update_actions(self) -> None:
        session, is_open = self.session, self.document.is_open
        self._menus.enable_for(self)
        self._menus.set_text("undo", f"&Undo {literal(session.undo.undoText())}")
        self._menus.set_text("redo", f"&Redo {literal(session.undo.redoText())}")
        self.window.setWindowModified(is_open and "[*]" in self.window.windowTitle() and session.modified)

    def _list_recent(self) -> None:
        menu = self._menus.submenus["recent"]
        menu.clear()
        for path in preferences.recent_projects():
            menu.addAction(literal(str(path))).triggered.connect(
                lambda _=False, path=path: self.files.open([path])
            )
        if menu.isEmpty():
            menu.addAction("No projects yet").setEnabled(False)

    def about(self) -> None:
        text = (
            f"{NAME} {VERSION}\n\nPlaces every student, fairly, at the proven lowest cost. The model is from "
            "Limaye and Nasre, “Envy-free matchings with cost-controlled quotas”.\n\nMIT licence. It uses Qt "
            "through PySide6 (LGPL 3), and opens no network connection."
        )
        dialogs.ask(self.window, text, "OK", warning=False)
