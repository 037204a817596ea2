"""What more money buys: first more students placed, then better choices."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, count, islice

from ccq_desktop.model.indexed.build import build_instance
from ccq_desktop.model.problems import InputError
from ccq_desktop.model.result import Progress, Report, Result, Stop, StoppedError, ignore
from ccq_desktop.model.settings import TRADE_OFF, Settings
from ccq_desktop.model.tables.project import Project
from ccq_desktop.runs.allocate import accept
from ccq_desktop.runs.run import Run
from ccq_desktop.solvers.flow import goals
from ccq_desktop.solvers.methods import METHODS
from ccq_desktop.solvers.search import better_choices
from ccq_desktop.solvers.shared.clock import Clock

_BUDGET_POINTS = 9
_RANK_POINTS = 8
_NOT_THE_REST = "A point of the trade-off does not place those left out afterwards. Allocate does."
_SHARE_OF_TIME = 6  # each point gets the time limit divided by this


def round_budgets(least: int, most: int) -> list[int]:
    """`least`, and amounts below `most` that a person would choose. Coarse to fine, so the curve takes shape early."""
    if least >= most:
        return []
    steps = (
        digits * 10**power // 10 for power in count() for digits in (10, 20, 25, 50) if power or digits != 25
    )
    step = next(step for step in steps if (most - 1) // step - least // step < _BUDGET_POINTS)
    multiples = range(least // step + 1, (most - 1) // step + 1)
    return [least, *(step * n for n in sorted(multiples, key=lambda n: -(n & -n)))]


def trade_off(project: Project, settings: Settings, progress: Report, stop: Stop) -> Iterator[Run]:
    """The points as they are found: `budget` runs, and `TRADE_OFF` runs from the cheapest that places all."""
    base = Settings(
        pricing=settings.pricing, costs=settings.costs, time_limit=settings.time_limit / _SHARE_OF_TIME
    )
    instance = build_instance(project, base.pricing, base.costs)
    total = _BUDGET_POINTS + _RANK_POINTS

    def report(done: int) -> None:
        progress(Progress(f"Working out point {done + 1} of at most {total}", done / total))

    def first_launch(update: Progress) -> None:
        if update.fraction is None:
            progress(update)

    report(0)

    def point(asked: Settings, result: Result) -> Run:
        notes = (*result.notes, *[_NOT_THE_REST] * project.rules.place_rest)
        return accept(project, asked, replace(result, notes=notes), instance)

    corners = goals.frontier if METHODS["minsum"].needs_flow(instance) else better_choices.frontier
    frontier = (
        point(replace(base, method=TRADE_OFF), result)
        for result in corners(instance, lambda: Clock(base.time_limit, first_launch, stop))
    )
    cheapest = next(frontier)
    yield cheapest
    pinned = Counter(chain.from_iterable(instance.pinned.values()))
    least, most = (
        sum(instance.costs_of([pinned[c] for c in range(len(instance.courses))])),
        cheapest.check.total_cost,
    )
    for done, amount in enumerate(round_budgets(least, most), start=1):
        if stop():
            return
        report(done)
        asked = replace(base, method="budget", budget=f"{instance.amount(amount):f}")
        try:
            result = METHODS["budget"].load(instance)(instance, asked, ignore, stop)
        except (InputError, StoppedError):  # too little for the courses that must run
            continue
        yield point(asked, result)
    for done, run in enumerate(islice(frontier, _RANK_POINTS - 1), start=_BUDGET_POINTS + 1):
        if stop():
            return
        yield run
        report(min(done + 1, total - 1))
