"""The project's runs: show one, name it as a scenario, publish it, or go back to its data."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QInputDialog, QListWidget, QMenu, QPushButton, QSizePolicy, QWidget

from ccq_desktop.gui.common.widgets import button, column, configured, label, row, tip
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.reports.claims import drew_lots, proof
from ccq_desktop.reports.record import when
from ccq_desktop.runs.run import Run
from ccq_desktop.solvers.methods import draws_lots


class RunsList(QWidget):
    """Signal: `chosen`, when the user picks a run."""

    chosen = Signal()

    def __init__(self, session: UndoableWork) -> None:
        super().__init__()
        self._session = session
        self.list = configured(
            QListWidget(), accessibleName="Runs", spacing=2, wordWrap=True, minimumHeight=50
        )
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self._none = label("Each result of Allocate is kept here.")
        column(self._none, None, on=self.list.viewport(), margin=6)
        self.name = button(
            "Name…", self._name, "Keep this run as a named scenario, to compare with later ones."
        )
        self.publish = button(
            "Publish",
            self._publish,
            "Mark the run that students were told of. A second round goes on from it.",
        )
        self._more, menu = configured(QPushButton("More"), accessibleName="More for this run"), QMenu(self)
        self.restore = menu.addAction("Go &back to this run's data")
        self.delete = menu.addAction("&Delete this run")
        self.restore.triggered.connect(self._restore)
        self.delete.triggered.connect(lambda: session.edit("delete run", remove=self._shown()))
        self._more.setMenu(menu)
        for control in (self.name, self.publish, self._more):
            control.setMinimumWidth(60)
        column(
            label("Runs", bold=True, wrap=False),
            self.list,
            row(self.name, self.publish, self._more),
            on=self,
            margin=0,
        ).setStretchFactor(self.list, 1)
        self.list.currentRowChanged.connect(self._on_row)
        self.list.itemClicked.connect(self.chosen)
        self._lines: list[str] = []
        session.changed.connect(self._refresh)
        self._refresh()

    def _shown(self) -> list[Run]:
        return [run] if (run := self._session.work.shown) else []

    def _refresh(self) -> None:
        work = self._session.work
        newest_first = work.runs[::-1]
        self._none.setVisible(not work.runs)
        self.list.blockSignals(True)
        lines = [f"{len(work.runs) - at}. {self._line(run)}" for at, run in enumerate(newest_first)]
        if lines != self._lines:
            self._lines = lines
            self.list.clear()
            self.list.addItems(lines)
            for at, run in enumerate(newest_first):
                self.list.item(at).setToolTip(tip(f"{when(run.created)}\n{lines[at]}"))
        self.list.setCurrentRow(next((at for at, run in enumerate(newest_first) if run is work.shown), -1))
        self.list.blockSignals(False)
        self.publish.setText("Unpublish" if work.shown and work.shown is work.published else "Publish")
        self.restore.setEnabled(work.shown is not None and not self._session.is_current(work.shown))
        for control in (self.name, self.publish, self._more):
            control.setEnabled(work.shown is not None)

    def _line(self, run: Run) -> str:
        marks = ["published"] * (run is self._session.work.published) + ["out of date"] * (
            not self._session.is_current(run)
        )
        facts = f"{run.check.placed:,} placed, cost {run.instance.money(run.check.total_cost)}"
        unproven = proof(run) not in ("", "Proven")
        how = ["lots drawn"] * (drew_lots(run) and not draws_lots(run.settings.method)) + [
            "not proven"
        ] * unproven
        title = f"{run.title} ({', '.join(how)})" if how else run.title
        return f"{title}\n{', '.join([facts, *marks])}"

    def _on_row(self, at: int) -> None:
        if at >= 0:
            self._session.show(self._session.work.runs[-1 - at])
            self.chosen.emit()

    def _name(self) -> None:
        for run in self._shown():
            name, accepted = QInputDialog.getText(self, "Name this scenario", "Name:", text=run.name)
            if accepted and name.strip() != run.name:
                self._session.edit("name run", add=[replace(run, name=name.strip())], remove=[run])

    def _publish(self) -> None:
        work = self._session.work
        self._session.publish(None if work.shown is work.published else work.shown)

    def _restore(self) -> None:
        for run in self._shown():
            self._session.edit("go back to a run's data", run.project)
