"""Whether a student who lost a tie could change places with a winner, and nothing that counts would differ."""

from collections import defaultdict
from itertools import chain, islice

from ccq_desktop.analysis.checker import Check
from ccq_desktop.analysis.wants import wanted
from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.result import Seats

_MOST_TRIED = 30  # finding none only means that less is said

_Key = tuple[int | None, int, int]  # another course, and how a student likes the contested one and that one


class Exchanges:
    """An exchange keeps every load, and so the cost. It must also keep fairness, and how many got each choice."""

    def __init__(self, instance: Instance, seats: Seats, checked: Check) -> None:
        self._instance, self._seats, self._check = instance, seats, checked
        self._winners: dict[int, dict[_Key, list[int]]] = {}

    def partner(self, student: int, course: int, leaving: int | None) -> int | None:
        """One of the course's students who could take the seat in `leaving`, or go without if that is None."""
        if student in self._check.excused:
            return None
        if course not in self._winners:
            self._winners[course] = self._indexed(course)
        liking, level = self._instance.liking, self._instance.level(course)
        winners = self._winners[course].get((leaving, liking(student, course), liking(student, leaving)), ())
        equals = (other for other in islice(winners, _MOST_TRIED) if level(other) == level(student))
        return next((other for other in equals if self._can_swap(student, other, course, leaving)), None)

    def _indexed(self, course: int) -> dict[_Key, list[int]]:
        """The lowest ranked first."""
        instance, found = self._instance, defaultdict(list)
        for student in reversed(self._check.rosters[course]):
            if student not in self._check.excused:
                liking = instance.liking(student, course)
                for other in (*instance.choices[student], None):
                    found[other, liking, instance.liking(student, other)].append(student)
        return found

    def _can_swap(self, student: int, winner: int, course: int, leaving: int | None) -> bool:
        instance, seats, checked = self._instance, self._seats, self._check
        after = {
            student: [*(c for c in seats[student] if c != leaving), course],
            winner: [*(c for c in seats[winner] if c != course), *(() if leaving is None else (leaving,))],
        }
        if len({instance.blocks[c] for c in after[winner]}) < len(after[winner]):
            return False
        if leaving is None and bool(seats[student]) != bool(after[winner]):
            return False  # one more, or one fewer, would have a course
        if leaving is not None and (waiting := checked.waiting[leaving]):
            level = instance.level(leaving)
            if level(waiting[0]) < level(winner):
                return False
        return not any(
            instance.level(c)(who) < instance.level(c)(last)
            for who, own in after.items()
            for c in wanted(instance, who, own)
            for last in chain(checked.rosters[c][-1:], [winner] * (c == leaving))
        )
