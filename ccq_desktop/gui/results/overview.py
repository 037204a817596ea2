"""The result at a glance."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QScrollArea, QSizePolicy

from ccq_desktop.gui.charts.bars import BarChart
from ccq_desktop.gui.common.widgets import Banner, button, column, configured, label, panel, row
from ccq_desktop.gui.results.view import RunView
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.reports.advice import far_over_capacity
from ccq_desktop.reports.claims import other_way
from ccq_desktop.reports.compare import before_the_change, what_changed
from ccq_desktop.reports.outcomes import choices_table, luck_table
from ccq_desktop.reports.table import ReportTable
from ccq_desktop.reports.verdict import verdict
from ccq_desktop.runs.run import Run


class Overview(RunView):
    """Signal: `compare_asked(two runs)`."""

    compare_asked = Signal(object)

    def __init__(self, session: UndoableWork, commands: Mapping[str, QAction]) -> None:
        super().__init__(session)
        self._sentences: Sequence[str] = ()
        self.details = label()
        self.details.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._pair: tuple[Run, Run] | None = None
        self.since = label()
        self.who_moved = button("See who moved", lambda: self.compare_asked.emit(self._pair))
        changes = row(self.since, self.who_moved)
        changes.setStretch(0, 1)
        self._changes = configured(panel(changes), visible=False)
        self.set_limits = button("Set limits…", commands["set_limits"].trigger)
        self.crowded = Banner(self.set_limits)
        self.courses, self.choices = BarChart("Students against capacity"), BarChart("Who got which choice")
        self.luck = BarChart("Students with their top choices")
        self.courses.chosen.connect(self.lead_to_course)
        self.choices.chosen.connect(partial(self._lead, partial(choices_table, merged=True), "{}"))
        self.luck.chosen.connect(partial(self._lead, luck_table, "{} of their top choices"))
        right = column(self.choices, self.luck)
        charts = row(self.courses, right)
        for layout in (charts, right):
            layout.setStretch(0, 3)
            layout.setStretch(1, 2)
        for chart, lines in ((self.courses, 9), (self.choices, 7), (self.luck, 6)):
            chart.plot.setMinimumHeight(lines * self.fontMetrics().height())
            chart.plot.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        scrolled = configured(QScrollArea(), widgetResizable=True, frameShape=QScrollArea.Shape.NoFrame)
        scrolled.setWidget(
            panel(self._changes, self.details, self.crowded, charts)
        )  # much to say must not squeeze the charts
        scrolled.setAccessibleName("Overview")
        column(scrolled, on=self)

    def catch_up(self) -> None:
        super().catch_up()
        if self.run is not None:  # another run may have come or gone
            other = other_way(self.run, runs := self.session.work.runs)
            self._show_changes(None if other else before_the_change(self.run, runs), self.run)
            sentences = [other, *self._sentences]
            self.details.setText("\n".join(filter(None, sentences)))
            self.details.setVisible(bool(self.details.text()))

    def show_run(self, run: Run) -> None:
        crowded = far_over_capacity(run)
        self._sentences = [text for text in verdict(run).details if text != crowded]
        self.crowded.say(crowded)
        self.courses.show_courses(run)
        self.choices.show_choices(run)
        self.luck.setVisible(run.instance.gives_several)
        self.luck.show_counts(luck_table(run))

    def _show_changes(self, earlier: Run | None, run: Run) -> None:
        if earlier and not (self._pair and self._pair[0] is earlier and self._pair[1] is run):
            self.since.setText(what_changed(earlier, run))
        self._pair = (earlier, run) if earlier else None
        self._changes.setVisible(earlier is not None)

    def _lead(self, make: Callable[[Run], ReportTable], what: str, at: int) -> None:
        if self.run is not None:
            table = make(self.run)
            self.leads_to.emit(table.students[at], what.format(table.rows[at][0]))
