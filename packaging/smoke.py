"""Tries the app as it is shipped, outside the checkout, from a read-only folder with spaces and accents.

python packaging/smoke.py frozen   the folder in dist/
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
        before = set_writable(place, False)
        try:
            try_out(programs, home, bare=kind == "frozen")
        finally:
            after = set_writable(place, True)
        if after != before:  # root can write to a read-only folder, so look
            raise SystemExit(f"The program wrote into its own folder: {sorted(after - before)[:5]}")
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


def try_out(programs: Path, home: Path, bare: bool) -> None:
    """`bare` leaves no Python on the path."""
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
            *["PATH="] * bare,
        ]
    window: list[str | Path] = [*screen, programs / f"ccq-desktop{SUFFIX}", "--self-test", home]
    status = subprocess.call(window, cwd=home, env=environment, timeout=900)
    if (report := home / "self-test.txt").exists():
        print(report.read_text(encoding="utf-8"), end="")
    if status:
        raise SystemExit(f"The window's self-test failed with status {status}.")
    if not list((home / "cache").rglob("contents-*")):
        raise SystemExit("The compiled search was not cached.")
    command: list[str | Path] = [
        programs / f"ccq{SUFFIX}",
        "solve",
        home / "results.xlsx",
        "--format",
        "json",
    ]
    solved = subprocess.run(command, cwd=home, env=environment, capture_output=True, check=True)
    if json.loads(solved.stdout)["status"] != "optimal":
        raise SystemExit("The command line did not prove the example.")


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
