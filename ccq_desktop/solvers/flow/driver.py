"""One search: annealing and branch and bound side by side, for one objective under one set of terms."""

import math
from bisect import insort
from collections import Counter, deque
from collections.abc import Callable
from itertools import pairwise
from statistics import median

import numpy as np

from ccq_desktop.solvers.flow.kernels.arrays import ALLOWED, NEVER, Flags, Node, Problem
from ccq_desktop.solvers.flow.kernels.branch import Open, Plan, dive
from ccq_desktop.solvers.flow.root import copied, network_of, root_of
from ccq_desktop.solvers.flow.terms import Objective, Tally, Terms
from ccq_desktop.solvers.flow.walkers import Annealer, Polisher, Prices
from ccq_desktop.solvers.shared.lanes import Job, Lanes

_EFFORT = 4_000_000  # of a job: about 10 ms
_WALK_EFFORT, _EFFORT_A_PAIR = 1_500_000, 1_000  # of a slice: the lower of the two
_PAIRS_A_SLICE = 10_000  # a larger cohort gets more slices in a job, since its other jobs run over
_MOST_CELLS = 12_000_000  # of the students' tables. With more, flows give the only bound
_ROOT_SWEEPS = 400
_NODE_SWEEPS, _NODE_PATIENCE = 8, 10
_MEMORY = 60_000_000  # bytes of open nodes, beyond which the search goes depth first

# A search is hard when this many dives have not closed half of the gap at the root. A proof is then unlikely,
# so most of the work goes to a better allocation. A tenth of them will do if the bound is not half the value.
_PATIENCE = 150
_DIVES, _HARD_DIVES = 6, 2  # out at once
_HARD_SLICES, _FAR_SLICES = 4, 10
_MOST_WEIGHT = 24

# Annealing finds the best of small cohorts, and polishing that of large ones. So polishing gets most of the work
# for a while after each gain of its own, and otherwise little.
_FAVOUR, _FAVOURED_JOBS = 2, 12


class Search:
    """Looks for the seating with the lowest value, among those with at most `most`. `start` is one, if known."""

    def __init__(
        self,
        terms: Terms,
        objective: Objective,
        most: int,
        start: Tally | None = None,
        seed: int = 0,
        *,
        walks: bool = True,
    ) -> None:
        self._terms, self._objective, self._most, self._seed = terms, objective, most, seed
        self._p, node, self._scale = root_of(terms, objective)
        self._walks = walks
        self.found: list[Tally] = []  # each better than the one before
        self._held = None if start is None else start.held
        self._ceiling = min(NEVER >> 3, self._scale.to_kernel(most))
        self._open: list[Open] = []  # lowest bound first
        self._in_flight: list[int] = []  # the bounds of nodes that are out in jobs
        self._lanes = Lanes(self._next_job, lambda: self.finished)
        self._plan, self._net = Plan(0, 0, 0, True, self._scale.unit, 0), network_of(self._p)
        self._root, self._dives = Open(0, node), 0
        self._weight = (
            1  # how many jobs' work the last dive took, as it visits at least one node. Walks get as much
        )
        left, value, held, _ = dive(self._p, self._root, self._net, self._ceiling, self._plan)
        self._offer(value, held)
        if left:
            self._begin(left[0])
            if not walks:
                self._idle.clear()

    def _begin(self, top: Open) -> None:
        """One flow did not settle it."""
        p, root = self._p, top.node
        has_options = bool(
            (p.may != p.due)[(p.course < p.first_out) & (p.due > 0)].any()
            or (np.diff(p.tier.astype(np.int64)) == 0)[p.course[1:] < p.first_out].any()
        )
        self._root = top
        self._open, self._node_bytes = [self._root], sum(array.nbytes + 150 for array in root)
        self._plan = Plan(
            _cells(p, root), _NODE_SWEEPS, _NODE_PATIENCE, has_options, self._scale.unit, _EFFORT
        )
        self._root_sweeps, self._root_bound = _ROOT_SWEEPS, -NEVER
        seeds, typical = (self._seed, self._seed + 1), _typical_prices(p)
        self._idle, self._polish_until = deque[Annealer | Polisher](), 0
        self._size = max(1, len(p.course) // _PAIRS_A_SLICE)
        self._only_polishing = bool(p.price.any()) and has_options
        if self._only_polishing:
            prices = sorted(set(p.price.tolist()) | {0})
            step = float(median(higher - lower for lower, higher in pairwise(prices)))
        else:
            step = typical.least
            self._idle += (Annealer(p, root, self._net, typical, seed) for seed in seeds)
        self._idle += (Polisher(p, root, self._net, step, seed) for seed in seeds)

    @property
    def jobs_done(self) -> int:
        return self._lanes.jobs_done

    @property
    def bound(self) -> int:
        """No seating has a lower value. Above `most`, it says that there is none to find."""
        amount = min([self._ceiling + self._scale.unit, *self._in_flight, *(o.bound for o in self._open[:1])])
        return (
            self._most + 1
            if self.finished and not self.found
            else min(self._most + 1, self._scale.to_value(amount))
        )

    @property
    def finished(self) -> bool:
        return all(bound > self._ceiling for bound in (*self._in_flight, *(o.bound for o in self._open[:1])))

    def run(self, enough: Callable[[], bool]) -> None:
        """Until finished, or until `enough`, which is asked at least after every job. It can be called again."""
        if not self.finished:
            self._lanes.run(enough)

    def suggest(self, tally: Tally) -> None:
        """A lawful seating that was found elsewhere."""
        if (value := self._scale.to_kernel(self._objective.value(tally))) <= self._ceiling:
            self._offer(value, tally.held)

    @property
    def is_far(self) -> bool:
        """The bound is not half of the best value."""
        return 2 * self._lowest() < self._ceiling

    @property
    def is_hard(self) -> bool:
        patience = _PATIENCE // 10 if self.is_far else _PATIENCE
        return self._dives >= patience and 2 * self._lowest() < self._root.bound + self._ceiling

    def _lowest(self) -> int:
        return min([*self._in_flight, *(o.bound for o in self._open[:1])], default=self._ceiling)

    def _next_job(self) -> Job | None:
        if self.finished:
            return None
        if self._idle:
            return self._walking(self._idle.popleft())
        while self._open and self._open[-1].bound > self._ceiling:
            self._open.pop()
        if not self._open or len(self._in_flight) >= (
            _HARD_DIVES if self._walks and self.is_hard else _DIVES
        ):
            return None
        memory = self._node_bytes * len(self._open)
        if (
            self._walks and memory > 2 * _MEMORY
        ):  # only a better allocation can now close enough of them to go on
            return None
        # Lowest bound first makes the reported bound rise. The highest is the soonest to free its memory.
        top = self._open.pop(0 if memory < _MEMORY else -1)
        self._in_flight.append(top.bound)
        return self._tightening(top) if self._root_sweeps else self._diving(top)

    def _walking(self, walker: Annealer | Polisher) -> Job:
        share = 1 if not self.is_hard else _FAR_SLICES if self.is_far else _HARD_SLICES
        slices = min(_MOST_WEIGHT, max(self._weight, self._size) * share)
        if not self._only_polishing and isinstance(walker, Polisher):
            slices = _FAVOUR * slices if self.jobs_done < self._polish_until else 1
        effort = min(_WALK_EFFORT, _EFFORT_A_PAIR * len(self._p.course))
        work = walker.next_slice(slices, effort, self._ceiling + 1, self._held)

        def job() -> Callable[[], None]:
            value, held = work()

            def apply() -> None:
                self._idle.append(walker)
                if isinstance(walker, Polisher) and value <= self._ceiling:
                    self._polish_until = self.jobs_done + _FAVOURED_JOBS
                self._offer(value, held)

            return apply

        return job

    def _tightening(self, top: Open) -> Job:
        ceiling, sweeps = self._ceiling, min(40, max(4, _EFFORT // (8 * len(self._p.course))))

        def job() -> Callable[[], None]:
            plan = self._plan._replace(sweeps=sweeps, patience=0, flows=False, effort=0)
            left, value, held, cells = dive(self._p, Open(-NEVER, top.node), copied(self._net), ceiling, plan)

            def apply() -> None:
                self._offer(value, held)
                for raised in left:
                    stalled = (raised.bound - self._root_bound) * _ROOT_SWEEPS * 5 < (
                        ceiling - raised.bound
                    ) * sweeps
                    self._root_sweeps = 0 if stalled or cells <= 0 else max(0, self._root_sweeps - sweeps)
                    self._root_bound, self._root = (
                        raised.bound,
                        Open(max(top.bound, raised.bound), raised.node),
                    )
                    self._plan = self._plan._replace(
                        cells=0 if cells < 0 else min(self._plan.cells, 2 * cells + 1000)
                    )
                self._replace(top, [self._root] if left else [])

            return apply

        return job

    def _diving(self, top: Open) -> Job:
        ceiling, plan = self._ceiling, self._plan
        self._dives += self._weight

        def job() -> Callable[[], None]:
            left, value, held, _ = dive(self._p, top, net := copied(self._net), ceiling, plan)

            def apply() -> None:
                self._weight = max(1, min(_MOST_WEIGHT, int(net.totals[1]) // _EFFORT))
                self._offer(value, held)
                self._replace(top, left)

            return apply

        return job

    def _offer(self, value: int, held: Flags) -> None:
        if value <= self._ceiling:
            self._ceiling, self._held = value - self._scale.unit, held
            self.found.append(self._terms.tally(held))

    def _replace(self, searched: Open, left: list[Open]) -> None:
        self._in_flight.remove(searched.bound)
        for node in left:
            if node.bound <= self._ceiling:
                insort(self._open, node, key=lambda entry: entry.bound)


def _cells(p: Problem, node: Node) -> int:
    """Enough for the students' tables, unless that is too many."""
    allowed = np.bincount(p.student, node.status & ALLOWED, len(p.need)).astype(np.int64)
    known = np.bincount(p.student, node.status > 0, len(p.need)).astype(np.int64)
    shapes = Counter(zip(allowed.tolist(), p.need.tolist(), known.tolist(), strict=True))
    cells = sum(count * math.comb(pairs, need) * rows for (pairs, need, rows), count in shapes.items())
    return min(_MOST_CELLS, 2 * cells + 100) if cells < 8 * _MOST_CELLS else 0


def _typical_prices(p: Problem) -> Prices:
    by_payer = p.seat + p.section / np.minimum(p.size, 10)
    own, teams = by_payer[: len(p.team)][p.course], np.where(p.team >= 0, by_payer[p.team], 0)[p.course]
    whole = own + teams
    if not whole.any():
        return Prices(*[float(p.price.max(initial=0)) or 1.0] * 2)
    least = np.where(own * teams > 0, np.minimum(own, teams), whole)
    return Prices(float(np.median(whole[whole > 0])), float(np.median(least[whole > 0])))
