"""Loading what the first result needs while the user is still looking round, so that Allocate does not wait for it."""

from collections import deque
from importlib import import_module
from threading import Thread

from PySide6.QtCore import QObject, QTimer

from ccq_desktop.solvers.compiling import warmup

_MODULES = (
    "gui.results.overview",  # and with it the chart library, which is most of the time
    "gui.results.courses",
    "gui.results.compare",
    "gui.results.trade_off",
    "gui.results.glimpse_view",
    "solvers.flow.goals",
)


class Preload(QObject):
    """The kernels load on a thread. Modules that use Qt cannot, so they follow on this one, one at a time.

    They wait for the kernels, because an import that shares the GIL would hold the window up for far longer.
    """

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._waiting = deque(_MODULES)
        self._kernels: Thread | None = None
        self._timer = QTimer(self, interval=20)
        self._timer.timeout.connect(self._load_one)

    def begin(self) -> None:
        self._kernels = warmup.begin_all()
        self._timer.start()

    def is_busy(self) -> bool:
        return self._timer.isActive()

    def _load_one(self) -> None:
        if not self._waiting:
            self._timer.stop()
        elif self._kernels is not None and not self._kernels.is_alive():
            import_module(f"ccq_desktop.{self._waiting.popleft()}")
