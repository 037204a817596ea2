"""A run's students, courses and costs as tables."""

from ccq_desktop.model.settings import EXTRA_SEATS
from ccq_desktop.reports.table import ReportTable, Value
from ccq_desktop.runs.run import Run

PUBLISHED_COLUMN = "Published course ID"

_COURSE_TIPS = {
    "Capacity": "The seats that were planned.",
    "Limit": "The most that the room holds.",
    "Seats to ask for": "Students beyond the capacity.",
    "Cutoff place": "The place, in the course's ranking, of the last applicant that it admitted.",
    "Waiting": "Students who would rather be in this course.",
}


def allocation_table(run: Run) -> ReportTable:
    """A row a student, in sheet order, with the columns that are carried through."""
    instance, extras = run.instance, run.project.extra_columns
    rows: list[list[Value]] = []
    for student, (entry, seat) in enumerate(zip(instance.students, run.result.allocation, strict=True)):
        course = ("", "") if seat is None else instance.courses[seat][:2]
        before = run.published[student] if run.published else None
        published = "" if before is None else instance.courses[before].id
        rows.append(
            [entry.id, entry.name, *course, instance.rank(student, seat), _note(run, student), published]
        )
    headers = ("Student ID", "Name", "Course ID", "Course", "Choice", "Note", PUBLISHED_COLUMN)
    own = ReportTable("Allocation", headers, rows).without_empty("Name", "Course", PUBLISHED_COLUMN)
    carried = [(*s.extras, *[""] * len(extras))[: len(extras)] for s in instance.students]
    return ReportTable(
        own.title,
        [
            *own.headers,
            *(f"{name} (carried)" if name in (*headers, "Explanation") else name for name in extras),
        ],
        [[*row, *more] for row, more in zip(own.rows, carried, strict=True)],
        [(student,) for student in range(len(rows))],
        {"Choice": "Which of the student's choices this is. 1 is the first."},
    )


def courses_table(run: Run) -> ReportTable:
    instance, found, standing = run.instance, run.check, run.standing
    headers = ("Course ID", "Name", "Students", "Capacity", "Limit", "Seats to ask for", "Applicants", "Cutoff place",
               "Waiting", "State")  # fmt: skip
    rows = [
        (*entry[:2], len(found.rosters[c]), instance.capacities[c], instance.limits[c], _to_ask_for(run, c),
         len(instance.rankings[c]), standing.cutoffs[c] or None, len(standing.waiting[c]), _state(run, c))
        for c, entry in enumerate(instance.courses)
    ]  # fmt: skip
    return ReportTable("Courses", headers, rows, found.rosters, _COURSE_TIPS).without_empty("Name")


def seat_requests_table(run: Run) -> ReportTable:
    instance, found = run.instance, run.check
    asking = [course for course in range(len(instance.courses)) if _to_ask_for(run, course)]
    rows = [
        (*instance.courses[c][:2], instance.capacities[c], len(found.rosters[c]), _to_ask_for(run, c),
         instance.amount(instance.costs[c]), instance.amount(instance.costs[c] * (_to_ask_for(run, c) or 0)))
        for c in asking
    ]  # fmt: skip
    headers = (
        "Course ID",
        "Name",
        "Capacity",
        "Students",
        "Seats to ask for",
        "Cost per seat",
        "Cost of these",
    )
    return ReportTable("Seat requests", headers, rows, [found.rosters[c] for c in asking]).without_empty(
        "Name"
    )


def cost_table(run: Run) -> ReportTable:
    instance, found = run.instance, run.check
    rows = [
        (*entry[:2], len(found.rosters[c]), max(0, len(found.rosters[c]) - instance.free_seats(c)),
         instance.amount(instance.costs[c]), instance.amount(found.course_costs[c]))
        for c, entry in enumerate(instance.courses)
    ]  # fmt: skip
    headers = ("Course ID", "Name", "Students", "Seats charged", "Cost per seat", "Cost")
    return ReportTable("Cost", headers, rows, found.rosters).without_empty("Name")


def rosters(run: Run) -> list[ReportTable]:
    """A table for each course that has students, by name. Ranks and notes are not for instructors."""
    table, students = allocation_table(run), run.instance.students
    alike = [
        h for c, h in enumerate(table.headers) if len({row[c] for row in table.rows}) == 1 < len(students)
    ]
    table = table.without("Course ID", "Course", "Choice", "Note", PUBLISHED_COLUMN, *alike)
    return [
        ReportTable(
            " ".join(dict.fromkeys(filter(None, course[:2]))),
            table.headers,
            [
                table.rows[s]
                for s in sorted(roster, key=lambda s: (students[s].name.casefold(), students[s].id))
            ],
        )
        for course, roster in zip(run.instance.courses, run.check.rosters, strict=True)
        if roster
    ]


def _to_ask_for(run: Run, course: int) -> int | None:
    """Where no course has free seats and this one has no capacity, there is no plan to ask beyond."""
    if run.instance.capacities[course] is not None:
        return run.check.over_capacity[course]
    return len(run.check.rosters[course]) if run.instance.pricing == EXTRA_SEATS else None


def _state(run: Run, course: int) -> str:
    load, capacity = len(run.check.rosters[course]), run.instance.capacities[course]
    if run.check.over_limit[course]:
        return "Over its limit"
    if not load:
        return "Closed"
    if run.standing.is_at_limit(course):
        return "At its limit"
    if capacity is None:
        return "Open"
    return "Over capacity" if load > capacity else "Full" if load == capacity else "Has room"


def _note(run: Run, student: int) -> str:
    instance, seat = run.instance, run.result.allocation[student]
    if seat is None:
        return "Not placed" if instance.choices[student] else "No usable choice"
    if instance.pins.get(student) == seat:
        return ": ".join(filter(None, ("Pinned", instance.reasons[student, seat].strip())))
    if run.published is not None and run.published[student] != seat:
        return "Placed in this round" if run.published[student] is None else "Moved up"
    return "" if seat in instance.stated[student] else "Not one of their choices"
