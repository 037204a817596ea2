"""A search over cutoffs, with its independent parts taking turns."""

from collections import deque
from collections.abc import Callable

import numpy as np

from ccq_desktop.solvers.search.goal import Goal
from ccq_desktop.solvers.search.kernels.branch import polish
from ccq_desktop.solvers.search.kernels.node import NEVER, Ints
from ccq_desktop.solvers.search.part import Part
from ccq_desktop.solvers.search.root import independent_parts, root_node
from ccq_desktop.solvers.shared.deferred import improve_for_free, student_optimal
from ccq_desktop.solvers.shared.lanes import Job, Lanes
from ccq_desktop.solvers.shared.market import Market, Seating

_MEMORY = 150_000_000  # bytes of open nodes, beyond which the search goes depth first


class Search:
    """Looks for the fair seating with the lowest value of `goal`, among those with at most `most`."""

    def __init__(self, market: Market, goal: Goal, most: int, seed: int = 0) -> None:
        self._market, self._most = market, most
        whole, self._scale = root_node(market, goal, most)
        settled = polish(whole, NEVER - 1, 0)
        self._possible = settled.bound < NEVER
        self._root = root = settled.node
        self._parts: list[tuple[Ints, Part]] = []
        decided = np.ones(len(root.cost), np.bool_)
        nodes = list(independent_parts(root)) if self._possible else []
        for courses, _ in nodes:
            decided[courses] = False
        self._decided = root.sunk + int((root.cost * np.maximum(0, root.taken - root.free))[decided].sum())
        ceiling = min(NEVER // 2, self._scale.to_kernel(most) - self._decided)
        for courses, node in nodes:
            memory = _MEMORY * len(node.lam) // len(root.lam)
            self._parts.append((courses, Part(node, ceiling, self._scale.unit, memory, seed)))
        turn = deque(part for _, part in self._parts)
        self._lanes = Lanes(lambda: _next_job(turn), lambda: not turn)

    @property
    def jobs_done(self) -> int:
        return self._lanes.jobs_done

    @property
    def best(self) -> int | None:
        """The value of `seating()`, if one within `most` is known. It errs low where prices were rounded."""
        value = self._scale.to_value(self._decided + sum(part.best for _, part in self._parts))
        return value if self._possible and value <= self._most else None

    @property
    def bound(self) -> int:
        """No fair seating has a lower value. Above `most`, it says that there is none to find."""
        if not self._possible:
            return self._most + 1
        unit = self._scale.unit
        amount = self._decided + sum(-(-part.bound // unit) * unit for _, part in self._parts)
        return min(self._most + 1, self._scale.to_value(amount))

    @property
    def finished(self) -> bool:
        return all(part.finished for _, part in self._parts)

    def seating(self) -> Seating:
        """The best found. Deferred acceptance on its loads gives it back, or one that is no worse for anyone."""
        loads = self._root.taken.copy()
        for courses, part in self._parts:
            loads[courses] = part.loads
        seats = loads[: len(self._market.costs)].tolist()
        return improve_for_free(self._market, student_optimal(self._market, seats))

    def run(self, enough: Callable[[], bool]) -> None:
        """Search until finished, or until `enough`, which is asked at least after every job."""
        self._lanes.run(enough)


def _next_job(turn: deque[Part]) -> Job | None:
    """The parts take turns, and leave the queue when they are finished."""
    for _ in range(len(turn)):
        part = turn.popleft()
        if not part.finished:
            turn.append(part)
            if (job := part.next_job()) is not None:
                return job
    return None
