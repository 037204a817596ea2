"""The annealing walks of a search, each as a supply of slices of work."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ccq_desktop.solvers.flow.kernels.anneal import Heat, advance
from ccq_desktop.solvers.flow.kernels.arrays import NEVER, Flags, Ints, Node, Problem
from ccq_desktop.solvers.flow.kernels.network import Network
from ccq_desktop.solvers.flow.kernels.polish import Stroll, polish
from ccq_desktop.solvers.flow.kernels.swaps import LAWFUL, Walk
from ccq_desktop.solvers.flow.pairs import offsets
from ccq_desktop.solvers.flow.root import copied

Slice = Callable[[], tuple[int, Flags]]  # gives a value and its seating

# From the start of a walk to its end. Amounts are shares of the typical prices.
_TEMPERATURE = (0.14, 0.08)
_RISES = ((0.3, 0.2), (0.15, 0.1))  # walks take turns: quick penalties suit small courses, slow ones large
_FADES = ((0.003, 0.0005), (0.0003, 0.0002))
_GROWTH = 0.03  # of a lasting fault's penalty, in a slice. It rises, to catch up with prices of any size
_MOST_GROWTH = 2.0
_FOCUS = 0.8
_CROWDING = 0.25  # of the rise
_DRY_SLICES, _PRESSING = 4, 1.1
_MOST_CARRIED = 8.0
_FIRST_LENGTH = 4  # slices; each later walk is half as long again
_POLISH_TEMPERATURE = (0.5, 0.1)


class Prices(NamedTuple):
    """Of a typical seat that is not free."""

    whole: float  # to its course and its supervisor. It sets the scale of penalties
    least: float  # to the cheaper of them. It sets the scale of temperatures


class Annealer:
    """Fast, and blind to the prices on pairs where a student has several options."""

    def __init__(self, p: Problem, root: Node, net: Network, prices: Prices, seed: int) -> None:
        self._p, self._root, self._net, self._random = p, root, net, generator(seed)
        self._price, self._least_price = prices
        self._length, self._done, self._kind = 0.0, 0, seed % 2
        self._dry = 0  # slices in a row that never came free of faults
        self._pressure = 1.0  # on all penalties. A new walk starts with some of it
        self._is_gaining = False  # it found a new best late, and so is heated again and not replaced
        self._walk: Walk | None = None

    def next_slice(self, slices: int, effort: int, best: int, _: Flags | None) -> Slice:
        def work() -> tuple[int, Flags]:
            lowest, seating = NEVER, np.zeros(0, np.uint8)
            for _ in range(slices):
                value, held = self._advance(effort, min(best, lowest))
                if value < lowest:
                    lowest, seating = value, held
                    self._is_gaining |= 2 * self._done > self._length
            if lowest == NEVER:
                return lowest, seating
            stroll = new_stroll(self._p, self._root, seating, self._random)
            return polish(self._p, self._root, copied(self._net), stroll, 0.0, 0), stroll.best

        return work

    def _advance(self, effort: int, best: int) -> tuple[int, Flags]:
        is_over = self._done >= self._length * (2 if self._dry else 1)
        is_new = self._walk is None or (is_over and not self._is_gaining)
        if self._walk is None or is_new:
            self._kind, self._dry, self._pressure = 1 - self._kind, 0, min(_MOST_CARRIED, self._pressure**0.5)
            self._walk = self._new_walk()
        if is_over:
            least = _FIRST_LENGTH * max(1, len(self._p.course) / 10_000)
            self._length, self._done, self._is_gaining = max(least, 1.5 * self._length), 0, False
        age = min(1.0, (self._done + 0.5) / self._length)
        rise = self._price * _between(_RISES[self._kind], age)
        heat = Heat(
            temperature=self._least_price * _between(_TEMPERATURE, age),
            rise=rise,
            crowding_rise=_CROWDING * rise,
            keep=1 - _between(_FADES[self._kind], age),
            effort=effort,
            growth=min(_MOST_GROWTH, 1 + _GROWTH * (1 + self._dry) ** 2),
            focus=_FOCUS,
        )
        found = advance(self._p, self._root, self._walk, heat, best, is_new)
        self._done += 1
        self._press(self._walk)
        return found

    def _press(self, walk: Walk) -> None:
        """Faults that only move from place to place need every penalty to rise."""
        self._dry = 0 if walk.counts[LAWFUL] else self._dry + 1
        if self._dry > _DRY_SLICES and self._pressure * self._price < self._p.cap:
            self._pressure *= _PRESSING
            for penalties in (walk.penalties, walk.crowding):
                np.minimum(penalties * _PRESSING, self._p.cap, out=penalties)

    def _new_walk(self) -> Walk:
        p = self._p
        students, pairs, courses, payers = len(p.need), len(p.course), len(p.team), len(p.free)
        words, most_run = -(-courses // 64), self._root.hi.copy()
        for team, most in enumerate(p.most.tolist()):  # those that must run come first
            members = p.members[p.member_at[team] : p.member_at[team + 1]]
            most_run[members[np.lexsort((most_run[members] == 0, self._root.lo[members] == 0))][most:]] = 0
        return Walk(
            movable=_movable(p, self._root),
            cutoffs=most_run,
            opened=np.zeros(payers, np.int64),
            held=np.zeros(pairs, np.uint8),
            status=np.zeros(pairs, np.uint8),
            worst=np.full(students, -1, np.int64),
            seat=np.full(students, -1, np.int64),
            last=p.start[1:].copy(),
            loads=np.zeros(payers, np.int64),
            holders=np.zeros(pairs, np.uint32),
            place=np.zeros(pairs, np.uint32),
            first_row=offsets(p.need),
            row=offsets(p.need)[p.student],
            swaps=np.zeros(int(p.need.sum()) * words, np.uint64),
            links=np.zeros(courses * words, np.uint64),
            is_behind=np.zeros(courses, np.uint8),
            penalties=np.full(students, self._pressure * self._price),
            crowding=np.full(payers, self._pressure * self._price),
            up=np.zeros(payers),
            down=np.zeros(payers),
            energy=np.zeros(1),
            counts=np.zeros(6, np.int64),
            random=self._random,
            touched=np.empty(students, np.uint32),
            is_touched=np.zeros(students, np.uint8),
            was=np.empty(pairs, np.uint8),
            was_worst=np.empty(students, np.int64),
            was_seat=np.empty(students, np.int64),
            order=np.arange(courses, dtype=np.uint32),
            saving=np.empty(courses),
            seen=np.empty(words, np.uint64),
            queue=np.empty(courses, np.uint32),
            parent=np.empty(courses, np.uint32),
        )


class Polisher:
    """Slower and exact. Each of its walks starts from the best seating known."""

    def __init__(self, p: Problem, root: Node, net: Network, price: float, seed: int) -> None:
        self._p, self._root, self._net, self._price, self._random = (
            p,
            root,
            copied(net),
            price,
            generator(seed),
        )
        self._length = self._done = 0.0
        self._held = np.zeros(0, np.uint8)

    def next_slice(self, slices: int, effort: int, best: int, seating: Flags | None) -> Slice:
        if seating is None:
            return lambda: (NEVER, self._held)
        if self._done >= self._length:
            self._held, self._length, self._done = seating.copy(), max(_FIRST_LENGTH, 1.5 * self._length), 0
        held, temperature = (
            self._held,
            self._price * _between(_POLISH_TEMPERATURE, min(1.0, (self._done + slices / 2) / self._length)),
        )
        self._done += slices
        stroll = new_stroll(self._p, self._root, held, self._random)
        return lambda: (
            polish(self._p, self._root, self._net, stroll, temperature, slices * effort),
            stroll.best,
        )


def new_stroll(p: Problem, root: Node, held: Flags, random: NDArray[np.uint64]) -> Stroll:
    students, courses, payers = len(p.need), len(p.team), len(p.free)
    return Stroll(
        movable=_movable(p, root),
        held=held,
        best=np.empty_like(held),
        cutoffs=np.empty(courses, np.int64),
        bar=np.empty(courses, np.int64),
        loads=np.empty(payers, np.int64),
        opened=np.empty(payers, np.int64),
        fixed=np.zeros(payers, np.int64),
        status=root.status.copy(),
        aims=np.empty(students, np.int64),
        was=np.zeros_like(held),
        touched=np.empty(2 * students, np.uint32),
        random=random,
    )


def _movable(p: Problem, root: Node) -> Ints:
    return np.flatnonzero((root.lo < root.hi) | (p.section[: len(p.team)] > 0))


def generator(seed: int) -> NDArray[np.uint64]:
    return np.random.SeedSequence(seed).generate_state(1, np.uint64) | np.uint64(1)


def _between(ends: tuple[float, float], age: float) -> float:
    return float(ends[0] * (ends[1] / ends[0]) ** age)
