"""Work on another thread, with progress and Stop. Its results come back on the window's thread."""

import queue
import threading
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QDialog, QProgressBar, QWidget

from ccq_desktop.gui.common.dialogs import using
from ccq_desktop.gui.common.widgets import button, column, configured, label, row
from ccq_desktop.model.problems import InputError
from ccq_desktop.model.result import Progress, Report, Stop, StoppedError
from ccq_desktop.version import NAME

_Found = TypeVar("_Found")
_POLL = 20  # milliseconds
_UNNOTICED = 0.15  # seconds that a wait may take with no dialog


class _Job(Generic[_Found]):
    """The worker touches no Qt object. It posts calls, which the window's thread makes."""

    def __init__(self, work: Callable[[Report, Stop], Iterable[_Found]]) -> None:
        self.found: queue.SimpleQueue[_Found] = queue.SimpleQueue()
        self.progress: Progress | None = None
        self.error: BaseException | None = None
        self.stopping = threading.Event()
        self.thread = threading.Thread(target=self._run, args=(work,), name="task", daemon=True)
        self.thread.start()

    def _run(self, work: Callable[[Report, Stop], Iterable[_Found]]) -> None:
        try:
            for item in work(partial(setattr, self, "progress"), self.stopping.is_set):
                self.found.put(item)
        except BaseException as error:  # raised again on the window's thread
            self.error = error


class Task(QObject):
    """One job at a time. Signals: `progressed(Progress)`, `busy_changed(bool)`, `refused(problems)`."""

    progressed = Signal(object)
    busy_changed = Signal(bool)
    refused = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._job: _Job[Any] | None = None
        self._deliver: Callable[[Any], object] = id
        self._timer = QTimer(self, interval=_POLL)
        self._timer.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        return self._job is not None

    def start(
        self, work: Callable[[Report, Stop], Iterable[_Found]], deliver: Callable[[_Found], object]
    ) -> None:
        """`deliver` gets each thing that the work yields. A job that was running is abandoned."""
        self.stop()
        self._job, self._deliver = _Job(work), deliver
        self._timer.start()
        self.busy_changed.emit(True)

    def stop(self) -> None:
        """Ask for what there is so far."""
        if self._job is not None:
            self._job.stopping.set()

    def abandon(self, wait: float = 0.0) -> None:
        """Stop, and deliver nothing more. Give the thread this many seconds to end."""
        if (job := self._job) is not None:
            job.stopping.set()
            self._end()
            job.thread.join(wait)

    def _end(self) -> None:
        self._job = None
        self._timer.stop()
        self.busy_changed.emit(False)

    def _poll(self) -> None:
        if (job := self._job) is None:
            return
        finished, update = not job.thread.is_alive(), job.progress
        if update is not None:
            job.progress = None
            self.progressed.emit(update)
        while job is self._job and not job.found.empty():
            self._deliver(job.found.get())
        if finished and job is self._job:
            self._end()
            if isinstance(job.error, InputError):
                self.refused.emit(job.error.problems)
            elif job.error is not None and not isinstance(job.error, StoppedError):
                raise job.error


def show_progress(bar: QProgressBar, fraction: float | None) -> None:
    bar.setRange(0, 0 if fraction is None else 1000)
    bar.setValue(round(1000 * (fraction or 0)))


def wait_for(
    parent: QWidget, title: str, work: Callable[[Report, Stop], _Found], *, stoppable: bool = True
) -> _Found:
    """Do work that the user must wait for, behind a progress dialog. Raises what it does, or `StoppedError`."""
    job = _Job(lambda progress, stop: [work(progress, stop)])
    job.thread.join(_UNNOTICED)
    if job.thread.is_alive():
        with using(_Waiting(parent, title, job, stoppable)) as dialog:
            if not dialog.exec():
                job.stopping.set()
                raise StoppedError
    if job.error is not None:
        raise job.error
    return job.found.get()


class _Waiting(QDialog):
    def __init__(self, parent: QWidget, title: str, job: _Job[Any], stoppable: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle(NAME)
        self.setMinimumWidth(420)
        self._job, self._stoppable = job, stoppable
        self._message, self._bar = (
            label(title),
            configured(QProgressBar(), textVisible=False, maximum=0, accessibleName="Progress"),
        )
        column(self._message, self._bar, *[row(None, button("&Stop", self.reject))] * stoppable, on=self)
        timer = QTimer(self, interval=_POLL)
        timer.timeout.connect(self._poll)
        timer.start()

    def reject(self) -> None:
        if self._stoppable:
            super().reject()

    def _poll(self) -> None:
        if (update := self._job.progress) is not None:
            self._message.setText(update.text)
            show_progress(self._bar, update.fraction)
        if not self._job.thread.is_alive() and self.isVisible():
            self.accept()
