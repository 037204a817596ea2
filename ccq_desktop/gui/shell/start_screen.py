"""The three ways in, with recent projects below."""

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCommandLinkButton, QListWidget, QListWidgetItem, QWidget

from ccq_desktop.gui.common import preferences
from ccq_desktop.gui.common.widgets import Banner, button, column, configured, label, panel, row, tip
from ccq_desktop.version import NAME

_WAYS = (
    ("import", "&Import spreadsheets", "The survey of students' choices, with a course list and marks if you have "
     "them. You can also drop the files on this window."),
    ("example", "&Try the example", "300 students and 12 courses, with some left out under today's capacities."),
    ("template", "&Blank template", "An Excel workbook to fill in, with drop-down lists."),
)  # fmt: skip


class StartScreen(QWidget):
    """Signals: `asked(name of an action)`, `opened(path)`."""

    asked = Signal(str)
    opened = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.ways = {name: QCommandLinkButton(text, about) for name, text, about in _WAYS}
        for name, way in self.ways.items():
            way.setAutoDefault(True)  # so that Enter presses it
            way.clicked.connect(lambda _=False, name=name: self.asked.emit(name))
        self.recovery = Banner(
            button("&Recover", lambda: self.asked.emit("recover")),
            button("&Discard", lambda: self.asked.emit("discard")),
        )
        self.recent = configured(QListWidget(), accessibleName="Recent projects", maximumHeight=170)
        self.recent.itemActivated.connect(lambda item: self.opened.emit(item.data(Qt.ItemDataRole.UserRole)))
        self._no_recent = label("Projects that you save will be listed here.")
        centre = panel(
            None,
            label(NAME, scale=2.2, bold=True),
            label("Place every student in a course, fairly, at the lowest cost in extra seats.", scale=1.15),
            label(),
            self.recovery,
            *self.ways.values(),
            label(),
            row(
                label("Recent projects", bold=True),
                None,
                button("&Open a project…", lambda: self.asked.emit("open")),
            ),
            self.recent,
            self._no_recent,
            None,
        )
        centre.setFixedWidth(self.fontMetrics().averageCharWidth() * 88)
        column(row(None, centre, None), on=self)
        self.refresh()

    def refresh(self) -> None:
        self.recent.clear()
        paths: list[Path] = preferences.recent_projects()
        for path in paths:
            item = QListWidgetItem(f"{path.stem}   –   {path.parent}", self.recent)
            item.setData(Qt.ItemDataRole.UserRole, path)
            item.setToolTip(tip(str(path)))
        self.recent.setVisible(bool(paths))
        self._no_recent.setVisible(not paths)
