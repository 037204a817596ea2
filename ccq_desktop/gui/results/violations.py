"""What the checker found."""

from collections import Counter
from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QListWidget

from ccq_desktop.analysis.several import Repeat, repeats
from ccq_desktop.gui.common.widgets import Banner, button, column, configured, label, panel, split
from ccq_desktop.gui.results.table_view import TableView
from ccq_desktop.gui.results.view import RunView
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.numbers import counted
from ccq_desktop.reports.violations import kinds, violations_table
from ccq_desktop.runs.bars import barrable, with_bars
from ccq_desktop.runs.run import Run

_EVERYTHING = "All that an independent check of this result found, the gravest first."


class ViolationsView(RunView):
    """Signal: `barring_asked(run)`, to bar and allocate until nobody has a course twice."""

    barring_asked = Signal(object)

    def __init__(self, session: UndoableWork) -> None:
        super().__init__(session)
        self._repeats: Sequence[Repeat] = ()
        self.kinds, self.about = configured(QListWidget(), accessibleName="Kinds", spacing=2), label()
        self.table = TableView("Violations", empty="None.")
        self.table.wrap_sentences()
        self.bar = button(
            "Only add the bars", self._bar, "They are listed under Pins, where you can change them."
        )
        self.bar_all = button(
            "Bar and allocate again",
            lambda: self.barring_asked.emit(self.run),
            "Repeats until nobody has a course twice.",
        )
        self.twice = Banner(self.bar_all, self.bar)
        column(self.twice, split(self.kinds, panel(self.about, self.table), (1, 4)), on=self)
        self.kinds.currentRowChanged.connect(self._filter)
        self.table.activated.connect(lambda: self.lead_from(self.table))

    def catch_up(self) -> None:
        super().catch_up()
        is_current = self.run is not None and self.session.is_current(self.run)
        who = counted(len({repeat.student for repeat in self._repeats}), "student has", "students have")
        self.twice.say(
            f"{who} the same course twice. A bar keeps each out of the one that they like less."
            * (is_current and bool(self._repeats))
        )

    def show_run(self, run: Run) -> None:
        self._table, self._kinds = violations_table(run), kinds(run)
        self._repeats = barrable(run, repeats(run.instance, run.seats))
        counts = Counter(row[0] for row in self._table.rows)
        self.kinds.clear()
        self.kinds.addItems(
            [f"Everything ({counts.total():,})", *(f"{kind} ({counts[kind]:,})" for kind in self._kinds)]
        )
        self.kinds.setMinimumWidth(self.kinds.sizeHintForColumn(0) + 12)
        self.kinds.setCurrentRow(0)

    def _filter(self, at: int) -> None:
        kind = list(self._kinds)[at - 1] if at > 0 else None
        self.about.setText(f"{self._kinds.get(kind or '', _EVERYTHING)} Double-click a row for its students.")
        self.table.set_table(
            self._table, (n for n, row in enumerate(self._table.rows) if kind in (None, row[0]))
        )

    def _bar(self) -> None:
        if self.run is not None:
            self.session.edit("bars", with_bars(self.session.project, self.run, self._repeats))
