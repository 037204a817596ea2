"""What a result proves, and no more."""

from collections.abc import Iterable
from dataclasses import replace

from ccq_desktop.model.numbers import counted
from ccq_desktop.model.settings import BY_HAND, EXTERNAL, TRADE_OFF
from ccq_desktop.model.tables.rules import AVERAGE, BEST, BEST_WORST, MOST_FIRST, RULES
from ccq_desktop.runs.run import Run
from ccq_desktop.solvers.methods import METHODS, draws_lots

_SEARCHES = ("minsum", "budget", "ilp", "ilp-paper", TRADE_OFF)
_AIMS = {
    AVERAGE: "a better average choice",
    MOST_FIRST: "more first choices",
    BEST_WORST: "fewer of the worst choices",
}


def keeps_ties(run: Run) -> bool:
    return run.instance.uses_ties and run.instance.has_ties


def drew_lots(run: Run) -> bool:
    return not run.instance.uses_ties and run.instance.has_ties


def has_new_rules(run: Run) -> bool:
    """Whether the paper's model cannot state the run, so that deferred acceptance settles nothing about it."""
    return bool(run.instance.office_rules) or keeps_ties(run)


def proof(run: Run) -> str:
    """How sure the result is, in a word or two."""
    if run.result.proven:
        return "Proven"
    if not _searched(run):
        return ""
    return f"Gap {_percent(run.gap)}" if run.gap and run.settings.method != "minmax" else "Not proven"


def dearest(run: Run) -> str:
    return "dearest course or supervisor" if any(run.check.team_costs) else "dearest course"


def places_the_most(run: Run) -> bool:
    """Whether it is known that no fair allocation gives more students a course."""
    return run.result.proven or run.result.most_placed == run.check.placed or not has_new_rules(run)


def claim(run: Run) -> str:
    """The end of the sentence that gives the cost."""
    result, method, money = run.result, run.settings.method, run.instance.money
    ended, draw = (
        "when stopped" if result.stopped else "in the time allowed",
        " for this draw" * drew_lots(run),
    )
    found = "the best found" if result.notes else f"the best found {ended}"
    if result.afterwards:
        return "."
    if method == "minmax":
        text = f". The {dearest(run)} costs {money(run.check.max_cost)}"
        if result.proven:
            return f"{text}: proven lowest{draw}."
        return f"{text}: {found}" + (
            f". It cannot be below {money(result.lower_bound)}." if result.lower_bound else ", not proven."
        )
    if method == TRADE_OFF:
        return (
            f": proven{draw} that this much buys no better choices."
            if run.result.proven
            else ": the best found, not proven."
        )
    if run.settings.budget is not None:
        budget = f"a budget of {money(run.instance.budget_units(run.settings.budget))}"
        return _within(run, f"{budget} places", f"on {budget}", ended)
    if method == "stable" and _searched(run):
        return _within(run, "today's capacities place", "in today's capacities", ended)
    if result.proven:
        return (
            f": proven lowest for this round{' and draw' * bool(draw)}."
            if run.published is not None
            else f": proven lowest{draw}."
        )
    if not _searched(run):
        return "."
    if result.lower_bound is None or (has_new_rules(run) and not result.lower_bound):
        return f": {found}, not proven."
    as_many = " that places as many" * (has_new_rules(run) and bool(run.check.unplaced or run.check.short))
    gap = f" (gap {_percent(run.gap)})" if run.gap else ""
    return f": {found}{draw}. None{as_many} costs less than {money(result.lower_bound)}{gap}."


def choices_claim(run: Run) -> str:
    """Of the third goal, where the project leaves it something to decide."""
    result, aim = run.result, run.project.rules.aim
    if not result.proven or run.settings.method == TRADE_OFF or draws_lots(run.settings.method):
        return ""
    if not has_new_rules(run) and aim == AVERAGE:
        return ""
    if result.choices_proven:
        return f"Proven too: no fair allocation that places as many at this cost has {_AIMS[aim]}."
    return f"The choices are the best found. Another allocation at this cost may have {_AIMS[aim]}."


def lots(run: Run) -> str:
    if not drew_lots(run):
        return ""
    if draws_lots(run.settings.method):
        return "This method needs strict rankings, so it drew lots to break the ties."
    if run.settings.method in (BY_HAND, EXTERNAL):
        return "Lots were drawn to break the ties, and fairness is judged by that draw."
    return (
        "Lots were drawn to break the ties, and this result is for that draw. Treating equals as equal may save seats: "
        f"choose “{RULES['ties'].wording(BEST)}” in the window, or give ccq --ties best."
    )


def other_way(run: Run, runs: Iterable[Run]) -> str:
    """What the other way of treating ties gave, if one of `runs` differs from this in nothing else."""

    def is_twin(other: Run) -> bool:
        rules = replace(other.project.rules, ties=run.project.rules.ties)
        return (
            other.instance.uses_ties != run.instance.uses_ties
            and replace(other.settings, time_limit=run.settings.time_limit, pricing=other.instance.pricing)
            == replace(run.settings, pricing=run.instance.pricing)
            and replace(other.project, rules=rules).same_data(run.project)
        )

    twins = [other for other in runs if is_twin(other)] if run.settings.method in METHODS else []
    if not twins or not run.instance.has_ties:
        return ""
    twin = min(
        twins, key=lambda t: (-t.check.placed, -t.check.seats, t.check.total_cost, not t.result.proven)
    )
    way = "Using ties to save seats" if twin.instance.uses_ties else "Drawing lots"
    text = f"{way} instead costs {twin.instance.money(twin.check.total_cost)}"
    text += " (the best found)" * (_searched(twin) and not twin.result.proven)
    if twin.check.placed != run.check.placed:
        return f"{text}, and places {counted(twin.check.placed, 'student')}."
    return (
        f"{text}, and fills {counted(twin.check.seats, 'seat')}."
        if twin.check.seats != run.check.seats
        else f"{text}."
    )


def guarantee(run: Run) -> str:
    method, factor = METHODS.get(run.settings.method), run.result.guarantee
    if factor is not None and (run.settings.method == "minmax" or not run.result.proven):
        return f"Guarantee: the total cost is at most {factor:,} times the lowest possible."
    if method is not None and not method.keeps_limits and not run.result.proven:
        return "This method's guarantee does not hold here: it knows nothing of free seats or limits."
    return ""


def _within(run: Run, means_place: str, within: str, ended: str) -> str:
    """Of a method that places as many as it can with what it is given."""
    most, proven = (
        run.result.most_placed,
        f"proven{' for this draw' * drew_lots(run)} that {means_place} no more",
    )
    if run.result.proven:
        return f": {proven}."
    if most is None:
        return f": the best found {ended}, not proven."
    if most > run.check.placed:
        return f": the best found {ended}. At most {most:,} can be placed {within}."
    if run.check.short:
        return f": {proven} students, though they might have more seats or cost less."
    return f": {proven}, though this many might cost less." if run.check.total_cost else f": {proven}."


def _searched(run: Run) -> bool:
    method = run.settings.method
    return method in _SEARCHES or (method in ("minmax", "stable") and has_new_rules(run))


def _percent(share: float) -> str:
    return f"{share:.1%}" if share >= 0.001 else "under 0.1%"
