"""Makes dist/ccq-desktop, the folder that needs no Python, network or administrator, and then tries it."""

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtGui import QImageReader

from ccq_desktop.version import VERSION

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
FOLDER = ROOT / "dist" / "ccq-desktop"

NOTICE = """CCQ Desktop is under the MIT licence. It includes the libraries below. Their terms are in the folders here.
Qt and PySide6 are used under the LGPL 3, as shared libraries in _internal that you may replace.
Their source is published by The Qt Company, under the version numbers given.
"""


def main() -> int:
    (ROOT / "build").mkdir(exist_ok=True)
    reader = QImageReader(str(ROOT / "resources" / "icon.svg"))
    reader.setScaledSize(QSize(256, 256))
    if not reader.read().save(str(ROOT / "build" / "icon.ico")):
        raise SystemExit("The icon could not be made.")
    command = [
        sys.executable,
        "-m",
        "PyInstaller",
        "--noconfirm",
        "--log-level",
        "WARN",
        str(HERE / "ccq.spec"),
    ]
    subprocess.run(command, cwd=ROOT, check=True)
    add_licences(FOLDER / "licences")
    (FOLDER / "version.txt").write_text(VERSION, encoding="ascii")
    if sys.platform == "linux":
        add_system_licences(FOLDER / "licences" / "system")
        shutil.copytree(HERE / "linux", FOLDER, dirs_exist_ok=True)
        shutil.copy(ROOT / "resources" / "icon.svg", FOLDER / "ccq-desktop.svg")
    return subprocess.call([sys.executable, HERE / "smoke.py", "frozen"])


def add_licences(folder: Path) -> None:
    shutil.copytree(HERE / "licences", folder)
    shutil.copy(ROOT / "LICENSE", folder / "CCQ Desktop.txt")
    places = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    shutil.copy(next(p for place in places if (p := place / "LICENSE.txt").exists()), folder / "Python.txt")
    lines = [f"Python {platform.python_version()}: PSF licence"]
    for library in libraries():
        about = library.metadata
        classified = [
            c.rpartition(":: ")[2] for c in about.get_all("Classifier", []) if c.startswith("License")
        ]
        terms = [
            *about.get_all("License-Expression", []),
            *classified,
            *about.get_all("License", []),
            "see its folder",
        ]
        lines.append(f"{library.name} {library.version}: {terms[0].splitlines()[0]}")
        for file in library.files or ():
            if re.match("LICEN[CS]E|COPYING|NOTICE", file.name, re.IGNORECASE) and file.parts[0].endswith(
                "-info"
            ):
                target = folder.joinpath(library.name, *file.parts[1:])
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(file.locate(), target)
    (folder / "README.txt").write_text("\n".join([NOTICE, *lines, ""]), encoding="utf-8")


def add_system_licences(folder: Path) -> None:
    """Those of the machine's own libraries that the build took in. A library from a wheel is there as a link."""
    names = [f"*/{path.name}" for path in (FOLDER / "_internal").glob("*.so*") if not path.is_symlink()]
    if not shutil.which("dpkg-query"):
        print(f"Before you pass this build on, add the licences of the system's libraries to {folder}.")
        return
    owners = subprocess.run(["dpkg-query", "--search", *names], capture_output=True, text=True, check=False)
    folder.mkdir()
    for package in set(re.findall(r"^([\w.+-]+):", owners.stdout, re.MULTILINE)):
        if (terms := Path("/usr/share/doc", package, "copyright")).exists():
            shutil.copy(terms, folder / f"{package}.txt")


def libraries() -> list[metadata.Distribution]:
    """All that the app requires, however indirectly, and PyInstaller for its bootloader."""
    found, waiting = {"pyinstaller": metadata.distribution("pyinstaller")}, ["ccq-desktop"]
    while waiting:
        for requirement in metadata.requires(waiting.pop()) or ():
            name = re.split(r"[^\w.-]", requirement)[0].lower().replace("_", "-")
            if (
                "extra ==" not in requirement
                and name not in found
                and list(metadata.distributions(name=name))
            ):
                found[name] = metadata.distribution(name)
                waiting.append(name)
    return [found[name] for name in sorted(found)]


if __name__ == "__main__":
    raise SystemExit(main())
