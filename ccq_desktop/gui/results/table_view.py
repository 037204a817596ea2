"""A report's table on screen: read-only, sortable, and easy to copy into a spreadsheet."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelectionModel,
    QLocale,
    QMimeData,
    QObject,
    QStringListModel,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QFont, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractItemView, QApplication, QTableView

from ccq_desktop.files.export.clipboard import copied_html, copied_text
from ccq_desktop.gui.common.widgets import configured, selected_ranges, tip
from ccq_desktop.gui.editors.grid import compact
from ccq_desktop.gui.editors.grid_model import ALIGNMENT, DISPLAY, FONT, HORIZONTAL, RIGHT, ROOT, TIP, Index
from ccq_desktop.gui.editors.row_models import natural
from ccq_desktop.reports.table import ReportTable, shown

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_MOST_WRAPPED = 100  # rows
LONG = 14  # characters, beyond which a cell may be cut short and so has a tooltip


class ReportModel(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.table, self.order = ReportTable("", (), ()), list[int]()
        self.short_headers: dict[str, str] = {}  # for the screen alone
        self._bold = QFont()
        self._bold.setBold(True)

    def show(self, table: ReportTable, order: list[int]) -> None:
        self.beginResetModel()
        self.table, self.order = table, order
        self.endResetModel()

    def is_text(self, column: int) -> bool:
        return not self.table.rows or any(isinstance(row[column], str) for row in self.table.rows[:20])

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.headers)

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role not in (DISPLAY, ALIGNMENT, FONT, TIP) or not index.isValid():
            return None
        spot = self.order[index.row()], index.column()
        value, best = self.table.rows[spot[0]][spot[1]], spot in self.table.best
        if role == DISPLAY:
            return "★ " * best + shown(value)
        if role == ALIGNMENT:
            return _LEFT if isinstance(value, str) or (value is None and self.is_text(spot[1])) else RIGHT
        if role == FONT:
            return self._bold if best else None
        return tip(shown(value)[:2000]) if len(shown(value)) > LONG else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if orientation != HORIZONTAL:
            return self.order[section] + 1 if role == DISPLAY and section < len(self.order) else None
        if section >= len(self.table.headers):
            return None
        header = self.table.headers[section]
        if role == DISPLAY:
            return self.short_headers.get(header) or (
                _folded(header) if header in self.table.tips else header
            )
        if role == ALIGNMENT:
            return _LEFT if self.is_text(section) else RIGHT
        return tip(self.table.tips.get(header, "")) or None if role == TIP else None


class TableView(QTableView):
    """Rows are numbered as in the report, however they are sorted. Signal: `picked`, when the selection changes."""

    picked = Signal()

    def __init__(self, name: str, *, sortable: bool = True, several: bool = False, empty: str = "") -> None:
        super().__init__()
        configured(
            self, accessibleName=name, alternatingRowColors=True, tabKeyNavigation=False, showGrid=False
        )
        self.report, self.empty = ReportModel(self), empty
        self._sorted_by: tuple[int, bool] | None = None
        self._wanted: list[int] = []
        self.setModel(self.report)
        compact(self)
        self.setStyleSheet("QTableView::item { padding: 0 5px } QHeaderView::section { padding: 1px 7px }")
        self.verticalHeader().hide()
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        modes = QAbstractItemView.SelectionMode
        self.setSelectionMode(modes.ExtendedSelection if several else modes.SingleSelection)
        self.horizontalHeader().setSectionsClickable(sortable)
        if sortable:
            self.horizontalHeader().sectionClicked.connect(self._sort)
        self.selectionModel().selectionChanged.connect(self.picked)

    def wrap_sentences(self) -> None:
        """Rows grow to hold their last column, unless there are too many to measure."""
        timer = QTimer(self, singleShot=True, interval=0)
        timer.timeout.connect(self._fit_rows)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        for signal in (self.report.modelReset, self.horizontalHeader().sectionResized):
            signal.connect(lambda: timer.start())

    def _fit_rows(self) -> None:
        self.setWordWrap(len(self.report.order) <= _MOST_WRAPPED)
        least = self.verticalHeader().defaultSectionSize()
        for row in range(len(self.report.order) * self.wordWrap()):
            self.setRowHeight(row, max(least, self.sizeHintForRow(row)))

    def set_table(self, table: ReportTable, rows: Iterable[int] | None = None) -> None:
        """Show these of its rows, or all."""
        is_new, scrolled = table is not self.report.table, self.verticalScrollBar().value()
        if list(table.headers) != list(self.report.table.headers):
            self._sorted_by = None
        self._wanted = list(range(len(table.rows)) if rows is None else rows)
        self.report.show(table, self._in_order(table))
        self.horizontalHeader().setSortIndicatorShown(self._sorted_by is not None)
        if is_new:
            self.fit_columns()
            self.verticalScrollBar().setValue(scrolled)

    def current(self) -> int | None:
        return next(iter(self.selected()), None)

    def selected(self) -> list[int]:
        return [self.report.order[row] for rows, _ in selected_ranges(self) for row in rows]

    def pick(self, *rows: int) -> None:
        flags = QItemSelectionModel.SelectionFlag
        for number, row in enumerate(row for row in rows if row in self.report.order):
            index = self.report.index(self.report.order.index(row), 0)
            self.selectionModel().setCurrentIndex(
                index, (flags.Select if number else flags.ClearAndSelect) | flags.Rows
            )
            self.scrollTo(index)

    def copy(self) -> None:
        """The selected rows if there are several, or else all that are shown, under their headers."""
        table, rows = self.report.table, self.selected()
        body = [table.rows[row] for row in (rows if len(rows) > 1 else self.report.order)]
        copied, mark, data = ReportTable("", table.headers, body), QLocale().decimalPoint(), _clipboard_data()
        data.setText(copied_text(copied, mark))
        data.setHtml(copied_html(copied, mark))
        QApplication.clipboard().setMimeData(data)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.hasFocus() and self.selectionBehavior() == QAbstractItemView.SelectionBehavior.SelectColumns:
            with QPainter(self.viewport()) as painter:  # the cursor moves apart from the selection
                painter.setPen(QPen(self.palette().text(), 2))
                painter.drawRect(self.visualRect(self.currentIndex()).adjusted(1, 1, -1, -1))
        if not self.report.order and self.empty:
            with QPainter(self.viewport()) as painter:
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect().adjusted(12, 0, -12, 0), flags, self.empty)

    def fit_columns(self) -> None:
        letter, count = self.fontMetrics().averageCharWidth(), self.report.columnCount()
        self.horizontalHeader().setStretchLastSection(False)
        for column in range(min(count, 40)):
            wanted = max(
                self.sizeHintForColumn(column) + letter, self.horizontalHeader().sectionSizeHint(column)
            )
            self.setColumnWidth(column, min(wanted, 48 * letter))
        self.horizontalHeader().setStretchLastSection(count > 0 and self.report.is_text(count - 1))

    def _in_order(self, table: ReportTable) -> list[int]:
        if self._sorted_by is None:
            return self._wanted
        column, descending = self._sorted_by
        values: dict[int, Any] = {row: table.rows[row][column] for row in self._wanted}
        keys = {
            r: (1, natural(v)) if isinstance(v, str) else (0, v)
            for r, v in values.items()
            if v not in (None, "")
        }
        return [
            *sorted(keys, key=keys.__getitem__, reverse=descending),
            *(row for row in values if row not in keys),
        ]

    def _sort(self, column: int) -> None:
        picked, self._sorted_by = self.selected(), (column, self._sorted_by == (column, False))
        self.set_table(self.report.table, self._wanted)
        order = Qt.SortOrder.DescendingOrder if self._sorted_by[1] else Qt.SortOrder.AscendingOrder
        self.horizontalHeader().setSortIndicator(column, order)
        self.pick(*picked[:2])


def _clipboard_data() -> QMimeData:
    """Made by Qt. The clipboard can outlive Python, and then crashes on deleting an object that Python made."""
    model = QStringListModel([""])
    data = model.mimeData([model.index(0)])
    data.clear()
    return data


def _folded(header: str) -> str:
    """A long header on two lines, so that a column of short numbers can be narrow."""
    spaces = [at for at, letter in enumerate(header) if letter == " "]
    if len(header) < 13 or not spaces:
        return header
    at = min(spaces, key=lambda at: abs(at - len(header) / 2))
    return f"{header[:at]}\n{header[at + 1 :]}"
