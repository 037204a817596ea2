"""A table with a spreadsheet's keys and clipboard."""

from typing import Any

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication, QFrame, QHeaderView, QLineEdit, QTableView

from ccq_desktop.files.formats.delimited import join_block, split_block
from ccq_desktop.gui.common.widgets import configured, selected_ranges
from ccq_desktop.gui.editors.cell_editor import ENTER_KEYS, CellDelegate, Key, NotedDelegate
from ccq_desktop.gui.editors.grid_model import GridModel, Index, Spot

_Trigger = QAbstractItemView.EditTrigger
_NOTE = 15  # letters
_OPENING = ((_Trigger.DoubleClicked,), (_Trigger.EditKeyPressed,))
_ENDS = {Key.Key_Up: (0, None), Key.Key_Down: (-1, None), Key.Key_Left: (None, 0), Key.Key_Right: (None, -1)}


def compact(table: QTableView) -> None:
    """The look that all tables share."""
    table.setWordWrap(False)
    table.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
    table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 8)
    table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
    table.horizontalHeader().setHighlightSections(False)
    for header in (table.horizontalHeader(), table.verticalHeader()):
        header.setResizeContentsPrecision(30)


class Grid(QTableView):
    """Signal: `pick_asked`, when a cell of a column that has a picker is opened other than by typing."""

    pick_asked = Signal()

    def __init__(self, model: GridModel, name: str, *, keep_first_column: bool) -> None:
        super().__init__()
        configured(self, accessibleName=name)
        self.cells, self._delegate = model, CellDelegate(self, model)
        self._noted, self._picked = NotedDelegate(self, model), set[int]()
        self._entry_column: int | None = None  # where a run of Tabs began, which is where Enter returns
        self.setModel(model)
        self.setItemDelegate(self._delegate)
        self.setEditTriggers(_Trigger.DoubleClicked | _Trigger.EditKeyPressed | _Trigger.AnyKeyPressed)
        compact(self)
        self.setStyleSheet("QTableView { gridline-color: rgba(128, 128, 128, 90) }")  # shows on any palette
        self.setCurrentIndex(model.index(0, 0))
        self.frozen = _FrozenColumn(self) if keep_first_column else None

    def set_picked(self, columns: set[int]) -> None:
        """The columns that have a picker, and notes."""
        for column in self._picked | columns:
            self.setItemDelegateForColumn(column, self._noted if column in columns else self._delegate)
        self._picked = columns

    def fit_columns(self) -> None:
        """Wide enough for what is there, and for typing where nothing is."""
        self.horizontalHeader().setDefaultSectionSize(14 * self.fontMetrics().averageCharWidth())
        for column in range(min(30, self.cells.columnCount())):
            self.fit_column(column)

    def fit_column(self, column: int) -> None:
        letter = self.fontMetrics().averageCharWidth()
        wanted = max(
            self.sizeHintForColumn(column) + 3 * letter, self.horizontalHeader().sectionSizeHint(column)
        )
        width = max(self.cells.least_letters(column) * letter, min(40 * letter, wanted))
        self.setColumnWidth(column, width + _NOTE * letter * (column in self._picked))

    def is_typing(self) -> bool:
        return self.state() == QAbstractItemView.State.EditingState

    def finish_typing(self) -> None:
        if self.is_typing() and (editor := self.indexWidget(self.currentIndex())):
            self.commitData(editor)
            self.closeEditor(editor, CellDelegate.EndEditHint.NoHint)

    def go_to(self, row: int, column: int) -> None:
        index = self.cells.index(row, column)
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self.scrollTo(index)

    def selected_lines(self) -> tuple[list[int], list[int]]:
        """The rows and the columns that the selection touches."""
        ranges = self._ranges()
        return sorted({r for rows, _ in ranges for r in rows}), sorted(
            {c for _, columns in ranges for c in columns}
        )

    def copy(self) -> None:
        rows, columns = self.selected_lines()
        spots, filled = set(self._spots()), [r for r in rows if r < self.cells.rowCount() - 1] or rows
        block = ([self.cells.text(r, c) if (r, c) in spots else "" for c in columns] for r in filled)
        QApplication.clipboard().setText(join_block(block))

    def cut(self) -> None:
        self.copy()
        self.clear_cells("cut")

    def clear_cells(self, what: str = "delete") -> None:
        self.cells.write_spots(what, dict.fromkeys(self._spots(), ""))

    def paste(self) -> None:
        block, (rows, columns) = split_block(QApplication.clipboard().text()), self.selected_lines()
        if len(block) == 1 == len(block[0]):
            self.cells.write_spots("paste", dict.fromkeys(self._spots(), block[0][0]))
        elif block:
            was_empty = self.cells.rowCount() <= 2
            self.cells.write("paste", self.cells.pasted(rows[0], columns[0], block))
            last = (
                min(self.cells.rowCount(), rows[0] + len(block)),
                min(self.cells.columnCount(), columns[0] + len(block[0])),
            )
            area = QItemSelection(
                self.cells.index(rows[0], columns[0]), self.cells.index(last[0] - 1, last[1] - 1)
            )
            self.selectionModel().select(area, QItemSelectionModel.SelectionFlag.ClearAndSelect)
            if was_empty:
                self.fit_columns()

    def fill_down(self) -> None:
        """From the top of the selection, or from the row above if only one row is selected."""
        rows, _ = self.selected_lines()
        source = rows[0] - (len(rows) == 1)
        if source >= 0:
            self.cells.write_spots(
                "fill down", {(r, c): self.cells.text(source, c) for r, c in self._spots()}
            )

    def edit(self, index: Index, *cause: Any) -> Any:
        """`cause` is what Qt passes: a trigger and an event."""
        if index.column() in self._picked and cause[:1] in _OPENING and not self.is_typing():
            QTimer.singleShot(0, self, self.pick_asked.emit)  # once the click or the key is done with
            return True
        was_typing, replacing = self.is_typing(), _Trigger.AnyKeyPressed in cause[:1]
        started: object = super().edit(index, *cause)
        if not was_typing and isinstance(editor := self.indexWidget(index), QLineEdit):
            self._delegate.replacing = self._noted.replacing = replacing
            editor.end(False)  # after F2 the text is kept, and typing adds to it
        return started

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, at, held = event.key(), self.currentIndex(), event.modifiers()
        entry, self._entry_column = (
            self._entry_column,
            self._entry_column if event.text() or key == Key.Key_Shift else None,
        )
        if key in ENTER_KEYS:
            step = -1 if held & Qt.KeyboardModifier.ShiftModifier else 1
            self.go_to(
                max(0, min(self.cells.rowCount() - 1, at.row() + step)),
                at.column() if entry is None else entry,
            )
            self._entry_column = None
        elif key in (Key.Key_Delete, Key.Key_Backspace):
            self.clear_cells()
        elif key in _ENDS and held & Qt.KeyboardModifier.ControlModifier:
            self._jump(*_ENDS[Key(key)], extend=bool(held & Qt.KeyboardModifier.ShiftModifier))
        else:
            if key == Key.Key_Tab and entry is None:
                self._entry_column = at.column()
            elif key == Key.Key_Tab:
                self._entry_column = entry
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._entry_column = None
        super().mousePressEvent(event)

    def scrollTo(
        self, index: Index, hint: QAbstractItemView.ScrollHint = QAbstractItemView.ScrollHint.EnsureVisible
    ) -> None:
        """Never leave the current cell under the frozen column."""
        super().scrollTo(index, hint)
        if getattr(self, "frozen", None) and index.column() > 0:
            hidden = self.columnWidth(0) - self.columnViewportPosition(index.column())
            self.horizontalScrollBar().setValue(self.horizontalScrollBar().value() - max(0, hidden))

    def updateGeometries(self) -> None:
        super().updateGeometries()
        if frozen := getattr(self, "frozen", None):
            frozen.follow()

    def _jump(self, row: int | None, column: int | None, extend: bool) -> None:
        at = self.currentIndex()
        rows, columns = range(max(1, self.cells.rowCount() - 1)), range(self.cells.columnCount())
        end = self.cells.index(
            at.row() if row is None else rows[row], at.column() if column is None else columns[column]
        )
        rows, columns = self._ranges()[0]
        anchor = self.cells.index(rows[corner := 0 if -1 in (row, column) else -1], columns[corner])
        self.go_to(end.row(), end.column())
        if extend:
            self.selectionModel().select(
                QItemSelection(anchor, end), QItemSelectionModel.SelectionFlag.ClearAndSelect
            )

    def _ranges(self) -> list[tuple[range, range]]:
        row, column = max(0, self.currentIndex().row()), max(0, self.currentIndex().column())
        return selected_ranges(self) or [(range(row, row + 1), range(column, column + 1))]

    def _spots(self) -> list[Spot]:
        """The blank last row counts only when it alone is selected, so filling a column adds no row."""
        spots = [(row, column) for rows, columns in self._ranges() for row in rows for column in columns]
        last = self.cells.rowCount() - 1
        return [spot for spot in spots if spot[0] < last] or spots


class _FrozenColumn(QTableView):
    """Lies over the table's left edge once the first column has scrolled away. A click goes to the real one."""

    def __init__(self, grid: Grid) -> None:
        super().__init__(grid)
        configured(
            self, focusPolicy=Qt.FocusPolicy.NoFocus, frameShape=QFrame.Shape.NoFrame, accessibleName="IDs"
        )
        self._grid = grid
        self.setModel(grid.cells)
        self.setSelectionModel(grid.selectionModel())
        self.setEditTriggers(_Trigger.NoEditTriggers)
        self.setAutoScroll(False)
        compact(self)
        self.verticalHeader().hide()
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalScrollBar().valueChanged.connect(self._scroll_too)
        for signal in (
            grid.verticalScrollBar().valueChanged,
            grid.horizontalScrollBar().valueChanged,
            grid.horizontalHeader().sectionResized,
        ):
            signal.connect(self.follow)
        self.follow()

    def _scroll_too(self, value: int) -> None:
        if self.underMouse():
            self._grid.verticalScrollBar().setValue(value)

    def follow(self) -> None:
        grid, view = self._grid, self._grid.viewport().geometry()
        self.setVisible(grid.horizontalScrollBar().value() > 0)
        if self.isVisible():
            self.horizontalHeader().setFixedHeight(grid.horizontalHeader().height())
            self.setColumnWidth(0, grid.columnWidth(0))
            self.setGeometry(
                view.left(), grid.frameWidth(), grid.columnWidth(0), view.bottom() + 1 - grid.frameWidth()
            )
            self.updateGeometries()
            self.verticalScrollBar().setValue(grid.verticalScrollBar().value())
