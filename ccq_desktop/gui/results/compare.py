"""Every run in one table, and what differs between two."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QSplitter

from ccq_desktop.gui.charts.points import Point, PointChart, plottable
from ccq_desktop.gui.common.widgets import (
    Banner,
    button,
    column,
    configured,
    label,
    panel,
    row,
    split,
    tabbed,
)
from ccq_desktop.gui.results.table_view import TableView
from ccq_desktop.gui.results.view import RunView
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.reports import compare
from ccq_desktop.reports.table import ReportTable
from ccq_desktop.runs.run import Run

_LOW = 28  # lines of text
_PICK_TWO = "Select two runs above (Ctrl+click, or Shift and an arrow key) to see what differs."


class CompareView(RunView):
    def __init__(self, session: UndoableWork, commands: Mapping[str, QAction]) -> None:
        super().__init__(session)
        self._runs: Sequence[Run] | None = None
        self._stale: list[bool] = []
        self.remark = Banner()
        self.table = TableView(
            "Runs", several=True, empty="Choose Run all methods, to see what each would cost."
        )
        self.table.verticalHeader().show()
        self.chart, self.between = PointChart("Cost against average choice"), label(bold=True)
        self.moves, self.changes = TableView("Students who move"), TableView("Courses that change")
        self._differences = tabbed("Differences")
        self._differences.addTab(self.moves, "")
        self._differences.addTab(self.changes, "")
        self.run_all = button("Run all methods", commands["run_all"].trigger)
        top = row(
            self.run_all,
            button("Export to Excel…", commands["export_comparison"].trigger),
            label("★ marks the best among the fair runs that place the most.", wrap=False),
            None,
        )
        self._below = split(self.chart, panel(self.between, self._differences), (2, 3))
        self._beside = configured(QSplitter(), childrenCollapsible=False)
        self._beside.addWidget(split(self.table, self._below, (1, 1), stacked=True))
        column(top, self.remark, self._beside, on=self).setStretchFactor(self._beside, 1)
        self.table.picked.connect(self._show_differences)
        self.table.activated.connect(
            lambda: self._runs and session.show(self._runs[self.table.current() or 0])
        )
        self.chart.chosen.connect(lambda at: self.table.pick(self._plotted[at]))
        self.moves.activated.connect(self._lead)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Half of a low view is too little for the chart, which then takes the whole height."""
        is_low = self.height() < _LOW * self.fontMetrics().height()
        home = self._beside if is_low else self._below
        if self.chart.parent() is not home:
            home.insertWidget(int(is_low), self.chart)
            home.setSizes([3000, 2000] if is_low else [2000, 3000])

    def catch_up(self) -> None:
        runs = self.session.work.runs
        stale = [not self.session.is_current(run) for run in runs]
        if runs is self._runs and stale == self._stale:
            return
        picked, self._runs, self._stale = self.pair(), runs, stale
        table = compare.comparison_table(runs)
        named = [
            [f"{row[0]}{' (out of date)' * old}", *row[1:]]
            for old, row in zip(stale, table.rows, strict=True)
        ]
        self.table.set_table(replace(table, rows=named))
        contenders = compare.contenders(runs)
        points = {
            at: Point(plottable(run.instance.amount(run.check.total_cost)), rank, str(named[at][0]),
                      at in contenders, str(at + 1))
            for at, run in enumerate(runs)
            if (rank := run.metrics["average_rank"]) is not None
        }  # fmt: skip
        self._plotted = list(points)
        self.chart.show_points(list(points.values()), "Total cost", "Average choice", joined=False)
        self.chart.key.setText("Lower left is better. Hollow: places fewer, or breaks a rule.")
        self.pick(picked)

    def pick(self, runs: Sequence[Run]) -> None:
        ids = [run.id for run in self._runs or ()]
        self.table.pick(*(ids.index(run.id) for run in runs if run.id in ids))
        self._show_differences()

    def pair(self) -> list[Run]:
        """The two runs that are picked, the older first, or none."""
        rows = sorted(self.table.selected())
        return [self._runs[row] for row in rows] if len(rows) == 2 and self._runs else []

    def _show_differences(self) -> None:
        pair, nothing = self.pair(), ReportTable("", (), ())
        self.between.setText(f"From “{pair[0].title}” to “{pair[1].title}”" if pair else "Differences")
        for at, (view, make) in enumerate(
            ((self.moves, compare.moves_table), (self.changes, compare.course_changes_table))
        ):
            view.empty, table = "None." if pair else _PICK_TWO, make(*pair) if pair else nothing
            view.set_table(table)
            self._differences.setTabText(at, view.accessibleName() + f" ({len(table.rows):,})" * bool(pair))

    def _lead(self) -> None:
        if (pair := self.pair()) and (at := self.moves.current()) is not None:
            students = self.moves.report.table.students[at]
            self.session.show(pair[1])
            self.leads_to.emit(students, "Moved")
