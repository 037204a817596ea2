"""Limits that follow from the capacities: "at most 20% over"."""

from typing import NamedTuple

from ccq_desktop.model.tables.checks import seats_in
from ccq_desktop.model.tables.project import Project


class Room(NamedTuple):
    row: int  # in Courses
    capacity: int | None
    before: int | None
    after: int | None
    remark: str


def limits_from_capacities(project: Project, percent: int, *, keep_lower: bool) -> list[Room]:
    """Rounded down. A closed course stays closed, and one that has no planned seats keeps its limit."""
    rooms = []
    for row, course in enumerate(project.courses):
        if course.is_blank():
            continue
        capacity, before = seats_in(course.capacity), seats_in(course.limit)
        wanted = (capacity or 0) * (100 + percent) // 100
        if before == 0:
            kept = "Stays closed"
        elif not capacity:
            kept = "Has no planned seats to go by"
        else:
            kept = "Keeps its lower limit" * (keep_lower and before is not None and before < wanted)
        rooms.append(Room(row, capacity, before, before if kept else wanted, kept))
    return rooms
