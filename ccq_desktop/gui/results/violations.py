"""What the checker found."""

from collections import Counter

from PySide6.QtWidgets import QListWidget

from ccq_desktop.gui.common.widgets import column, configured, label, panel, split
from ccq_desktop.gui.results.table_view import TableView
from ccq_desktop.gui.results.view import RunView
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.reports.violations import KINDS, violations_table
from ccq_desktop.runs.run import Run

_EVERYTHING = "All that an independent check of this result found, the gravest first."


class ViolationsView(RunView):
    def __init__(self, session: UndoableWork) -> None:
        super().__init__(session)
        self.kinds, self.about = configured(QListWidget(), accessibleName="Kinds", spacing=2), label()
        self.table = TableView("Violations", empty="None.")
        column(split(self.kinds, panel(self.about, self.table), (1, 4)), on=self)
        self.kinds.currentRowChanged.connect(self._filter)
        self.table.activated.connect(self._lead)

    def show_run(self, run: Run) -> None:
        self._table = violations_table(run)
        counts = Counter(row[0] for row in self._table.rows)
        self.kinds.clear()
        self.kinds.addItems(
            [f"Everything ({counts.total():,})", *(f"{kind} ({counts[kind]:,})" for kind in KINDS)]
        )
        self.kinds.setMinimumWidth(self.kinds.sizeHintForColumn(0) + 12)
        self.kinds.setCurrentRow(0)

    def _filter(self, at: int) -> None:
        kind = list(KINDS)[at - 1] if at > 0 else None
        self.about.setText(f"{KINDS.get(kind or '', _EVERYTHING)} Double-click a row for its students.")
        self.table.set_table(
            self._table, (n for n, row in enumerate(self._table.rows) if kind in (None, row[0]))
        )

    def _lead(self) -> None:
        if (at := self.table.current()) is not None:
            self.leads_to.emit(self._table.students[at], self._table.rows[at][0])
