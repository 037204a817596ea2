"""Loading what the first result needs while the user is still looking round, so that Allocate does not wait for it."""

from collections import deque
from collections.abc import Callable
from functools import partial
from importlib import import_module
from threading import Thread

from PySide6.QtCore import QObject, QTimer

from ccq_desktop.solvers.compiling import warmup

_MODULES = (
    "gui.results.overview",  # and with it the chart library, which is most of the time
    "solvers.flow.goals",
    "solvers.flow.driver",
)


class Preload(QObject):
    """The kernels load on a thread. What uses Qt cannot, so the other steps follow on this one, one at a time.

    They wait for the kernels, because an import that shares the GIL would hold the window up for far longer.
    """

    def __init__(self, parent: QObject, *steps: Callable[[], object]) -> None:
        super().__init__(parent)
        imports = [partial(import_module, f"ccq_desktop.{name}") for name in _MODULES]
        self._waiting: deque[Callable[[], object]] = deque([*imports, *steps])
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
            self._waiting.popleft()()
