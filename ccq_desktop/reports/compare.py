"""Runs side by side, and what differs between two."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ccq_desktop.analysis.metrics import MEASURES
from ccq_desktop.model.numbers import counted
from ccq_desktop.model.tables.rows import COLUMNS, Row, Table
from ccq_desktop.reports.claims import proof
from ccq_desktop.reports.table import Percent, ReportTable, Value, shown
from ccq_desktop.runs.run import Run

_TIPS = {
    "Placed": "Students who have a seat.",
    "Seats": "Seats filled, over all students.",
    "Ties": "Whether equals were treated as equal, or lots were drawn.",
    "Rules broken": "Minimums, supervisors' loads and other rules that are not kept. Violations lists them.",
    "Total cost": "The paper's MINSUM objective. Marked as best only among the runs that place the most.",
    "Dearest course": "The highest cost at any one course or supervisor (the paper's MINMAX objective).",
    "Cost ratio": "The total cost divided by the lowest among the runs that place the most.",
    "Proof": "Whether the run is proven best for its own goal.",
    "Guarantee": "The total cost is at most this many times the lowest possible.",
    "Over limit": "Students beyond what the rooms hold.",
    "Seconds": "Solving alone, without reading or compiling.",
    "Time ratio": "The time divided by that of the fastest run.",
} | {measure.label: measure.tooltip for measure in MEASURES}
_HIGHER_IS_BETTER = {"Placed", "Seats", *(measure.label for measure in MEASURES if measure.higher_is_better)}
_UNMARKED = ("Run", "Proof", "Guarantee", "Over limit", "Ties", "Rules broken")


def contenders(runs: Sequence[Run]) -> list[int]:
    """The runs that may be marked best. Leaving students out or breaking a limit would win unfairly."""
    lawful = {
        at: _reach(run)
        for at, run in enumerate(runs)
        if not (any(run.check.over_limit) or run.check.envy or run.check.breaches)
    }
    most = max(lawful.values(), default=None)
    return [at for at, reach in lawful.items() if reach == most]


def _reach(run: Run) -> tuple[int, int]:
    return run.check.placed, run.check.seats


def cost_ratios(runs: Sequence[Run]) -> list[float | None]:
    costs = [Fraction(run.instance.amount(run.check.total_cost)) for run in runs]
    least = min((costs[at] for at in contenders(runs)), default=Fraction(0))
    most = max((_reach(runs[at]) for at in contenders(runs)), default=(0, 0))
    return [
        None
        if _reach(run) < most or (cost and not least)
        else float(min(cost / least, Fraction(10**300)))
        if least
        else 1.0
        for run, cost in zip(runs, costs, strict=True)
    ]


def time_ratios(runs: Sequence[Run]) -> list[float | None]:
    fastest = min((run.result.seconds for run in runs if run.result.seconds), default=1)
    return [run.result.seconds / fastest or None for run in runs]


def comparison_table(runs: Sequence[Run]) -> ReportTable:
    headers = ["Run", "Placed", "Seats", "Total cost", "Dearest course", "Cost ratio", "Proof", "Ties",
               "Over limit", "Rules broken",
               *(measure.label for measure in MEASURES), "Guarantee", "Seconds", "Time ratio"]  # fmt: skip
    rows: list[Sequence[Value]] = [
        (run.title, *_reach(run),
         run.instance.amount(run.check.total_cost), run.instance.amount(run.check.max_cost), cost,
         proof(run) or None, "Used" if run.instance.uses_ties else "Lots drawn",
         sum(run.check.over_limit), len(run.check.breaches),
         *(_measured(run, m.key) for m in MEASURES), run.result.guarantee, run.result.seconds or None, time)
        for run, cost, time in zip(runs, cost_ratios(runs), time_ratios(runs), strict=True)
    ]  # fmt: skip
    best = set()
    for column, header in enumerate(headers):
        among = range(len(runs)) if header in ("Seconds", "Time ratio") else contenders(runs)
        values = {
            row: value for row in among if isinstance(value := rows[row][column], int | float | Decimal)
        }
        if header not in _UNMARKED and values and len(runs) > 1:
            top = (max if header in _HIGHER_IS_BETTER else min)(values.values())
            best |= {(row, column) for row, value in values.items() if value == top}
    unused = ["Seats"] * (not _gives_several(runs))
    unused += ["Ties"] * (len({run.instance.uses_ties for run in runs if run.instance.has_ties}) < 2)
    table = ReportTable("Comparison", headers, rows, (), _TIPS, frozenset(best))
    table = table.without(*unused).without_empty("Over limit", "Rules broken")
    return replace(table, tips={h: tip for h, tip in _TIPS.items() if h in (*table.headers, "Over limit")})


def _measured(run: Run, key: str) -> Value:
    value = run.metrics[key]
    return Percent(value) if value is not None and key.endswith("_pct") else value


def _gives_several(runs: Sequence[Run]) -> bool:
    return any(run.instance.gives_several for run in runs)


def trade_off_table(points: Sequence[Run]) -> ReportTable:
    rows = [
        (None if run.settings.budget is None else run.instance.amount(run.instance.budget_units(run.settings.budget)),
         run.instance.amount(run.check.total_cost), *_reach(run), len(run.check.unplaced),
         run.metrics["average_rank"], Percent(run.metrics["rank1_pct"] or 0),
         "Proven" if run.result.proven else "Not proven")
        for run in points
    ]  # fmt: skip
    headers = (
        "Budget",
        "Total cost",
        "Placed",
        "Seats",
        "Left out",
        "Average choice",
        "First choice %",
        "Proof",
    )
    return ReportTable("Trade-off", headers, rows).without(*["Seats"] * (not _gives_several(points)))


def before_the_change(run: Run, runs: Sequence[Run]) -> Run | None:
    """The run before this one, if it had the same goal and other data."""
    earlier = next((one for one, other in pairwise(runs) if other is run), None)
    is_alike = earlier is not None and earlier.settings.method == run.settings.method
    return earlier if earlier and is_alike and not earlier.project.same_data(run.project) else None


def what_changed(earlier: Run, run: Run) -> str:
    before, after = earlier.courses, run.courses
    moved = sum(set(before[who]) != set(own) for who, own in after.items() if who in before)
    old, new = (one.instance.money(one.check.total_cost) for one in (earlier, run))
    parts = [f"the cost is still {new}" if old == new else f"the cost went from {old} to {new}"]
    if more := run.check.placed - earlier.check.placed:
        parts.append(
            f"{abs(more):,} {'more' if more > 0 else 'fewer'} {'is' if abs(more) == 1 else 'are'} placed"
        )
    parts.append(f"{counted(moved, 'student')} moved" if moved else "nobody moved")
    return f"Since the run before your changes, {', '.join(parts[:-1])}, and {parts[-1]}."


def moves_table(one: Run, other: Run) -> ReportTable:
    """The students whose courses differ. With several, only the ones that do. `students` are those of `other`."""
    before, after, several = one.courses, other.courses, _gives_several([one, other])
    rows, students = [], []
    for who in dict.fromkeys([*after, *before]):
        if who not in before or who not in after or set(before[who]) != set(after[who]):
            name, *old = _seats(one, who, after.get(who, ()), several)
            new_name, *new = _seats(other, who, before.get(who, ()), several)
            rows.append((who, new_name or name, *old, *new))
            students.append([other.instance.student_index[who]] if who in after else [])
    headers = ("Student ID", "Name", "From", "Choice before", "To", "Choice after")
    return ReportTable("Students who move", headers, rows, students).without_empty("Name")


def _seats(run: Run, who: str, but: Sequence[str], several: bool) -> tuple[str, str, Value]:
    """The student's name, their courses but for those with these IDs, and which choices they are."""
    instance = run.instance
    if (student := instance.student_index.get(who)) is None:
        return "", "(not in this run)", None
    own = [course for course in run.seats[student] if instance.courses[course].id not in but]
    ranks = [instance.stated[student].get(course) for course in own]
    return (
        instance.students[student].name,
        ", ".join(map(instance.course_label, own)) or ("(none)" if run.seats[student] else "(not placed)"),
        None if not own else ", ".join(map(shown, ranks)) if several else ranks[0],
    )


class _Load(NamedTuple):
    label: str
    students: int
    cost: Decimal
    row: Row


def course_changes_table(one: Run, other: Run) -> ReportTable:
    """The courses, and after them the supervisors."""
    rows = []
    for table, loads in ((Table.COURSES, _course_loads), (Table.SUPERVISORS, _supervisor_loads)):
        before, after = loads(one), loads(other)
        for key, either in (after | {key: load for key, load in before.items() if key not in after}).items():
            old, new = before.get(key), after.get(key)
            edits = _edits(table, old.row, new.row) if old and new else ["Added" if new else "Removed"]
            (old_load, old_cost), (load, cost) = (
                (None, None) if x is None else (x.students, x.cost) for x in (old, new)
            )
            if (old_load, old_cost) != (load, cost) or edits:
                rows.append((either.label, old_load, load, old_cost, cost, "; ".join(edits)))
    headers = ("Course", "Students before", "Students after", "Cost before", "Cost after", "Changed data")
    return ReportTable("Courses that change", headers, rows).without_empty("Changed data")


def _course_loads(run: Run) -> dict[str, _Load]:
    instance, found = run.instance, run.check
    return {
        row.id: _Load(
            instance.course_label(c), len(found.rosters[c]), instance.amount(found.course_costs[c]), row
        )
        for c, row in enumerate(instance.courses)
    }


def _supervisor_loads(run: Run) -> dict[str, _Load]:
    rows, found = [row for row in run.project.supervisors if not row.is_blank()], run.check
    return {
        team.name: _Load(f"{team.name} (supervisor)", load, run.instance.amount(cost), row)
        for team, load, cost, row in zip(
            run.instance.teams, found.team_loads, found.team_costs, rows, strict=True
        )
    }


def _edits(table: Table, old: Row, new: Row) -> list[str]:
    cells = ((c, getattr(old, c.field), getattr(new, c.field)) for c in COLUMNS[table])
    return [
        f"{column.header}: {was or 'blank'} → {now or 'blank'}"
        for column, was, now in cells
        if was != now and column.field not in ("id", "name")
    ]
