"""Who is where: a row a student, and a roster a course."""

from collections.abc import Sequence
from typing import NamedTuple

from ccq_desktop.model.result import Seats
from ccq_desktop.reports.table import ReportTable, Value
from ccq_desktop.runs.run import Run

# Opening a results workbook again reads every column whose header begins with one of these.
COURSE_COLUMN, PUBLISHED_COLUMN = "Course ID", "Published course ID"

_CHOICE_TIP = "Which of the student's choices this is. 1 is the first."


class _Slot(NamedTuple):
    """The columns for one course of each student."""

    headers: tuple[str, str, str]  # of the ID, the name and the choice
    courses: Sequence[int | None]  # by student
    is_block: bool = False


def allocation_table(run: Run) -> ReportTable:
    """In sheet order, with the columns that are carried through. Several courses go by block, or best first."""
    instance, slots, students = run.instance, _slots(run, run.seats), range(len(run.seats))
    ids, names = ([course[field] for course in instance.courses] for field in (0, 1))
    if instance.gives_several and any(names):  # a gap under a name would read as no course
        names = [
            name if name and slots[0].is_block else instance.course_label(course)
            for course, name in enumerate(names)
        ]
    supervisors = [course.supervisor.strip() for course in instance.courses]
    columns: dict[str, Sequence[Value]] = {}
    for (course_id, name, choice), courses, _ in slots:
        columns[course_id] = ["" if c is None else ids[c] for c in courses]
        columns[name] = ["" if c is None else names[c] for c in courses]
        columns[choice] = [None if c is None else instance.stated[s].get(c) for s, c in enumerate(courses)]
        if any(supervisors):
            header = course_id.replace(COURSE_COLUMN, "Supervisor", 1)
            columns[header] = ["" if c is None else supervisors[c] for c in courses]
    columns["Note"] = [_note(run, student) for student in students]
    optional = [slot.headers[1] for slot in slots]
    for (course_id, *_), courses, _ in _slots(run, run.published_seats) if run.published_seats else ():
        optional.append(header := course_id.replace(COURSE_COLUMN, PUBLISHED_COLUMN, 1))
        columns[header] = ["" if c is None else ids[c] for c in courses]
    who, carried = _people(run, taken=list(columns))
    columns = who | {h: cells for h, cells in columns.items() if h not in optional or any(cells)}
    return ReportTable(
        "Allocation",
        [*columns, *(header for header, _ in carried)],
        list(map(list, zip(*columns.values(), *(cells for _, cells in carried), strict=True))),
        [(student,) for student in students],
        {slot.headers[2]: _CHOICE_TIP for slot in slots},
    )


def rosters(run: Run) -> list[ReportTable]:
    """A table for each course that has students, by name. Ranks and notes are not for instructors."""
    (who, carried), students = _people(run), run.instance.students
    columns = [
        (h, cells) for h, cells in (*who.items(), *carried) if not len(set(cells)) == 1 < len(students)
    ]
    rows = list(zip(*(cells for _, cells in columns), strict=True))
    return [
        ReportTable(
            " ".join(dict.fromkeys((run.instance.courses[course].id, run.instance.course_label(course)))),
            [header for header, _ in columns],
            [rows[s] for s in sorted(roster, key=lambda s: (students[s].name.casefold(), students[s].id))],
        )
        for course, roster in enumerate(run.check.rosters)
        if roster
    ]


def _people(
    run: Run, taken: Sequence[str] = ()
) -> tuple[dict[str, Sequence[Value]], list[tuple[str, Sequence[Value]]]]:
    """The columns that name the students, and those that are carried through."""
    students = run.instance.students
    who: dict[str, Sequence[Value]] = {"Student ID": [student.id for student in students]}
    if any(names := [student.name for student in students]):
        who["Name"] = names
    own = {
        "Student ID",
        "Name",
        COURSE_COLUMN,
        "Course",
        "Choice",
        "Note",
        PUBLISHED_COLUMN,
        "Explanation",
        *taken,
    }

    def is_taken(name: str) -> bool:
        stems = (COURSE_COLUMN, PUBLISHED_COLUMN) if run.instance.gives_several else ()
        return name in own or any(squeezed(name).startswith(squeezed(stem)) for stem in stems)

    def squeezed(text: str) -> str:
        return "".join(filter(str.isalnum, text.casefold()))

    return who, [
        (name + " (carried)" * is_taken(name), [s.extras[at] if at < len(s.extras) else "" for s in students])
        for at, name in enumerate(run.project.extra_columns)
    ]


def _slots(run: Run, seats: Seats) -> list[_Slot]:
    instance = run.instance
    if not instance.gives_several:
        return [_Slot((COURSE_COLUMN, "Course", "Choice"), [own[0] if own else None for own in seats])]
    blocks, width = list(dict.fromkeys(instance.blocks)), max(map(len, seats))
    by_block = [{instance.blocks[course]: course for course in own} for own in seats]
    if (
        all(course.block.strip() for course in instance.courses)
        and (len(blocks) <= max(instance.needs) or instance.rules.one_per_block)
        and list(map(len, by_block)) == list(map(len, seats))  # a clash would hide a course
    ):
        names = [" ".join(instance.courses[block].block.split()) for block in blocks]
        return [
            _Slot(
                (f"{COURSE_COLUMN} for {name}", f"Course for {name}", f"Choice for {name}"),
                [own.get(block) for own in by_block],
                is_block=True,
            )
            for block, name in zip(blocks, names, strict=True)
        ]
    return [
        _Slot(
            (f"{COURSE_COLUMN} {at + 1}", f"Course {at + 1}", f"Choice for course {at + 1}"),
            [own[at] if at < len(own) else None for own in seats],
        )
        for at in range(max(1, width))
    ]


def _note(run: Run, student: int) -> str:
    instance, own = run.instance, run.seats[student]
    if not own:
        return "Not placed" if instance.has_options(student) else "No usable choice"
    if not instance.gives_several:
        return _about_seat(run, student, own[0])
    notes = [f"{instance.course_label(c)}: {note}" for c in own if (note := _about_seat(run, student, c))]
    need = instance.needs[student]
    return "; ".join([*[f"Has {len(own):,} of {need:,}"] * (len(own) != need), *notes])


def _about_seat(run: Run, student: int, seat: int) -> str:
    instance = run.instance
    if seat in instance.pinned.get(student, ()):
        return ": ".join(filter(None, ("Pinned", instance.reasons[student, seat].strip())))
    if (student, seat) in run.check.excused_seats and (student, seat) in run.result.afterwards:
        return "Placed afterwards"
    if run.published_seats is not None and seat not in (before := run.published_seats[student]):
        return "Placed in this round" if set(before) <= set(run.seats[student]) else "Moved up"
    return "" if seat in instance.stated[student] else "Not one of their choices"
