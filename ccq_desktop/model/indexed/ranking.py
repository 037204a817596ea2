"""A course's order of students: its own list, then those with priority, then score, then the lottery."""

import hashlib
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from enum import StrEnum
from fractions import Fraction
from itertools import pairwise

from ccq_desktop.model.tables.conditions import number_in
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import Student
from ccq_desktop.model.tables.student_columns import criteria, sortable


class Basis(StrEnum):
    LIST = "own list"
    CHOSE_IT = "choosing it"
    PRIORITY = "priority"
    SCORE = "score"
    LOTTERY = "lottery"


def ticket(seed: int, *ids: str) -> bytes:
    """A lottery ticket, lowest first. Saved seeds rely on this exact recipe: never change it."""
    text = "\0".join((str(seed), *ids))
    return hashlib.blake2b(text.encode("utf-8", "surrogatepass"), digest_size=12).digest()


def score_levels(project: Project, students: Sequence[Student]) -> tuple[list[int], int]:
    """Each student's level by score, or by the columns in its place, from 0. And the level of having none."""
    step, keys = number_in(project.rules.score_step), []
    for _, column, high_first in criteria(project):
        cells = [column.read(student) if column else "" for student in students]
        values = sortable(cells).of
        if step and column and column.field == "score":
            values = {text: Fraction(value // Fraction(step)) for text, value in values.items()}
        level_of = {value: at for at, value in enumerate(sorted(set(values.values()), reverse=high_first))}
        by_text = {text: level_of[value] for text, value in values.items()}
        keys.append([by_text.get(cell, len(level_of)) for cell in [*cells, ""]])  # a blank comes last
    combined = list(zip(*keys, strict=True))
    number = {key: at for at, key in enumerate(sorted(set(combined)))}
    return [number[key] for key in combined[:-1]], number[combined[-1]]


class Priorities:
    """Orders students, by index, for any course.

    `own` is the course's list as `Directory.tiers` gives it, and `first` holds those to whom it gives priority.
    """

    def __init__(self, project: Project, students: Sequence[Student]) -> None:
        self._level, self._unscored = score_levels(project, students)
        tickets = [ticket(project.rules.seed, student.id.strip()) for student in students]
        self.drawn = sorted(range(len(students)), key=tickets.__getitem__)  # the luckiest first
        self._draw = [0] * len(students)
        for place, student in enumerate(self.drawn):
            self._draw[student] = place

    def level(self, own: Mapping[int, int], first: Container[int] = ()) -> Callable[[int], int]:
        """Gives a student's level before any lottery. Lower is better, and equal is a tie."""
        listed, scored, span = len(own) + 1, self._level, self._unscored + 1
        if not first:
            return lambda s: own.get(s, listed + scored[s])
        return lambda s: own.get(s, listed + scored[s] + span * (s not in first))

    def place(self, own: Mapping[int, int], first: Container[int] = ()) -> Callable[[int], int]:
        """The same after the lottery, so that no two are equal."""
        level, draw, count = self.level(own, first), self._draw, len(self._draw)
        return lambda s: level(s) * count + draw[s]

    def order(
        self, applicants: Iterable[int], own: Mapping[int, int], first: Container[int] = ()
    ) -> list[int]:
        """The applicants, best first."""
        return sorted(applicants, key=self.place(own, first))

    def decided_by(self, own: Mapping[int, int], one: int, other: int, first: Container[int] = ()) -> Basis:
        """What put these two students in their order."""
        if one in own or other in own:
            return Basis.LOTTERY if own.get(one) == own.get(other) else Basis.LIST
        if (one in first) != (other in first):
            return Basis.PRIORITY
        return Basis.LOTTERY if self._level[one] == self._level[other] else Basis.SCORE

    def sources(
        self, order: Sequence[int], own: Mapping[int, int], first: Container[int] = ()
    ) -> list[Basis]:
        """Where each place in `order` comes from. A student tied with a neighbour owes it to the lottery."""
        tied = {
            s for pair in pairwise(order) if self.decided_by(own, *pair, first) is Basis.LOTTERY for s in pair
        }
        return [
            Basis.LOTTERY
            if s in tied or (s not in own and s not in first and self._level[s] == self._unscored)
            else Basis.LIST
            if s in own
            else Basis.PRIORITY
            if s in first
            else Basis.SCORE
            for s in order
        ]
