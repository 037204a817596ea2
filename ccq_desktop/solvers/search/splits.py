"""Where to split a node, read from the chances that the couple bound gives each cutoff."""

from typing import NamedTuple

import numpy as np

from ccq_desktop.solvers.search.kernels.couples import Batch, Couples
from ccq_desktop.solvers.search.kernels.node import Ints
from ccq_desktop.solvers.search.kernels.packs import PACK

_DEPTH = 0.7  # the share of a course's doubt that lies before its split
_LEAST_DOUBT = 1e-6  # of an open pair, so that any course with one can be split


class Split(NamedTuple):
    course: int
    cutoff: int  # the lowest of the upper part
    chance: float  # of the upper part


def splits(couples: Couples, batch: Batch) -> tuple[list[list[Split]], Ints]:
    """For each node, its best splits in order, and the median cutoff of each course.

    A pair that is admitted with chance `u` is in doubt by `u × (1 - u)`. The course with the most doubt goes first.
    """
    doubts, chances = np.zeros((2, *batch.lo.shape))
    cutoffs, medians = np.zeros((2, *batch.lo.shape), np.int64)
    nodes = np.arange(PACK)
    for course, (lo, hi) in enumerate(zip(couples.lo.tolist(), couples.first[1:].tolist(), strict=True)):
        if lo < hi:
            at = np.arange(hi - lo)[:, None]
            refused = batch.chains[lo + course : hi + course].cumsum(axis=0).clip(0, 1)
            is_open = (batch.lo[course] <= at) & (at < batch.hi[course])
            doubt = np.where(is_open, refused * (1 - refused) + _LEAST_DOUBT, 0).cumsum(axis=0)
            last = (doubt < _DEPTH * doubt[-1]).sum(axis=0)
            doubts[course], cutoffs[course], chances[course] = doubt[-1], last + 1, 1 - refused[last, nodes]
            medians[course] = (refused < 0.5).sum(axis=0)
    order = np.argsort(-doubts, axis=0, kind="stable")[: PACK - 1].T.tolist()
    best = [
        [Split(c, int(cutoffs[c, node]), float(chances[c, node])) for c in courses if doubts[c, node] > 0]
        for node, courses in enumerate(order)
    ]
    return best, medians.T
