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

from ccq_desktop.model.result import Progress, Report, Stop
from ccq_desktop.solvers.search import COMPILE_FLAG
from ccq_desktop.solvers.search.cache import cache_folder

FIRST_LAUNCH = "Preparing the solver for this computer. This happens once, and takes up to a minute."

_MARKER = "compiled"
_lock = threading.Lock()
_thread: threading.Thread | None = None
_child: subprocess.Popen[bytes] | None = None
_quitting = False


def is_compiled() -> bool:
    folder = cache_folder()
    return folder is not None and (folder / _MARKER).exists()


def begin() -> threading.Thread:
    """Start getting ready, unless that is under way or done. The thread ends when it is done."""
    global _thread
    with _lock:
        if _thread is None:
            _thread = threading.Thread(target=_prepare, name="warm-up", daemon=True)
            _thread.start()
            atexit.register(_quit)
        return _thread


def wait(progress: Report, stop: Stop) -> bool:
    """Whether the search got ready before the user stopped waiting."""
    thread = begin()
    if thread.is_alive():
        progress(Progress("Loading the solver" if is_compiled() else FIRST_LAUNCH))
    while thread.is_alive() and not stop():
        thread.join(0.02)
    return not thread.is_alive()


def exercise() -> None:
    """Call each kernel once, which compiles it or loads it from the cache."""
    from ccq_desktop.solvers.market import Market
    from ccq_desktop.solvers.search import anneal, ascent, branch, goal, root

    market = Market(
        students=[0], choices=[[0]], rankings=[[0]], costs=[1], free=[0], limits=[1], sunk=[0], fixed=(None,)
    )
    node, _ = root.root_node(market, goal.Goal(), 1)
    branch.polish(node, 0, 0)
    branch.dive(branch.Open(0, node), 0, 1, 1)
    anneal.advance(node, anneal.new_walk(node, 0), 0, 1, 1)
    next(ascent.ascent(node, 1_000, rounds=(1,)))
    if (folder := cache_folder()) is not None:
        with suppress(OSError):
            (folder / _MARKER).touch()


def _prepare() -> None:
    global _child
    if cache_folder() is not None and not is_compiled():
        with suppress(OSError):  # then `exercise` compiles here, and reports any real fault
            with _lock:
                if not _quitting:
                    _child = _start_child()
            if _child is not None:
                _child.wait()
    if not _quitting:
        exercise()


def _start_child() -> subprocess.Popen[bytes]:
    home = str(Path(__file__).parents[3])
    script = f"import sys; sys.path.append({home!r}); from {__name__} import exercise; exercise()"
    arguments = [COMPILE_FLAG] if getattr(sys, "frozen", False) else ["-P", "-c", script]
    nothing = subprocess.DEVNULL
    no_window = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    return subprocess.Popen(
        [sys.executable, *arguments], stdin=nothing, stdout=nothing, stderr=nothing, creationflags=no_window
    )


def _quit() -> None:
    global _quitting
    with _lock:
        _quitting = True
        if _child is not None:
            _child.kill()
    begin().join(5)
