"""Annealing over cutoffs, which finds the allocation that the search then proves.

A student may be left out and a limit passed along the way. Each has a penalty that grows while the fault
lasts and fades afterwards, which repairs the fault and also shakes the walk out of local minima.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ccq_desktop.solvers.compiling.jit import entry, inner
from ccq_desktop.solvers.search.kernels.node import NEVER, Floats, Index, Ints, Node, seat_cost, typical_price

_OUT = 0xFFFFFFFF  # the seat of a student whom no course admits; it compares as the worst pair

# From the start of a walk to its end. Amounts are shares of the typical price of a seat.
_TEMPERATURE = (0.3, 0.03)
_PENALTY_STEP = (1.0, 0.2)
_PENALTY_FADE = (0.01, 0.0005)
_FIRST_PENALTY = 0.1
_PENALTY_GROWTH = 0.02  # of itself, so that it can catch up with prices of any size
_LIMIT_STEP = 0.05
_COLD = 10  # cutoffs this many temperatures above the best are never drawn


class Walk(NamedTuple):
    cutoffs: Ints
    seats: Index  # by student: the best pair that admits them
    loads: Ints
    penalties: Floats  # by student, for being left out
    crowding: Floats  # by course, for each seat past its limit
    random: NDArray[np.uint64]  # the generator's state
    unit: float  # the typical price of a seat


def new_walk(node: Node, seed: int) -> Walk:
    """A walk from the highest cutoffs of a settled node, where everyone has their first option."""
    seats = node.start[:-1].copy()
    unit = typical_price(node)
    return Walk(
        cutoffs=node.hi.copy(),
        seats=seats,
        loads=node.taken + np.bincount(node.course[seats], minlength=len(node.cost)),
        penalties=np.full(len(seats), _FIRST_PENALTY * unit),
        crowding=np.zeros(len(node.cost)),
        random=np.random.SeedSequence(seed).generate_state(1, np.uint64) | np.uint64(1),
        unit=unit,
    )


@entry
def advance(node: Node, walk: Walk, begin: int, end: int, length: int) -> tuple[int, Ints]:
    """Do sweeps `begin` to `end` of a walk. Returns the best faultless cost (or `NEVER`) and its loads."""
    pairs, energy = np.empty(len(node.lam) + 1, np.uint32), np.empty(len(node.lam) + 1)
    best, loads = NEVER, walk.loads.copy()
    for done in range(begin, end):
        age = done / length
        temperature = walk.unit * _between(_TEMPERATURE, age)
        for course in range(len(node.cost)):
            if node.lo[course] < node.hi[course]:
                _redraw(node, walk, course, temperature, pairs, energy)
        if _penalise(node, walk, age) == 0:
            cost = node.sunk + seat_cost(node, walk.loads)
            for pair in walk.seats:
                cost += node.price[pair]
            if cost < best:
                best, loads = cost, walk.loads.copy()
    return best, loads


@inner
def _between(ends: tuple[float, float], age: float) -> float:
    return float(ends[0] * (ends[1] / ends[0]) ** age)


@inner
def _penalise(node: Node, walk: Walk, age: float) -> int:
    """Raise the penalty of each fault and fade the others. Returns the number of faults."""
    rise, keep = walk.unit * _between(_PENALTY_STEP, age), 1 - _between(_PENALTY_FADE, age)
    faults = 0
    for student in range(len(walk.seats)):
        if walk.seats[student] == _OUT:
            faults += 1
            walk.penalties[student] = min(NEVER, walk.penalties[student] * (1 + _PENALTY_GROWTH) + rise)
        else:
            walk.penalties[student] *= keep
    for course in range(len(node.cost)):
        if walk.loads[course] > node.limit[course]:
            faults += 1
            walk.crowding[course] = min(
                NEVER, walk.crowding[course] * (1 + _PENALTY_GROWTH) + rise * _LIMIT_STEP
            )
        else:
            walk.crowding[course] *= keep
    return faults


@inner
def _redraw(node: Node, walk: Walk, course: int, temperature: float, pairs: Index, energy: Floats) -> None:
    """Draw one course's cutoff afresh, from the price of every cutoff with the other courses held still."""
    count = _close(node, walk, course, pairs)
    running = least = energy[0] = 0.0
    for i in range(count):  # admit them one by one
        student = node.student[pairs[i]]
        running += node.price[pairs[i]] + _next_seat(node, walk, course)
        walk.loads[course] += 1
        other = walk.seats[student]
        if other == _OUT:
            running -= walk.penalties[student]
        else:
            walk.loads[node.course[other]] -= 1
            running -= node.price[other] + _next_seat(node, walk, node.course[other])
        energy[i + 1] = running
        least = min(least, running)
    admitted = _draw(walk, energy, count, least, temperature)
    for i in range(admitted):
        walk.seats[node.student[pairs[i]]] = pairs[i]
    for i in range(admitted, count):
        walk.loads[course] -= 1
        other = walk.seats[node.student[pairs[i]]]
        if other != _OUT:
            walk.loads[node.course[other]] += 1
    walk.cutoffs[course] = node.place[pairs[admitted]] if admitted < count else node.hi[course]


@inner
def _close(node: Node, walk: Walk, course: int, pairs: Index) -> int:
    """Send the course's open pairs elsewhere, and list those whose students would come back."""
    count = 0
    for at in range(node.lo[course], node.hi[course]):
        pair = node.ranked[at]
        student = node.student[pair]
        if walk.seats[student] == pair:
            walk.seats[student] = _OUT
            walk.loads[course] -= 1
            for later in range(pair + 1, node.start[student + 1]):
                if node.place[later] < walk.cutoffs[node.course[later]]:
                    walk.seats[student] = later
                    walk.loads[node.course[later]] += 1
                    break
        pairs[count] = pair
        count += walk.seats[student] > pair
    return count


@inner
def _next_seat(node: Node, walk: Walk, course: int) -> float:
    load = walk.loads[course]
    return float(
        node.cost[course] * (load >= node.free[course]) + walk.crowding[course] * (load >= node.limit[course])
    )


@inner
def _draw(walk: Walk, energy: Floats, last: int, least: float, temperature: float) -> int:
    """An index up to `last`, with Boltzmann's weights. Overwrites the energies."""
    total = 0.0
    for i in range(last + 1):
        if energy[i] - least < _COLD * temperature:
            total += np.exp((least - energy[i]) / temperature)
        energy[i] = total
    state = walk.random[0]  # xorshift64
    state ^= state << np.uint64(13)
    state ^= state >> np.uint64(7)
    state ^= state << np.uint64(17)
    walk.random[0] = state
    target, drawn = total * (state >> np.uint64(11)) / 2.0**53, 0
    while drawn < last and energy[drawn] <= target:
        drawn += 1
    return drawn
