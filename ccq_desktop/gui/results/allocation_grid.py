"""The allocation's table, which gives up what it can so that each student's courses are in sight."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QResizeEvent

from ccq_desktop.gui.results.table_view import LONG, TableView


class AllocationGrid(TableView):
    """In a narrow window it hides the `spare` columns, and then narrows the widest of the first `needed`."""

    def __init__(self) -> None:
        super().__init__("Allocation", empty="No student matches. Choose Show everyone.")
        self.needed, self.spare = 0, list[int]()
        self._fitted_to = 0

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.width() != self._fitted_to:
            QTimer.singleShot(0, self, self.fit_columns)  # not in the midst of a layout

    def fit_columns(self) -> None:
        self._fitted_to = self.width()
        for column in range(self.report.columnCount()):
            self.showColumn(column)
        super().fit_columns()
        header = self.horizontalHeader()
        stretches = header.stretchLastSection()
        header.setStretchLastSection(False)
        room = self.maximumViewportSize().width() - self.verticalScrollBar().sizeHint().width()
        if sum(map(self.columnWidth, range(self.needed))) > room:
            for column in self.spare:
                self.hideColumn(column)
            widths = list(map(self.columnWidth, range(self.needed)))
            least = (LONG + 8) * self.fontMetrics().averageCharWidth()  # any that is cut short has a tooltip
            fitting = (most for most in range(room, least, -1) if sum(min(w, most) for w in widths) <= room)
            most = next(fitting, least)
            for column in (column for column, width in enumerate(widths) if width > most):
                self.setColumnWidth(column, most)
        header.setStretchLastSection(stretches)
