"""Writing a file so that it is either the old one or the whole new one, whatever happens."""

import errno
import os
import shutil
import time
import uuid
from contextlib import suppress
from pathlib import Path

from ccq_desktop.model.problems import refusal

_TRIES = 5  # on Windows, a virus scanner or an indexer may hold a new file for a moment
_REMEDIES = {
    errno.ENOSPC: ("The disk is full.", "Free some space, or save somewhere else."),
    errno.EDQUOT: ("Your share of the disk is full.", "Free some space, or save somewhere else."),
    errno.EROFS: ("The folder is read-only.", "Save somewhere else."),
    errno.ENOENT: ("The folder does not exist.", "Choose another folder, or reconnect the drive."),
    errno.EACCES: (
        "It is open in another program, or it or its folder is read-only.",
        "Close it in Excel and try again, or save somewhere else.",
    ),
}


def write_atomically(path: Path, data: bytes) -> None:
    """Raises `InputError`, and leaves what was there, if the file cannot be written."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".ccq-{uuid.uuid4().hex[:12]}.tmp"
    try:
        if target.exists() and not os.access(target, os.W_OK):  # replacing would ignore that
            raise PermissionError(errno.EACCES, "read-only")
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        _replace(draft, target)
    except OSError as error:
        code = errno.EACCES if isinstance(error, PermissionError) else error.errno or 0
        cause, remedy = _REMEDIES.get(code, (f"{error.strerror or error}.", "Save somewhere else."))
        raise refusal(
            f"This could not be saved. {cause}", f"{remedy} Nothing was changed.", str(path)
        ) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _replace(draft: Path, target: Path) -> None:
    for _ in range(_TRIES - 1):
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(0.05)
    draft.replace(target)
