"""Running jobs on every core, with a result that does not depend on how many there are.

Jobs are sized by work, not time, a fixed number are out at once, and their results are applied in the order in
which they went out. So a search takes the same path on any machine, at any speed.
"""

import os
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait

# A job runs on any thread and touches nothing shared. What it returns is applied on the caller's thread.
Job = Callable[[], Callable[[], None]]

_LANES = 16
_ASK_EVERY = 0.02  # seconds, while a long job is awaited


class Lanes:
    """`run` can be called again, and goes on where it was."""

    def __init__(self, next_job: Callable[[], Job | None], is_finished: Callable[[], bool]) -> None:
        self._next_job, self._is_finished = next_job, is_finished
        self._out: deque[tuple[Job, Future[Callable[[], None]]]] = deque()
        self.jobs_done = 0

    def run(self, enough: Callable[[], bool]) -> None:
        """Until finished, or until `enough`, which is asked at least after every job."""
        pool = ThreadPoolExecutor(min(_LANES, os.cpu_count() or 1), "search")
        out = self._out = deque(
            (job, pool.submit(job) if done.cancelled() else done) for job, done in self._out
        )
        try:
            while not enough():
                while len(out) < _LANES and (job := self._next_job()) is not None:
                    out.append((job, pool.submit(job)))
                if self._is_finished():
                    break
                while not wait([out[0][1]], _ASK_EVERY).done:
                    if enough():
                        return
                out.popleft()[1].result()()
                self.jobs_done += 1
        finally:
            pool.shutdown(wait=False, cancel_futures=True)  # a running job shares nothing, and soon ends
