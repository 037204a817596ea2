"""Running every method on the same data."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from ccq_desktop.model.indexed.build import build_instance
from ccq_desktop.model.problems import InputError
from ccq_desktop.model.result import Progress, Report, Stop
from ccq_desktop.model.settings import Settings
from ccq_desktop.model.tables.project import Project
from ccq_desktop.runs.allocate import allocate
from ccq_desktop.runs.run import Run
from ccq_desktop.solvers.methods import method_label

# The integer programs can only repeat what `minsum` finds, far more slowly, so they run only when asked for.
COMPARED = ("minsum", "minmax", "stable", "stable-courses", "promote", "open-cheapest", "primal-dual")


def run_all(
    project: Project, settings: Settings, progress: Report, stop: Stop, methods: Sequence[str] = COMPARED
) -> Iterator[Run | str]:
    """Each method's run, or the reason that it has none."""
    build_instance(project, settings.pricing, settings.costs)  # bad data is one error, and not one a method

    def report(done: int, update: Progress) -> None:
        fraction = (done + (update.fraction or 0)) / len(methods)
        progress(
            replace(update, message=f"{method_label(methods[done])}: {update.message}", fraction=fraction)
        )

    for done, method in enumerate(methods):
        if stop():
            return
        budget = settings.budget if method == "budget" else None
        asked = replace(settings, method=method, budget=budget, round_two=None, first_round=None)
        try:
            yield allocate(project, asked, partial(report, done), stop)
        except InputError as error:
            yield f"{method_label(method)} was not run. {error}"
