"""The leaves of the couple tree: splitting them, and raising their bounds a batch at a time."""

from collections import deque
from collections.abc import Generator
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import attrgetter, itemgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ccq_desktop.solvers.search.ascent import Schedule, ascent
from ccq_desktop.solvers.search.kernels.branch import Open, dive
from ccq_desktop.solvers.search.kernels.couples import Batch, Couples, couples_of, new_batch
from ccq_desktop.solvers.search.kernels.node import NEVER, Ints, Node
from ccq_desktop.solvers.search.kernels.packs import PACK
from ccq_desktop.solvers.search.splits import Split, splits

_LARGEST_HALF = float(np.finfo(np.float16).max)


@dataclass(frozen=True, eq=False)
class Leaf:
    """The root, with each cutoff from `lo` to `hi` beyond the root's lowest."""

    bound: int
    lo: NDArray[np.int32]
    hi: NDArray[np.int32]
    multipliers: NDArray[Any]  # only to start from, so half precision will do
    splits: list[Split] = field(default_factory=list)  # none if it is one allocation
    chance: float = 1.0  # within the leaf that was last raised


class Raised(NamedTuple):
    leaves: list[Leaf]
    cost: int  # of the best allocation that rounding them gave, or `NEVER`
    loads: Ints
    batch_bytes: int


Slices = Generator[None, None, Raised]


class Raiser:
    """Its slices run in jobs. They share only the layout, and the spare batches, which they overwrite."""

    def __init__(self, node: Node) -> None:
        self._node = node
        self._spare: deque[Batch] = deque()

    @cached_property
    def _layout(self) -> tuple[Couples, int, int]:
        """Slow, and so left to the first slice."""
        return couples_of(self._node)

    def root(self, bound: int, schedule: Schedule) -> Slices:
        """From the multipliers of the plain bound."""
        node, (couples, grain, _) = self._node, self._layout
        plain = np.concatenate([node.lam, node.mu, np.zeros(3 * len(couples.column))])
        hi = (node.hi - node.lo).astype(np.int32)
        root = Leaf(bound, np.zeros_like(hi), hi, plain / (grain * couples.typical))
        return (yield from self.leaves([root] * PACK, schedule))

    def leaves(self, leaves: list[Leaf], schedule: Schedule) -> Slices:
        couples, grain, sunk = self._layout
        try:
            batch = self._spare.pop()
        except IndexError:
            batch = new_batch(couples)
        for name in ("lo", "hi", "multipliers"):
            columns = [getattr(leaves[i % len(leaves)], name) for i in range(PACK)]
            getattr(batch, name)[:] = np.stack(columns).T
        grains = yield from ascent(couples, batch, schedule)
        best, medians = splits(couples, batch)
        np.clip(batch.multipliers, -_LARGEST_HALF, _LARGEST_HALF, out=batch.multipliers)
        multipliers = batch.multipliers.astype(np.float16).T
        self._spare.append(batch)
        raised = [
            Leaf(max(leaf.bound, sunk + grain * int(bound)), leaf.lo, leaf.hi, own.copy(), its_splits)
            for leaf, bound, own, its_splits in zip(leaves, grains, multipliers, best, strict=False)
        ]
        cost, loads = min(map(self._allocation, medians), key=itemgetter(0))
        # The multipliers count twice, as they should: an ascent keeps a copy.
        return Raised(raised, cost, loads, sum(rows.nbytes for rows in batch))

    def _allocation(self, cutoffs: Ints) -> tuple[int, Ints]:
        fixed = self._node.lo + cutoffs
        return dive(Open(0, self._node._replace(lo=fixed, hi=fixed)), NEVER - 1, 1, 1)[1:]


def children_of(parents: list[Leaf]) -> list[Leaf]:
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
