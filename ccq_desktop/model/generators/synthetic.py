"""The paper's generator of test cohorts."""

import heapq
import random

from ccq_desktop.model.limits import MOST_COURSES, MOST_PAIRS, MOST_STUDENTS, refuse_count
from ccq_desktop.model.problems import refusal
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import Course, Ranking, Student


def synthetic_project(students: int, courses: int, choices: int, seed: int) -> Project:
    """Uniform capacities that total one to two times the cohort, choices by popularity, random rankings."""
    if min(students, courses, choices) < 1 or choices > courses:
        message = f"{students} students cannot each make {choices} choices among {courses} courses."
        raise refusal(message, "Use numbers of 1 or more, and no more choices than courses.")
    refuse_count(students, MOST_STUDENTS, "students")
    refuse_count(courses, MOST_COURSES, "courses")
    refuse_count(students * choices, MOST_PAIRS, "ranked pairs")
    draw = random.Random(seed).random  # the one method whose sequence Python promises to keep
    capacities = _shares(students + int(draw() * (students + 1)), [1 - draw() for _ in range(courses)])
    popularity = [1 - draw() for _ in range(courses)]
    course_ids = [f"C{course + 1:03}" for course in range(courses)]
    applicants: list[list[str]] = [[] for _ in range(courses)]
    rows = []
    for student in range(students):
        # The largest of these keys are a sample, without replacement, weighted by popularity.
        picked = heapq.nlargest(choices, range(courses), key=lambda c: draw() ** (1 / popularity[c]))
        picked.sort(key=lambda c: -popularity[c])
        rows.append(Student(f"S{student + 1:05}", choices=tuple(course_ids[c] for c in picked)))
        for course in picked:
            applicants[course].append(rows[-1].id)
    return Project(
        tuple(rows),
        tuple(Course(name, "", str(seats), "1") for name, seats in zip(course_ids, capacities, strict=True)),
        tuple(
            Ranking(name, tuple(sorted(ids, key=lambda _: draw())))
            for name, ids in zip(course_ids, applicants, strict=True)
        ),
    )


def _shares(total: int, weights: list[float]) -> list[int]:
    """Whole shares of `total`, by weight, each at least 1 where there is enough."""
    least = int(total >= len(weights))
    rest, whole = total - least * len(weights), sum(weights)
    exact = [rest * weight / whole for weight in weights]
    shares = [least + int(share) for share in exact]
    for index in sorted(range(len(weights)), key=lambda i: -(exact[i] % 1))[: total - sum(shares)]:
        shares[index] += 1
    return shares
