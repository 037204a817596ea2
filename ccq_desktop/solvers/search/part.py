"""The search of one independent part of a cohort, as a supply of small jobs."""

from bisect import insort
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ccq_desktop.solvers.search.couple_tree import CoupleTree
from ccq_desktop.solvers.search.kernels.anneal import Walk, advance, new_walk
from ccq_desktop.solvers.search.kernels.branch import Open, dive, polish
from ccq_desktop.solvers.search.kernels.node import Ints, Node
from ccq_desktop.solvers.shared.lanes import Job

_EFFORT = 400_000  # pairs swept in a job: about 10 ms
_ROOT_SWEEPS = 300
_WALKS = 2
_FIRST_WALK = 200  # sweeps; each later walk is half as long again
_WALK_SPEED = 3  # an annealing sweep takes about a third of the time of a sweep of the bound
_DIVES_A_WALK = 3  # annealing gets a quarter of the jobs
_BYTES_A_PAIR = 20  # in an open node, which shares its arrays with its sibling

# A part is hard when this many dives have not closed half of the gap at the root. A proof is then unlikely,
# so the work goes to a better allocation and to the couple bound.
_PATIENCE = 300
_PAIRS_A_DIVE = 20_000  # a dive in a larger part counts as several
_HARD_DIVES = 2  # out at once
_HARD_MEMORY = 0.2  # of the usual: a hard part stops diving when its open nodes hold this much
_NEAR = (
    0.02  # of the gap at the root. The couple bound is slow over that last bit, so dives are let loose again
)
_HARD_WALK = 5  # times the usual job


@dataclass
class _Walker:
    walk: Walk
    length: int = _FIRST_WALK
    done: int = 0
    busy: bool = False


class Part:
    """`best` and `loads` describe the best allocation known, and only cheaper ones are looked for."""

    def __init__(self, node: Node, ceiling: int, unit: int, memory: int, seed: int = 0) -> None:
        self._node, self._unit, self._memory = node, unit, memory
        self._ceiling = ceiling
        seats = node.start[:-1]  # at the highest cutoffs of a settled node, all are placed within the limits
        self.loads: Ints = node.taken + np.bincount(node.course[seats], minlength=len(node.cost))
        self.best = int(node.price[seats].sum() + (node.cost * np.maximum(0, self.loads - node.free)).sum())
        self._open = [Open(0, node)]  # lowest bound first
        self._held = len(node.lam)  # pairs in the open nodes
        self._in_flight: list[int] = []  # the bounds of nodes that are out in jobs
        self._root_sweeps = _ROOT_SWEEPS
        self._walkers = [_Walker(new_walk(node, seed + walk)) for walk in range(_WALKS)]
        self._walks_begun = seed + _WALKS
        self._walks_owed = 1.0
        self._root = Open(0, node)  # as last polished
        self._dives = 0
        self._couples: CoupleTree | None = None

    @property
    def ceiling(self) -> int:
        return min(self._ceiling, self.best - self._unit)

    @property
    def bound(self) -> int:
        return min(
            self.ceiling + self._unit, max(self._tree_bound, self._couples.bound if self._couples else 0)
        )

    @property
    def _tree_bound(self) -> int:
        return min([self.ceiling + self._unit, *self._in_flight, *(o.bound for o in self._open[:1])])

    @property
    def _hard(self) -> bool:
        return self._dives >= _PATIENCE and 2 * self._tree_bound < self._root.bound + self.ceiling

    @property
    def finished(self) -> bool:
        return self.bound > self.ceiling

    def next_job(self) -> Job | None:
        """More work, or None if all that could be done now is already out."""
        if self.finished:
            return None
        idle = next((walker for walker in self._walkers if not walker.busy), None)
        if idle is not None and (
            self._walks_owed >= 1 or self._hard or (self._root_sweeps and not self._open)
        ):
            self._walks_owed = max(0, self._walks_owed - 1)
            return self._annealing(idle)
        if self._hard:
            self._couples = self._couples or CoupleTree(self._root, self._memory)
        if self._couples and (self._hard or self._couples.bound > self._tree_bound):
            if (job := self._couples.next_job(self.ceiling, self._offer)) is not None:
                return job
            is_full = self._held * _BYTES_A_PAIR > _HARD_MEMORY * self._memory
            is_near = self.ceiling - self.bound < _NEAR * (self.ceiling - self._root.bound)
            if self._hard and not is_near and (is_full or len(self._in_flight) >= _HARD_DIVES):
                return None
        while self._open and self._open[-1].bound > self.ceiling:
            self._held -= len(self._open.pop().node.lam)
        if not self._open:
            return None
        # Lowest bound first makes the reported bound rise. The highest is the soonest to free its memory.
        top = self._open.pop(0 if self._held * _BYTES_A_PAIR < self._memory else -1)
        self._held -= len(top.node.lam)
        self._in_flight.append(top.bound)
        self._walks_owed += 1 / _DIVES_A_WALK
        return self._polishing(top) if self._root_sweeps else self._diving(top)

    def _polishing(self, top: Open) -> Job:
        ceiling, sweeps = self.ceiling, min(30, max(2, _EFFORT // (len(top.node.lam) + 1)))

        def job() -> Callable[[], None]:
            polished = polish(top.node, ceiling, sweeps)

            def apply() -> None:
                stalled = (polished.bound - top.bound) * _ROOT_SWEEPS < (
                    ceiling - polished.bound
                ) * sweeps // 10
                self._root_sweeps = (
                    0 if stalled or not len(polished.node.lam) else max(0, self._root_sweeps - sweeps)
                )
                self._root = Open(max(top.bound, polished.bound), polished.node)
                self._replace(top, [self._root])

            return apply

        return job

    def _diving(self, top: Open) -> Job:
        ceiling = self.ceiling
        self._dives += 1 + len(self._node.lam) // _PAIRS_A_DIVE

        def job() -> Callable[[], None]:
            left, cost, loads = dive(top, ceiling, self._unit, _EFFORT)

            def apply() -> None:
                self._offer(cost, loads)
                self._replace(top, left)

            return apply

        return job

    def _annealing(self, walker: _Walker) -> Job:
        if walker.done == walker.length:
            walker.walk = new_walk(self._node, self._walks_begun)
            walker.length, walker.done = walker.length * 3 // 2, 0
            self._walks_begun += 1
        begin, effort = walker.done, _WALK_SPEED * _EFFORT * (_HARD_WALK if self._hard else 1)
        walker.done = min(walker.length, begin + 1 + effort // len(self._node.lam))
        walker.busy = True

        def job() -> Callable[[], None]:
            cost, loads = advance(self._node, walker.walk, begin, walker.done, walker.length)

            def apply() -> None:
                walker.busy = False
                self._offer(cost, loads)

            return apply

        return job

    def _offer(self, cost: int, loads: Ints) -> None:
        if cost < self.best:
            self.best, self.loads = cost, loads

    def _replace(self, searched: Open, left: list[Open]) -> None:
        self._in_flight.remove(searched.bound)
        for node in left:
            if node.bound <= self.ceiling:
                insort(self._open, node, key=lambda entry: entry.bound)
                self._held += len(node.node.lam)
