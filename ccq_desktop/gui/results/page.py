"""The Results tab: the verdict, and the views under it."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QMenu, QPushButton, QStackedWidget, QTabBar, QWidget

from ccq_desktop.gui.allocating.runner import Runner
from ccq_desktop.gui.common.widgets import (
    Banner,
    button,
    column,
    configured,
    label,
    panel,
    put_in_tab_order,
    row,
)
from ccq_desktop.gui.results.allocation import AllocationView
from ccq_desktop.gui.results.best_so_far import BestSoFar
from ccq_desktop.gui.results.cost import CostView
from ccq_desktop.gui.results.view import RunView
from ccq_desktop.gui.results.violations import ViolationsView
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.settings import BY_HAND
from ccq_desktop.reports.claims import claim
from ccq_desktop.reports.verdict import headline, spending
from ccq_desktop.runs.run import Run

if TYPE_CHECKING:
    from ccq_desktop.gui.results.compare import CompareView
    from ccq_desktop.gui.results.glimpse_view import GlimpseView

VIEWS = ("Overview", "Allocation", "Courses", "Violations", "Cost", "Compare", "Trade-off")
BEST_SO_FAR = "Best so far"  # a tab only while a search has something to show
_TABS = (*VIEWS, BEST_SO_FAR)
_NOT_FINAL = (
    "The search is still running, so this may change, and cannot be saved or exported. Stop keeps the best."
)
_ABOUT_LOOKING = "Search on from this result, for a better one or a proof. It cannot get worse (Ctrl+F5)."
_NEED_NO_RUN = ("Compare", "Trade-off")
_CHANGED_BY_HAND = "Changed by hand. Allocating again keeps the move and may cost less, but may move others."


class ResultsPage(QWidget):
    """The views are made when they are first asked for, as the chart library is slow to load."""

    def __init__(
        self, session: UndoableWork, solving: Runner, commands: Mapping[str, QAction], exports: QMenu
    ) -> None:
        super().__init__()
        self._session, self._solving, self._commands = session, solving, commands
        self._described: Run | None = None
        self.headline, self.cost = label(scale=1.25, bold=True), label(scale=1.1)
        for line in (self.headline, self.cost):
            line.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.export = QPushButton("Export")
        self.export.setMenu(exports)
        self.keep_looking = button("&Keep looking", commands["keep_looking"].trigger, _ABOUT_LOOKING)
        self.keep_looking.setVisible(commands["keep_looking"].isEnabled())
        commands["keep_looking"].enabledChanged.connect(self.keep_looking.setVisible)
        self._again = button("Allocate again", self._allocate_again)
        self.notice, self.best = Banner(self._again), BestSoFar(self, solving.task)
        self._before_best = 0  # the tab to go back to
        self.tabs, self._stack = (
            configured(QTabBar(), accessibleName="Result views", expanding=False),
            QStackedWidget(),
        )
        for name in _TABS:
            self.tabs.addTab(name)
        self.tabs.setTabVisible(len(VIEWS), False)
        self.best.changed.connect(self._offer_best)
        prompt = label("Choose a goal on the right, and press Allocate.", scale=1.1)
        prompt.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._stack.addWidget(panel(prompt))
        self._stack.setMinimumHeight(120)  # less than the views ask for, so that a small screen holds it
        top = row(column(self.headline, self.cost), self.keep_looking, self.export)
        top.setStretch(0, 1)
        column(top, self.notice, self.tabs, self._stack, on=self, margin=6).setStretchFactor(self._stack, 1)
        self.setFocusProxy(self.tabs)
        for signal in (session.runs_changed, session.project_changed, self.tabs.currentChanged):
            signal.connect(self._catch_up)
        session.replaced.connect(lambda: self.show_view(VIEWS[0]))
        solving.wants_view.connect(self.show_view)
        solving.compared.connect(self._compare)
        solving.remarked.connect(
            lambda text: self._compare_view.remark.say(text) if text or "views" in vars(self) else None
        )

    @cached_property
    def views(self) -> dict[str, RunView]:
        from ccq_desktop.gui.results.courses import CoursesView
        from ccq_desktop.gui.results.overview import Overview
        from ccq_desktop.gui.results.trade_off import TradeOffView

        session = self._session
        overview, violations = Overview(session, self._commands), ViolationsView(session)
        overview.compare_asked.connect(lambda: self.show_view("Compare"))
        overview.compare_asked.connect(self._compare)
        violations.barring_asked.connect(self._solving.bar_repeats)
        made = [overview, self._allocation, CoursesView(session), violations, CostView(session),
                self._compare_view, TradeOffView(session, self._commands)]  # fmt: skip
        for view in made:
            self._stack.addWidget(view)
            view.leads_to.connect(self._show_students)
            if layout := view.layout():
                layout.setContentsMargins(0, 2, 0, 0)
        put_in_tab_order(self._stack, after=self.tabs)
        return dict(zip(VIEWS, made, strict=True))

    @cached_property
    def _allocation(self) -> AllocationView:
        view = AllocationView(self._session)
        view.allocate_asked.connect(self._solving.allocate_again)
        return view

    @cached_property
    def _compare_view(self) -> "CompareView":
        from ccq_desktop.gui.results.compare import CompareView

        return CompareView(self._session, self._commands)

    @cached_property
    def glimpse_view(self) -> "GlimpseView":
        from ccq_desktop.gui.results.glimpse_view import GlimpseView

        self._stack.addWidget(view := GlimpseView())
        return view

    def compared(self) -> list[Run]:
        return self._compare_view.pair()

    def show_view(self, name: str) -> None:
        """With no name, any view that shows the run itself will do."""
        if name or _TABS[self.tabs.currentIndex()] == "Trade-off":
            self.tabs.setCurrentIndex(_TABS.index(name or VIEWS[0]))

    def find_student(self) -> None:
        self.show_view("Allocation")
        self._allocation.search.setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        self._catch_up()

    def _offer_best(self) -> None:
        """The first glimpse comes to the front, unless the user is watching runs or points arrive."""
        tab, current = len(VIEWS), self.tabs.currentIndex()
        is_first = self.best.glimpse is not None and not self.tabs.isTabVisible(tab)
        if self.best.glimpse is None and current == tab:
            self.tabs.setCurrentIndex(self._before_best)
        self.tabs.setTabVisible(tab, self.best.glimpse is not None)
        if is_first:
            self._before_best = current
            if not (self.isVisible() and _TABS[current] in _NEED_NO_RUN):
                self._before_best = 0 if _TABS[current] == "Trade-off" else current
                self._solving.wants_view.emit(BEST_SO_FAR)
        self._catch_up()

    def _catch_up(self) -> None:
        if not self.isVisible():
            return
        run, name = self._session.work.shown, _TABS[self.tabs.currentIndex()]
        self._again.setVisible(name != BEST_SO_FAR)
        if name != BEST_SO_FAR:
            self._show_run(run, name)
        elif (glimpse := self.best.glimpse) is not None:
            self._described = None
            self.headline.setText(glimpse.headline)
            self.cost.setText(glimpse.cost)
            self.export.setEnabled(False)
            self.notice.say(_NOT_FINAL)
            self._stack.setCurrentWidget(self.glimpse_view)
            self.glimpse_view.show_glimpse(glimpse)

    def _show_run(self, run: Run | None, name: str) -> None:
        if run is None or run is not self._described:
            self._described, said = (
                run,
                (headline(run), spending(run) + claim(run)) if run else ("No allocation yet.", ""),
            )
            self.headline.setText(said[0])
            self.cost.setText(said[1])
        self.export.setEnabled(run is not None)
        if run is not None and not self._session.is_current(run):
            self.notice.say("Out of date: the data has changed since this result was made.")
        else:
            by_hand = run is not None and run.settings.method == BY_HAND
            self.notice.say(_CHANGED_BY_HAND * by_hand)
        if run is None and name not in _NEED_NO_RUN:
            self._stack.setCurrentIndex(0)
        else:
            self._stack.setCurrentWidget(self.views[name])
            self.views[name].catch_up()

    def _allocate_again(self) -> None:
        if (run := self._session.work.shown) is not None:
            self._solving.allocate_again(run)

    def _compare(self, runs: Sequence[Run]) -> None:
        if len(runs) == 2:
            self._compare_view.catch_up()
            self._compare_view.pick(runs)

    def _show_students(self, students: Sequence[int], what: str) -> None:
        self.show_view("Allocation")
        self._allocation.show_only(students, what)
        self._allocation.table.setFocus()
