"""Getting the compiled search ready in the background. Importing this module loads no heavy library.

A first launch compiles in a child process: the compiler holds the GIL for long stretches, which would
freeze the window, and cannot be interrupted when the user quits.
"""

import atexit
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from pkgutil import resolve_name

from ccq_desktop.model.result import Progress, Report, Stop
from ccq_desktop.solvers.compiling import COMPILE_FLAG, SEARCH
from ccq_desktop.solvers.compiling.cache import cache_folder

FIRST_LAUNCH = "Preparing the solver for this computer. This happens once, and takes up to a minute."

_MARKER = "compiled"
_lock = threading.Lock()
_threads: dict[str, threading.Thread] = {}
_children: list[subprocess.Popen[bytes]] = []
_quitting = False


def is_compiled(kit: str = SEARCH) -> bool:
    folder = cache_folder(kit)
    return folder is not None and (folder / _MARKER).exists()


def begin(kit: str = SEARCH) -> threading.Thread:
    """Start getting ready, unless that is under way or done. The thread ends when it is done."""
    with _lock:
        if not _threads:
            atexit.register(_quit)
        if kit not in _threads:
            _threads[kit] = threading.Thread(target=_prepare, args=[kit], name="warm-up", daemon=True)
            _threads[kit].start()
        return _threads[kit]


def wait(progress: Report, stop: Stop, kit: str = SEARCH) -> bool:
    """Whether the kit got ready before the user stopped waiting."""
    thread = begin(kit)
    if thread.is_alive():
        progress(Progress("Loading the solver" if is_compiled(kit) else FIRST_LAUNCH))
    while thread.is_alive() and not stop():
        thread.join(0.02)
    return not thread.is_alive()


def exercise(kit: str = SEARCH) -> None:
    """Call each kernel once, which compiles it or loads it from the cache."""
    resolve_name(f"ccq_desktop.solvers.{kit}.exercise:exercise")()
    if (folder := cache_folder(kit)) is not None:
        with suppress(OSError):
            (folder / _MARKER).touch()


def _prepare(kit: str) -> None:
    if cache_folder(kit) is not None and not is_compiled(kit):
        with suppress(OSError):  # then `exercise` compiles here, and reports any real fault
            with _lock:
                if _quitting:
                    return
                _children.append(child := _start_child(kit))
            child.wait()
    if not _quitting:
        exercise(kit)


def _start_child(kit: str) -> subprocess.Popen[bytes]:
    home = str(Path(__file__).parents[3])
    script = f"import sys; sys.path.append({home!r}); from {__name__} import exercise; exercise({kit!r})"
    arguments = [COMPILE_FLAG, kit] if getattr(sys, "frozen", False) else ["-P", "-c", script]
    nothing = subprocess.DEVNULL
    no_window = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    return subprocess.Popen(
        [sys.executable, *arguments], stdin=nothing, stdout=nothing, stderr=nothing, creationflags=no_window
    )


def _quit() -> None:
    global _quitting
    with _lock:
        _quitting = True
        for child in _children:
            child.kill()
    for thread in _threads.values():
        thread.join(5)
