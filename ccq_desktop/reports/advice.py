"""What a result asks the office to do, or to change."""

from collections import Counter
from collections.abc import Iterable, Sequence

from ccq_desktop.analysis.several import list_allows, repeats
from ccq_desktop.model.numbers import counted, listed
from ccq_desktop.reports.claims import has_new_rules, places_the_most
from ccq_desktop.reports.office import cancelled, sections_to_open
from ccq_desktop.reports.room import needs_a_minimum
from ccq_desktop.runs.run import Run
from ccq_desktop.solvers.methods import METHODS

_MOST_NAMED = 4
_BINDING = (
    "minimum sizes",
    "courses that must run",
    "supervisors",
)  # the office rules that can keep a student out
_FAR_OVER, _FAR_OVER_SEATS = (
    2,
    10,
)  # more than so many times its capacity, and at least so many seats beyond it


def to_do(run: Run) -> list[str]:
    instance, found, sentences = run.instance, run.check, []
    if courses := cancelled(run):
        sentences.append(
            f"Cancel {counted(len(courses), 'course')}: {listed(list(map(instance.course_label, courses)))}."
        )
    if sections := sections_to_open(run):
        each = (f"{count:,} for {instance.course_label(c)}" for c, count in Counter(sections).most_common())
        sentences.append(f"Open {counted(sum(sections.values()), 'section')}: {_named(each)}.")
    loads = zip(instance.teams, found.team_loads, strict=True)
    over = [(load - t.capacity, t.name) for t, load in loads if t.capacity is not None and load > t.capacity]
    if over:
        each = (f"{name} (+{extra:,})" for extra, name in sorted(over, key=lambda pair: -pair[0]))
        sentences.append(
            f"{counted(len(over), 'supervisor is', 'supervisors are')} over capacity: {_named(each)}."
        )
    return sentences


def far_over_capacity(run: Run) -> str:
    """A course with a limit or with sections has been told how it may grow."""
    instance, rosters, over = run.instance, run.check.rosters, run.check.over_capacity
    crowded = [
        course
        for course, capacity in enumerate(instance.capacities)
        if capacity
        and len(rosters[course]) > _FAR_OVER * capacity
        and over[course] >= _FAR_OVER_SEATS
        and instance.limits[course] is None
        and course not in instance.sections
    ]
    if not crowded:
        return ""
    worst = max(crowded, key=over.__getitem__)
    others = f", and {counted(len(crowded) - 1, 'other has', 'others have')} over twice the number planned"
    return (
        f"{instance.course_label(worst)} has {len(rosters[worst]):,} students for "
        f"{counted(instance.capacities[worst] or 0, 'planned seat')}{others * (len(crowded) > 1)}. "
        "If that is too many, set limits and allocate again."
    )


def no_sizes(run: Run) -> str:
    """A survey that came without a course list, where "proven lowest" alone would pass for a finished job."""
    instance = run.instance
    if run.settings.costs != "sheet" or instance.teams or instance.sections:
        return ""
    if any(
        cell.strip() for course in instance.courses for cell in (course.capacity, course.cost, course.limit)
    ):
        return ""
    return (
        "No course has a capacity, a cost or a limit, so any course takes any number of students. "
        "Enter the capacities under Courses, and allocate again."
    )


def left_out(run: Run) -> str:
    """Those who go without a seat that their list allows, and which rules to change."""
    method, instance, found = METHODS.get(run.settings.method), run.instance, run.check
    if (
        method is None
        or not method.places_everyone
        or run.settings.budget is not None
        or run.published is not None
    ):
        return ""
    short = [student for student in found.short if len(run.seats[student]) < list_allows(instance, student)]
    students = [*found.unplaced, *short]
    remedies = _remedies(run, students)
    if not students or not (remedies or has_new_rules(run)):
        return ""
    names = _students(run, students)
    if not has_new_rules(run):
        return f"The limits leave no fair place for {names}. To place them, {remedies[0]}."
    is_proven = run.result.proven or (places_the_most(run) and not short)
    more = "fills more seats" if short else "places more"
    sure = (
        f"No fair allocation within the rules {more}"
        if is_proven
        else f"The search found no allocation that {more}"
    )
    limits = ["limits"] * any(limit is not None for limit in instance.limits)
    binding = [*limits, *(rule for rule in instance.office_rules if rule in _BINDING)]
    remedy = ", or ".join(remedies) or (
        f"ease the rules for {listed(binding)}" if binding else "allow more time"
    )
    who = f"{counted(len(students), 'student lacks', 'students lack')} a seat that their choices allow"
    return f"{who if short else 'Left out'}: {names}. {sure}. To make room, {remedy}."


def short_lists(run: Run) -> str:
    instance = run.instance
    students = [s for s in run.check.short if list_allows(instance, s) < instance.needs[s]]
    who = counted(len(students), "student has", "students have")
    return f"{who} too few usable choices for the courses that they need: {_students(run, students)}." * bool(
        students
    )


def same_course_twice(run: Run) -> str:
    count = len({repeat.student for repeat in repeats(run.instance, run.seats)})
    return (
        f"{counted(count, 'student has', 'students have')} the same course in two blocks: see Violations."
        * bool(count)
    )


def _remedies(run: Run, students: Sequence[int]) -> list[str]:
    instance, standing, wanting = run.instance, run.standing, set(students)
    wanted = Counter(
        {c: n for c, own in enumerate(standing.waiting) if (n := len(wanting.intersection(own)))}
    )
    limits, minimums, full, busy = list[str](), list[str](), dict[str, None](), dict[str, None]()
    for course, count in wanted.most_common():
        label, limit = f"{instance.course_label(course)} (wanted by {count:,})", instance.limits[course]
        if limit is not None and (not has_new_rules(run) or _is_held_by_limit(run, course, limit)):
            limits.append(label)
        if needs_a_minimum(run, course) and not run.check.rosters[course]:
            minimums.append(label)
        if standing.supervisor_is_full(course):
            full[instance.teams[instance.team_of[course]].name] = None
        if standing.is_one_course_too_many(course):
            busy[instance.teams[instance.team_of[course]].name] = None
    return [
        text.format(_named(names))
        for text, names in (
            ("raise the limit of {}", limits),
            ("lower the minimum of {}", minimums),
            ("let {} take more students", full),
            ("let {} run more courses", busy),
        )
        if names
    ]


def _is_held_by_limit(run: Run, course: int, limit: int) -> bool:
    """It could not take all who are waiting."""
    return len(run.check.rosters[course]) + len(run.check.waiting[course]) > limit


def _students(run: Run, students: Iterable[int]) -> str:
    return _named(map(run.instance.student_label, students))


def _named(names: Iterable[str]) -> str:
    return listed(list(names), _MOST_NAMED)
