"""The time limit, Stop and progress of a long solve."""

import time
from collections.abc import Callable
from dataclasses import replace

from ccq_desktop.model.result import Progress, Report, Result, Stop
from ccq_desktop.solvers.compiling import SEARCH

_REPORT_EVERY = 0.2  # seconds
_TO_FINISH = 3.0


class Clock:
    def __init__(self, limit: float, progress: Report, stop: Stop) -> None:
        self._limit, self._progress, self._stop = limit, progress, stop
        self._started = time.perf_counter()
        self._next_report = 0.0
        self._finishing = False
        self.stopped = False  # by the user
        self.found: Callable[[], Result | None] | None = None  # gives the best so far

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def left(self) -> float:
        return max(0.0, self._limit - self.seconds)

    def is_up(self) -> bool:
        self.stopped = self.stopped or self._stop()
        return self.stopped or not self.left

    def shorten(self, seconds: float) -> None:
        """Leave at most this long."""
        self._limit = min(self._limit, self.seconds + seconds)

    def finish(self) -> None:
        """End the share of the time that is running, and leave a moment for the goals that follow."""
        self.shorten(_TO_FINISH)
        self._finishing = True

    def after(self, share: float) -> Callable[[], bool]:
        """Says whether this share of the time that is now left has gone."""
        end, was_finishing = self.seconds + share * self.left, self._finishing
        return lambda: self.seconds >= end or self._finishing != was_finishing

    def report_is_due(self) -> bool:
        return self.seconds >= self._next_report

    def report(self, message: str, best: int | None = None, bound: int | None = None) -> None:
        self._next_report = self.seconds + _REPORT_EVERY
        fraction = min(1.0, self.seconds / self._limit)
        self._progress(Progress(message, fraction, best, bound, found=self.found, finish=self.finish))

    def wait_for_search(self, kit: str = SEARCH) -> bool:
        """Wait, off the clock, until the compiled search is ready. False if the user stopped first."""
        from ccq_desktop.solvers.compiling import warmup

        before = time.perf_counter()
        ready = warmup.wait(lambda update: self._progress(replace(update, found=self.found)), self._stop, kit)
        self._started += time.perf_counter() - before
        self.stopped = self.stopped or not ready
        return ready
