"""The cost by course, and how it stands against the bounds."""

from collections.abc import Iterator

from ccq_desktop.gui.common.tasks import Task
from ccq_desktop.gui.common.widgets import button, column, label, panel, row, split
from ccq_desktop.gui.results.table_view import TableView
from ccq_desktop.gui.results.view import RunView
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.result import Report, Stop
from ccq_desktop.reports.claims import has_new_rules
from ccq_desktop.reports.record import bounds_table, cost_sentences, fairness_price_sentence
from ccq_desktop.reports.tables import cost_table
from ccq_desktop.runs.run import Run
from ccq_desktop.solvers.bounds import Bound, named_bounds
from ccq_desktop.solvers.shared.clock import Clock


class CostView(RunView):
    def __init__(self, session: UndoableWork) -> None:
        super().__init__(session)
        self.summary, self.fairness, self.table = label(), label(), TableView("Cost by course")
        self.bounds = TableView(
            "Lower bounds",
            sortable=False,
            empty="For readers of Limaye and Nasre's paper: choose Work out the bounds.",
        )
        self.find_bounds = button(
            "Work out the bounds", self._find_bounds, "One needs a linear program, which can be slow."
        )
        self._pricing, self._bounding = Task(self), Task(self)
        about = label("Lower bounds on the cost of placing everyone fairly", bold=True, wrap=False)
        self._lower = panel(row(about, None, self.find_bounds), self.bounds)
        column(self.summary, self.fairness, split(self.table, self._lower, (2, 1), stacked=True), on=self)
        self.table.activated.connect(self._lead)
        self._bounding.busy_changed.connect(
            lambda busy: self.find_bounds.setText("Stop" if busy else "Work out the bounds")
        )
        for task in (self._pricing, self._bounding):
            session.replaced.connect(task.abandon)

    def show_run(self, run: Run) -> None:
        self.summary.setText(" ".join(cost_sentences(run)))
        self.table.set_table(cost_table(run))
        self._bounding.abandon()
        self.bounds.set_table(bounds_table(run, []))
        self.fairness.setText("Working out the price of fairness…")
        self._pricing.start(lambda *_: [fairness_price_sentence(run)], self.fairness.setText)
        self._lower.setVisible(not has_new_rules(run))  # the paper's bounds are for the paper's model

    def _lead(self) -> None:
        if self.run is not None and (at := self.table.current() or 0) < len(self.run.instance.courses):
            self.lead_to_course(at)
        else:
            self.lead_from(self.table)

    def _find_bounds(self) -> None:
        if self._bounding.busy or (run := self.run) is None:
            self._bounding.stop()
            return

        def work(progress: Report, stop: Stop) -> Iterator[list[Bound]]:
            yield named_bounds(run.instance, Clock(run.settings.time_limit, progress, stop))

        self._bounding.start(work, lambda bounds: self.bounds.set_table(bounds_table(run, bounds)))
