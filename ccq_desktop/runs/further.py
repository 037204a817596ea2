"""Going on from a search that ended with no proof."""

from dataclasses import replace

from ccq_desktop.model.result import Report, Stop, ignore, never
from ccq_desktop.runs.allocate import allocate
from ccq_desktop.runs.run import Run
from ccq_desktop.solvers.methods import METHODS

_WENT_ON = "The search went on from an earlier result"


def can_go_on(run: Run) -> bool:
    """Whether more time could better the result, or prove it. Another note says why it could not."""
    method, result = run.settings.method, run.result
    is_search = method in ("minsum", "budget") or (
        method in ("minmax", "stable") and METHODS[method].needs_flow(run.instance)
    )
    return is_search and not result.proven and all(note.startswith(_WENT_ON) for note in result.notes)


def keep_looking(run: Run, seconds: float, progress: Report = ignore, stop: Stop = never) -> Run:
    """A new run that is no worse than this one. Its time is that of both."""
    found = allocate(
        run.project, replace(run.settings, time_limit=seconds, earlier=run.result), progress, stop
    )
    result, before = found.result, _standing(run)
    if _standing(found) > before:  # it held seats that the search could not take up
        found = replace(run, id=found.id, name="", created=found.created, settings=found.settings)
        result = replace(run.result, seconds=result.seconds, stopped=result.stopped, notes=())
    if _standing(found) == before:
        outcome = "and found no better" if found.seats == run.seats else "which cost the same"
    elif _standing(found)[:2] == before[:2]:
        outcome = f"which cost {run.instance.money(before[2])}"
        outcome += " at its dearest" * (run.settings.method == "minmax")
    else:
        outcome = f"which filled {run.check.seats:,} of the seats"
    known = [most for most in (result.most_placed, run.result.most_placed) if most is not None]
    result = replace(
        result,
        most_placed=min(known, default=None),
        seconds=run.result.seconds + result.seconds,
        notes=(*result.notes, f"{_WENT_ON}, {outcome}."),
    )
    return replace(found, result=result)


def _standing(run: Run) -> tuple[int, int, int]:
    """Lower is better. The spare seats that those with no choices get afterwards are no goal of the search."""
    seats = [len(own) for student, own in enumerate(run.seats) if own and run.instance.has_options(student)]
    cost = run.check.max_cost if run.settings.method == "minmax" else run.check.total_cost
    return -len(seats), -sum(seats), cost
