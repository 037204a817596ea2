"""A table with its filter, its find bar and the Edit menu's commands."""

from collections.abc import Mapping

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QMenu, QSizePolicy, QWidget

from ccq_desktop.gui.common.widgets import IN_TABLE_MENU, button, column, label, panel, row, search_box
from ccq_desktop.gui.editors.find_bar import FindBar
from ccq_desktop.gui.editors.grid import Grid
from ccq_desktop.gui.editors.grid_model import GridModel
from ccq_desktop.gui.editors.row_models import RowsModel
from ccq_desktop.model.problems import Cell
from ccq_desktop.model.tables.columns import CONDITION, Column, Feature

_LEAST_HINT = 32  # letters


class Editor(QWidget):
    def __init__(self, model: GridModel, name: str, commands: Mapping[str, QAction], *tools: QWidget) -> None:
        super().__init__()
        self.session, self._actions = model.session, commands
        self.rows = model if isinstance(model, RowsModel) else None
        self.grid, self.hint = Grid(model, name, keep_first_column=self.rows is not None), label()
        self.filter, self.find_bar = search_box("Filter rows"), FindBar(self.grid)
        self.filter.setMaximumWidth(220)
        self._unsort = button("Undo sorting", lambda: self.arrange(None), "Show the rows in their own order.")
        if self.rows is not None:
            self._offer_sorting(self.rows)
        self._tools = row(self._unsort, *tools, self.filter)
        self._top = row(self.hint, self._tools)
        self._top.setStretch(0, 1)
        self.column_help = label(wrap=False)
        self.column_help.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.foot = row(self.column_help)
        self.foot.setStretch(0, 1)
        self._foot, self._declared = panel(self.foot), list[Column]()
        column(self._top, self.find_bar, self.grid, self._foot, on=self, margin=4)
        self.grid.selectionModel().currentChanged.connect(self._explain_column)
        self.filter.setVisible(self.rows is not None)
        self.setFocusProxy(self.grid)
        for part in (self.grid, self.grid.horizontalHeader(), self.grid.verticalHeader()):
            part.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            part.customContextMenuRequested.connect(lambda at, part=part: self._menu(part, at))
        self.session.project_changed.connect(self._catch_up)
        self.session.replaced.connect(self._start_afresh)
        self._start_afresh()

    def describe(self) -> str:
        """The line above the table: what it holds, or what to do if it is empty."""
        raise NotImplementedError

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Where the buttons leave the line too little room, it goes above them."""
        room = self.width() - self._tools.sizeHint().width()
        is_cramped = room < _LEAST_HINT * self.fontMetrics().averageCharWidth()
        ways = QBoxLayout.Direction
        self._top.setDirection(ways.TopToBottom if is_cramped else ways.LeftToRight)
        self._top.setStretch(0, int(not is_cramped))

    def current_column(self) -> Column | None:
        return self.rows.declared(self.grid.currentIndex().column()) if self.rows else None

    def columns_of(self, feature: Feature) -> list[int]:
        return [at for at, declared in enumerate(self._declared) if declared.feature is feature]

    def show_feature(self, feature: Feature) -> None:
        """Go to its first column, with the others in view."""
        for at in self.columns_of(feature)[::-1]:
            self.grid.go_to(0, at)
        self.setFocus()

    def explains_columns(self) -> bool:
        """The plain tables need no line of help below them."""
        return any(declared.feature for declared in self._declared)

    def delete_rows(self) -> None:
        self.grid.cells.delete_rows(*self.grid.selected_lines())

    def on_columns(self, method: str) -> None:
        """Call one of the methods that only some tables' models have, with the selected columns."""
        getattr(self.grid.cells, method)(self.grid.selected_lines()[1])

    def sort(self, *, descending: bool) -> None:
        self.arrange((self.grid.selected_lines()[1][0], descending))

    def show_cell(self, cell: Cell, focus: bool) -> None:
        self.grid.go_to(*self.grid.cells.spot(cell))
        self._catch_up()
        if focus:
            self.grid.setFocus()

    def arrange(self, sorted_by: tuple[int, bool] | None) -> None:
        if self.rows is not None:
            self.grid.finish_typing()
            self.rows.arrange(sorted_by, self.filter.text())
            self._catch_up()

    def _offer_sorting(self, rows: RowsModel) -> None:
        self.filter.textChanged.connect(lambda text: text != rows.wanted and self.arrange(rows.sorted_by))  # type: ignore[func-returns-value]
        self.filter.returnPressed.connect(self.grid.setFocus)
        header = self.grid.horizontalHeader()
        header.sectionDoubleClicked.connect(lambda at: self.arrange((at, rows.sorted_by == (at, False))))
        header.sectionClicked.connect(
            self._catch_up
        )  # a click selects, and must not move the sorting's arrow

    def insert_rows(self) -> None:
        rows, columns = self.grid.selected_lines()
        at = rows[0] if self.rows is None else self.rows.source(rows[0])
        self.grid.cells.insert_rows(rows, columns)
        self.grid.go_to(at, columns[0])

    def _start_afresh(self) -> None:
        self.filter.clear()
        self.find_bar.hide()
        self.arrange(None)
        self._catch_up()
        self.grid.fit_columns()
        self.grid.go_to(0, 0)

    def _catch_up(self) -> None:
        rows, header = self.rows, self.grid.horizontalHeader()
        if rows and rows.columns != self._declared:
            self._declared = rows.columns
            self.grid.set_picked({at for at, one in enumerate(rows.columns) if one.kind is CONDITION})
            self.grid.fit_columns()
            self._explain_column()
        self._foot.setVisible(self.explains_columns())
        sorted_by = rows.sorted_by if rows else None
        self._unsort.setVisible(sorted_by is not None)
        header.setSortIndicatorShown(sorted_by is not None)
        if sorted_by is not None:
            header.setSortIndicator(
                sorted_by[0], Qt.SortOrder.DescendingOrder if sorted_by[1] else Qt.SortOrder.AscendingOrder
            )
        if rows and rows.wanted != self.filter.text():
            self.filter.setText(rows.wanted)
        self.hint.setText(
            f"The filter shows {rows.shown_rows():,} of the rows."
            if rows and rows.wanted
            else self.describe()
        )

    def _explain_column(self) -> None:
        declared = self.current_column()
        self.column_help.setText(f"{declared.header}: {declared.help}" if declared and declared.help else "")

    def _menu(self, part: QWidget, at: QPoint) -> None:
        rows, columns = self.grid.selected_lines()
        if part is self.grid.horizontalHeader() and (clicked := self.grid.columnAt(at.x())) not in columns:
            self.grid.selectColumn(clicked)
        elif part is self.grid.verticalHeader() and (clicked := self.grid.rowAt(at.y())) not in rows:
            self.grid.selectRow(clicked)
        self.grid.setFocus()
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions([a for a in self._actions.values() if a.property(IN_TABLE_MENU) and a.isEnabled()])
        menu.popup((self.grid.viewport() if part is self.grid else part).mapToGlobal(at))
