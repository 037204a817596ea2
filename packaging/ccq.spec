# PyInstaller's description of the folder build for Linux and macOS. `python packaging/launch.py build` runs it.
from pathlib import Path

from PyInstaller.utils.hooks import copy_metadata

root = Path(SPECPATH).parent
modules = [
    ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
    for path in (root / "ccq_desktop").rglob("*.py")
    if path.stem != "__main__"
]

analysis = Analysis(
    [str(root / "packaging" / "frozen_entry.py")],
    pathex=[str(root)],
    hiddenimports=modules,  # some are loaded by name
    datas=[(str(root / name), f"ccq_desktop/_bundled/{name}") for name in ("resources", "docs")]
    + [entry for name in ("numba", "llvmlite", "numpy") for entry in copy_metadata(name)],
    # Compiled kernels are found by a digest of their source, and of the source that it imports.
    module_collection_mode={"ccq_desktop": "pyz+py"},
    # Optional imports of our libraries. Readline is GPL, and Qt's network module is never used.
    excludes=["tkinter", "readline", "PySide6.QtNetwork", "PIL", "scipy", "pandas", "matplotlib", "lxml",
              "gurobipy", "pytest", "hypothesis", "mypy", "setuptools"],
)
# Plug-ins that would talk to a network or bring in a desktop's own libraries.
unwanted = ("/tls/", "/networkinformation/", "qvnc", "qtuiotouch", "qgtk3", "virtualkeyboard")
binaries = [entry for entry in analysis.binaries if not any(word in entry[0].replace("\\", "/") for word in unwanted)]
code = PYZ(analysis.pure)
programs = [EXE(code, analysis.scripts, exclude_binaries=True, name=name) for name in ("ccq-desktop", "ccq")]
COLLECT(*programs, binaries, analysis.datas, name="ccq-desktop")
