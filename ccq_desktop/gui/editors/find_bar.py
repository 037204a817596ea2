"""Find and replace in one table."""

import re
from collections.abc import Iterator
from itertools import chain, product

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from ccq_desktop.gui.common.widgets import button, column, configured, label, row
from ccq_desktop.gui.editors.grid import Grid
from ccq_desktop.gui.editors.grid_model import Spot
from ccq_desktop.model.numbers import counted


class FindBar(QWidget):
    def __init__(self, grid: Grid) -> None:
        super().__init__()
        self._grid = grid
        self.wanted = configured(QLineEdit(), placeholderText="Find", accessibleName="Find")
        self.replacement = configured(
            QLineEdit(), placeholderText="Replace with", accessibleName="Replace with"
        )
        self.whole, self.outcome = QCheckBox("Whole cell"), label(wrap=False)
        self.replace_all = button("Replace all", lambda: self._replace(everywhere=True))
        self.wanted.returnPressed.connect(self.find_next)
        self.replacement.returnPressed.connect(self._replace)
        controls = (
            button("Find next", self.find_next),
            self.replacement,
            button("Replace", self._replace),
            self.replace_all,
        )
        column(
            row(self.wanted, *controls, self.whole, self.outcome, button("Close", self._close)),
            on=self,
            margin=0,
        )
        self.hide()

    def begin(self) -> None:
        self.show()
        self.wanted.setFocus()
        self.wanted.selectAll()

    def find_next(self) -> None:
        at = self._grid.currentIndex()
        found = next(self._matches(max(0, at.row()), at.column()), None)
        self.outcome.setText("Not found" * (found is None))
        if found is not None:
            self._grid.go_to(*found)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._close()
        else:
            super().keyPressEvent(event)

    def _close(self) -> None:
        self.hide()
        self._grid.setFocus()

    def _pattern(self) -> re.Pattern[str]:
        text = re.escape(self.wanted.text()) or "(?!)"
        return re.compile(rf"\A{text}\Z" if self.whole.isChecked() else text, re.IGNORECASE)

    def _matches(self, after_row: int, after_column: int) -> Iterator[Spot]:
        """Onward from a cell, and round again to it."""
        cells, pattern = self._grid.cells, self._pattern()
        columns = range(cells.columnCount())
        spots = chain(
            product([after_row], columns[after_column + 1 :]),
            product(chain(range(after_row + 1, cells.rowCount()), range(after_row)), columns),
            product([after_row], columns[: after_column + 1]),
        )
        return (spot for spot in spots if pattern.search(cells.text(*spot)))

    def _replace(self, everywhere: bool = False) -> None:
        cells, at, pattern = self._grid.cells, self._grid.currentIndex(), self._pattern()
        spots = self._matches(0, -1) if everywhere else [(at.row(), at.column())]
        texts = {s: cells.text(*s) for s in spots if cells.cell(*s) and pattern.search(cells.text(*s))}
        cells.write_spots(
            "replace", {s: pattern.sub(lambda _: self.replacement.text(), t) for s, t in texts.items()}
        )
        if everywhere:
            self.outcome.setText(f"{counted(len(texts), 'cell')} changed")
        else:
            self.find_next()
