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
