"""The result at a glance."""

from PySide6.QtCore import Qt

from ccq_desktop.gui.common.widgets import column, label, row
from ccq_desktop.gui.results.charts import Chart
from ccq_desktop.gui.results.view import RunView
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.reports.verdict import choices_table, verdict
from ccq_desktop.runs.run import Run


class Overview(RunView):
    def __init__(self, session: UndoableWork) -> None:
        super().__init__(session)
        self.details = label()
        self.details.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.courses, self.choices = Chart("Students against capacity"), Chart("Who got which choice")
        self.courses.chosen.connect(self.lead_to_course)
        self.choices.chosen.connect(self._lead_to_choice)
        charts = row(self.courses, self.choices)
        charts.setStretch(0, 3)
        charts.setStretch(1, 2)
        column(self.details, charts, on=self)

    def show_run(self, run: Run) -> None:
        self.details.setText("\n".join(verdict(run).details))
        self.details.setVisible(bool(self.details.text()))
        self.courses.show_courses(run)
        self.choices.show_choices(run)

    def _lead_to_choice(self, at: int) -> None:
        if self.run is not None:
            table = choices_table(self.run, merged=True)
            self.leads_to.emit(table.students[at], table.rows[at][0])
