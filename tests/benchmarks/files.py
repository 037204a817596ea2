"""Reading, allocating by `stable` and exporting a generated cohort, against a bare read-only pass of openpyxl.

The arguments are workbooks to use instead. Each command is a process of its own, timed by its CPU, in turns.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.measure import judge, row

SIZES = [(5_000, 100), (50_000, 1_000)]
TRIES = 3
CCQ = ["-m", "ccq_desktop.cli"]
BARE = """import sys, openpyxl
for sheet in openpyxl.load_workbook(sys.argv[1], read_only=True):
    for row in sheet.iter_rows(values_only=True):
        pass"""


def seconds(*arguments):
    before = os.times()
    subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True)
    after = os.times()
    if sys.platform == "win32":  # which does not count a child's CPU
        raise SystemExit("This benchmark needs Linux or macOS.")
    return after.children_user + after.children_system - before.children_user - before.children_system


def generated(folder, students, courses):
    path = folder / f"{students}-students.xlsx"
    seconds(*CCQ, "generate", "--students", students, "--courses", courses, "--out", path)
    return path


def measure(path, folder):
    solve = [*CCQ, "solve", path, "--method", "stable"]
    commands = (["-c", BARE, path], solve, [*solve, "--out", folder / "r.xlsx"])
    tries = [[seconds(*command) for command in commands] for _ in range(TRIES)]
    bare, solved, exported = map(min, zip(*tries, strict=True))
    row(path.name, bare, solved, exported, exported / bare)
    return exported / bare


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        row("Workbook", "openpyxl, s", "Read and allocate, s", "And export, s", "Ratio")
        paths = list(map(Path, sys.argv[1:])) or [generated(folder, *size) for size in SIZES]
        ratios = [measure(path, folder) for path in paths]
    judge(f"{paths[-1].name}, against openpyxl", ratios[-1], at_most=1.5)
