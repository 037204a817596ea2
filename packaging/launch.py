"""Sets up what is missing, and then runs CCQ Desktop. It needs nothing but Python.

python packaging/launch.py             open the window
python packaging/launch.py solve ...   anything else goes to `ccq`
python packaging/launch.py test ...    run the tests; further arguments go to pytest
python packaging/launch.py build       make this system's build, which needs no Python, and try it
python packaging/launch.py windows ... make the Windows folder, zip and installer, on any system
"""

from __future__ import annotations

import hashlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
LEAST_PYTHON = (3, 11)

QT_PACKAGES = "libegl1 libgl1 libxkbcommon0 libdbus-1-3 libfontconfig1 libglib2.0-0 fonts-dejavu-core"
WINDOW_PACKAGES = (
    "libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-image0 libxcb-render-util0 "
    "libxcb-shape0 libxcb-xkb1"
)
WITHOUT_A_WINDOW = (
    "The command line needs no window:\n    python packaging/launch.py solve FILE.xlsx --out RESULT.xlsx"
)


def main(arguments: list[str]) -> int:
    if sys.version_info < LEAST_PYTHON:
        raise SystemExit(f"CCQ Desktop needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    command = arguments[0] if arguments else ""
    if command == "build" and os.name == "nt":
        command = "windows"
    is_new = install(
        {"test": {"test", "lint"}, "build": {"freeze"}, "windows": {"windows"}}.get(command, set())
    )
    if command == "test":
        require_qt(on_screen=False)
        return subprocess.call([PYTHON, "-m", "pytest", *arguments[1:]], cwd=ROOT)
    if command == "build":
        require_qt(on_screen=False)
        return subprocess.call([PYTHON, ROOT / "packaging" / "freeze.py"])
    if command == "windows":
        require_qt(on_screen=False)
        return subprocess.call([PYTHON, ROOT / "packaging" / "build_windows.py", *arguments[1:]])
    if arguments:
        return run_module("ccq_desktop.cli", arguments)
    require_qt(on_screen=True)
    if is_new:
        prepare_the_solver()
    return run_module("ccq_desktop.gui", [])


def prepare_the_solver() -> None:
    """Only what a first Allocate needs. The window prepares the rest, and this too if it fails here."""
    print(
        "Preparing the solver for this computer. This happens once, and takes a minute or two.",
        file=sys.stderr,
    )
    script = "from ccq_desktop.solvers.compiling import KITS, warmup; warmup.compile_kit(KITS[0])"
    subprocess.call([PYTHON, "-P", "-c", script])


def run_module(name: str, arguments: list[str]) -> int:
    with subprocess.Popen([PYTHON, "-P", "-m", name, *arguments]) as running:
        while True:
            try:
                return running.wait()
            except KeyboardInterrupt:  # it has had the Ctrl+C too, and may still have a result to give
                continue


def install(extras: set[str]) -> bool:
    """Whether anything was installed. It needs no network once done for this pyproject.toml in this folder."""
    stamp = ENVIRONMENT / "installed.txt"
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    done = set(stamp.read_text(encoding="ascii").split()) if stamp.exists() and PYTHON.exists() else set()
    if {digest, *extras} <= done:
        return False
    print(f"Installing into {ENVIRONMENT}. This happens once, and takes a few minutes.", file=sys.stderr)
    if not done and subprocess.call([sys.executable, "-m", "venv", "--clear", ENVIRONMENT]):
        raise SystemExit(
            "The virtual environment could not be made. Check that this folder can be written to. "
            "On Debian or Ubuntu, also run: sudo apt install python3-venv"
        )
    extras |= done - {digest} if digest in done else set()
    wanted = f".[{','.join(sorted(extras))}]" if extras else "."
    pip = [
        str(PYTHON),
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
        "--editable",
        wanted,
    ]
    if subprocess.call(pip, cwd=ROOT, stdout=sys.stderr):
        raise SystemExit(
            "The libraries could not be installed. This one step needs a network: check it, and try again."
        )
    stamp.write_text(" ".join([digest, *extras]), encoding="ascii")
    return True


def require_qt(on_screen: bool) -> None:
    """Say what to install or run instead, where Qt would only abort."""
    probe = "import PySide6.QtWidgets as widgets; print(widgets.__file__)"
    found = subprocess.run([PYTHON, "-c", probe], capture_output=True, text=True, check=False)
    packages = f"{QT_PACKAGES} {WINDOW_PACKAGES * on_screen}"
    advice = f"On Debian or Ubuntu, run:\n    sudo apt install {packages}\n{WITHOUT_A_WINDOW}"
    if found.returncode:
        cause = "".join(found.stderr.splitlines()[-1:])
        raise SystemExit(
            f"Qt cannot be loaded: {cause}\n{advice if sys.platform == 'linux' else WITHOUT_A_WINDOW}"
        )
    if (
        not on_screen
        or sys.platform != "linux"
        or os.environ.get("QT_QPA_PLATFORM")
        or os.environ.get("WAYLAND_DISPLAY")
    ):
        return
    if not os.environ.get("DISPLAY"):
        raise SystemExit(
            f"There is no display. Run this from a desktop, or under xvfb-run.\n{WITHOUT_A_WINDOW}"
        )
    if shutil.which("ldd"):
        plugin = Path(found.stdout.strip()).parent / "Qt" / "plugins" / "platforms" / "libqxcb.so"
        listing = subprocess.run(["ldd", plugin], capture_output=True, text=True, check=False).stdout
        if missing := sorted(set(re.findall(r"(\S+) => not found", listing))):
            raise SystemExit(f"The window needs {', '.join(missing)}.\n{advice}")


if __name__ == "__main__":
    raise SystemExit(main(sys.argv[1:]))
