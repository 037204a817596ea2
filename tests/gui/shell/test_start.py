import subprocess
import sys

from tests.support.reference import ROOT


def test_the_start_screen_loads_no_heavy_library():
    script = (
        "import sys; from PySide6.QtWidgets import QApplication; from ccq_desktop.gui.app import MainWindow;"
        "app = QApplication([]); MainWindow().desk.perform('example');"
        "print(*{'numba', 'numpy', 'pulp', 'pyqtgraph', 'openpyxl', 'networkx'} & set(sys.modules))"
    )
    assert (
        subprocess.run(
            [sys.executable, "-c", script], cwd=ROOT, capture_output=True, check=True
        ).stdout.strip()
        == b""
    )


def test_the_first_result_finds_its_views_loaded():
    script = """
import sys, threading
from PySide6.QtWidgets import QApplication
from ccq_desktop.gui.app import MainWindow
from ccq_desktop.solvers.compiling import warmup

app, window, loaded = QApplication([]), MainWindow(), threading.Event()
(kernels := threading.Thread(target=loaded.wait, daemon=True)).start()
warmup.begin_all = lambda: kernels
window.desk.begin([])
window.desk.perform("example")
assert "pyqtgraph" not in sys.modules
loaded.set()
while window.desk.preload.is_busy():
    app.processEvents()
before, results = set(sys.modules), window.desk.workspace.results
results.views, results.glimpse_view
print(*(name for name in set(sys.modules) - before if name.startswith(("ccq_desktop", "pyqtgraph"))))
"""
    ran = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, check=False)
    assert (ran.returncode, ran.stdout.strip()) == (0, b""), ran.stderr
