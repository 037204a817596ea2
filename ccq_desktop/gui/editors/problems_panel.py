"""The list of problems, which leads to each cell and offers its fix."""

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtWidgets import QWidget

from ccq_desktop.gui.common.widgets import button, column, label, literal, row
from ccq_desktop.gui.results.table_view import TableView
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.numbers import counted
from ccq_desktop.model.problems import Problem
from ccq_desktop.model.tables.rules import RULES
from ccq_desktop.reports.table import ReportTable


class ProblemsPanel(QWidget):
    """Signals: `chosen(cell, whether to put the keyboard there)`, `rule_chosen(name)`."""

    chosen = Signal(object, bool)
    rule_chosen = Signal(str)

    def __init__(self, session: UndoableWork) -> None:
        super().__init__()
        self._session, self._problems = session, list[Problem]()
        self.heading, self.table = label(bold=True, wrap=False), TableView("Problems")
        self.table.horizontalHeader().hide()
        self.table.wrap_sentences()
        self.fix_one = button("", lambda: self._fix(everywhere=False))
        self.fix_all = button("", lambda: self._fix(everywhere=True))
        self.open_rules = button("Open the r&ules…", lambda: self.rule_chosen.emit(self._rule()))
        column(
            row(self.heading, None, self.open_rules, self.fix_one, self.fix_all),
            self.table,
            on=self,
            margin=4,
        )
        self.table.picked.connect(self._offer)
        self.table.clicked.connect(lambda index: self._go(index, focus=False))
        self.table.activated.connect(lambda index: self._go(index, focus=True))
        session.project_changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        problems = sorted(self._session.problems, key=lambda problem: not problem.is_error)
        if problems == self._problems:
            return
        at, self._problems, errors = self.table.current() or 0, problems, self._session.errors
        parts = [f"{counted(errors, 'error')} to mend before allocating"] * bool(errors)
        parts += [counted(len(problems) - errors, "warning")] * (len(problems) > errors)
        self.heading.setText(f"Problems: {', '.join(parts)}")
        rows = [("Error" if p.is_error else "Warning", p.where, f"{p.message} {p.remedy}") for p in problems]
        self.table.set_table(ReportTable("Problems", ("Kind", "Where", "What to do"), rows))
        self.table.pick(min(at, len(problems) - 1))
        self._offer()

    def go_to_next(self, *, stay: bool = False) -> None:
        if self._problems:
            self.table.pick(0 if stay else ((self.table.current() or 0) + 1) % len(self._problems))
            self._go(self.table.currentIndex(), focus=True)

    def _current(self) -> Problem | None:
        at = self.table.current()
        return None if at is None else self._problems[at]

    def _go(self, _index: QModelIndex, focus: bool) -> None:
        if (problem := self._current()) and problem.cell:
            self.chosen.emit(problem.cell, focus)

    def _rule(self) -> str:
        """The name of the rule that the current problem is about, if any."""
        one = self._current()
        return next((name for name, rule in RULES.items() if one and one.place == rule.label), "")

    def _like_it(self) -> list[Problem]:
        """Those with the same slip, or all the repeats."""
        one = self._current()
        if one is None or one.fix is None:
            return []
        return [
            p
            for p in self._problems
            if p.fix is not None and (p.message == one.message or p.fix == one.fix == "")
        ]

    def _offer(self) -> None:
        one, alike = self._current(), self._like_it()
        self.open_rules.setVisible(bool(self._rule()))
        self.fix_one.setVisible(bool(alike))
        self.fix_all.setVisible(len(alike) > 1)
        if one and alike:
            self.fix_one.setText(f'&Use "{literal(one.fix[:40])}"' if one.fix else "C&lear it")
            self.fix_all.setText(f"F&ix all {len(alike):,} like it")

    def _fix(self, everywhere: bool) -> None:
        problems = self._like_it() if everywhere else filter(None, [self._current()])
        self._session.set_cells("fix", {p.cell: p.fix for p in problems if p.cell and p.fix is not None})
