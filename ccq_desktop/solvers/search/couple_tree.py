"""Branching on the couple bound, for a part that the plain bound cannot prove."""

from bisect import bisect, insort
from collections import deque
from collections.abc import Callable, Generator
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ccq_desktop.solvers.search.ascent import Schedule, ascent
from ccq_desktop.solvers.search.kernels.branch import Open, dive
from ccq_desktop.solvers.search.kernels.couples import Batch, Couples, couples_of, new_batch
from ccq_desktop.solvers.search.kernels.node import NEVER, Ints
from ccq_desktop.solvers.search.kernels.packs import PACK
from ccq_desktop.solvers.search.splits import Split, splits
from ccq_desktop.solvers.shared.lanes import Job

_BELOW = Schedule(hot=0.03, steps=20, momentum=0.75)  # for a node that starts from its parent's multipliers
# The root is raised in rounds, each twice as long as the last, so that any time limit gets a bound. It fills a
# batch alone, so it tries many momenta.
_ROOT = Schedule(hot=0.07, steps=12, momentum=np.linspace(0.1, 0.85, PACK, dtype=np.float32))
_BATCHES = 4  # out at once, memory allowing
_HALF = float(np.finfo(np.float16).max)


@dataclass(frozen=True, eq=False)
class Leaf:
    """The root, with each cutoff from `lo` to `hi` beyond the root's lowest."""

    bound: int
    lo: NDArray[np.int32]
    hi: NDArray[np.int32]
    multipliers: NDArray[Any]  # to start from, and so in half precision below the root
    splits: list[Split] = field(default_factory=list)
    chance: float = 1.0  # within the leaf that was last raised


class _Raised(NamedTuple):
    leaves: list[Leaf]
    cost: int  # of the best allocation that rounding them gave, or `NEVER`
    loads: Ints


@dataclass(eq=False)
class _Work:
    bound: int
    slices: Generator[None, None, _Raised]
    schedule: Schedule


_by_bound = attrgetter("bound")


class CoupleTree:
    """Its leaves cover every allocation in a settled node. `offer` gets the cost and loads of those that it finds."""

    def __init__(self, root: Open, memory: int, offer: Callable[[int, Ints], None]) -> None:
        self._node, self._memory, self._offer = root.node, memory, offer
        self._leaves: list[Leaf] = []  # lowest bound first
        self._unsplittable = NEVER  # the lowest bound of a leaf that is one allocation
        self._root: Leaf | None = None
        self._spare: deque[Batch] = deque()
        self._batches = 1
        self._works = [_Work(root.bound, self._raise_root(root.bound, _ROOT), _ROOT)]
        self._paused = deque(self._works)

    @property
    def bound(self) -> int:
        """Of the allocations within every ceiling that was given."""
        return min([self._unsplittable, *map(_by_bound, (*self._leaves[:1], *self._works))])

    def next_job(self, ceiling: int) -> Job | None:
        del self._leaves[bisect(self._leaves, ceiling, key=_by_bound) :]
        if not self._paused and self._leaves and len(self._works) < self._batches:
            parents, self._leaves = self._leaves[: PACK // 2], self._leaves[PACK // 2 :]
            self._begin(_Work(parents[0].bound, self._raise(_children(parents), _BELOW), _BELOW))
        if not self._paused:
            return None
        work = self._paused.popleft()

        def job() -> Callable[[], None]:
            try:
                next(work.slices)
            except StopIteration as end:
                raised = end.value
                return lambda: self._take_in(work, raised)
            return lambda: self._paused.append(work)

        return job

    def _begin(self, work: _Work) -> None:
        self._works.append(work)
        self._paused.append(work)

    def _take_in(self, work: _Work, raised: _Raised) -> None:
        self._works.remove(work)
        self._offer(raised.cost, raised.loads)
        leaves = raised.leaves
        if work.schedule is not _BELOW:
            self._root = root = max(leaves, key=_by_bound)
            leaves = [root]
            # The more courses, the more slowly the root settles, and the less one split matters.
            if work.schedule.steps < max(2 * _ROOT.steps, (root.hi > 0).sum() // 3):
                longer = work.schedule._replace(steps=2 * work.schedule.steps)
                self._begin(_Work(root.bound, self._raise([root] * PACK, longer), longer))
                return
            self._batches = max(1, min(_BATCHES, self._memory // sum(rows.nbytes for rows in self._spare[0])))
        for leaf in leaves:
            self._keep(leaf)

    def _keep(self, leaf: Leaf) -> None:
        if not leaf.splits:
            self._unsplittable = min(self._unsplittable, leaf.bound)
            return
        assert self._root is not None
        insort(self._leaves, leaf, key=_by_bound)
        # Memory holds the multipliers of the leaves that will be split soonest. The others start from the root's.
        held = self._memory // leaf.multipliers.nbytes
        for at in (held, bisect(self._leaves, leaf.bound, key=_by_bound) - 1):
            if held <= at < len(self._leaves):
                self._leaves[at] = replace(self._leaves[at], multipliers=self._root.multipliers)

    @cached_property
    def _layout(self) -> tuple[Couples, int, int]:
        """Slow, and so left to the first job."""
        return couples_of(self._node)

    def _raise_root(self, bound: int, schedule: Schedule) -> Generator[None, None, _Raised]:
        node, (couples, grain, _) = self._node, self._layout
        plain = np.concatenate([node.lam, node.mu, np.zeros(3 * len(couples.column))]) / (
            grain * couples.typical
        )
        hi = (node.hi - node.lo).astype(np.int32)
        return (yield from self._raise([Leaf(bound, np.zeros_like(hi), hi, plain)] * PACK, schedule))

    def _raise(self, leaves: list[Leaf], schedule: Schedule) -> Generator[None, None, _Raised]:
        """It runs in jobs, and shares only the spare batches, which it overwrites."""
        couples, grain, sunk = self._layout
        try:
            batch = self._spare.pop()
        except IndexError:
            batch = new_batch(couples)
        for name in ("lo", "hi", "multipliers"):
            getattr(batch, name)[:] = np.stack(
                [getattr(leaves[i % len(leaves)], name) for i in range(PACK)]
            ).T
        grains = yield from ascent(couples, batch, schedule)
        best, medians = splits(couples, batch)
        np.clip(batch.multipliers, -_HALF, _HALF, out=batch.multipliers)
        multipliers = batch.multipliers.astype(np.float16).T
        self._spare.append(batch)
        raised = [
            Leaf(
                max(leaf.bound, sunk + grain * int(grains[i])),
                leaf.lo,
                leaf.hi,
                multipliers[i].copy(),
                best[i],
            )
            for i, leaf in enumerate(leaves)
        ]
        return _Raised(raised, *min(map(self._allocation, medians), key=lambda found: found[0]))

    def _allocation(self, cutoffs: Ints) -> tuple[int, Ints]:
        fixed = self._node.lo + cutoffs
        return dive(Open(0, self._node._replace(lo=fixed, hi=fixed)), NEVER - 1, 1, 1)[1:]


def _children(parents: list[Leaf]) -> list[Leaf]:
    """Split each leaf, and then the likeliest children again until they fill a batch."""
    children = [child for parent in parents for child in _halves(parent)]
    while len(children) < PACK and (splittable := [child for child in children if child.splits]):
        children.remove(likeliest := max(splittable, key=attrgetter("chance")))
        children += _halves(likeliest)
    return children


def _halves(leaf: Leaf) -> list[Leaf]:
    (course, cutoff, chance), *later = leaf.splits
    lo, hi = leaf.lo.copy(), leaf.hi.copy()
    lo[course], hi[course] = cutoff, cutoff - 1
    return [
        replace(leaf, hi=hi, splits=later, chance=leaf.chance * (1 - chance)),
        replace(leaf, lo=lo, splits=later, chance=leaf.chance * chance),
    ]
