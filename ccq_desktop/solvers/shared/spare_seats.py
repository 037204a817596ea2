"""Seating the students who have no usable choice, after everyone else."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.result import Seats


def seat_choiceless(instance: Instance, seats: Seats, courses: Sequence[int]) -> Seats:
    """Give them, in lottery order, the emptiest of these courses that have a seat at no cost."""
    loads, held = Counter(chain.from_iterable(seats)), list(seats)

    def spare(course: int) -> int:
        planned, tariff = instance.planned_seats(course), instance.tariffs[course]
        most = len(seats) if planned is None else planned
        return tariff.most_within(tariff.cost(loads[course]), most) - loads[course]

    def has_room(course: int) -> bool:
        if left[course] <= 0 or loads[course] + 1 < instance.minimums[course]:
            return False
        if course not in instance.team_of:
            return True
        team = instance.teams[instance.team_of[course]]
        load, running = sum(loads[c] for c in team.courses), sum(loads[c] > 0 for c in team.courses)
        return (
            (team.planned_seats is None or load < team.planned_seats)
            and team.tariff.cost(load + 1) == team.tariff.cost(load)
            and (team.most_courses is None or loads[course] > 0 or running < team.most_courses)
        )

    left = {course: spare(course) for course in courses}
    waiting = [student for student in instance.priorities.drawn if not instance.has_options(student)]
    for turn in range(min(len(left), max((instance.needs[student] for student in waiting), default=0))):
        for student in (s for s in waiting if len(held[s]) == turn < instance.needs[s]):
            taken = {instance.blocks[course] for course in held[student]}
            possible = [
                c
                for c in left
                if has_room(c) and instance.blocks[c] not in taken and instance.is_eligible(student, c)
            ]
            if possible:
                emptiest = max(possible, key=left.__getitem__)
                held[student] += (emptiest,)
                left[emptiest] -= 1
                loads[emptiest] += 1
    return tuple(held)
