"""Standard error: problems, the account of an import, and progress. And Ctrl+C as Stop."""

import re
import signal
import sys
import threading
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from ccq_desktop.model.problems import Problem
from ccq_desktop.model.result import Progress, Stop

_MOST_WARNINGS = 5  # of one kind
_EVERY = 2.0  # seconds between lines of progress


def safe(text: str) -> str:
    """Text that cannot steer a terminal."""
    return re.sub("[\0-\x09\x0b-\x1f\x7f-\x9f]", lambda match: repr(match[0])[1:-1], text)


def tell(text: str) -> None:
    print(safe(text), file=sys.stderr, flush=True)


def tell_problems(problems: Iterable[Problem]) -> None:
    """Every error, and the first few of each kind of warning."""
    seen: Counter[str] = Counter()
    for problem in sorted(problems, key=lambda problem: problem.is_error):
        kind = re.sub(r'".*"|\d+', "…", problem.message)
        seen[kind] += not problem.is_error
        if seen[kind] <= _MOST_WARNINGS:
            tell(f"{'error' if problem.is_error else 'note'}: {problem}")
    for kind, count in seen.items():
        if count > _MOST_WARNINGS:
            tell(f"note: {count - _MOST_WARNINGS:,} more like: {kind}")


class ProgressLines:
    def __init__(self) -> None:
        self._message, self._next = "", 0.0

    def __call__(self, update: Progress) -> None:
        if time.monotonic() >= self._next or (update.fraction is None and update.message != self._message):
            self._message, self._next = update.message, time.monotonic() + _EVERY
            tell(update.text)


@contextmanager
def interruptible() -> Iterator[Stop]:
    """The first Ctrl+C asks for the best result so far. The second ends the program."""
    asked = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield asked.is_set
        return

    def on_interrupt(*_: object) -> None:
        asked.set()
        signal.signal(signal.SIGINT, before)

    before = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield asked.is_set
    finally:
        signal.signal(signal.SIGINT, before)
