"""The manual, from the same pages as docs/."""

import re

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextCursor, QTextDocument, QTextFrameFormat, QTextTable
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from ccq_desktop.folders import bundled
from ccq_desktop.gui.common.widgets import column, configured, fit_screen, panel, search_box, split
from ccq_desktop.version import NAME

_FIRST = "index.md"
_IMAGE_WIDTH = 760


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"{NAME} manual")
        names = dict.fromkeys([_FIRST, *re.findall(r"\]\(([\w-]+\.md)\)", _read(_FIRST))])
        self._pages = {name: _read(name) for name in names}
        self.contents, self.text = (
            configured(QListWidget(), accessibleName="Pages", wordWrap=True),
            configured(_Page(), accessibleName="Manual", openLinks=False),
        )
        self.contents.addItems([text.partition("\n")[0].lstrip("# ") for text in self._pages.values()])
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.search = search_box("Search the manual")
        self.contents.currentRowChanged.connect(self._show)
        self.text.anchorClicked.connect(self._follow)
        self.search.textChanged.connect(self._find)
        column(split(panel(self.search, self.contents), self.text, (1, 4)), on=self)
        fit_screen(self, 1080, 720)
        self.contents.setCurrentRow(0)

    def bring_up(self) -> None:
        self.show()
        self.raise_()
        self.activateWindow()

    def _show(self, row: int) -> None:
        self.text.show_markdown(list(self._pages.values())[row])
        self.text.find(self.search.text())

    def _follow(self, url: QUrl) -> None:
        if url.path() in self._pages:
            self.contents.setCurrentRow(list(self._pages).index(url.path()))

    def _find(self, wanted: str) -> None:
        rows = [row for row, text in enumerate(self._pages.values()) if wanted.casefold() in text.casefold()]
        for row in range(len(self._pages)):
            self.contents.setRowHidden(row, row not in rows)
        if rows:
            self.contents.setCurrentRow(
                self.contents.currentRow() if self.contents.currentRow() in rows else rows[0]
            )
            self._show(self.contents.currentRow())


class _Page(QTextBrowser):
    def show_markdown(self, text: str) -> None:
        self.document().setDocumentMargin(14)
        self.setMarkdown(text)
        for table in self.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                style = table.format()
                style.setCellPadding(4)
                style.setBorderCollapse(True)
                style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
                table.setFormat(style)
        self.moveCursor(QTextCursor.MoveOperation.Start)

    def loadResource(self, kind: int, name: QUrl | str) -> object:
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return None
        ratio = self.devicePixelRatioF()
        image = QImage(str(bundled("docs", QUrl(name).path())))
        width = min(_IMAGE_WIDTH, max(300, self.width() - 60))
        image = image.scaledToWidth(round(width * ratio), Qt.TransformationMode.SmoothTransformation)
        image.setDevicePixelRatio(ratio)
        return image


def _read(name: str) -> str:
    return bundled("docs", name).read_text(encoding="utf-8")
