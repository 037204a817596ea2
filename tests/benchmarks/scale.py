"""Whole-university cohorts at the time limit. Each is read and solved in a process of its own. About 7 minutes.

--limit SECONDS changes the limit of 60 s, and --only TEXT keeps the cohorts with that in their name.
"""

import argparse
import multiprocessing
import tempfile
import time
from pathlib import Path

from ccq_desktop.files.loading import load
from ccq_desktop.model.settings import Settings
from ccq_desktop.runs.allocate import allocate
from tests.benchmarks.files import generated
from tests.benchmarks.measure import judge, peak_megabytes, row, warm_up
from tests.support.reference import DATA

GENERATED = "generated-50000"
CASES = [  # with the targets
    ("marks-5000", "extra-seats", "unit", {"cost": 827, "gap": 0.09}),
    ("large-3000", "extra-seats", "unit", {"gap": 0.10}),
    ("large-10000", "extra-seats", "unit", {"gap": 0.145}),
    (GENERATED, "extra-seats", "unit", {"gap": 0.25, "peak MB": 1000}),
    ("large-3000", "every-seat", "linear", {}),
    ("large-10000", "every-seat", "linear", {}),
]


def measure(path, settings):
    warm_up()
    project, found = load([path])[0].project, []
    started = time.perf_counter()

    def watch(update):
        if update.best is not None:
            found.append(time.perf_counter() - started)

    run = allocate(project, settings, watch)
    assert not run.check.unplaced
    return run.check.total_cost, run.result.lower_bound, run.gap, found[0], round(peak_megabytes())


def workbook(name, folder):
    return (
        generated(Path(folder), 50_000, 1_000) if name == GENERATED else DATA / "workbooks" / f"{name}.xlsx"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limit", type=float, default=60, metavar="SECONDS")
    parser.add_argument("--only", default="", metavar="TEXT")
    options, verdicts = parser.parse_args(), []
    row("Cohort", "Pricing", "Costs", "Cost", "Bound", "Gap", "First, s", "Peak, MB")
    for name, pricing, costs, targets in (case for case in CASES if options.only in case[0]):
        settings = Settings(pricing=pricing, costs=costs, time_limit=options.limit)
        with tempfile.TemporaryDirectory() as folder, multiprocessing.get_context("spawn").Pool(1) as pool:
            cost, bound, gap, first, peak = pool.apply(measure, (workbook(name, folder), settings))
        row(name, pricing, costs, cost, bound, f"{gap:.1%}", first, peak)
        figures = {"cost": cost, "gap": gap, "peak MB": peak}
        verdicts += [(f"{name}, {what}", figures[what], most) for what, most in targets.items()]
    for name, figure, most in verdicts:
        judge(name, figure, at_most=most)
