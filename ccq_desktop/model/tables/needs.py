"""What a project asks for beyond the paper's model: several courses, blocks and the other office rules."""

from collections.abc import Iterable, Sequence

from ccq_desktop.model.tables.columns import YES
from ccq_desktop.model.tables.conditions import number_in
from ccq_desktop.model.tables.names import name_key
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import Course, Student
from ccq_desktop.model.tables.rules import Rules


def blocks_of(courses: Sequence[Course]) -> tuple[int, ...]:
    """For each course, the number of the first course of its block. With a blank block, that is its own."""
    first: dict[str, int] = {}
    return tuple(
        first.setdefault(key, number) if (key := name_key(course.block)) else number
        for number, course in enumerate(courses)
    )


def office_rules(project: Project) -> tuple[str, ...]:
    """Those in use that the paper's model cannot state, in words. Conditions only shape its lists."""
    rules, courses = project.rules, project.courses
    bound = {
        name_key(row.id)
        for row in project.supervisors
        if (row.capacity + row.limit + row.most_courses).strip()
    }
    needs = {
        number_in(text) or rules.courses_each for text in {student.needed for student in project.students}
    }
    used = {
        "minimum sizes": any((number_in(course.minimum) or 0) > 1 for course in courses),
        "courses that must run": any(course.must_run.strip().casefold() in YES for course in courses),
        "sections": any(course.has_sections for course in courses),
        "supervisors": any(name_key(course.supervisor) in bound for course in courses),
        "several courses a student": rules.one_per_block or max((rules.courses_each, *needs)) > 1,
        "courses that were not chosen": rules.unchosen,
    }
    return tuple(words for words, is_used in used.items() if is_used)


def blocks_needed(student: Student, named: Iterable[Course], rules: Rules) -> frozenset[str]:
    """Under `one_per_block`, those of the courses that the student chose or is pinned to, by `name_key`."""
    if not rules.one_per_block or student.needed.strip():
        return frozenset()
    return frozenset(name_key(course.block) for course in named) - {""}


def need_of(student: Student, named: Iterable[Course], rules: Rules) -> int:
    """The student's own cell comes before either rule."""
    if student.needed and (own := number_in(student.needed)):
        return int(own)
    return max(1, len(blocks_needed(student, named, rules))) if rules.one_per_block else rules.courses_each
