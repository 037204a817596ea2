"""The project file behind the session: opening, saving and closing it without losing anyone's work."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QLockFile, QObject, Signal
from PySide6.QtWidgets import QWidget

from ccq_desktop.files.paths import is_gone, resolved
from ccq_desktop.files.project_file import EXTENSION, open_work, save_work
from ccq_desktop.gui.common import dialogs, preferences
from ccq_desktop.gui.common.dialogs import CANCEL, ask
from ccq_desktop.gui.common.tasks import Task, wait_for
from ccq_desktop.gui.work import locks, recovery
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.problems import InputError
from ccq_desktop.model.result import StoppedError
from ccq_desktop.model.tables.inspection import Inspection
from ccq_desktop.runs.work import Work

_Found = TypeVar("_Found")
_Stamp = tuple[int, int] | None

_SAVE, _SAVE_AS, _COPY, _AGAIN = "&Save", "Save under &another name…", "Open a &copy", "&Try again"
_SHARED = (
    "While it is open there, one save would undo the other. If that window has crashed, it is safe to go on."
)


class FileOnDisk(QObject):
    """Signals: `changed`, when its name changes or it is opened or closed, and `looked(someone else has saved it)`.

    A share that has dropped can take minutes to say so. The disk is therefore asked only on other threads.
    """

    changed = Signal()
    looked = Signal(bool)

    def __init__(self, window: QWidget, session: UndoableWork) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self.autosave = recovery.Autosave(session)
        self.is_open, self.name = False, ""
        self.path: Path | None = None
        self.sources: set[Path] = set()  # the user's own files, which are never written
        self._lock: QLockFile | None = None
        self._stamp: _Stamp = None
        self._looking = Task(self)

    def begin(self, work: Work, name: str, *, saved: bool, inspection: Inspection | None = None) -> None:
        """Take up work that has no file yet. Call `may_close` first."""
        self._release()
        self.is_open, self.name = True, name
        self.autosave.name = name
        self._session.open(work, saved=saved, inspection=inspection)
        self.changed.emit()

    def open(self, path: Path) -> None:
        """Raises `InputError` or `StoppedError`, and then what was open stays open."""
        path = self._on_disk(resolved, path)
        stamp = self._on_disk(_stamp, path)
        if stamp is None and self._on_disk(is_gone, path):
            preferences.note_recent(path, exists=False)
        work, inspection = self._read(path)
        lock = self._on_disk(self._take_lock, path)
        if lock is None:
            answer = ask(self._window, self._in_use(path), _COPY, "Open it &anyway", CANCEL)
            if answer == _COPY:
                self.begin(work, f"Copy of {path.stem}", saved=True, inspection=inspection)
            if answer in (_COPY, CANCEL):
                return
            lock = self._on_disk(locks.take_over, path)
        self._lock = None if lock is self._lock else self._lock
        self.begin(work, path.stem, saved=True, inspection=inspection)
        self._attach(path, lock, stamp)

    def recover(self, orphan: Path) -> None:
        """The orphan goes only once this window has a copy of its own."""
        work, inspection = self._read(orphan)
        self.begin(
            work,
            f"{recovery.name_of(orphan).removesuffix(' (recovered)')} (recovered)",
            saved=False,
            inspection=inspection,
        )
        self.autosave.now()
        with suppress(OSError):
            orphan.unlink()

    def may_close(self) -> bool:
        if not self.is_open or not self._session.modified:
            return True
        answer = ask(self._window, f'Save the changes to "{self.name}"?', _SAVE, "Do&n't save", CANCEL)
        return self.save() if answer == _SAVE else answer != CANCEL

    def close(self) -> None:
        self._release()
        self.is_open, self.name = False, ""
        self._session.open(Work(), saved=True)
        self.changed.emit()

    def look(self) -> None:
        """Returns at once. `looked` follows, unless the file is saved or closed first."""
        if (path := self.path) is not None and not self._looking.busy:
            self._looking.start(
                lambda *_: [_stamp(path)], lambda stamp: self.looked.emit(stamp not in (self._stamp, None))
            )

    def save(self) -> bool:
        with suppress(StoppedError):
            return self._save()
        return False

    def save_as(self) -> bool:
        with suppress(StoppedError):
            return self._save_as()
        return False

    def _save(self) -> bool:
        if self.path is None:
            return self.save_as()
        if self._on_disk(_stamp, self.path) not in (self._stamp, None):
            text = f"Someone else has saved {self.path.name} since you opened it. Saving would replace their changes."
            answer = ask(self._window, text, _SAVE_AS, "&Replace theirs", CANCEL)
            if answer in (_SAVE_AS, CANCEL):
                return answer == _SAVE_AS and self.save_as()
        return self._write(self.path, self._lock)

    def _save_as(self) -> bool:
        path = dialogs.choose_target(self._window, "Save the project", self.name, {EXTENSION: "CCQ project"})
        if path is None:
            return False
        path = self._on_disk(resolved, path)
        lock = self._on_disk(self._take_lock, path)
        if lock is None:
            answer = ask(self._window, self._in_use(path), _SAVE_AS, "&Replace it anyway", CANCEL)
            if answer in (_SAVE_AS, CANCEL):
                return answer == _SAVE_AS and self.save_as()
            lock = self._on_disk(locks.take_over, path)
        return self._write(path, lock)

    def _on_disk(self, act: Callable[[Path], _Found], path: Path) -> _Found:
        """Raises `StoppedError` if the user will not wait."""
        return wait_for(self._window, f"Waiting for the drive that holds {path.name}", lambda *_: act(path))

    def _in_use(self, path: Path) -> str:
        return f"{self._on_disk(locks.held_by, path)}\n\n{_SHARED}"

    def _read(self, path: Path) -> tuple[Work, Inspection]:
        work = wait_for(
            self._window, f"Opening {path.name}", lambda progress, stop: open_work(path, progress, stop)
        )
        return work, wait_for(self._window, "Checking the data", lambda *_: Inspection(work.project))

    def _write(self, path: Path, lock: QLockFile | None) -> bool:
        work = self._session.work

        def write(*_: object) -> _Stamp:
            save_work(path, work)
            return _stamp(path)

        try:
            stamp = wait_for(self._window, f"Saving {path.name}", write, stoppable=False)
        except InputError as error:
            answer = dialogs.tell_problems(self._window, error.problems, _AGAIN, _SAVE_AS, CANCEL)
            return self._write(path, lock) if answer == _AGAIN else answer == _SAVE_AS and self.save_as()
        self.autosave.discard()
        self._attach(path, lock, stamp)
        self._session.mark_saved(work)
        return True

    def _take_lock(self, path: Path) -> QLockFile | None:
        """None if another window holds it. In a read-only folder there can be no lock, and no harm."""
        if path == self.path and self._lock is not None:
            return self._lock
        lock = locks.lock_for(path)
        return lock if lock.tryLock(0) or lock.error() != QLockFile.LockError.LockFailedError else None

    def _attach(self, path: Path, lock: QLockFile | None, stamp: _Stamp) -> None:
        self._let_go(unlock=self._lock is not lock)
        self.path, self._lock, self._stamp = path, lock, stamp
        self.name = self.autosave.name = path.stem
        preferences.note_recent(path)
        self.changed.emit()

    def _release(self) -> None:
        self.autosave.discard()
        self._let_go(unlock=True)
        self.path = self._lock = self._stamp = None
        self.sources = set()

    def _let_go(self, *, unlock: bool) -> None:
        self._looking.abandon()
        self.looked.emit(False)
        if unlock and (lock := self._lock) is not None and self.path is not None:
            with suppress(StoppedError):
                self._on_disk(lambda _: lock.unlock(), self.path)


def _stamp(path: Path) -> _Stamp:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size
