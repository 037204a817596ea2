"""The market that a run is about: the whole cohort, or a second round after a published allocation."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.result import Pairs, Seats, as_seats
from ccq_desktop.model.settings import KEEP, Settings
from ccq_desktop.solvers.shared.baselines import baselines
from ccq_desktop.solvers.shared.deferred import within_limits
from ccq_desktop.solvers.shared.market import Market, open_market


def market_to_place(instance: Instance, settings: Settings) -> Market:
    """A market in which everyone can be placed, and every fair seating obeys the settings' round."""
    published = first_round(instance, settings)
    if published is None:
        return within_limits(open_market(instance))
    held = {s: own[0] for s, own in enumerate(published) if own and s not in instance.pins}
    return within_limits((_nobody_moves if settings.round_two == KEEP else _nobody_worse)(instance, held))


def first_round(instance: Instance, settings: Settings) -> Seats | None:
    """The published seats that still stand, or None if this is no second round.

    A seat lapses when its course is gone or closed (a limit of 0), or its holder is now barred from it.
    So does the worse of two that have come to clash, or that are more than the student now needs.
    """
    if settings.round_two is None:
        return None
    if settings.first_round is None:
        return as_seats(baselines(instance)[0])
    return tuple(
        _standing(instance, student, _courses(instance, settings.first_round.get(entry.id)))
        for student, entry in enumerate(instance.students)
    )


def lapsed(instance: Instance, settings: Settings) -> Pairs:
    """The published seats that no longer stand, though their student and their course are still in the data."""
    published, standing = settings.first_round or {}, first_round(instance, settings)
    return tuple(
        (student, course)
        for student, own in enumerate(standing or ())
        for course in _courses(instance, published.get(instance.students[student].id))
        if course not in own
    )


def _courses(instance: Instance, ids: str | Sequence[str] | None) -> list[int]:
    names = [ids] if isinstance(ids, str) else ids or ()
    return [instance.course_index[name] for name in names if name in instance.course_index]


def _standing(instance: Instance, student: int, courses: Sequence[int]) -> tuple[int, ...]:
    kept = [c for c in courses if instance.limits[c] != 0 and (student, c) not in instance.bars]
    by_block: dict[int, int] = {}
    for course in instance.best_first(student, kept):
        by_block.setdefault(instance.blocks[course], course)
    return tuple(by_block.values())[: instance.needs[student]]


def _nobody_moves(instance: Instance, held: dict[int, int]) -> Market:
    """Waiting students only, each course's ranking cut at the first placed student who would prefer it."""
    barrier = [len(ranking) for ranking in instance.rankings]
    for student, seat in held.items():
        for course in instance.better_choices(student, seat):
            barrier[course] = min(barrier[course], instance.positions[course][student])
    market = open_market(instance, held | dict(instance.pins))
    return market.narrowed(
        [
            [s for s in ranking if instance.positions[course][market.students[s]] < barrier[course]]
            for course, ranking in enumerate(market.rankings)
        ]
    )


def _nobody_worse(instance: Instance, held: dict[int, int]) -> Market:
    """A published student's list ends at their seat, and there they come before all who do not hold one.

    A limit that was lowered below the published seats evicts nobody, and lets nobody new in.
    """
    promised = Counter([*held.values(), *instance.pins.values()])
    limits = tuple(
        None if limit is None else max(limit, promised[c]) for c, limit in enumerate(instance.limits)
    )
    overfull = {course for course, limit in enumerate(limits) if limit != instance.limits[course]}
    choices = [
        tuple(c for c in instance.better_choices(student, held.get(student)) if c not in overfull)
        for student in range(len(instance.students))
    ]
    holders: list[list[int]] = [[] for _ in instance.courses]
    for student in sorted(held, key=lambda s: instance.students[s].id):
        choices[student] += (held[student],)
        holders[held[student]].append(student)
    rankings = tuple(
        (*holders[course], *(s for s in ranking if held.get(s) != course and course in choices[s]))
        for course, ranking in enumerate(instance.rankings)
    )
    return open_market(replace(instance, choices=tuple(choices), rankings=rankings, limits=limits))
