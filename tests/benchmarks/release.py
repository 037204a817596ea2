"""The time that `minsum` takes to prove the cost, against the release, on every row of optima.csv.

The release is exported from git, and each tree runs in a process of its own. They take turns, and a row's time is the
best of --tries (default 5). --only TEXT keeps the workbooks with that in their name. The release compiles first.
"""

import argparse
import io
import json
import os
import subprocess
import sys
import tempfile
import zipfile
from contextlib import contextmanager
from pathlib import Path

from tests.benchmarks.measure import judge, row
from tests.support.reference import DATA, ROOT, rows

COMMIT = "9ef2c6b"

# It runs in either tree, so it uses the offered interface, but for the result's own times.
WORKER = """
import functools, json, sys
import ccq_desktop

read = functools.cache(ccq_desktop.read)
print(json.dumps(ccq_desktop.__file__), flush=True)
for line in sys.stdin:
    path, keywords = json.loads(line)
    solution = ccq_desktop.solve(read(path), method="minsum", **keywords)
    proving = getattr(solution._run.result, "cost_seconds", None) or solution.seconds
    print(json.dumps([solution.status, int(solution.total_cost), proving, solution.seconds]), flush=True)
"""


def export_release(folder):
    packed = subprocess.check_output(["git", "archive", "--format=zip", COMMIT], cwd=ROOT)
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        archive.extractall(folder)


@contextmanager
def timer_in(tree, **environment):
    """Gives a function from a row of optima.csv to the seconds until its cost is proven, and in all."""
    with subprocess.Popen(
        [sys.executable, "-c", WORKER],
        cwd=tree,
        env=os.environ | environment | {"PYTHONPATH": str(tree)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as worker:

        def answer():
            return json.loads(worker.stdout.readline() or sys.exit(f"The code in {tree} failed."))

        def seconds(case):
            path = (DATA / "workbooks" / case["workbook"]).resolve()
            asked = [str(path), {"pricing": case["pricing"], "costs": case["costs"]}]
            print(json.dumps(asked), file=worker.stdin, flush=True)
            status, cost, *times = answer()
            if (status, cost) != ("optimal", int(case["least_total_cost"])):
                sys.exit(f"The code in {tree} gave {cost} ({status}) for {case}.")
            return times

        if not Path(loaded := answer()).resolve().is_relative_to(tree.resolve()):
            sys.exit(f"{loaded} was loaded in place of the code in {tree}.")
        yield seconds


def best_times(case, tries, release, today):
    """The release's time, and today's until the proof and in all."""
    times = {release: [], today: []}
    for turn in range(tries):
        for timer in (today, release) if turn % 2 else (release, today):
            times[timer].append(timer(case))
    return min(whole for _, whole in times[release]), *map(min, zip(*times[today], strict=True))


def compare(cases, tries, release, today):
    for timer in (release, today):  # so that neither is timed while the other compiles
        timer(cases[0])
    row("Workbook", "Pricing", "Costs", "Release, s", "Proof, s", "Whole run, s", "Proof over release")
    found = []
    for case in cases:
        before, proof, whole = best_times(case, tries, release, today)
        found.append((before, proof, whole))
        row(case["workbook"], case["pricing"], case["costs"], before, proof, whole, proof / before)
    before, proof, whole = map(sum, zip(*found, strict=True))
    print(f"In all: the release {before:.2f} s; today {proof:.2f} s to the proof, and {whole:.2f} s whole")
    judge("Time to prove the cost, over the release's", proof / before, at_most=1.1)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tries", type=int, default=5)
    parser.add_argument("--only", default="", metavar="TEXT")
    options = parser.parse_args()
    chosen = [case for case in rows("optima.csv") if options.only in case["workbook"]]
    if not chosen or options.tries < 1:
        parser.error(
            f"There is nothing to time. Check --only, --tries, and that CCQ_DATA ({DATA}) has optima.csv."
        )
    with tempfile.TemporaryDirectory() as name:
        export_release(folder := Path(name))
        with timer_in(folder, CCQ_CACHE=str(folder / "cache")) as released, timer_in(ROOT) as current:
            compare(chosen, options.tries, released, current)
