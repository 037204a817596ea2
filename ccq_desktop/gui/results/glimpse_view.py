"""The best allocation so far, to look at only."""

from PySide6.QtWidgets import QWidget

from ccq_desktop.gui.charts.bars import BarChart
from ccq_desktop.gui.common.widgets import column, split
from ccq_desktop.gui.results.best_so_far import Glimpse
from ccq_desktop.gui.results.table_view import TableView


class GlimpseView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._shown: Glimpse | None = None
        self.courses, self.choices = BarChart("Students against capacity"), BarChart("Who got which choice")
        self.table = TableView("The best allocation so far")
        column(
            split(split(self.courses, self.choices, (3, 2)), self.table, (2, 1), stacked=True),
            on=self,
            margin=0,
        )

    def show_glimpse(self, glimpse: Glimpse) -> None:
        if glimpse is not self._shown:
            self._shown = glimpse
            self.courses.show_courses(glimpse.run)
            self.choices.show_choices(glimpse.run)
            self.table.set_table(glimpse.table)
