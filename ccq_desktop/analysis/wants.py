"""Which courses a student wants, by the one definition of fair."""

from collections.abc import Collection, Sequence

from ccq_desktop.model.indexed.instance import Instance


def wanted(instance: Instance, student: int, held: Sequence[int], kept: Collection[int] = ()) -> list[int]:
    """The courses of the student's list that they would take, giving up at most one that they like strictly less.

    That is, they hold fewer courses that are at least as good than they need, and none of those is this course
    or in its block. A course in `kept` cannot be given up.
    """
    need, blocks, found = instance.needs[student], instance.blocks, []
    if need == len(held) == 1 and not kept:
        return list(instance.better_choices(student, held[0]))
    likings = [0 if course in kept else instance.liking(student, course) for course in held]
    for course in (*instance.choices[student], *(instance.unchosen(student) if len(held) < need else ())):
        liking = instance.liking(student, course)
        as_good = [blocks[own] for own, its in zip(held, likings, strict=True) if its <= liking]
        if len(as_good) >= need:
            break
        if blocks[course] not in as_good:
            found.append(course)
    return found
