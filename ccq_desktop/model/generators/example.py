"""The example cohort. Its students are made up, and the same every time."""

import random

from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import Course, Student

# ID, name, capacity, cost of an extra seat, popularity
_COURSES = (
    ("AI210", "Artificial Intelligence", 30, 140, 10),
    ("PSY150", "Social Psychology", 30, 60, 9),
    ("FLM120", "Film Studies", 25, 75, 7),
    ("BUS230", "Entrepreneurship", 30, 90, 7),
    ("ART115", "Photography", 15, 180, 6),
    ("ENV205", "Climate Science", 30, 80, 5),
    ("ENG140", "Creative Writing", 20, 55, 4),
    ("AST101", "Astronomy", 25, 110, 4),
    ("SPA101", "Spanish", 25, 50, 3),
    ("PHI160", "Ethics", 30, 40, 2.5),
    ("MUS130", "World Music", 20, 65, 2),
    ("HIS170", "History of Science", 30, 45, 1.5),
)
_GIVEN = (
    "Aisha Ben Chloé Dev Elena Farid Grace Hiro Inês Jonas Kavya Liam Mei Noor Omar Priya Rosa Sam Tariq Zoë"
)
_FAMILY = "Adeyemi Becker Chen Dubois Evans García Haddad Iyer Jensen Kowalski Moreau Nair Okafor Rossi Sato"
_BANDS = 5
_PROGRAMMES = ("Biology", "Economics", "Engineering", "Law", "Mathematics")


def example_project() -> Project:
    """300 students and 12 courses, with enough seats in all but not where they are wanted.

    Marks are in five bands, so that many students rank equally. Year and Programme are there for conditions.
    """
    draw = random.Random(7).random  # the one method whose sequence Python promises to keep
    names = sorted((f"{a} {b}" for a in _GIVEN.split() for b in _FAMILY.split()), key=lambda _: draw())
    students = []
    for number, name in enumerate(names, start=1):
        wanted = sorted(_COURSES, key=lambda course: -(draw() ** (1 / course[4])))
        choices = tuple(course[0] for course in wanted[: 3 + (draw() < 0.6)])
        band = 1 + int(_BANDS * (draw() + draw()) / 2)
        programme = _PROGRAMMES[int(draw() * len(_PROGRAMMES))]
        year = str(1 + number % 3)
        students.append(Student(f"S{number:04}", name, str(band), choices, (programme, year)))
    courses = tuple(
        Course(code, name, str(capacity), str(cost), "18" if code == "ART115" else "")
        for code, name, capacity, cost, _ in _COURSES
    )
    return Project(tuple(students), courses, extra_columns=("Programme", "Year"))
