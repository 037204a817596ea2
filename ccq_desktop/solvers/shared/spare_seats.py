"""Seating the students who have no usable choice, after everyone else."""

from collections import Counter

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.indexed.ranking import ticket
from ccq_desktop.model.result import Allocation


def seat_choiceless(instance: Instance, allocation: Allocation) -> Allocation:
    """Give them, in lottery order, the emptiest course that refused nobody and has a seat at no cost."""
    loads = Counter(allocation)
    refusing = {c for student, seat in enumerate(allocation) for c in instance.better_choices(student, seat)}
    spare = {}
    for course, cost in enumerate(instance.costs):
        planned = instance.planned_seats(course)
        seats = len(allocation) if planned is None else planned
        if course not in refusing:
            spare[course] = (min(seats, instance.free_seats(course)) if cost else seats) - loads[course]
    waiting = [s for s, seat in enumerate(allocation) if seat is None and not instance.choices[s]]
    seats_of = list(allocation)
    for student in sorted(waiting, key=lambda s: ticket(instance.rules.seed, instance.students[s].id)):
        if possible := [c for c, left in spare.items() if left > 0 and instance.is_eligible(student, c)]:
            seats_of[student] = emptiest = max(possible, key=spare.__getitem__)
            spare[emptiest] -= 1
    return tuple(seats_of)
