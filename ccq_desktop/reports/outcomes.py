"""Who got which choice."""

from collections import Counter
from functools import cache

from ccq_desktop.analysis.several import Luck, luck
from ccq_desktop.model.numbers import nth
from ccq_desktop.reports.table import ReportTable
from ccq_desktop.runs.run import Run

_MOST_RANKS = 8


def has_capacities(run: Run) -> bool:
    return any(capacity is not None for capacity in run.instance.capacities)


def choices_table(run: Run, *, merged: bool = False) -> ReportTable:
    """How many got each choice, here and under today's capacities. `merged` puts the late ranks in one row.

    Where students take several courses, it counts seats.
    """
    instance = run.instance

    def tally(student: int, seat: int | None) -> tuple[int, str]:
        return outcome(None if seat is None else instance.stated[student].get(seat), seat is not None)

    @cache
    def outcome(rank: int | None, placed: bool) -> tuple[int, str]:
        if rank is None:
            return (
                (2**31, "Not a choice")
                if placed
                else (2**32, "Not filled" if instance.gives_several else "Not placed")
            )
        return (2**30, "A later choice") if merged and rank > _MOST_RANKS else (rank, f"{nth(rank)} choice")

    groups: dict[tuple[int, str], list[int]] = {}
    counts: Counter[tuple[int, str]] = Counter()
    for student, (own, need) in enumerate(zip(run.seats, instance.needs, strict=True)):
        for seat, count in (*((course, 1) for course in own), *[(None, need - len(own))] * (len(own) < need)):
            groups.setdefault(key := tally(student, seat), []).append(student)
            counts[key] += count
    today = Counter(tally(s, seat) for s, seat in enumerate(run.today or () if has_capacities(run) else ()))
    keys = sorted({*groups, *today})
    rows = [(key[1], counts[key], today[key]) for key in keys]
    headers = ("Outcome", "Seats" if instance.gives_several else "Students", "With today's capacities")
    students = [list(dict.fromkeys(groups.get(key, ()))) for key in keys]
    return ReportTable("Choices", headers, rows, students).without_empty(headers[2])


def luck_table(run: Run) -> ReportTable:
    """How many students got all, some or none of their top choices. It has no rows with one course each."""
    groups: dict[Luck, list[int]] = {kind: [] for kind in Luck if run.instance.gives_several}
    for student, own in enumerate(run.seats if groups else ()):
        if kind := luck(run.instance, student, own):
            groups[kind].append(student)
    rows = [(kind.value, len(students)) for kind, students in groups.items()]
    return ReportTable("Top choices", ("Top choices got", "Students"), rows, list(groups.values()))
