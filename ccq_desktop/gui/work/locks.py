"""The `.lock` file beside a project or a recovery copy that is in use."""

import os
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QSysInfo

from ccq_desktop.files.access import owner_of


def lock_for(path: Path) -> QLockFile:
    """Qt clears it, however old it is, only once its process is gone, which it can tell only on this computer."""
    lock = QLockFile(f"{path}.lock")
    lock.setStaleLockTime(0)
    return lock


def take_if_abandoned(lock: QLockFile) -> bool:
    """A running program holds its lock file open, on any computer, and the system then keeps it from removal."""
    return lock.tryLock(0) or (lock.removeStaleLockFile() and lock.tryLock(0))


def take_over(path: Path) -> QLockFile | None:
    """For when the user says so. None if its holder turns out to be running."""
    lock = lock_for(path)
    if os.name == "posix" and not os.access(lock.fileName(), os.W_OK):  # a colleague's, which Qt cannot test
        with suppress(OSError):
            Path(lock.fileName()).unlink()
    return lock if take_if_abandoned(lock) else None


def held_by(path: Path) -> str:
    """A sentence with as much as is known of who has it open, where and since when."""
    lock, who, since = lock_for(path), "", ""
    with suppress(OSError):
        since = f" on {datetime.fromtimestamp(Path(lock.fileName()).stat().st_mtime):%d %B at %H:%M}"
        who = owner_of(Path(lock.fileName()))
    host = lock.getLockInfo()[1]
    is_here = host.casefold() in (
        QSysInfo.machineHostName().casefold(),
        os.environ.get("COMPUTERNAME", "").casefold(),
    )
    where = "in another window" + (
        "" if not host else " on this computer" if is_here else f" on the computer {host}"
    )
    return f"{path.name} is open {where}." + f" It was opened{f' by {who}' * bool(who)}{since}." * bool(since)
