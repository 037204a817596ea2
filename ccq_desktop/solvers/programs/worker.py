"""The child process in which HiGHS runs, because only a process can be ended at any moment.

It takes programs, one after another, from a pipe that only its parent holds. However the parent ends, the system
closes that pipe, and the child ends too.
"""

import atexit
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import IO, Any, cast

from ccq_desktop.model.result import never
from ccq_desktop.solvers.programs import HIGHS_FLAG
from ccq_desktop.solvers.programs.matrix import Matrix, News, solve_matrix

_READY = b"HiGHS is ready\n"
_lock = threading.Lock()
_spare: dict[int, "Worker"] = {}  # by process, as a fork must not share its parent's


class WorkerEndedError(Exception):
    """The process ended in the middle of a solve."""


class Worker:
    def __init__(self) -> None:
        script = (
            f"import sys; sys.path[:] = {list(map(str, sys.path))!a}; from {__name__} import serve; serve()"
        )
        self._process = subprocess.Popen(
            [sys.executable, *([HIGHS_FLAG] if getattr(sys, "frozen", False) else ["-P", "-c", script])],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl+C is for the parent, which then takes the best so far
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._to, self._from = cast(IO[bytes], self._process.stdin), cast(IO[bytes], self._process.stdout)
        self._ready = False

    @staticmethod
    def hire() -> "Worker | None":
        """The one that was kept, or a new one. None if this computer starts no process for us."""
        with _lock:
            spare = _spare.pop(os.getpid(), None)
        if spare is not None:
            if spare._process.poll() is None:
                return spare
            spare.end()
        try:
            return Worker() if sys.executable else None
        except OSError:
            return None

    def is_ready(self) -> bool:
        """Waits until it is, or has ended. A site's start-up script may print something first."""
        with suppress(OSError, ValueError):
            self._ready = self._ready or any(line.endswith(_READY) for line in self._from)
        return self._ready

    def solve(self, matrix: Matrix, seconds: float, tell: Callable[[News], None]) -> None:
        try:
            _send(self._to, (matrix, seconds))
            while not (news := pickle.load(self._from)).last:
                tell(news)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError) as error:
            raise WorkerEndedError from error
        tell(news)

    def keep(self) -> None:
        """For the next solve, since starting one takes far longer than a small program does."""
        with _lock:
            kept = _spare.setdefault(os.getpid(), self)
        if kept is not self:
            self.end()

    def end(self) -> None:
        """Also wakes a thread that is waiting for it."""
        self._process.kill()
        self._process.wait()
        for pipe in (self._to, self._from):
            with suppress(OSError):
                pipe.close()


@atexit.register
def _end_spare() -> None:
    if (spare := _spare.pop(os.getpid(), None)) is not None:
        spare.end()


def serve() -> None:
    """All that the child does."""
    orders, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # Libraries must keep off the pipes: one might print, and on Windows loading one waits for a read of standard input.
    nothing = os.open(os.devnull, os.O_RDWR)
    os.dup2(nothing, 0)
    os.dup2(nothing, 1)
    import_module("highspy")
    waiting: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                waiting.put(pickle.load(orders))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    try:
        replies.write(_READY)
        replies.flush()
        while True:
            matrix, seconds = waiting.get()
            solve_matrix(matrix, seconds, lambda news: _send(replies, news), never)
    finally:
        os._exit(1)


def _send(pipe: IO[bytes], message: object) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()
