"""Tries the app as it is shipped, outside the checkout, from a read-only folder with spaces and accents.

python packaging/smoke.py frozen   the folder in dist/, on Linux or macOS
python packaging/smoke.py wheel    a wheel, in a new environment
python packaging/smoke.py git      this repository's last commit by its URL, in a new environment
"""

import json
import os
import shutil
import stat
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SUFFIX = ".exe" if os.name == "nt" else ""


def main(kind: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        home, place = Path(scratch, "Zoë's home"), Path(scratch, "Été à l'école")
        home.mkdir()
        programs = (
            shutil.copytree(ROOT / "dist" / "ccq-desktop", place, symlinks=True)
            if kind == "frozen"
            else install(kind, place)
        )
        try_out(programs, home, build=kind == "frozen")
    print(f"The {kind} copy works.")


def install(kind: str, place: Path) -> Path:
    subprocess.run([sys.executable, "-m", "venv", place], check=True)
    programs = place / ("Scripts" if os.name == "nt" else "bin")
    pip, source = [str(programs / f"python{SUFFIX}"), "-m", "pip", "--quiet"], f"git+{ROOT.as_uri()}"
    if kind == "wheel":
        subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", place, ROOT], check=True)
        source = str(next(place.glob("*.whl")))
    subprocess.run([*pip, "install", source], check=True)
    return programs


def try_out(programs: Path, home: Path, build: bool) -> None:
    """A `build` gets no Python on the path, and must never wait for the compiler."""
    place = programs if build else programs.parent
    before = set_writable(place, False)
    try:
        run_programs(programs, home, build)
    finally:
        after = set_writable(place, True)
    if after != before:  # root can write to a read-only folder, so look
        raise SystemExit(f"The program wrote into its own folder: {sorted(after - before)[:5]}")


def run_programs(programs: Path, home: Path, build: bool) -> None:
    environment = {
        name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "QT_"))
    }
    environment |= {"CCQ_HOME": str(home / "data"), "CCQ_CACHE": str(home / "cache")}
    screen = []
    if sys.platform == "linux":
        if not shutil.which("xvfb-run"):
            raise SystemExit("This needs Xvfb. On Debian or Ubuntu, run: sudo apt install xvfb xauth")
        screen = [
            "xvfb-run",
            "--auto-servernum",
            "--server-args=-screen 0 1366x768x24",
            "env",
            *["PATH="] * build,
        ]

    def self_test(folder: Path) -> dict[str, str]:
        window: list[str | Path] = [*screen, programs / f"ccq-desktop{SUFFIX}", "--self-test", folder]
        status = subprocess.call(window, cwd=home, env=environment, timeout=1800)
        report = file.read_text(encoding="utf-8") if (file := folder / "self-test.txt").exists() else ""
        if status or not report.endswith("passed\n"):
            raise SystemExit(f"{report}The window's self-test failed with status {status}.")
        return dict(line.split(": ", 1) for line in report.splitlines()[:-1])

    def solve(cache: str) -> float:
        command: list[str | Path] = [
            programs / f"ccq{SUFFIX}",
            "solve",
            home / "example.xlsx",
            "--format",
            "json",
        ]
        started, where = time.perf_counter(), environment | {"CCQ_CACHE": str(home / cache)}
        solved = subprocess.run(command, cwd=home, env=where, capture_output=True, check=False)
        if solved.returncode or json.loads(solved.stdout)["status"] != "optimal":
            raise SystemExit(f"{solved.stderr.decode()}The command line did not prove the example.")
        return time.perf_counter() - started

    first = self_test(home)
    print(*(f"{name}: {value}" for name, value in first.items()), sep="\n", flush=True)
    if not build:
        solve("cache")
        if not list((home / "cache").rglob("contents-*")):
            raise SystemExit("The compiled kernels were not kept.")
        return
    if first["Kernels compiled while waiting"] != "none":
        raise SystemExit(
            "The build's kernels did not serve. A kit's `exercise` must call each as the solver does."
        )
    later = self_test(home / "later")
    (ready, once, again), later_launch = seconds(first), seconds(later)
    compare("Allocate at once, in the first launch and a later one", ready + once, sum(later_launch[:2]))
    compare("The first Allocate of a launch and its second", once, again)
    compare("ccq solve, the first time and later", solve("new cache"), solve("new cache"))


def seconds(report: dict[str, str]) -> list[float]:
    return [float(value) for name, value in report.items() if name.startswith("Seconds")]


def compare(what: str, first: float, later: float) -> None:
    print(f"{what}: {first:.2f} s and {later:.2f} s, a ratio of {first / later:.2f}", flush=True)


def set_writable(folder: Path, writable: bool) -> set[Path]:
    """Returns what is in it."""
    paths = {path for path in [folder, *folder.rglob("*")] if not path.is_symlink()}
    for path in paths:
        mode = path.stat().st_mode
        path.chmod(mode | stat.S_IWUSR if writable else mode & ~0o222)
    return paths


if __name__ == "__main__":
    if sys.argv[1:] not in (["frozen"], ["wheel"], ["git"]):
        raise SystemExit(__doc__)
    main(sys.argv[1])
