"""What the four tables' models share: cells of text from the project, marked where they have a problem."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QLocale, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QApplication, QStyle

from ccq_desktop.gui.common.widgets import tint, tip
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.limits import refuse_too_large
from ccq_desktop.model.numbers import localised, settled
from ccq_desktop.model.problems import Cell
from ccq_desktop.model.tables.edits import set_cells, text_at
from ccq_desktop.model.tables.rows import COLUMNS

Index = QModelIndex | QPersistentModelIndex
Spot = tuple[int, int]  # a row and a column, as shown
ROOT = QModelIndex()

# Looking a role up costs more than answering it.
DISPLAY, EDIT, TIP = Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.EditRole, Qt.ItemDataRole.ToolTipRole
ALIGNMENT, BACKGROUND = Qt.ItemDataRole.TextAlignmentRole, Qt.ItemDataRole.BackgroundRole
DECORATION, FONT = Qt.ItemDataRole.DecorationRole, Qt.ItemDataRole.FontRole
DESCRIPTION, HORIZONTAL = Qt.ItemDataRole.AccessibleDescriptionRole, Qt.Orientation.Horizontal
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter

_NUMERIC = frozenset(
    (table, c.field) for table, columns in COLUMNS.items() for c in columns if c.kind.is_number
)
_OF_PROBLEMS = frozenset((TIP, BACKGROUND, DECORATION, DESCRIPTION))
_READABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE, _NO_FLAGS = _READABLE | Qt.ItemFlag.ItemIsEditable, Qt.ItemFlag.NoItemFlags


def is_numeric(cell: Cell) -> bool:
    return (cell.table, cell.field) in _NUMERIC


class GridModel(QAbstractTableModel):
    """It always shows a blank row, and a blank column where lists can grow, to type into."""

    def __init__(self, session: UndoableWork) -> None:
        super().__init__(session)
        self.session, self._rows, self._columns = session, 0, 0
        self._mark = QLocale().decimalPoint()
        style, icons = QApplication.style(), QStyle.StandardPixmap
        self._icons = [
            style.standardIcon(icon) for icon in (icons.SP_MessageBoxWarning, icons.SP_MessageBoxCritical)
        ]
        session.project_changed.connect(self.refresh)

    def measure(self) -> tuple[int, int]:
        """Catch up with the project, and return the numbers of rows and columns."""
        raise NotImplementedError

    def cell(self, row: int, column: int) -> Cell | None:
        """None where the column is worked out and not typed. Rows past the end are new ones."""
        raise NotImplementedError

    def spot(self, cell: Cell) -> Spot:
        """Where a cell is shown. It is brought into view if it was filtered out."""
        raise NotImplementedError

    def header(self, column: int) -> str:
        raise NotImplementedError

    def row_label(self, row: int) -> str:
        raise NotImplementedError

    def insert_rows(self, rows: Sequence[int], columns: Sequence[int]) -> None:
        raise NotImplementedError

    def delete_rows(self, rows: Sequence[int], columns: Sequence[int]) -> None:
        raise NotImplementedError

    def worked_out(self, row: int, column: int) -> str:
        return ""

    def note(self, row: int, column: int) -> str:
        """A remark beside a cell's text, which is no part of it."""
        return ""

    def least_letters(self, column: int) -> int:
        """The width that a column has while it is empty."""
        return 13

    def header_tip(self, column: int) -> str:
        return ""

    def pasted(self, top: int, left: int, block: Sequence[Sequence[str]]) -> dict[Cell, str]:
        """The cells that a block fills."""
        cells = (
            (self.cell(top + r, left + c), text) for r, row in enumerate(block) for c, text in enumerate(row)
        )
        return {cell: text for cell, text in cells if cell is not None}

    def text(self, row: int, column: int) -> str:
        if (cell := self.cell(row, column)) is None:
            return self.worked_out(row, column)
        text = text_at(self.session.project, cell)
        return localised(text, self._mark) if is_numeric(cell) else text

    def write(self, what: str, texts: Mapping[Cell, str]) -> None:
        """As one step. Raises `InputError` if it would make the project too large."""
        typed = {c: settled(t.strip(), self._mark) if is_numeric(c) else t.strip() for c, t in texts.items()}
        project = set_cells(self.session.inspection, typed)
        if len(texts) > 1:
            refuse_too_large(project)
        self.session.edit(what, project)

    def write_spots(self, what: str, texts: Mapping[Spot, str]) -> None:
        self.write(
            what, {cell: text for spot, text in texts.items() if (cell := self.cell(*spot)) is not None}
        )

    def refresh(self) -> None:
        """Grow or shrink at the ends, which keeps the selection and the scroll position as they are."""
        rows, columns = self.measure()
        for new, name, begin_insert, end_insert, begin_remove, end_remove in (
            (
                rows,
                "_rows",
                self.beginInsertRows,
                self.endInsertRows,
                self.beginRemoveRows,
                self.endRemoveRows,
            ),
            (
                columns,
                "_columns",
                self.beginInsertColumns,
                self.endInsertColumns,
                self.beginRemoveColumns,
                self.endRemoveColumns,
            ),
        ):
            if new != (old := getattr(self, name)):
                (begin_insert if new > old else begin_remove)(ROOT, min(old, new), max(old, new) - 1)
                setattr(self, name, new)
                (end_insert if new > old else end_remove)()
        self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, columns - 1))
        self.headerDataChanged.emit(HORIZONTAL, 0, columns - 1)
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, rows - 1)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._rows

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._columns

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return _NO_FLAGS
        return _READABLE if self.cell(index.row(), index.column()) is None else _EDITABLE

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role in (DISPLAY, EDIT):
            return self.text(index.row(), index.column()) if index.isValid() else None
        if role == ALIGNMENT:
            cell = self.cell(index.row(), index.column())
            return RIGHT if cell is None or is_numeric(cell) else None
        if role not in _OF_PROBLEMS or not self.session.problems or not index.isValid():
            return None
        cell = self.cell(index.row(), index.column())
        if cell is None or (problem := self.session.inspection.at(cell)) is None:
            return None
        if role in (TIP, DESCRIPTION):
            return (tip if role == TIP else str)(f"{problem.message} {problem.remedy}")
        return tint(problem.is_error) if role == BACKGROUND else self._icons[problem.is_error]

    def setData(self, index: Index, value: Any, role: int = EDIT) -> bool:
        if not index.isValid() or role != EDIT:
            return False
        if value != self.text(index.row(), index.column()):
            self.write_spots("typing", {(index.row(), index.column()): str(value)})
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role == DISPLAY:
            return self.header(section) if orientation == HORIZONTAL else self.row_label(section)
        return tip(self.header_tip(section)) or None if role == TIP and orientation == HORIZONTAL else None
