"""What matters only where students take several courses."""

from enum import Enum
from itertools import chain, islice
from typing import NamedTuple

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.result import Seats


class Luck(Enum):
    """How many of their top choices a student got: of those that they would take if every course admitted them."""

    ALL = "All"
    SOME = "Some"
    NONE = "None"


class Repeat(NamedTuple):
    """One course, offered as two rows, of which a student has both."""

    student: int
    kept: int
    again: int  # the one that they like less, unless only that one is pinned


def luck(instance: Instance, student: int, held: tuple[int, ...]) -> Luck | None:
    """None for a student with no usable choice. Tied choices are as good as each other, whatever the lottery drew."""
    stated, need = instance.stated[student], instance.needs[student]
    best: dict[int, int] = {}  # the best rank in each block
    for course in instance.choices[student]:
        best.setdefault(instance.blocks[course], stated[course])
    if not (ideal := sorted(best.values())[:need]):
        return None
    chosen = [course for course in held if course in instance.choices[student]]
    if sorted(stated[course] for course in chosen) == ideal:
        return Luck.ALL
    is_top = (best[instance.blocks[course]] == stated[course] <= ideal[-1] for course in chosen)
    return Luck.SOME if any(is_top) else Luck.NONE


def list_allows(instance: Instance, student: int) -> int:
    """How many of the courses that a student needs they could have, if every course admitted them."""
    blocks: set[int] = set()
    for course in chain(
        instance.pinned.get(student, ()), instance.choices[student], instance.unchosen(student)
    ):
        blocks.add(instance.blocks[course])
        if len(blocks) == instance.needs[student]:
            break
    return len(blocks)


def repeats(instance: Instance, seats: Seats) -> list[Repeat]:
    found = []
    for student, own in enumerate(seats if instance.gives_several and instance.namesakes else ()):
        pins = instance.pinned.get(student, ())
        shared = sorted((c for c in own if c in instance.namesakes), key=lambda c: c not in pins)
        for at, again in enumerate(shared):
            earlier = (c for c in shared[:at] if c in instance.namesakes[again])
            found += [Repeat(student, kept, again) for kept in islice(earlier, 1)]
    return found
