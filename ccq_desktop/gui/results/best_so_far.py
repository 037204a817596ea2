"""The best allocation that a search has found while it runs. It is shown here alone, and never becomes a run."""

import time
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from ccq_desktop.gui.common.tasks import Task
from ccq_desktop.model.result import Progress
from ccq_desktop.reports.allocation import allocation_table
from ccq_desktop.reports.table import ReportTable
from ccq_desktop.reports.verdict import headline, spending
from ccq_desktop.runs.run import Run

_PAUSE = 1.5  # seconds before the first look, so that a quick run shows none, and at least between two
_REST = 10  # times as long as a look took, before the next: the search needs the processor more
_STALE = 10.0  # seconds after which the same cost is looked at again, as the choices may be better


class Glimpse(NamedTuple):
    run: Run
    headline: str
    cost: str
    table: ReportTable


class BestSoFar(QObject):
    """Follows a search. Signal: `changed`, when there is a new `glimpse`, or none any more."""

    changed = Signal()

    def __init__(self, parent: QWidget, search: Task) -> None:
        super().__init__(parent)
        self.glimpse: Glimpse | None = None
        self._offer: Progress | None = None
        self._looked_at: tuple[int | None, float] | None = None  # a cost, and when
        self._looking, self._timer = Task(self), QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._look)
        search.progressed.connect(self._note)
        search.busy_changed.connect(self._reset)

    def _reset(self, busy: bool) -> None:
        self._looking.abandon()
        self._timer.stop()
        had, self.glimpse, self._offer, self._looked_at = self.glimpse, None, None, None
        if busy:
            self._wait(_PAUSE)
        if had is not None:
            self.changed.emit()

    def _note(self, update: Progress) -> None:
        if update.preview is not None:
            self._offer = update

    def _wait(self, seconds: float) -> None:
        self._timer.start(round(1000 * seconds))

    def _look(self) -> None:
        offer, last, began = self._offer, self._looked_at, time.monotonic()
        if (
            offer is None
            or offer.preview is None
            or (last and last[0] == offer.best and began < last[1] + _STALE)
        ):
            self._wait(_PAUSE / 5)
            return

        def deliver(glimpse: Glimpse | None) -> None:
            self._looked_at = glimpse and (offer.best, began)
            self._wait(max(_PAUSE, _REST * (time.monotonic() - began)))
            if glimpse and (self.glimpse is None or self.glimpse.run.seats != glimpse.run.seats):
                self.glimpse = glimpse
                self.changed.emit()

        self._offer, preview = None, offer.preview
        self._looking.start(lambda *_: [_glimpse(preview())], deliver)


def _glimpse(run: Run | None) -> Glimpse | None:
    if run is None:
        return None
    return Glimpse(
        run,
        f"Not final: {headline(run)}",
        f"{spending(run)}: the best so far.",
        allocation_table(run).without_empty("Note"),
    )
