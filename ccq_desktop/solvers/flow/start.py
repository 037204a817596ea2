"""A first fair seating, which needs no compiled code: deferred acceptance, with cutoffs that only fall."""

import numpy as np

from ccq_desktop.solvers.flow.kernels.arrays import Flags
from ccq_desktop.solvers.flow.terms import Tally, Terms


def first_seating(terms: Terms) -> Tally | None:
    """None if this way finds none that keeps the rules, which takes a course that must run."""
    layout = terms.layout
    if not layout.round.keep and terms.allows(tally := terms.tally(_Falling(terms).held())):
        return tally
    tally = terms.tally(layout.held(layout.round.published or ((),) * len(layout.round.fixed)))
    return tally if terms.allows(tally) else None


class _Falling:
    """Each course admits its ranking down to some place, in the lottery's order, and students take their best."""

    def __init__(self, terms: Terms) -> None:
        p, self._terms = terms.layout.problem, terms
        self._start, self._need, self._student, self._course, self._group, self._ranked, self._may = (
            array.tolist() for array in (p.start, p.need, p.student, p.course, p.group, p.ranked, p.may)
        )
        self._first, self._ends = p.first[:-1].tolist(), p.first[1:].tolist()
        self._is_open, self._is_held = [True] * len(p.course), [False] * len(p.course)
        self._loads = [0] * terms.courses
        self._grown = set[int]()
        for student in range(len(p.need)):
            self._choose(student)

    def held(self) -> Flags:
        terms = self._terms
        for course in terms.shut:
            self._cut(course, 0)
        while True:
            while self._grown:
                course = self._grown.pop()
                self._cut(course, terms.high[course])
            if (
                not any(self._relieve(team) for team in range(len(terms.members) - 1))
                and not self._cancel_one()
            ):
                return np.array(self._is_held, np.uint8)

    def _choose(self, student: int) -> None:
        """What they hold stays among their best, so they only add to it."""
        pairs = range(self._start[student], self._start[student + 1])
        groups = (
            [self._group[pair] for pair in pairs if self._is_held[pair]] if self._need[student] > 1 else []
        )
        for pair in pairs:
            if self._is_open[pair] and self._group[pair] not in groups:
                self._is_held[pair] = True
                self._loads[self._course[pair]] += 1
                self._grown.add(self._course[pair])
                groups.append(self._group[pair])
                if len(groups) == self._need[student]:
                    return

    def _cut(self, course: int, seats: int) -> bool:
        """Returns whether anyone was turned away. A published seat never is."""
        before = self._loads[course]
        while self._ends[course] > self._first[course] and (self._loads[course] > seats or not seats):
            pair = self._ranked[self._ends[course] - 1]
            if self._may[pair] <= 1:
                break
            self._ends[course] -= 1
            self._is_open[pair] = False
            if self._is_held[pair]:
                self._is_held[pair] = False
                self._loads[course] -= 1
                self._choose(self._student[pair])
        return self._loads[course] < before

    def _relieve(self, team: int) -> bool:
        """Bring one supervisor nearer to their limits. Returns whether anyone was turned away."""
        terms, loads = self._terms, self._loads
        members = terms.members[team]
        running = [course for course in members if loads[course] or not terms.closable[course]]
        if len(running) > terms.most[team]:
            smallest_first = sorted(
                (course for course in running if terms.closable[course]), key=loads.__getitem__
            )
            return any(self._cut(course, 0) for course in smallest_first)
        relieved = False
        while sum(loads[course] for course in members) > terms.high[terms.courses + team]:
            fullest_first = sorted(members, key=lambda course: terms.low[course] - loads[course])
            if not any(self._cut(course, loads[course] - 1) for course in fullest_first if loads[course]):
                break
            relieved = True
        return relieved

    def _cancel_one(self) -> bool:
        terms, loads = self._terms, self._loads
        under = [c for c in range(terms.courses) if terms.closable[c] and 0 < loads[c] < terms.low[c]]
        return any(
            self._cut(course, 0)
            for course in sorted(under, key=lambda course: loads[course] / terms.low[course])
        )
