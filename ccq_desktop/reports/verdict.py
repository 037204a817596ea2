"""A result in sentences that can be repeated to the dean."""

from collections import Counter
from functools import cache
from typing import NamedTuple

from ccq_desktop.model.numbers import counted, listed, nth
from ccq_desktop.model.settings import EXTRA_SEATS, TRADE_OFF
from ccq_desktop.reports.table import ReportTable
from ccq_desktop.runs.run import Run
from ccq_desktop.solvers.methods import METHODS

OUT_OF_DATE = "The data was changed after this allocation was made. What follows is about the data as it was."

_MOST_RANKS = 8


class Verdict(NamedTuple):
    headline: str
    cost: str
    details: list[str]


def verdict(run: Run) -> Verdict:
    details = [
        _today(run),
        _second_round(run),
        _limits(run),
        _choiceless(run),
        _guarantee(run),
        *run.result.notes,
    ]
    return Verdict(f"{_placed(run)} {_fairness(run)}", _cost(run), [text for text in details if text])


def choices_table(run: Run, *, merged: bool = False) -> ReportTable:
    """How many got each choice, here and under today's capacities. `merged` puts the late ranks in one row."""

    def tally(student: int, seat: int | None) -> tuple[int, str]:
        return outcome(run.instance.rank(student, seat), seat is not None)

    @cache
    def outcome(rank: int | None, placed: bool) -> tuple[int, str]:
        if rank is None:
            return (2**31, "Not a choice") if placed else (2**32, "Not placed")
        return (2**30, "A later choice") if merged and rank > _MOST_RANKS else (rank, f"{nth(rank)} choice")

    groups: dict[tuple[int, str], list[int]] = {}
    for student, seat in enumerate(run.result.allocation):
        groups.setdefault(tally(student, seat), []).append(student)
    today = Counter(
        tally(student, seat) for student, seat in enumerate(run.today or () if has_capacities(run) else ())
    )
    keys = sorted({*groups, *today})
    rows = [(key[1], len(groups.get(key, ())), today[key]) for key in keys]
    headers = ("Outcome", "Students", "With today's capacities")
    return ReportTable("Choices", headers, rows, [groups.get(key, []) for key in keys]).without_empty(
        headers[2]
    )


def has_capacities(run: Run) -> bool:
    return any(capacity is not None for capacity in run.instance.capacities)


def proof(run: Run) -> str:
    """How sure the result is, in a word or two."""
    if run.result.proven:
        return "Proven"
    return (
        f"Gap {_percent(run.gap)}" if run.gap and _searched(run) else "Not proven" if _searched(run) else ""
    )


def _searched(run: Run) -> bool:
    return run.settings.method in ("minsum", "budget", "ilp", "ilp-paper", TRADE_OFF)


def _percent(share: float) -> str:
    return f"{share:.1%}" if share >= 0.001 else "under 0.1%"


def _placed(run: Run) -> str:
    found = run.check
    if found.unplaced:
        everyone = len(run.instance.students)
        left_out = everyone - found.placed
        return f"{found.placed:,} of {counted(everyone, 'student')} placed, and {left_out:,} left out."
    return "Everyone with a usable choice is placed." if found.choiceless else "Everyone is placed."


def _fairness(run: Run) -> str:
    found = run.check
    if complaining := len({envy.student for envy in found.envy}):
        text = f"{counted(complaining, 'student has', 'students have')} a fair complaint."
    elif excepted := len({envy.student for envy in found.exceptions}):
        text = f"The only complaints are about accepted exceptions ({counted(excepted, 'student')})."
    else:
        text = "Nobody has a fair complaint."
    if over := sum(map(bool, found.over_limit)):
        text += f" {counted(over, 'course is over its limit', 'courses are over their limits')}."
    if found.misplaced:
        text += f" {counted(len(found.misplaced), 'placement breaks', 'placements break')} a rule."
    return text


def _cost(run: Run) -> str:
    instance, found = run.instance, run.check
    extra = [len(roster) - instance.free_seats(c) for c, roster in enumerate(found.rosters)]
    extra = [seats for seats in extra if seats > 0]
    noun = "extra seat" if instance.pricing == EXTRA_SEATS else "seat"
    seats = f"{counted(sum(extra), noun)} in {counted(len(extra), 'course')}" if extra else f"No {noun}s"
    return f"{seats}, cost {instance.money(found.total_cost)}{_claim(run)}"


def _claim(run: Run) -> str:
    result, method, money = run.result, run.settings.method, run.instance.money
    if method == "minmax":
        return f". The dearest course costs {money(run.check.max_cost)}: proven lowest."
    if method == TRADE_OFF:
        return (
            ": proven that this much buys no better choices."
            if result.proven
            else ": the best found, not proven."
        )
    ended = "when stopped" if result.stopped else "in the time allowed"
    if run.settings.budget is not None:
        budget = f"a budget of {money(run.instance.budget_units(run.settings.budget))}"
        if result.proven:
            return f": proven that {budget} places no more."
        if result.most_placed is not None and result.most_placed > run.check.placed:
            return f": the best found {ended}. At most {result.most_placed:,} can be placed on {budget}."
        return f": proven that {budget} places no more, though this many might cost less."
    if result.proven:
        return ": proven lowest for this round." if run.published is not None else ": proven lowest."
    if _searched(run) and result.lower_bound is not None:
        ended = "" if result.notes else f" {ended}"
        bound, gap = money(result.lower_bound), _percent(run.gap or 0)
        return f": the best found{ended}. None costs less than {bound} (gap {gap})."
    return "."


def _today(run: Run) -> str:
    if not has_capacities(run) or run.today in (None, run.result.allocation) or run.published is not None:
        return ""
    instance, both = run.instance, zip(run.today or (), run.result.allocation, strict=True)
    pairs = [(student, (old, new)) for student, (old, new) in enumerate(both) if old != new]
    gained = sum(old is None and new is not None for _, (old, new) in pairs)
    better = sum(old is not None and new in instance.better_choices(s, old) for s, (old, new) in pairs)
    worse = sum(old in instance.better_choices(s, new) for s, (old, new) in pairs)
    return (
        f"Against today's capacities: {counted(gained, 'student')} who would be left out "
        f"{'is' if gained == 1 else 'are'} placed, {better:,} of the others {'does' if better == 1 else 'do'} better, "
        f"and {counted(worse, 'does', 'do')} worse."
    )


def _second_round(run: Run) -> str:
    if run.published is None:
        return ""
    pairs = list(zip(run.published, run.result.allocation, strict=True))
    added = sum(old is None and new is not None for old, new in pairs)
    moved = sum(old is not None and old != new for old, new in pairs)
    waiting = added + len(run.check.unplaced)
    moving = (
        f"{counted(moved, 'published student moves', 'published students move')}"
        if moved
        else "nobody is moved"
    )
    text = f"This round places {added:,} of the {waiting:,} who were waiting, and {moving}."
    return (
        f"{text} The rest would pass a placed student who ranks higher, or a limit."
        if run.check.unplaced and run.result.proven
        else text
    )


def _limits(run: Run) -> str:
    method, instance = METHODS.get(run.settings.method), run.instance
    if (
        method is None
        or not method.places_everyone
        or run.settings.budget is not None
        or run.published is not None
    ):
        return ""
    blocking = Counter(
        c for s in run.check.unplaced for c in instance.choices[s] if instance.limits[c] is not None
    )
    if not blocking:
        return ""
    names = listed([instance.student_label(student) for student in run.check.unplaced], 4)
    courses = listed(
        [f"{instance.course_label(c)} (wanted by {count:,})" for c, count in blocking.most_common()], 4
    )
    return f"The limits leave no fair place for {names}. To place them, raise the limit of {courses}."


def _choiceless(run: Run) -> str:
    count = len(run.check.choiceless)
    return f"{counted(count, 'student has', 'students have')} no usable choice, and no seat." if count else ""


def _guarantee(run: Run) -> str:
    method, factor = METHODS.get(run.settings.method), run.result.guarantee
    if factor is not None and (run.settings.method == "minmax" or not run.result.proven):
        return f"Guarantee: the total cost is at most {factor:,} times the lowest possible."
    if method is not None and not method.keeps_limits and not run.result.proven:
        return "This method's guarantee does not hold here: it knows nothing of free seats or limits."
    return ""
