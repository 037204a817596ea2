"""Autosave. A copy whose lock is free belongs to a window that crashed."""

import uuid
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from ccq_desktop.files.project_file import EXTENSION, save_work
from ccq_desktop.folders import user_data
from ccq_desktop.gui.common.tasks import Task
from ccq_desktop.gui.work.locks import lock_for, take_if_abandoned
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.problems import refusal
from ccq_desktop.runs.work import Work

_DELAY = 10_000  # milliseconds after a change


def orphans() -> list[Path]:
    """Copies that no open window looks after, the newest first. A roaming profile brings other computers' too."""
    found, copies = [], []
    with suppress(OSError):
        copies = list((user_data() / "recovery").glob(f"*{EXTENSION}"))
    for path in copies:
        if take_if_abandoned(lock := lock_for(path)):
            with suppress(OSError):
                found.append((path.stat().st_mtime, path))
            lock.unlock()
    return [path for _, path in sorted(found, reverse=True)]


def describe(orphan: Path) -> str:
    when = ""
    with suppress(OSError):
        when = f" from {datetime.fromtimestamp(orphan.stat().st_mtime):%d %B at %H:%M}"
    return f'Unsaved work on "{name_of(orphan)}"{when} can be recovered.'


def delete(orphan: Path) -> None:
    try:
        orphan.unlink(missing_ok=True)
    except OSError as error:
        raise refusal(
            f"This could not be deleted. {error.strerror}.", "Try again later.", str(orphan)
        ) from error


def name_of(orphan: Path) -> str:
    return orphan.stem.rpartition("-")[0]


class Autosave(QObject):
    """Signal: `failed(text)`, with no text once it works again."""

    failed = Signal(str)

    def __init__(self, session: UndoableWork) -> None:
        super().__init__(session)
        self._session, self._task = session, Task(self)
        self._lock: QLockFile | None = None
        self._path: Path | None = None
        self._written: Work | None = None
        self.name = "Untitled"
        self.timer = QTimer(self, interval=_DELAY, singleShot=True)
        self.timer.timeout.connect(self._in_background)
        self._task.refused.connect(
            lambda problems: self.failed.emit(f"Autosave is not working. {problems[0]}")
        )
        session.changed.connect(self._schedule)

    def now(self) -> Path:
        """Raises `InputError` if the copy cannot be written."""
        self._task.abandon(wait=30)
        save_work(path := self._claim(), self._session.work)
        return path

    def discard(self) -> None:
        self.timer.stop()
        self._task.abandon(wait=30)
        if self._path and self._lock:
            with suppress(OSError):
                self._path.unlink()
            self._lock.unlock()
        self._path = self._lock = self._written = None

    def _schedule(self) -> None:
        if not self.timer.isActive():
            self.timer.start()

    def _in_background(self) -> None:
        work = self._session.work
        if self._task.busy:
            self.timer.start()
        elif not self._session.modified:
            self.discard()
        elif work is not self._written:
            path, self._written = self._claim(), work

            def write(*_: object) -> Iterator[str]:
                save_work(path, work)
                yield ""

            self._task.start(write, self.failed.emit)

    def _claim(self) -> Path:
        if self._path is None:
            self._path = user_data() / "recovery" / f"{self.name[:60]}-{uuid.uuid4().hex[:8]}{EXTENSION}"
            with suppress(OSError):  # saving then says what is wrong
                self._path.parent.mkdir(parents=True, exist_ok=True)
            self._lock = lock_for(self._path)
            self._lock.tryLock(0)
        return self._path
