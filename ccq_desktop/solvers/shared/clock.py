"""The time limit, Stop and progress of a long solve."""

import time

from ccq_desktop.model.result import Progress, Report, Stop
from ccq_desktop.solvers.compiling import SEARCH

_REPORT_EVERY = 0.2  # seconds


class Clock:
    def __init__(self, limit: float, progress: Report, stop: Stop) -> None:
        self._limit, self._progress, self._stop = limit, progress, stop
        self._started = time.perf_counter()
        self._next_report = 0.0
        self.stopped = False  # by the user

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def left(self) -> float:
        return max(0.0, self._limit - self.seconds)

    def is_up(self) -> bool:
        self.stopped = self.stopped or self._stop()
        return self.stopped or not self.left

    def report_is_due(self) -> bool:
        return self.seconds >= self._next_report

    def report(self, message: str, best: int | None = None, bound: int | None = None) -> None:
        self._next_report = self.seconds + _REPORT_EVERY
        self._progress(Progress(message, min(1.0, self.seconds / self._limit), best, bound))

    def wait_for_search(self, kit: str = SEARCH) -> bool:
        """Wait, off the clock, until the compiled search is ready. False if the user stopped first."""
        from ccq_desktop.solvers.compiling import warmup

        before = time.perf_counter()
        ready = warmup.wait(self._progress, self._stop, kit)
        self._started += time.perf_counter() - before
        self.stopped = self.stopped or not ready
        return ready
