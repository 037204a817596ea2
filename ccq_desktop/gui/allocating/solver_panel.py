"""The goal, its settings, and Allocate and Stop."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QButtonGroup,
    QCheckBox,
    QComboBox,
    QFormLayout,
    QLineEdit,
    QProgressBar,
    QRadioButton,
    QSpinBox,
    QToolButton,
    QWidget,
)

from ccq_desktop.gui.allocating.runner import Runner
from ccq_desktop.gui.allocating.runs_list import RunsList
from ccq_desktop.gui.common.tasks import show_progress
from ccq_desktop.gui.common.widgets import (
    Banner,
    Scrolled,
    button,
    choose,
    column,
    combo,
    configured,
    label,
    panel,
    row,
    tip,
)
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.indexed.build import default_pricing
from ccq_desktop.model.indexed.costs import distinct_costs_of
from ccq_desktop.model.numbers import counted, settled
from ccq_desktop.model.result import Progress
from ccq_desktop.model.settings import KEEP
from ccq_desktop.model.tables.rules import BEST, LOTTERY, RULES
from ccq_desktop.reports.record import PRICING_LABELS
from ccq_desktop.solvers.methods import METHODS, draws_lots, why_unavailable

_GOALS = ("minsum", "minmax", "stable", "budget")
_COSTS = {
    "sheet": "As in Courses",
    "unit": "1 for every seat",
    "median:10": "Median, 10",
    "linear": "Linear",
    "exponential:2": "Exponential, 2",
}


_ALWAYS_LOTS = "The paper's methods always draw lots."
_NEVER_LOTS = "Courses that were not chosen are tied, so no lots are drawn first."
_ABOUT_TIES = (
    "Where a course ranks students equally, choose among them so as to need the fewest seats. "
    "Or draw lots first, and be fair to the draw, which can cost more."
)
_ABOUT_FINISHING = (
    "Neither the cost nor the number placed has improved for a while. This takes a few seconds to settle the "
    "choices, and gives you the result. Keep looking can go on from it later."
)


class SolverPanel(QWidget):
    def __init__(self, session: UndoableWork, solving: Runner, commands: Mapping[str, QAction]) -> None:
        super().__init__()
        self._session, self._solving = session, solving
        options = Scrolled(controls := panel(*self._goal_controls(), *self._advanced_controls(), None))
        self.allocate = button("A&llocate", commands["allocate"].trigger, "F5")
        self.allocate.setDefault(True)
        self.allocate.setFont(label(bold=True).font())
        self.stop = button("Sto&p", commands["stop"].trigger, "Keeps the best allocation so far (Shift+F5).")
        self.bar, self.status = (
            configured(QProgressBar(), textVisible=False, accessibleName="Progress", maximumHeight=10),
            label(),
        )
        self.more_money = button("What would more money buy?", commands["trade_off"].trigger)
        self.finish = button("Finish &now", commands["finish"].trigger, _ABOUT_FINISHING)
        self.stall = Banner(self.finish)
        self.runs = RunsList(session)
        self.bar.hide()
        self.status.hide()
        changing = QWidget()
        parts = (self.bar, self.status, self.stall, self.more_money, self.runs)
        column(*parts, on=changing, margin=0).setStretchFactor(self.runs, 1)
        below = Scrolled(changing, at_least=changing.minimumSizeHint().height())
        layout = column(options, row(self.allocate, self.stop), below, on=self)
        layout.setStretchFactor(options, 100)  # up to its own height, so that Stop stays under the mouse
        layout.setStretchFactor(below, 1)
        self.setMinimumWidth(controls.minimumSizeHint().width() + 36)
        solving.task.progressed.connect(self._on_progress)
        solving.stalled.connect(lambda quiet: self.stall.say(f"No gain for {quiet:,} s." * bool(quiet)))
        solving.task.busy_changed.connect(self._on_busy)
        session.project_changed.connect(self._follow_project)
        session.changed.connect(self._refresh)
        self._follow_project()
        self._on_busy()

    def _goal_controls(self) -> list[Any]:
        self._group = QButtonGroup(self)
        self.goals = {method: QRadioButton(METHODS[method].label) for method in _GOALS}
        for method, goal in self.goals.items():
            goal.setToolTip(tip(METHODS[method].description))
            goal.clicked.connect(lambda _=False, method=method: self._set(method=method))
            self._group.addButton(goal)
        self.budget = configured(QLineEdit(), accessibleName="Budget", placeholderText="The most to spend")
        self.budget.textEdited.connect(
            lambda text: self._set(budget=settled(text, QLocale().decimalPoint()) or None)
        )
        self.budget.returnPressed.connect(lambda: self.allocate.click())
        self.pricing = combo("Charge for", PRICING_LABELS)
        self.pricing.setToolTip(tip("Seats beyond each capacity, or every seat as in the paper."))
        self.pricing.activated.connect(lambda: self._set(pricing=self.pricing.currentData()))
        self.second_round = QCheckBox("Second round, or late changes")
        self.second_round.setToolTip(
            tip("Places those still waiting, and keeps the seats that were published.")
        )
        self.second_round.clicked.connect(lambda checked: self._set(round_two=KEEP if checked else None))
        self._first_round = label()
        self.ties, self._ties_note = self._rule_box("ties"), label()
        self.ties.setToolTip(tip(_ABOUT_TIES))
        form = QFormLayout()
        form.addRow("Charge for:", self.pricing)
        form.addRow("Ties:", self.ties)
        return [
            label("Goal", bold=True),
            *self.goals.values(),
            self.budget,
            form,
            self._ties_note,
            self.second_round,
            self._first_round,
        ]

    def _advanced_controls(self) -> list[Any]:
        self.method = combo("Method", {name: method.label for name, method in METHODS.items()})
        self.method.activated.connect(lambda: self._set(method=self.method.currentData()))
        self.costs = combo("Costs", _COSTS)
        self.costs.setToolTip(
            tip("The paper's cost functions stand in for the Courses table, and do not change it.")
        )
        self.costs.activated.connect(lambda: self._set(costs=self.costs.currentData()))
        self.time_limit = configured(
            QSpinBox(), minimum=1, maximum=86_400, suffix=" s", accessibleName="Time limit"
        )
        self.time_limit.valueChanged.connect(self._on_time_limit)
        self._about = label()
        self.use_median = button("Use the median cost function", lambda: self._set(costs="median:10"))
        form = QFormLayout()
        for text, control in (
            ("Method:", self.method),
            ("Costs:", self.costs),
            ("Time limit:", self.time_limit),
        ):
            form.addRow(text, control)
        self.aim = self._rule_box("aim")
        details = panel(label(f"{RULES['aim'].label}:"), self.aim, form, self._about, self.use_median)
        details.hide()
        self.advanced = configured(
            QToolButton(), text="Advanced", checkable=True, autoRaise=True, arrowType=Qt.ArrowType.RightArrow
        )
        self.advanced.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.advanced.toggled.connect(details.setVisible)
        self.advanced.toggled.connect(self._mark_methods)
        self.advanced.toggled.connect(
            lambda on: self.advanced.setArrowType(Qt.ArrowType.DownArrow if on else Qt.ArrowType.RightArrow)
        )
        return [self.advanced, details]

    def _rule_box(self, name: str) -> QComboBox:
        """A rule is part of the project, so a change can be undone and makes the runs out of date."""
        box = combo(RULES[name].label, RULES[name].values)
        box.setMinimumContentsLength(17)

        def change() -> None:
            project, value = self._session.project, box.currentData()
            rules = replace(project.rules, **{name: value})
            self._session.edit(f'"{RULES[name].wording(value)}"', replace(project, rules=rules))

        box.activated.connect(change)
        return box

    def _follow_project(self) -> None:
        project = self._session.project
        choose(self.aim, project.rules.aim)
        if project.rules.aim != RULES["aim"].default:
            self.advanced.setChecked(True)
        self._mark_methods()

    def _mark_methods(self) -> None:
        """Only while their list can be seen, since it reads every student."""
        for at, (name, method) in enumerate(METHODS.items() if self.advanced.isChecked() else ()):
            reason = why_unavailable(self._session.project, name)
            self.method.setItemText(at, "Not available: " * bool(reason) + method.label)
            self.method.setItemData(at, tip(reason or method.description), Qt.ItemDataRole.ToolTipRole)

    def _show_ties(self) -> None:
        """What the run will really do, and why if that is not the user's choice."""
        rules, lots = self._session.project.rules, draws_lots(self._session.work.settings.method)
        choose(self.ties, BEST if rules.uses_ties and not lots else LOTTERY)
        note = _ALWAYS_LOTS if lots else _NEVER_LOTS * rules.unchosen
        self.ties.setEnabled(not note)
        self.aim.setEnabled(not lots)
        self._ties_note.setText(note)
        self._ties_note.setVisible(bool(note))

    def _set(self, **fields: Any) -> None:
        settings = replace(self._session.work.settings, **fields)
        if not METHODS[settings.method].has_second_round:
            settings = replace(settings, round_two=None)
        self._session.set_settings(settings)

    def _on_time_limit(self, seconds: int) -> None:
        if seconds != round(self._session.work.settings.time_limit):
            self._set(time_limit=float(seconds))

    def _refresh(self) -> None:
        session, busy = self._session, self._solving.task.busy
        settings, published = session.work.settings, session.work.published
        method = METHODS.get(settings.method, METHODS["minsum"])
        self._group.setExclusive(False)  # under Advanced, none of them may apply
        for name, goal in self.goals.items():
            goal.setChecked(name == settings.method)
        self._group.setExclusive(True)
        self.budget.setVisible(settings.method == "budget")
        if not self.budget.hasFocus():
            self.budget.setText((settings.budget or "").replace(".", QLocale().decimalPoint()))
        choose(self.pricing, settings.pricing or default_pricing(session.project))
        self._show_ties()
        self.second_round.setEnabled(method.has_second_round)
        self.second_round.setChecked(settings.round_two is not None)
        self._first_round.setVisible(settings.round_two is not None)
        self._first_round.setText(
            f"Goes on from the published run, “{published.title}”."
            if published
            else "Goes on from today's capacities. To go on from a run, publish it below."
        )
        if self.costs.findData(settings.costs) < 0:
            self.costs.addItem(settings.costs, settings.costs)
        choose(self.method, settings.method)
        choose(self.costs, settings.costs)
        self.time_limit.setValue(round(settings.time_limit))
        if settings.method not in _GOALS or settings.costs != "sheet":
            self.advanced.setChecked(True)
        reason = why_unavailable(session.project, settings.method)
        too_varied = (
            settings.method == "primal-dual" and distinct_costs_of(session.project, settings.costs) > 2
        )
        self._about.setText(
            "Not available: it needs two distinct costs at most."
            if too_varied and not reason
            else method.description
        )
        self.use_median.setVisible(too_varied and not reason)
        self.allocate.setEnabled(not (busy or too_varied or reason))
        if not busy:
            mend = f"Mend {counted(session.errors, 'error')} first: see Problems." * bool(session.errors)
            self.status.setText(f"{reason} Choose a goal above." if reason else mend)
            self.status.setVisible(bool(reason or mend))

    def _on_busy(self) -> None:
        busy = self._solving.task.busy
        had_focus = self.allocate.hasFocus() or self.stop.hasFocus()
        self.stop.setEnabled(busy)
        self.more_money.setVisible(not busy)
        self.bar.setVisible(busy)
        self._on_progress(Progress("Starting"))
        self._refresh()
        if had_focus:
            (self.stop if busy else self.allocate).setFocus()

    def _on_progress(self, update: Progress) -> None:
        show_progress(self.bar, update.fraction)
        self.status.setText(update.text)
        self.status.show()
