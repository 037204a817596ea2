"""The search against the integer program, on every row of optima.csv and on the budgets. About 20 minutes.

With --alone, only the search is run.
"""

import sys

from ccq_desktop.model.settings import Settings
from ccq_desktop.runs.allocate import allocate
from tests.benchmarks.measure import judge, peak_megabytes, row, warm_up
from tests.support.reference import rows, workbook

LIMIT = 60


def seconds(name, expected, **asked):
    """Until the cost is proven. An unfinished run counts as the whole time limit."""
    run = allocate(workbook(name), Settings(time_limit=LIMIT, **asked))
    assert not run.result.proven or expected in (run.check.total_cost, run.check.placed)
    return (run.result.cost_seconds or run.result.seconds) if run.result.proven else float(LIMIT)


def compare(title, ours, cases, target):
    searched = [seconds(name, expected, method=ours, **asked) for name, expected, asked in cases]
    print(f"{title}: {sum(searched):.2f} s in all, the slowest {max(searched):.2f} s")
    print(f"Peak memory so far, with any earlier ilp: {peak_megabytes():.0f} MB")
    if "--alone" in sys.argv:
        return
    programmed = []
    for (name, expected, asked), own in zip(cases, searched, strict=True):
        programmed.append(seconds(name, expected, method="ilp", **asked))
        row(name, *asked.values(), expected, own, programmed[-1])
    judge(
        f"{title}: ilp {sum(programmed):.0f} s, over ours", sum(programmed) / sum(searched), at_least=target
    )


if __name__ == "__main__":
    warm_up()
    optima = [
        (r["workbook"], int(r["least_total_cost"]), {"pricing": r["pricing"], "costs": r["costs"]})
        for r in rows("optima.csv")
    ]
    compare("Optima", "minsum", optima, 30)
    placed = {"r1": {0: 487, 25: 506, 100: 562, 305: 655}, "r2": {0: 675, 25: 684, 100: 708, 243: 729}}
    budgets = [
        (f"iitm-{name}.xlsx", count, {"costs": "unit", "budget": str(budget)})
        for name, counts in placed.items()
        for budget, count in counts.items()
    ]
    compare("Budgets", "budget", budgets, 5)
