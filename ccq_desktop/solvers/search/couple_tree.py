"""Branching on the couple bound, for a part that the plain bound cannot prove."""

from bisect import bisect
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace
from operator import attrgetter

import numpy as np

from ccq_desktop.solvers.search.ascent import Schedule
from ccq_desktop.solvers.search.kernels.branch import Open
from ccq_desktop.solvers.search.kernels.node import NEVER, Ints
from ccq_desktop.solvers.search.kernels.packs import PACK
from ccq_desktop.solvers.search.leaves import Leaf, Raised, Raiser, Slices, children_of
from ccq_desktop.solvers.shared.lanes import Job

# The root fills a batch alone, so it tries many momenta. A short round comes first, for short time limits.
_FIRST = Schedule(hot=0.07, cold=0.001, steps=12, momentum=np.linspace(0.3, 0.9, PACK, dtype=np.float32))
_SECOND = _FIRST._replace(steps=48)
_BELOW = Schedule(hot=0.03, cold=0.001, steps=20, momentum=0.75)  # from the parent's multipliers
_BATCHES = 4  # out at once, memory allowing

_by_bound = attrgetter("bound")


@dataclass(eq=False)
class _Work:
    bound: int
    slices: Slices
    schedule: Schedule


class CoupleTree:
    """Its leaves cover every allocation in a settled node. Leaves and batches each take about `memory` bytes."""

    def __init__(self, root: Open, memory: int) -> None:
        self._raiser, self._memory = Raiser(root.node), memory
        self._leaves: list[Leaf] = []  # lowest bound first
        self._unsplittable = NEVER  # the lowest bound of a leaf that is one allocation
        self._root: Leaf | None = None
        self._batches = 1
        self._works = [_Work(root.bound, self._raiser.root(root.bound, _FIRST), _FIRST)]
        self._paused = deque(self._works)

    @property
    def bound(self) -> int:
        """Of the allocations within every ceiling that was given."""
        return min([self._unsplittable, *map(_by_bound, (*self._leaves[:1], *self._works))])

    def next_job(self, ceiling: int, offer: Callable[[int, Ints], None]) -> Job | None:
        """`offer` gets the cost and loads of an allocation that the job finds."""
        del self._leaves[bisect(self._leaves, ceiling, key=_by_bound) :]
        if not self._paused and self._leaves and len(self._works) < self._batches:
            parents, self._leaves = self._leaves[: PACK // 2], self._leaves[PACK // 2 :]
            self._begin(children_of(parents), _BELOW)
        if not self._paused:
            return None
        work = self._paused.popleft()

        def job() -> Callable[[], None]:
            try:
                next(work.slices)
            except StopIteration as end:
                raised: Raised = end.value
            else:
                return lambda: self._paused.append(work)

            def apply() -> None:
                offer(raised.cost, raised.loads)
                self._take_in(work, raised)

            return apply

        return job

    def _begin(self, leaves: list[Leaf], schedule: Schedule) -> None:
        work = _Work(min(map(_by_bound, leaves)), self._raiser.leaves(leaves, schedule), schedule)
        self._works.append(work)
        self._paused.append(work)

    def _take_in(self, work: _Work, raised: Raised) -> None:
        self._works.remove(work)
        if work.schedule is _FIRST:
            self._begin([max(raised.leaves, key=_by_bound)] * PACK, _SECOND)
        elif work.schedule is _SECOND:
            self._root = max(raised.leaves, key=_by_bound)
            self._batches = min(_BATCHES, 1 + self._memory // raised.batch_bytes)
            self._keep(self._root)
        else:
            for leaf in raised.leaves:
                self._keep(leaf)

    def _keep(self, leaf: Leaf) -> None:
        if not leaf.splits:
            self._unsplittable = min(self._unsplittable, leaf.bound)
            return
        assert self._root is not None
        self._leaves.insert(at := bisect(self._leaves, leaf.bound, key=_by_bound), leaf)
        # Memory holds the multipliers of the leaves that will be split soonest. The rest start from the root's.
        beyond = max(at, self._memory // leaf.multipliers.nbytes)
        if beyond < len(self._leaves):
            self._leaves[beyond] = replace(self._leaves[beyond], multipliers=self._root.multipliers)
