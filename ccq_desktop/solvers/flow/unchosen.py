"""What is left to do when a large cohort was offered only some of its unchosen courses."""

import heapq

from ccq_desktop.model.result import Seats
from ccq_desktop.solvers.flow.pairs import Layout
from ccq_desktop.solvers.flow.terms import Tally, Terms


def least_cost_of_seats(terms: Terms, tally: Tally) -> int:
    """A bound that holds for every pair: as many seats as are filled, each the cheapest that there is."""
    courses = terms.layout.problem.first_out
    left, total = sum(tally.loads[:courses]), sum(tariff.cost(0) for tariff in terms.tariffs)
    on_offer = list(zip(terms.tariffs[:courses], terms.high, strict=False))
    left -= sum(max(0, min(tariff.free, high)) for tariff, high in on_offer)
    for tariff, high in sorted(on_offer, key=lambda offer: offer[0].seat):
        taken = max(0, min(left, high - max(0, tariff.free)))
        left, total = left - taken, total + taken * tariff.seat
    return total


def fair_on_all_pairs(layout: Layout, seats: Seats) -> Seats:
    """Whoever lacks a seat takes an unchosen one from a student whom its course ranks lower. No load changes."""
    instance, held, settled = layout.instance, [list(own) for own in seats], layout.round
    lacking = [student for student in layout.students if len(held[student]) < instance.needs[student]]
    if not lacking or settled.students is not None:
        return seats
    levels = [instance.level(course) for course in range(len(instance.courses))]
    lowest_first: dict[int, list[tuple[int, int, int]]] = {}
    turn = {student: at for at, student in enumerate(layout.students)}
    for student in layout.students:
        excused = (*settled.fixed[student], *(settled.published[student] if settled.published else ()))
        for course in (c for c in held[student] if c not in instance.stated[student] and c not in excused):
            heapq.heappush(
                lowest_first.setdefault(course, []), (-levels[course](student), -turn[student], student)
            )
    while lacking:
        student = lacking.pop()
        for course in layout.courses:
            if len(held[student]) >= instance.needs[student]:
                break
            if (
                course in lowest_first
                and course not in instance.stated[student]
                and levels[course](student) < -lowest_first[course][0][0]
                and instance.is_eligible(student, course)
                and all(instance.blocks[own] != instance.blocks[course] for own in held[student])
            ):
                *_, other = heapq.heapreplace(
                    lowest_first[course], (-levels[course](student), -turn[student], student)
                )
                held[student].append(course)
                held[other].remove(course)
                lacking.append(other)
    return tuple(map(instance.best_first, range(len(held)), held))
