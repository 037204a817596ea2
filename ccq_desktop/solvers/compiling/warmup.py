"""Getting the kernels ready in the background. Importing this module loads no heavy library.

Compiling is done in a child process: the compiler holds the GIL for long stretches, which would freeze the
window, and cannot be interrupted when the user quits. A build loads its shipped kernels at once, and then
compiles this computer's own for the next launch.
"""

import atexit
import os
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from pkgutil import resolve_name

from ccq_desktop.model.result import Progress, Report, Stop
from ccq_desktop.solvers.compiling import COMPILE_FLAG, KITS, SEARCH, cache

FIRST_LAUNCH = "Preparing the solver for this computer. This happens once, and takes a minute or two."

_SETTLE = 20.0  # seconds before a build compiles its own kernels, so that a short command never starts to

_lock = threading.Lock()
_one_at_a_time = threading.Lock()
_threads: dict[str, threading.Thread] = {}
_children: list[subprocess.Popen[bytes]] = []
_quitting = threading.Event()


def is_compiled(kit: str = SEARCH) -> bool:
    """Whether the kit can be had without waiting for the compiler."""
    return cache.has_own(kit) or cache.has_shipped(kit)


def begin(kit: str = SEARCH) -> threading.Thread:
    """Start getting ready, unless that is under way or done. The thread ends when it is done."""
    with _lock:
        if not _threads:
            atexit.register(_quit)
        if kit not in _threads:
            _threads[kit] = threading.Thread(target=_prepare, args=[kit], name="warm-up", daemon=True)
            _threads[kit].start()
        return _threads[kit]


def begin_all() -> threading.Thread:
    """Get each kit ready in turn, so that the one needed first has the processor to itself."""

    def in_turn() -> None:
        for kit in KITS:
            begin(kit).join()

    thread = threading.Thread(target=in_turn, name="warm-up", daemon=True)
    thread.start()
    return thread


def wait(progress: Report, stop: Stop, kit: str = SEARCH) -> bool:
    """Whether the kit got ready before the user stopped waiting."""
    thread = begin(kit)
    if thread.is_alive():
        progress(Progress("Loading the solver" if is_compiled(kit) else FIRST_LAUNCH))
    while thread.is_alive() and not stop():
        thread.join(0.02)
    return not thread.is_alive()


def exercise(kit: str = SEARCH) -> None:
    """Call each kernel once, which compiles it or loads it."""
    from ccq_desktop.solvers.compiling.store import records

    resolve_name(f"ccq_desktop.solvers.{kit}.exercise:exercise")()
    record = records[kit]
    if not record.shipped and not cache.has_own(kit):
        cache.list_contents(kit, record.own | record.compiled)


def compile_kit(kit: str) -> None:
    """Fill the user's cache. It is all that the child process does."""
    from ccq_desktop.solvers.compiling import store

    store.use_shipped = False
    exercise(kit)


def _prepare(kit: str) -> None:
    if not is_compiled(kit):
        _compile_in_a_child(kit)
    if _quitting.is_set():
        return
    from ccq_desktop.solvers.compiling.store import records

    exercise(kit)  # it compiles what the child could not keep, and reports any real fault
    if records[kit].shipped:
        threading.Thread(target=_compile_for_next_time, args=[kit], name="compile", daemon=True).start()


def _compile_for_next_time(kit: str) -> None:
    if not _quitting.wait(_SETTLE):
        with _one_at_a_time:
            _compile_in_a_child(kit, idle=True)


def _compile_in_a_child(kit: str, idle: bool = False) -> None:
    """`idle` gives it only the time that nothing else wants."""
    if not cache.can_keep(kit):
        return
    home = str(Path(__file__).parents[3])
    script = (
        f"import sys; sys.path.insert(0, {home!a}); from {__name__} import compile_kit; compile_kit({kit!r})"
    )
    arguments = [COMPILE_FLAG, kit] if getattr(sys, "frozen", False) else ["-P", "-c", script]
    nothing = subprocess.DEVNULL
    flags = getattr(subprocess, "CREATE_NO_WINDOW", 0) | getattr(subprocess, "IDLE_PRIORITY_CLASS", 0) * idle
    with suppress(OSError):
        with _lock:
            if _quitting.is_set():
                return
            child = subprocess.Popen(
                [sys.executable, *arguments],
                stdin=nothing,
                stdout=nothing,
                stderr=nothing,
                creationflags=flags,
            )
            _children.append(child)
        if idle and sys.platform != "win32":
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, child.pid, 19)
        child.wait()


def _quit() -> None:
    with _lock:
        _quitting.set()
        for child in _children:
            child.kill()
        threads = list(_threads.values())
    for thread in threads:
        thread.join(5)
