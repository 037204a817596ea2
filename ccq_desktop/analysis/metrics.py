"""The paper's measures of an allocation."""

from collections.abc import Sequence
from typing import NamedTuple

from ccq_desktop.analysis.checker import Check
from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.result import Allocation, Seats, best_of

Metrics = dict[str, float | None]  # None: undefined for this allocation


class Measure(NamedTuple):
    key: str
    label: str
    tooltip: str
    higher_is_better: bool = False


MEASURES = (
    Measure(
        "average_rank",
        "Average choice",
        "The average rank of the course that a placed student got. 1 is a first choice.",
    ),
    Measure(
        "rank1_pct",
        "First choice %",
        "The share of all students who got their first choice. With several courses each, one first choice is enough.",
        True,
    ),
    Measure(
        "top3_pct",
        "Top three %",
        "The share of all students who got at least one of their first three.",
        True,
    ),
    Measure(
        "below_course_optimal_pct",
        "Worse off than today %",
        "Of the students who get a seat under today's capacities and pins, the share who now do worse than in any "
        "such allocation (the paper's “worse than course-optimal stable”).",
    ),
    Measure(
        "above_student_optimal_pct",
        "Better off than today %",
        "Of the students who get a seat under today's capacities and pins, the share who now do better than in any "
        "such allocation (the paper's “better than student-optimal stable”).",
        True,
    ),
    Measure(
        "blocking_pairs_pct",
        "Choices refused with room %",
        "Of the choices that were not granted, the share where the student prefers the course and it has a "
        "planned seat empty or given to someone it ranks lower (the paper's blocking pairs).",
    ),
    Measure(
        "blocking_students_pct",
        "Students refused with room %",
        "The share of students who have at least one such choice (the paper's blocking agents).",
    ),
    Measure(
        "violation_pct",
        "Over capacity %",
        "Extra seats, as a share of the capacity of the courses that need them (the paper's violation).",
    ),
)


def measure(
    instance: Instance, seats: Seats, checked: Check, stable: tuple[Allocation, Allocation] | None
) -> Metrics:
    """Every one of `MEASURES`. `stable` has the student-optimal and the course-optimal, where they are defined.

    With several courses each, the average is over seats, and a student's best course counts for the shares.
    """
    students, allocation = len(seats), best_of(seats)
    ranks = [rank for s, own in enumerate(seats) for course in own if (rank := instance.rank(s, course))]
    best = [rank for s, course in enumerate(allocation) if (rank := instance.rank(s, course))]
    refused = sum(
        len(choices) - sum(c in choices for c in own)
        for choices, own in zip(instance.choices, seats, strict=True)
    )
    blocking = sum(course in instance.stated[student] for student, course in checked.blocking)
    crowded = [c or 0 for c, over in zip(instance.capacities, checked.over_capacity, strict=True) if over]
    student_optimal, course_optimal = stable or ((), ())
    seated_today = [student for student, course in enumerate(student_optimal) if course is not None]

    def prefer(one: Allocation, other: Allocation) -> int:
        return sum(one[s] in instance.better_choices(s, other[s]) for s in seated_today)

    against_capacity: Metrics = {
        "below_course_optimal_pct": _share(prefer(course_optimal, allocation), len(seated_today)),
        "above_student_optimal_pct": _share(prefer(allocation, student_optimal), len(seated_today)),
        "blocking_pairs_pct": _share(blocking, refused),
        "blocking_students_pct": _share(len({student for student, _ in checked.blocking}), students),
        "violation_pct": _share(sum(checked.over_capacity), sum(crowded)),
    }
    if all(capacity is None for capacity in instance.capacities):
        against_capacity = dict.fromkeys(against_capacity)
    return {
        "average_rank": sum(ranks) / len(ranks) if ranks else None,
        "rank1_pct": _share(_at_most(best, 1), students),
        "top3_pct": _share(_at_most(best, 3), students),
        **against_capacity,
    }


def _at_most(ranks: Sequence[int], worst: int) -> int:
    return sum(rank <= worst for rank in ranks)


def _share(part: int, whole: int) -> float | None:
    return 100 * part / whole if whole else None
