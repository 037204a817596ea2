"""The last resort: keep the work, note what went wrong, and say so."""

import platform
import sys
import traceback
from contextlib import suppress
from pathlib import Path
from types import TracebackType

from ccq_desktop.folders import user_data
from ccq_desktop.gui.common.dialogs import ask
from ccq_desktop.gui.shell.controller import Controller
from ccq_desktop.runs.run import now
from ccq_desktop.version import NAME, VERSION

_LONGEST_LOG = 200_000  # characters


def catch_errors(desk: Controller) -> None:
    showing = False

    def on_error(_kind: type[BaseException], error: BaseException, _trace: TracebackType | None) -> None:
        nonlocal showing
        if not showing:  # an error in painting would come again behind its own dialog
            showing = True
            try:
                report(desk, error)
            finally:
                showing = False

    sys.excepthook = on_error


def report(desk: Controller, error: BaseException) -> None:
    lines = [f"Something went wrong inside {NAME}, and the last action was not finished."]
    if desk.document.is_open:
        try:
            lines.append(
                f"Your work is still open, and a recovery copy of it is at {desk.document.autosave.now()}."
            )
        except Exception:
            lines.append("A recovery copy could not be written.")
        lines.append("Save your work, and then start the program again.")
    with suppress(OSError):
        lines.append(f"The details, which hold no student data, are in {_log(error)}.")
    ask(desk.window, "\n\n".join(lines), "OK")


def _log(error: BaseException) -> Path:
    """Only the kind of error and the lines of code: its message could quote a student."""
    entry = [f"{now()} {NAME} {VERSION}, Python {platform.python_version()}, {platform.system()}"]
    cause: BaseException | None = error
    while cause is not None and len(entry) < 200:
        entry.append(f"  {type(cause).__name__}")
        frames = traceback.extract_tb(cause.__traceback__)
        entry += [f"    {'/'.join(Path(f.filename).parts[-2:])}:{f.lineno} in {f.name}" for f in frames]
        cause = cause.__cause__ or cause.__context__
    path = user_data() / "errors.log"
    path.parent.mkdir(parents=True, exist_ok=True)
    earlier = path.read_text(encoding="utf-8", errors="replace")[-_LONGEST_LOG:] if path.exists() else ""
    path.write_text(earlier + "\n".join(entry) + "\n", encoding="utf-8")
    return path
