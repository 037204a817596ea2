"""A course's order of students: its own list, then score, then the lottery."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from enum import StrEnum
from itertools import pairwise

from ccq_desktop.model.tables.project import Rules


class Basis(StrEnum):
    LIST = "own list"
    SCORE = "score"
    LOTTERY = "lottery"


def ticket(seed: int, *ids: str) -> bytes:
    """A lottery ticket, lowest first. Saved seeds rely on this exact recipe: never change it."""
    text = "\0".join((str(seed), *ids))
    return hashlib.blake2b(text.encode("utf-8", "surrogatepass"), digest_size=12).digest()


class Priorities:
    """Orders students, by index, for any course. `own` is a course's list as `Directory.tiers` gives it."""

    def __init__(self, ids: Sequence[str], scores: Sequence[Decimal | None], rules: Rules) -> None:
        distinct = sorted({s for s in scores if s is not None}, reverse=not rules.lower_score_first)
        level_of = {score: level for level, score in enumerate(distinct)}
        self._unscored = len(distinct)  # students with no score come after all who have one
        self._level = [self._unscored if score is None else level_of[score] for score in scores]
        self._draw = [0] * len(ids)
        for place, student in enumerate(sorted(range(len(ids)), key=lambda s: ticket(rules.seed, ids[s]))):
            self._draw[student] = place

    def order(self, applicants: Iterable[int], own: Mapping[int, int]) -> list[int]:
        """The applicants, best first."""
        count, after_list = len(self._draw), len(own) + 1
        return sorted(
            applicants, key=lambda s: own.get(s, after_list + self._level[s]) * count + self._draw[s]
        )

    def decided_by(self, own: Mapping[int, int], one: int, other: int) -> Basis:
        """What put these two students in their order."""
        if one in own or other in own:
            return Basis.LOTTERY if own.get(one) == own.get(other) else Basis.LIST
        return Basis.LOTTERY if self._level[one] == self._level[other] else Basis.SCORE

    def sources(self, order: Sequence[int], own: Mapping[int, int]) -> list[Basis]:
        """Where each place in `order` comes from. A student tied with a neighbour owes it to the lottery."""
        tied = {s for pair in pairwise(order) if self.decided_by(own, *pair) is Basis.LOTTERY for s in pair}
        return [
            Basis.LOTTERY
            if s in tied or (s not in own and self._level[s] == self._unscored)
            else Basis.LIST
            if s in own
            else Basis.SCORE
            for s in order
        ]
