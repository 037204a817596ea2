"""The integer program for ties and the office rules, with a variable for each level of each course."""

from collections.abc import Sequence

import pulp

from ccq_desktop.model.result import Stop, StoppedError, never
from ccq_desktop.solvers.flow.terms import Cap, Objective, Terms
from ccq_desktop.solvers.programs.formulations import LARGEST, Program


def level_program(
    terms: Terms,
    objective: Objective,
    caps: Sequence[Cap] = (),
    *,
    relaxed: bool = False,
    true_costs: bool = False,
    stop: Stop = never,
) -> Program:
    """Its `seats` have one list, of a variable or None for each pair. Its objective times `step` is the value."""
    builder = _Builder(terms, pulp.LpContinuous if relaxed else pulp.LpInteger)
    for student in range(len(terms.layout.problem.need)):
        if stop():
            raise StoppedError
        builder.add_student(student)
    builder.add_payers()
    dearest = max(price for tariff in terms.tariffs for price in (tariff.seat, tariff.section))
    step = 1 if true_costs else terms.price_step()
    step = step if true_costs or dearest // step <= LARGEST else dearest // LARGEST + 1
    for cap in caps:
        unit = step if cap.objective.money else 1
        builder.model += builder.value(cap.objective, step) <= min(
            cap.most // unit, LARGEST * len(builder.seats)
        )
    builder.model.setObjective(builder.value(objective, step))
    return Program(builder.model, [builder.seats], step if objective.money else 1, max(1, dearest // step))


class _Builder:
    """`reach[c][t]` says that course `c` has a cutoff of `t` or more."""

    def __init__(self, terms: Terms, kind: str) -> None:
        layout, p = terms.layout, terms.layout.problem
        self._terms, self._kind, self.model = terms, kind, pulp.LpProblem("ccq", pulp.LpMinimize)
        self._student, self._course, self._tier, self._group, self._may, self._due = (
            array.tolist() for array in (p.student, p.course, p.tier, p.group, p.may, p.due)
        )
        published, statuses = layout.is_published.tolist(), layout.status.tolist()
        self.seats = [
            self.model.add_variable(f"x_{s}_{c}", int(layout.round.keep and is_old), 1, kind)
            if status and (is_old or (terms.high[c] > 0 and c not in terms.shut))
            else None
            for s, c, status, is_old in zip(self._student, self._course, statuses, published, strict=True)
        ]
        self._reach: list[list[pulp.LpVariable | int]] = []
        for course in range(terms.courses):
            runs = self.model.add_variable(f"runs_{course}", 0, 1, kind) if terms.closable[course] else 1
            levels = range(2, int(p.cut_at[course + 1] - p.cut_at[course]))
            self._reach.append([1, runs, *(self.model.add_variable(f"u_{course}_{t}", 0, 1) for t in levels)])
            for higher, lower in zip(self._reach[-1][1:], self._reach[-1][2:], strict=False):
                self.model += lower <= higher
        self._loads: list[pulp.LpAffineExpression] = []
        self._charged: list[tuple[pulp.LpVariable, int]] = []  # each with its price

    def add_student(self, student: int) -> None:
        p, seats = self._terms.layout.problem, self.seats
        pairs = range(int(p.start[student]), int(p.start[student + 1]))
        own = [pair for pair in pairs if seats[pair] is not None]
        need, settled = int(p.need[student]), dict[int, pulp.LpVariable]()
        self.model += pulp.lpSum(seats[pair] for pair in own) == need
        for pair in pairs:
            reach, tier = self._reach[self._course[pair]], self._tier[pair]
            if seats[pair] is not None and not isinstance(reach[self._may[pair]], int):
                self.model += seats[pair] <= reach[self._may[pair]]
            block = [other for other in own if self._group[other] == self._group[pair]]
            if self._group[pair] == pair and len(block) > 1:
                self.model += pulp.lpSum(seats[other] for other in block) <= 1
            worse = [other for other in own if self._tier[other] > tier]
            if self._due[pair] >= len(reach) or not worse:
                continue
            if need == 1:
                self.model += pulp.lpSum(seats[other] for other in worse) + reach[self._due[pair]] <= 1
                continue
            if tier not in settled:  # they hold nothing worse
                settled[tier] = self.model.add_variable(f"z_{student}_{tier}", 0, 1)
                for other in worse:
                    self.model += settled[tier] + seats[other] <= 1
            met = pulp.lpSum(seats[other] for other in block if self._tier[other] <= tier)
            self.model += met + settled[tier] >= reach[self._due[pair]]

    def add_payers(self) -> None:
        terms, model = self._terms, self.model
        by_course: list[list[pulp.LpVariable]] = [[] for _ in range(terms.courses)]
        for course, seat in zip(self._course, self.seats, strict=True):
            by_course[course] += [] if seat is None else [seat]
        by_payer = [
            *by_course,
            *([seat for c in members for seat in by_course[c]] for members in terms.members),
        ]
        for payer, (seats, tariff) in enumerate(zip(by_payer, terms.tariffs, strict=True)):
            self._loads.append(load := pulp.lpSum(seats))
            runs = self._reach[payer][1] if payer < terms.courses else 1
            if terms.low[payer]:
                model += load - terms.low[payer] * runs >= 0
            if terms.high[payer] < len(seats):
                model += load - terms.high[payer] * runs <= 0
            for name, price, size in (("extra", tariff.seat, 1), ("sections", tariff.section, tariff.size)):
                if price and tariff.free < len(seats):
                    count = model.add_variable(f"{name}_{payer}", 0, None, self._kind)
                    model += min(size or LARGEST, len(seats) - tariff.free) * count >= load - tariff.free
                    self._charged.append((count, price))
        for members, most in zip(terms.members, terms.most, strict=True):
            if most < len(members):
                model += pulp.lpSum(self._reach[course][1] for course in members) <= most

    def value(self, objective: Objective, step: int) -> pulp.LpAffineExpression:
        layout = self._terms.layout
        money = (
            (count, objective.money * (price // step)) for count, price in self._charged if objective.money
        )
        ranks = zip(self.seats, layout.ranks.tolist() if objective.by_rank else (), strict=False)
        choices = ((seat, objective.by_rank[rank]) for seat, rank in ranks if seat is not None)
        places = (
            objective.without * self._loads[layout.problem.first_out] + objective.unfilled * self._loads[-1]
        )
        return pulp.LpAffineExpression([*money, *choices]) + places
