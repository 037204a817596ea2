"""Questions about a path that never raise. Pathlib's do, for a denied folder or a share that has dropped."""

import errno
import os
from pathlib import Path

UNREACHABLE = "Its drive or network share does not answer."

_UNREACHABLE = {errno.EIO, errno.ESTALE, errno.ENOTCONN, errno.ETIMEDOUT, errno.ENODEV, errno.EHOSTDOWN,
                errno.EHOSTUNREACH, errno.ENETDOWN, errno.ENETUNREACH}  # fmt: skip
_UNREACHABLE_ON_WINDOWS = {21, 51, 53, 55, 59, 64, 67, 121, 1222, 1231, 1232}


def resolved(path: Path) -> Path:
    """With its links followed, or as it is if they cannot be. Whatever uses it then meets the fault, and says so."""
    try:
        return Path(os.path.realpath(path))
    except OSError:
        return path


def exists(path: Path) -> bool:
    return os.path.exists(path)  # noqa: PTH110


def is_folder(path: Path) -> bool:
    return os.path.isdir(path)  # noqa: PTH112


def is_gone(path: Path) -> bool:
    """Deleted or moved, as against out of reach for now."""
    try:
        path.stat()
    except OSError as error:
        return isinstance(error, FileNotFoundError) and is_folder(path.parent)
    return False


def is_unreachable(error: OSError) -> bool:
    return error.errno in _UNREACHABLE or getattr(error, "winerror", None) in _UNREACHABLE_ON_WINDOWS
