"""What more money buys: first more students placed, and then better choices."""

from collections.abc import Mapping, Sequence

from PySide6.QtGui import QAction

from ccq_desktop.gui.charts.points import Point, PointChart, plottable
from ccq_desktop.gui.common.widgets import Banner, button, column, label, row, split
from ccq_desktop.gui.results.table_view import TableView
from ccq_desktop.gui.results.view import RunView
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.settings import TRADE_OFF
from ccq_desktop.reports.claims import claim
from ccq_desktop.reports.compare import trade_off_table
from ccq_desktop.reports.verdict import headline, spending
from ccq_desktop.runs.run import Run

_KEY = "Solid: proven best. Hollow: the best found in the time."


class TradeOffView(RunView):
    def __init__(self, session: UndoableWork, commands: Mapping[str, QAction]) -> None:
        super().__init__(session)
        self._shown: Sequence[Run] | None = None
        self._points: list[Run] = []
        self.stale = Banner()
        self.placed, self.ranks = (
            PointChart("Students placed, by budget"),
            PointChart("With everyone placed: better choices"),
        )
        self.table = TableView("Points", empty="Choose Work it out. The points appear as they are found.")
        self.start = button("Work it out", commands["trade_off"].trigger)
        top = row(
            self.start, label("Click a point, or double-click a row, to make it a run.", wrap=False), None
        )
        column(
            top,
            self.stale,
            split(split(self.placed, self.ranks, (1, 1)), self.table, (3, 2), stacked=True),
            on=self,
        )
        self.placed.chosen.connect(self._keep)
        self.ranks.chosen.connect(lambda at: self._keep(self._ranked[at]))
        self.table.activated.connect(lambda: self._keep(self.table.current() or 0))

    def catch_up(self) -> None:
        found = self.session.work.trade_off
        is_stale = bool(found) and not self.session.is_current(found[0])
        self.stale.say("Out of date: the data has changed since these points were found." * is_stale)
        if found is self._shown:
            return
        self._shown = found
        self._points = points = sorted(found, key=lambda run: (run.settings.method == TRADE_OFF, _spent(run)))
        self._ranked = [at for at, run in enumerate(points) if run.settings.method == TRADE_OFF]
        self.table.set_table(trade_off_table(points))
        up_to_all = points[: self._ranked[0] + 1] if self._ranked else points
        what = "Seats filled" if any(run.instance.gives_several for run in points) else "Students placed"
        self.placed.title.setText(f"{what}, by budget")
        self.placed.show_points(
            [_point(run, run.check.seats) for run in up_to_all], "Budget", what, joined=True
        )
        ranked = [_point(points[at], points[at].metrics["average_rank"] or 0) for at in self._ranked]
        self.ranks.show_points(ranked, "Total cost", "Average choice", joined=True)
        self.placed.key.setText(_KEY)
        self.ranks.key.setText("Lower is better: 1 means all get their first choice.")

    def _keep(self, at: int) -> None:
        self.table.pick(at)
        self.session.add_run(self._points[at])


def _spent(run: Run) -> float:
    units = (
        run.check.total_cost
        if run.settings.budget is None
        else run.instance.budget_units(run.settings.budget)
    )
    return plottable(run.instance.amount(units))


def _point(run: Run, height: float) -> Point:
    return Point(_spent(run), height, f"{headline(run)}\n{spending(run)}{claim(run)}", run.result.proven)
