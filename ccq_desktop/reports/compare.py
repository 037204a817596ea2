"""Runs side by side, and what differs between two."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from ccq_desktop.analysis.metrics import MEASURES
from ccq_desktop.model.tables.project import COLUMNS, Course, Table
from ccq_desktop.reports.table import ReportTable, Value
from ccq_desktop.reports.verdict import proof
from ccq_desktop.runs.run import Run

_TIPS = {
    "Placed": "Students who have a seat.",
    "Total cost": "The paper's MINSUM objective. Marked as best only among the runs that place the most.",
    "Dearest course": "The highest cost at any one course (the paper's MINMAX objective).",
    "Cost ratio": "The total cost divided by the lowest among the runs that place the most.",
    "Proof": "Whether the run is proven best for its own goal.",
    "Guarantee": "The total cost is at most this many times the lowest possible.",
    "Over limit": "Students beyond what the rooms hold.",
    "Seconds": "Solving alone, without reading or compiling.",
    "Time ratio": "The time divided by that of the fastest run.",
} | {measure.label: measure.tooltip for measure in MEASURES}
_HIGHER_IS_BETTER = {"Placed", *(measure.label for measure in MEASURES if measure.higher_is_better)}
_UNMARKED = ("Run", "Proof", "Guarantee", "Over limit")


def contenders(runs: Sequence[Run]) -> list[int]:
    """The runs that may be marked best. Leaving students out or breaking a limit would win unfairly."""
    lawful = [at for at, run in enumerate(runs) if not any(run.check.over_limit) and not run.check.envy]
    most = max((runs[at].check.placed for at in lawful), default=0)
    return [at for at in lawful if runs[at].check.placed == most]


def cost_ratios(runs: Sequence[Run]) -> list[float | None]:
    costs = [Fraction(run.instance.amount(run.check.total_cost)) for run in runs]
    least = min((costs[at] for at in contenders(runs)), default=Fraction(0))
    most = max((runs[at].check.placed for at in contenders(runs)), default=0)
    return [
        None
        if run.check.placed < most or (cost and not least)
        else float(min(cost / least, Fraction(10**300)))
        if least
        else 1.0
        for run, cost in zip(runs, costs, strict=True)
    ]


def time_ratios(runs: Sequence[Run]) -> list[float | None]:
    fastest = min((run.result.seconds for run in runs if run.result.seconds), default=1)
    return [run.result.seconds / fastest or None for run in runs]


def comparison_table(runs: Sequence[Run]) -> ReportTable:
    headers = ["Run", "Placed", "Total cost", "Dearest course", "Cost ratio", "Proof", "Over limit",
               *(measure.label for measure in MEASURES), "Guarantee", "Seconds", "Time ratio"]  # fmt: skip
    rows: list[Sequence[Value]] = [
        (run.title, run.check.placed, run.instance.amount(run.check.total_cost),
         run.instance.amount(run.check.max_cost), cost, proof(run) or None, sum(run.check.over_limit),
         *(run.metrics[m.key] for m in MEASURES), run.result.guarantee, run.result.seconds or None, time)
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
    return ReportTable("Comparison", headers, rows, (), _TIPS, frozenset(best)).without_empty("Over limit")


def trade_off_table(points: Sequence[Run]) -> ReportTable:
    rows = [
        (None if run.settings.budget is None else run.instance.amount(run.instance.budget_units(run.settings.budget)),
         run.instance.amount(run.check.total_cost), run.check.placed, len(run.check.unplaced),
         run.metrics["average_rank"], run.metrics["rank1_pct"], "Proven" if run.result.proven else "Not proven")
        for run in points
    ]  # fmt: skip
    headers = ("Budget", "Total cost", "Placed", "Left out", "Average choice", "First choice %", "Proof")
    return ReportTable("Trade-off", headers, rows)


def moves_table(one: Run, other: Run) -> ReportTable:
    """The students whose course differs. `students` are those of `other`."""
    before, after = one.assignment, other.assignment
    rows, students = [], []
    for who in dict.fromkeys([*after, *before]):
        if before.get(who, "") != after.get(who, ""):
            (name, old, old_rank), (new_name, new, new_rank) = _seat(one, who), _seat(other, who)
            rows.append((who, new_name or name, old, old_rank, new, new_rank))
            students.append([other.instance.student_index[who]] if who in after else [])
    headers = ("Student ID", "Name", "From", "Choice before", "To", "Choice after")
    return ReportTable("Students who move", headers, rows, students).without_empty("Name")


def course_changes_table(one: Run, other: Run) -> ReportTable:
    rows = []
    for course in dict.fromkeys([*other.instance.course_index, *one.instance.course_index]):
        (old_load, old_cost, old), (load, cost, new) = _course(one, course), _course(other, course)
        edits = _edits(old, new) if old and new else ["Added" if new else "Removed"]
        if (old_load, old_cost) != (load, cost) or edits:
            holder = (other if new else one).instance
            label = holder.course_label(holder.course_index[course])
            rows.append((label, old_load, load, old_cost, cost, "; ".join(edits)))
    headers = ("Course", "Students before", "Students after", "Cost before", "Cost after", "Changed data")
    return ReportTable("Courses that change", headers, rows).without_empty("Changed data")


def _edits(old: Course, new: Course) -> list[str]:
    cells = ((c, getattr(old, c.field), getattr(new, c.field)) for c in COLUMNS[Table.COURSES])
    return [
        f"{column.header}: {was or 'blank'} → {now or 'blank'}"
        for column, was, now in cells
        if was != now and column.field not in ("id", "name")
    ]


def _seat(run: Run, who: str) -> tuple[str, str, int | None]:
    instance = run.instance
    if (student := instance.student_index.get(who)) is None:
        return "", "(not in this run)", None
    seat = run.result.allocation[student]
    return (
        instance.students[student].name,
        "(not placed)" if seat is None else instance.course_label(seat),
        instance.rank(student, seat),
    )


def _course(run: Run, course_id: str) -> tuple[int | None, Decimal | None, Course | None]:
    if (course := run.instance.course_index.get(course_id)) is None:
        return None, None, None
    cost = run.instance.amount(run.check.course_costs[course])
    return len(run.check.rosters[course]), cost, run.instance.courses[course]
