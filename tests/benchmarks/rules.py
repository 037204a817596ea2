"""The search against the integer program on every row of rules.csv: how soon each reaches the reference cost.

About 15 minutes. With --alone, only the search is run. Any other argument picks the workbooks that begin with it.
"""

import sys
import time
from dataclasses import replace

from ccq_desktop.files.loading import load
from ccq_desktop.model.settings import Settings
from ccq_desktop.runs.allocate import allocate
from ccq_desktop.solvers.compiling import warmup
from tests.benchmarks.measure import judge, peak_megabytes, row
from tests.support.reference import DATA, rows

LIMIT = 60
GROUPS = {
    "Ties": (slice(0, 6), 20),
    "Office rules": (slice(6, 11), 10),
    "Several courses": (slice(11, 14), 10),
}


def race(reference, method):
    """The run, and the seconds until it had the reference's students, seats and cost: at most the time limit."""
    project = load([DATA / "rules" / f"{reference['workbook']}.xlsx"])[0].project
    project = replace(project, rules=replace(project.rules, ties="best"))
    cost, times, started = int(reference["total_cost"]), [LIMIT], time.perf_counter()

    def has_reached(run):
        return (
            run
            and run.check.total_cost <= cost
            and sum(map(len, run.result.seats)) >= int(reference["seats"])
        )

    def watch(update):
        now = time.perf_counter() - started
        if (
            len(times) == 1
            and update.preview
            and (update.best or 0) <= cost
            and has_reached(update.preview())
        ):
            times.append(now)

    is_ilp = method == "ilp"  # which has nothing more to show once it is there
    run = allocate(
        project, Settings(method=method, time_limit=LIMIT), watch, lambda: is_ilp and len(times) > 1
    )
    return run, float(min(*times, run.result.cost_seconds if has_reached(run) else LIMIT))


def search(reference):
    run, seconds = race(reference, "minsum")
    result = run.result
    choices = sum(run.instance.stated[s][c] for s, own in enumerate(result.seats) for c in own)
    row(
        reference["workbook"],
        f"{run.check.total_cost} for {reference['total_cost']}",
        "proven" if result.proven else f"bound {result.lower_bound}",
        f"{choices} for {reference['total_choice']}" + ", proven" * result.choices_proven,
        seconds,
        result.cost_seconds,
        result.seconds,
    )
    return seconds


if __name__ == "__main__":
    warmup.begin_all().join()
    names = tuple(name for name in sys.argv[1:] if name != "--alone") or ""
    groups = {
        title: [one for one in rows("rules.csv")[part] if one["workbook"].startswith(names)]
        for title, (part, _) in GROUPS.items()
    }
    row("Workbook", "Cost", "Proof", "Total choice", "Reached, s", "Cost settled, s", "Whole run, s")
    ours = {title: sum(map(search, group)) for title, group in groups.items() if group}
    print(f"Peak memory: {peak_megabytes():.0f} MB")
    for title, seconds in () if "--alone" in sys.argv else ours.items():
        theirs = [race(one, "ilp")[1] for one in groups[title]]
        row("ilp", *theirs)
        name = f"{title}: ilp {sum(theirs):.0f} s, over our {seconds:.2f} s"
        judge(name, sum(theirs) / seconds, at_least=GROUPS[title][1])
