"""Standard output. The JSON keys are a promise to scripts: add to them, and never rename."""

import json
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from ccq_desktop.cli.console import safe
from ccq_desktop.files.export.text import plain_csv
from ccq_desktop.model.settings import EXTERNAL
from ccq_desktop.model.tables.rules import BEST, LOTTERY
from ccq_desktop.reports import compare
from ccq_desktop.reports.office import office_tables
from ccq_desktop.reports.outcomes import choices_table, luck_table
from ccq_desktop.reports.record import bounds_table
from ccq_desktop.reports.table import ReportTable, shown
from ccq_desktop.reports.tables import seat_requests_table
from ccq_desktop.reports.verdict import verdict
from ccq_desktop.reports.violations import violations_table
from ccq_desktop.runs.run import Run
from ccq_desktop.solvers.bounds import Bound

_MOST_VIOLATIONS = 30


def print_run(run: Run, form: str) -> None:
    if form == "json":
        print(_json(_facts(run) | {"assignment": run.assignment, "courses": run.courses}))
    elif form == "csv":
        instance = run.instance
        rows = [
            (entry.id, None if seat is None else instance.courses[seat].id, instance.rank(student, seat))
            for student, entry in enumerate(instance.students)
            for seat in run.seats[student] or [None]
        ]
        print(plain_csv(ReportTable("", ("Student ID", "Course ID", "Choice"), rows)), end="")
    else:
        said, tables = verdict(run), [choices_table(run), luck_table(run), seat_requests_table(run)]
        titled = (f"{table.title}\n{_aligned(table)}" for table in office_tables(run) if table.rows)
        if run.settings.method == EXTERNAL:
            tables.append(_first_violations(run))
        blocks = [
            "\n".join([said.headline, said.cost, *said.details]),
            *(_aligned(t) for t in tables if t.rows),
            *titled,
        ]
        print(safe("\n\n".join(blocks)))


def print_comparison(runs: Sequence[Run], bounds: Sequence[Bound], form: str) -> None:
    table = compare.comparison_table(runs)
    if form == "json":
        ratios = zip(runs, compare.cost_ratios(runs), compare.time_ratios(runs), strict=True)
        facts = [_facts(run) | {"cost_ratio": cost, "time_ratio": time} for run, cost, time in ratios]
        print(_json({"runs": facts, "bounds": {b.name: _amount(runs[0], b.value) for b in bounds}}))
    elif form == "csv":
        print(plain_csv(table), end="")
    else:  # a run a column, which fits a terminal
        rows = [
            [
                header,
                *(shown(row[column]) + " *"[(at, column) in table.best] for at, row in enumerate(table.rows)),
            ]
            for column, header in enumerate(table.headers)
        ]
        turned = ReportTable("", ["", *(f"{run.settings.method} " for run in runs)], rows[1:])
        print(_aligned(turned, right_from=1) + "\n* the best, among the fair runs that place the most")
        if bounds:
            print("\n" + _aligned(bounds_table(runs[0], bounds)))


def _first_violations(run: Run) -> ReportTable:
    found = violations_table(run)
    rest = len(found.rows) - _MOST_VIOLATIONS
    more = [("", f"And {rest:,} more. A workbook written with --out has them all.")] * (rest > 0)
    return ReportTable("", found.headers, [*found.rows[:_MOST_VIOLATIONS], *more])


def _facts(run: Run) -> dict[str, Any]:
    found = run.check
    return {
        "status": run.status,
        "choices_proven": run.result.choices_proven,
        "ties": BEST if run.instance.uses_ties else LOTTERY,
        "aim": run.project.rules.aim,
        "method": run.settings.method,
        "pricing": run.instance.pricing,
        "total_cost": _amount(run, found.total_cost),
        "max_cost": _amount(run, found.max_cost),
        "lower_bound": _amount(run, run.result.lower_bound),
        "guarantee": run.result.guarantee,
        "seconds": run.result.seconds,
        "placed": found.placed,
        "seats": found.seats,
        "total_choice": sum(run.instance.rank(s, c) or 0 for s, own in enumerate(run.seats) for c in own),
        "unplaced": len(found.unplaced) + len(found.choiceless),
        "envy_pairs": found.envy_pairs,
        "over_capacity": sum(found.over_capacity),
        "over_limit": sum(found.over_limit),
        "broken_rules": len(found.breaches) + len(found.misplaced),
        "seed": run.project.rules.seed,
        "fingerprint": run.instance.fingerprint,
        "metrics": run.metrics,
    }


def _amount(run: Run, units: int | None) -> Decimal | None:
    return None if units is None else run.instance.amount(units)


def _json(value: object) -> str:
    """Money is written with all its digits, which `json` would do only through a float."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)}: {_json(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_json, value))}]"
    return f"{value:f}" if isinstance(value, Decimal) else json.dumps(value)


def _aligned(table: ReportTable, right_from: int = 99) -> str:
    lines = [list(table.headers), *([shown(value) for value in row] for row in table.rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    sides = [
        ">" if c >= right_from or not isinstance(value, str) else "<" for c, value in enumerate(table.rows[0])
    ]
    return "\n".join(
        "  ".join(
            f"{text:{side}{width}}" for text, side, width in zip(line, sides, widths, strict=True)
        ).rstrip()
        for line in lines
    )
