"""The main window: a frame around the start screen or the project screen. It loads little, so it opens fast."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QMimeData, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from ccq_desktop.gui.common import preferences
from ccq_desktop.gui.common.widgets import fit_screen
from ccq_desktop.gui.shell.actions import MENUS, TOOLBAR, UNLISTED
from ccq_desktop.gui.shell.menus import Menus
from ccq_desktop.gui.shell.start_screen import StartScreen
from ccq_desktop.version import NAME

if TYPE_CHECKING:
    from ccq_desktop.gui.shell.controller import Controller


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setWindowTitle(NAME)
        self.setAcceptDrops(True)
        self.start, self.pages = StartScreen(), QStackedWidget()
        self.pages.addWidget(self.start)
        self.setCentralWidget(self.pages)
        self.menus = Menus(self, MENUS, TOOLBAR, UNLISTED, lambda name: self.desk.perform(name))
        self.commands = self.menus.commands
        self.start.asked.connect(lambda name: self.desk.perform(name))
        self.start.opened.connect(lambda path: self.desk.files.open([path]))
        if not self.restoreGeometry(preferences.layout("window")):
            fit_screen(self, 1356, 800)

    @cached_property
    def desk(self) -> "Controller":
        from ccq_desktop.gui.shell.controller import Controller

        return Controller(self, self.pages, self.start, self.menus)

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.desk.finish())
        if event.isAccepted():
            preferences.keep_layout("window", self.saveGeometry())

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow() and "desk" in vars(self):
            self.desk.document.look()
        super().changeEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(bool(_files(event.mimeData())))

    def dropEvent(self, event: QDropEvent) -> None:
        paths = _files(event.mimeData())
        event.acceptProposedAction()
        QTimer.singleShot(
            0, self, lambda: self.desk.files.take(paths)
        )  # a dialog now would hang the file manager


def _files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
