"""Writing a file so that it is either the old one or the whole new one, whatever happens."""

import errno
import os
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO

from ccq_desktop.files.access import give_access, is_as_accessible, read_access
from ccq_desktop.files.paths import UNREACHABLE, is_unreachable, resolved
from ccq_desktop.model.problems import InputError, refusal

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
    """Raises `InputError`, and leaves what was there, if the file cannot be written.

    Whoever could use the old file, and nobody else, can use the new one.
    """
    target = resolved(path)
    try:
        with _draft_of(target) as (draft, file, may_replace):
            _fill(file, data)
            file.close()
            if may_replace:
                _patiently(lambda: draft.replace(target))
            else:
                _overwrite(target, draft, data)
    except OSError as error:
        raise _refusal(error, path, "Nothing was changed.") from error


@contextmanager
def _draft_of(target: Path) -> Iterator[tuple[Path, BinaryIO, bool]]:
    """An empty file beside the target, and whether it could be given the target's permissions."""
    draft, may_replace = target.parent / f".ccq-{uuid.uuid4().hex[:12]}.tmp", False
    try:
        _patiently(lambda: target.open("r+b").close())  # replacing would ignore that it is read-only
        is_new = False
    except FileNotFoundError:
        is_new = True
    with ExitStack() as afterwards:
        file = draft.open("xb")
        afterwards.callback(_quietly, draft.unlink)
        afterwards.callback(_quietly, file.close)
        if not is_new:
            with suppress(OSError):
                if os.name == "nt":  # the target's ACL may forbid deleting
                    afterwards.callback(_quietly, partial(give_access, draft, read_access(draft)))
                _quietly(partial(draft.chmod, 0o600))
                _quietly(partial(give_access, draft, wanted := read_access(target)))
                may_replace = is_as_accessible(draft, wanted)
        yield draft, file, is_new or may_replace


def _overwrite(target: Path, draft: Path, data: bytes) -> None:
    """Where only the old file itself can have its permissions. A whole copy stands beside it until it is written."""
    copy = target.with_name(f"{target.stem[:60]} (being saved {draft.stem[-4:]}){target.suffix}")
    with target.open("r+b", buffering=0) as file:
        old = file.read()
        _patiently(lambda: draft.replace(copy))
        try:
            _fill(file, data)
        except OSError as error:
            try:
                _fill(file, old)
            except OSError:
                raise _refusal(
                    error, target, f"It may be damaged, and {copy.name} beside it is whole."
                ) from error
            _quietly(copy.unlink)
            raise
    _quietly(copy.unlink)


def _fill(file: BinaryIO, data: bytes) -> None:
    file.seek(0)
    rest = memoryview(data)
    while rest:
        rest = rest[file.write(rest) :]
    file.truncate()
    file.flush()
    os.fsync(file.fileno())


def _patiently(step: Callable[[], object]) -> None:
    for _ in range(_TRIES - 1):
        with suppress(PermissionError):
            step()
            return
        time.sleep(0.05)
    step()


def _quietly(step: Callable[[], object]) -> None:
    with suppress(OSError):
        step()


def _refusal(error: OSError, path: Path, state: str) -> InputError:
    code = errno.EACCES if isinstance(error, PermissionError) else error.errno or 0
    cause, remedy = _REMEDIES.get(
        code, (f"{(error.strerror or str(error)).rstrip('.')}.", "Save somewhere else.")
    )
    if is_unreachable(error):
        cause, remedy = UNREACHABLE, "Reconnect it and try again, or save somewhere else."
    return refusal(f"This could not be saved. {cause}", f"{remedy} {state}", str(path))
