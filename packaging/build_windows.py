"""Makes the Windows folder, zip and installer in dist/, on any system, and then tries them.

The kernels and the bytecode must be compiled by the Python that is shipped, so other systems need Wine.
"""

import argparse
import os
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import windows_runtime as runtime
from notices import add_licences
from windows_launchers import NUMBERS, SOURCES, add_launchers

from ccq_desktop.version import VERSION

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
SCRATCH = ROOT / "build" / "windows"
FOLDER = ROOT / "dist" / "windows" / "CCQ Desktop"
ZIP = ROOT / "dist" / f"ccq-desktop-{VERSION}-windows.zip"
INSTALLER = ROOT / "dist" / f"ccq-desktop-{VERSION}-setup.exe"
STEPS = ("folder", "zip", "installer", "smoke")

# Unzipping changes a file's time, and a program's folder may be read-only: so the bytecode is never checked.
_BYTECODE = ("-m", "compileall", "-q", "--invalidation-mode", "unchecked-hash", "-d", "lib")


class Windows:
    """Runs the Python of a Windows build: directly, or under Wine."""

    def __init__(self, wine: str) -> None:
        self._prefix = [] if os.name == "nt" else shlex.split(wine)
        if self._prefix and not shutil.which(self._prefix[0]):
            raise SystemExit(
                f"There is no `{self._prefix[0]}`. Install Wine 10 or later, or name it with --wine."
            )

    def name_of(self, path: Path) -> str:
        return f"Z:{path}".replace("/", "\\") if self._prefix else str(path)

    def python(self, internal: Path, *arguments: str | Path) -> str:
        """Returns what it printed. Under Wine, Python starts only if its output is a pipe."""
        words = [self.name_of(word) if isinstance(word, Path) else word for word in arguments]
        command = [*self._prefix, str(internal / "python.exe"), "-u", *words]
        environment = {"WINEDEBUG": "-all", **os.environ, "LC_ALL": "C.UTF-8"}
        pipe, lines = subprocess.PIPE, []
        with subprocess.Popen(
            command,
            cwd=ROOT,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=pipe,
            stderr=subprocess.STDOUT,
        ) as running:
            for line in running.stdout or ():
                lines.append(line.decode(errors="replace").rstrip())
                print(lines[-1], flush=True)
        if running.returncode:
            raise SystemExit(f"This failed with status {running.returncode}: {shlex.join(command)}")
        return "\n".join(lines)


def main(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="launch.py windows", description=__doc__)
    parser.add_argument(
        "--python", type=Path, metavar="ZIP", help="python.org's embeddable zip, for a release"
    )
    parser.add_argument("--wine", default="wine", metavar="COMMAND", help="what runs a Windows program here")
    parser.add_argument("--only", nargs="+", choices=STEPS, default=STEPS, help="leave out the other steps")
    parser.add_argument(
        "--test", nargs=argparse.REMAINDER, help="only run pytest, on the shipped Python and libraries"
    )
    options = parser.parse_args(arguments)
    if options.python and not options.python.is_file():
        parser.error(f"there is no file {options.python}")
    if options.test is not None:
        run_tests(Windows(options.wine), options.python, options.test)
        return
    makensis = find_makensis() if "installer" in options.only else ""
    if "folder" in options.only:
        make_folder(Windows(options.wine), options.python)
    if not FOLDER.exists():
        parser.error("the other steps need the folder")
    if "zip" in options.only:
        shutil.make_archive(str(ZIP.with_suffix("")), "zip", FOLDER.parent, FOLDER.name)
    if "installer" in options.only:
        make_installer(makensis)
    for made in filter(Path.exists, (FOLDER, ZIP, INSTALLER)):
        print(f"{made.relative_to(ROOT)}: {size(made) / 1e6:.0f} MB", flush=True)
    if "smoke" in options.only:
        Windows(options.wine).python(
            FOLDER / "_internal",
            "-B",
            "-X",
            "utf8",
            HERE / "smoke_windows.py",
            ZIP,
            INSTALLER,
            SCRATCH / "smoke",
        )


def make_folder(windows: Windows, python_zip: Path | None) -> None:
    libraries = prepared_runtime(windows, python_zip)
    for stale in (ZIP, INSTALLER):
        stale.unlink(missing_ok=True)
    shutil.rmtree(FOLDER, ignore_errors=True)
    internal = shutil.copytree(libraries, FOLDER / "_internal")
    package = add_app(internal / "lib")
    shutil.copy(SOURCES / "start.py", internal)
    add_launchers(FOLDER, SCRATCH / "launchers", f"{runtime.STEM}.dll")
    windows.python(internal, *_BYTECODE[:-1], package.name, package)
    windows.python(
        internal, "-B", HERE / "ship_kernels.py", SCRATCH / "kernels", package / "_bundled" / "kernels"
    )
    python = windows.python(internal, "-V").split()[-1]
    add_licences(FOLDER / "licences", python, internal / "LICENSE.txt", runtime.libraries(internal / "lib"))


def prepared_runtime(windows: Windows, given: Path | None) -> Path:
    """It is kept, so that the next build needs no network."""
    SCRATCH.mkdir(parents=True, exist_ok=True)
    python_zip = given.read_bytes() if given else runtime.repacked_python(SCRATCH)
    ready = SCRATCH / f"runtime-{runtime.fingerprint(python_zip)}"
    if not ready.exists():
        print("Putting Python and the libraries together", flush=True)
        for old in SCRATCH.glob("runtime-*"):
            shutil.rmtree(old)
        runtime.assemble(draft := SCRATCH / "runtime-draft", python_zip)
        windows.python(draft, *_BYTECODE, draft / "lib")
        draft.rename(ready)
    return ready


def run_tests(windows: Windows, python_zip: Path | None, arguments: list[str]) -> None:
    libraries = prepared_runtime(windows, python_zip)
    internal = libraries.with_name(f"{libraries.name}-tests")
    if not (internal / "tools").exists():
        shutil.copytree(libraries, internal, dirs_exist_ok=True)
        project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
        runtime.install(internal / "tools", [*project["optional-dependencies"]["test"], "colorama"])
    paths = [f"{runtime.STEM}.zip", ".", "lib", "tools", windows.name_of(ROOT)]
    (internal / f"{runtime.STEM}._pth").write_text("\n".join(paths), encoding="utf-8")
    if (
        os.name != "nt"
    ):  # Wine's own folder of fonts is empty, and it passes on a QT_ variable only with this prefix
        os.environ.setdefault(
            "WINEQT_QPA_FONTDIR", windows.name_of(Path("/usr/share/fonts/truetype/liberation"))
        )
    windows.python(internal, "-m", "pytest", *arguments)


def add_app(lib: Path) -> Path:
    """The same files as in the wheel."""
    hatch = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["hatch"]
    places = {"ccq_desktop": "ccq_desktop", **hatch["build"]["targets"]["wheel"]["force-include"]}
    for source, target in places.items():
        if (ROOT / source).is_dir():
            shutil.copytree(ROOT / source, lib / target, ignore=shutil.ignore_patterns("__pycache__"))
        else:
            shutil.copy(ROOT / source, lib / target)
    return lib / "ccq_desktop"


def find_makensis() -> str:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", "/"), "NSIS")
    if found := shutil.which("makensis") or shutil.which("makensis", path=usual):
        return found
    raise SystemExit(
        "The installer needs NSIS 3. On Debian or Ubuntu, run: sudo apt install nsis\n"
        "To do without it, add: --only folder zip"
    )


def make_installer(makensis: str) -> None:
    values = {
        "FOLDER": FOLDER / "*",
        "OUTPUT": INSTALLER,
        "ICON": SCRATCH / "launchers" / "icon.ico",
        "PYTHON_DLL": f"{runtime.STEM}.dll",
        "VERSION": VERSION,
        "NUMBERS": ".".join(NUMBERS),
        "KILOBYTES": size(FOLDER) // 1024,
    }
    defines = [f"-D{name}={value}" for name, value in values.items()]
    subprocess.run([makensis, "-V2", *defines, SOURCES / "installer.nsi"], check=True)


def size(path: Path) -> int:
    return sum(file.stat().st_size for file in [path, *path.rglob("*")] if file.is_file())


if __name__ == "__main__":
    main(sys.argv[1:])
