# PyInstaller's description of the folder build. `python packaging/launch.py build` runs it.
from pathlib import Path

from PyInstaller.utils.hooks import copy_metadata

root = Path(SPECPATH).parent
methods = [f"ccq_desktop.solvers.{path.stem}" for path in (root / "ccq_desktop" / "solvers").glob("[a-z]*.py")]

analysis = Analysis(
    [str(root / "packaging" / "frozen_entry.py")],
    pathex=[str(root)],
    hiddenimports=methods,  # they are loaded by name
    datas=[(str(root / name), f"ccq_desktop/_bundled/{name}") for name in ("resources", "docs")]
    + copy_metadata("numba"),
    # Numba caches a kernel only if its source is a real file.
    module_collection_mode={"ccq_desktop.solvers": "py"},
    # Optional imports of our libraries. Readline is GPL, and Qt's network module is never used.
    excludes=["tkinter", "readline", "PySide6.QtNetwork", "PIL", "scipy", "pandas", "matplotlib", "lxml",
              "gurobipy", "pytest", "hypothesis", "mypy", "setuptools"],
)
# Plug-ins that would talk to a network or bring in a desktop's own libraries.
unwanted = ("/tls/", "/networkinformation/", "qvnc", "qtuiotouch", "qgtk3", "virtualkeyboard")
binaries = [entry for entry in analysis.binaries if not any(word in entry[0].replace("\\", "/") for word in unwanted)]
code = PYZ(analysis.pure)
programs = [
    EXE(code, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=str(root / "build" / "icon.ico"))
    for name, console in (("ccq-desktop", False), ("ccq", True))
]
COLLECT(*programs, binaries, analysis.datas, name="ccq-desktop")
