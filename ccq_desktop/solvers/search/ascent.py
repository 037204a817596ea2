"""Raising the couple bounds of a batch of nodes, a slice of work at a time."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from ccq_desktop.solvers.search.kernels.couple_sweep import agree
from ccq_desktop.solvers.search.kernels.couple_terms import weigh
from ccq_desktop.solvers.search.kernels.couples import Batch, Couples
from ccq_desktop.solvers.search.kernels.node import Floats
from ccq_desktop.solvers.search.kernels.packs import Pack

_SWEEPS = 3  # at each temperature
_EFFORT = 3_000_000  # packs gone through in a slice: about 100 ms


class Schedule(NamedTuple):
    """Temperatures are shares of the typical price. Only the cold end gives a good bound."""

    hot: float
    cold: float
    steps: int  # temperatures
    momentum: float | Pack  # the share of a step's change in the multipliers that is made again


def ascent(couples: Couples, batch: Batch, schedule: Schedule) -> Generator[None, None, Floats]:
    """Pauses after each slice. Returns the bounds, in grains."""
    size = len(batch.tables) + len(batch.grids) + len(batch.chains)
    multipliers, earlier, spent = batch.multipliers, batch.multipliers.copy(), 0
    for step, temperature in enumerate(np.geomspace(schedule.hot, schedule.cold, schedule.steps).tolist()):
        earlier -= multipliers
        earlier *= -schedule.momentum * (step > 2)  # the first steps only take in the heat
        multipliers += earlier
        np.subtract(multipliers, earlier, out=earlier)
        for kernel in (weigh, *[agree] * _SWEEPS):
            if (spent := spent + size) > _EFFORT:
                yield
                spent = size
            kernel(couples, batch, temperature)
    return weigh(couples, batch, schedule.cold)
