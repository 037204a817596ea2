"""Starting the program."""

import gc
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QObject, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from ccq_desktop.folders import bundled
from ccq_desktop.gui.common.focus_ring import follow_focus
from ccq_desktop.gui.shell.main_window import MainWindow
from ccq_desktop.version import NAME, VERSION

SELF_TEST_FLAG = "--self-test"


def main(arguments: Sequence[str] | None = None) -> int:
    """`ccq-desktop [FILE…]`."""
    files = list(sys.argv[1:] if arguments is None else arguments)
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # a windowed program on Windows has none, and libraries write to them
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
    if sys.platform == "linux" and not any(
        map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    ):
        print("There is no display to open a window on. `ccq solve FILE` needs none.", file=sys.stderr)
        return 2
    app = QApplication(sys.argv[:1])
    prepare(app)
    window = MainWindow()
    window.show()
    app.processEvents()  # the start screen is painted before anything else is loaded
    if files[:1] == [SELF_TEST_FLAG]:
        from ccq_desktop.gui.self_test import run_self_test

        return run_self_test(window, Path(files[1]))
    from ccq_desktop.gui.shell.crash import catch_errors

    catch_errors(window.desk)
    QTimer.singleShot(0, lambda: window.desk.begin([Path(file) for file in files]))
    return app.exec()


def prepare(app: QApplication) -> None:
    app.setApplicationName(NAME)
    app.setApplicationVersion(VERSION)
    app.setDesktopFileName("ccq-desktop")
    app.setWindowIcon(QIcon(str(bundled("resources", "icon.svg"))))
    app.focusChanged.connect(follow_focus)
    if sys.platform == "win32":
        app.setStyle("Fusion")  # the older native style has no dark palette
    # Painting calls Python for every cell. Each call would wait 5 ms for a busy worker to give way.
    sys.setswitchinterval(0.0001)
    _collect_garbage_on_this_thread(app)


def _collect_garbage_on_this_thread(parent: QObject) -> None:
    """Python collects on whichever thread is running, and a Qt object that dies on a worker can crash."""

    def collect() -> None:
        young, _, old = gc.get_count()
        if young > 20_000:
            gc.collect(2 if old > 50 else 1)

    gc.disable()
    timer = QTimer(parent, interval=1000)
    timer.timeout.connect(collect)
    timer.start()
