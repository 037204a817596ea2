"""Every fair allocation of a tiny instance, straight from the definitions."""

from itertools import product


def prefers(instance, student, course, seat):
    choices = instance.choices[student]
    return course in choices and (seat not in choices or choices.index(course) < choices.index(seat))


def is_fair(instance, allocation, published=None):
    """Nobody who is not pinned outranks a student in a course that they prefer, but for excused rivals."""
    ordinary = [s for s in range(len(allocation)) if s not in instance.pins]
    return not any(
        prefers(instance, student, course, allocation[student])
        and instance.rankings[course].index(student) < instance.rankings[course].index(rival)
        for rival in ordinary
        if (course := allocation[rival]) is not None and not (published and published[rival] == course)
        for student in ordinary
    )


def course_costs(instance, allocation):
    return [
        cost * max(0, allocation.count(course) - instance.free_seats(course))
        for course, cost in enumerate(instance.costs)
    ]


def cost(instance, allocation):
    return sum(course_costs(instance, allocation))


def placed(allocation):
    return len(allocation) - allocation.count(None)


def allocations(instance, options=None):
    """Those within the limits, fair or not. `options` narrows a student's seats."""
    options = {s: [course] for s, course in instance.pins.items()} | (options or {})
    for allocation in product(*(options.get(s, [*own, None]) for s, own in enumerate(instance.choices))):
        if all(limit is None or allocation.count(c) <= limit for c, limit in enumerate(instance.limits)):
            yield allocation


def fair_allocations(instance, options=None, published=None):
    return [a for a in allocations(instance, options) if is_fair(instance, a, published)]


def fullest(candidates):
    most = max(map(placed, candidates))
    return [allocation for allocation in candidates if placed(allocation) == most]
