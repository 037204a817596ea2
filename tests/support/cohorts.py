"""Small cohorts: written out by hand, or drawn at random."""

import random

from hypothesis import strategies as st

from ccq_desktop.model.problems import Cell
from ccq_desktop.model.tables import edits
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import Course, Pin, Ranking, Student, Table
from ccq_desktop.model.tables.rules import Rules

AWKWARD = ("=1+1", "<b>", "007", "1234567890123456789", "a\x07b", "@SUM(A1)", "-5", "Tom & <i>Jerry</i>")


def cohort(choices, courses, rankings=None, pins=(), **rules):
    """`courses` gives each ID its cost, or (capacity, cost) or (capacity, cost, limit)."""
    rows = {name: row if isinstance(row, tuple) else ("", row) for name, row in courses.items()}
    return Project(
        tuple(Student(name, choices=tuple(own.split())) for name, own in choices.items()),
        tuple(Course(name, "", *map(str, row)) for name, row in rows.items()),
        tuple(Ranking(name, tuple(own.split())) for name, own in (rankings or {}).items()),
        tuple(Pin(*pin) for pin in pins),
        rules=Rules(**rules),
    )


def random_cohort(seed, *, students=6, courses=4, costs=(0, 1, 2, 3, 7), limits=True, pins=True, rules=True):
    """Ties, scores, partial lists, students with no choices and, if allowed, limits, pins and bars."""
    draw = random.Random(seed)
    course_ids = [f"C{n}" for n in range(draw.randint(2, courses))]
    student_ids = [f"S{n}" for n in range(draw.randint(students // 2, students))]

    def cells(names):
        if len(names) > 1 and draw.random() < 0.15:
            return (f"{names[0]} = {names[1]}", *names[2:])
        return tuple(names)

    def choices():
        return cells(
            draw.sample(course_ids, min(len(course_ids), draw.choice((0, 1, 2, 2, 2, 3, 3, 3, 3, 4))))
        )

    share = max(2, len(student_ids) // len(course_ids))
    pinned = draw.sample(student_ids, draw.choice((0, 0, 1, 2))) if pins else []
    fixed = [Pin(s, draw.choice(course_ids), draw.choice(("pin", "bar")), "a reason") for s in pinned]

    def limit(course):
        held = sum(pin.course == course and pin.rule == "pin" for pin in fixed)
        return str(max(held, draw.randint(0, share + 2))) if limits and draw.random() < 0.3 else ""

    return Project(
        tuple(Student(s, f"Name of {s}", draw.choice(("", "1", "2", "3.5")), choices()) for s in student_ids),
        tuple(
            Course(c, "", str(draw.randint(0, share)), str(draw.choice(costs)), limit(c)) for c in course_ids
        ),
        tuple(
            Ranking(c, cells(draw.sample(student_ids, draw.randint(1, len(student_ids)))))
            for c in course_ids
            if draw.random() < 0.8
        ),
        tuple(fixed),
        rules=Rules(draw.random() < 0.2, draw.randint(0, 3), rules and draw.random() < 0.15),
    )


seeds = st.integers(0, 2**32)
pricings = st.sampled_from(("every-seat", "extra-seats"))

_FIELDS = {
    Table.STUDENTS: ("id", "name", "score", "needed", "choices", "choices"),
    Table.COURSES: ("id", "name", "capacity", "cost", "limit", "minimum", "supervisor", "block", "open_to"),
    Table.SUPERVISORS: ("id", "capacity", "limit"),
    Table.RANKINGS: ("course", "students", "students"),
    Table.PINS: ("student", "course", "rule", "reason"),
}
_TYPED = ("", " ", "S0", "s1", "S2", "Name of S1", "C0", "c1", "C0 = C1", "7", "007", "-1", "bar", *AWKWARD)


def random_edit(draw, inspection):
    """Any one change that the editors can make, good or bad."""
    project, table = inspection.project, draw.choice(list(Table))
    rows, kind = len(edits.rows_of(project, table)), draw.random()
    if kind < 0.1:
        return edits.delete_rows(inspection, table, {draw.randint(0, rows)})
    if kind < 0.2:
        return edits.insert_rows(project, table, draw.randint(0, rows), 2)
    if kind < 0.25:
        return draw.choice((edits.insert_choice(project, 1), edits.delete_columns(project, {0}, ())))
    fields = draw.choices(_FIELDS[table], k=draw.choice((1, 1, 3)))
    cells = [
        Cell(table, draw.randint(0, rows), f, draw.randint(0, 4) * (f in ("choices", "students")))
        for f in fields
    ]
    return edits.set_cells(inspection, {cell: draw.choice(_TYPED) for cell in cells})


def awkward_cohort():
    """Text that a spreadsheet or a label could take for something else, and course names that clash as sheets."""
    courses = ("<b>", "=1+1", "a/b:c?", "A\\B*C", "summary", "History", "x" * 40 + "1", "x" * 40 + "2")
    return Project(
        tuple(Student(t, t, "", (c,), (t,)) for t, c in zip(AWKWARD, courses, strict=True)),
        tuple(Course(name, "", "0", "1") for name in courses),
        extra_columns=("<i>Note",),
    )
