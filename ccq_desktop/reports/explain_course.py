"""Why a course has the students that it does."""

from collections.abc import Sequence

from ccq_desktop.model.numbers import counted, listed
from ccq_desktop.reports.explain import Explanation
from ccq_desktop.reports.room import fullness, next_seat
from ccq_desktop.runs.run import Run


def explain_course(run: Run, course: int) -> Explanation:
    instance, standing = run.instance, run.standing
    groups, waiting = standing.admissions(course), standing.waiting[course]

    def group(students: Sequence[int], one: str, many: str, why: str = "") -> str:
        names = [instance.student_label(student) for student in students]
        count = counted(len(students), "student " + one, "students " + many)
        return f"{count}{why}: {listed(names, 6)}." if students else ""

    afterwards = "placed afterwards, " * bool(run.result.afterwards)
    held = f" by a pin, from the published round, {afterwards}or without applying"
    choice = "choice that fits with their other courses" if instance.gives_several else "choice of theirs"
    stuck = f" nowhere else to go, as no other {choice} admits so far down"
    others = (
        " here, though another of their choices admits so far down or has a seat to spare"
        if instance.uses_ties and instance.has_ties
        else " here by rank, though another of their choices would take them"
    )
    paragraphs = [
        f"{fullness(run, course)} Its cost is {instance.money(run.check.course_costs[course])}.",
        _rules(run, course),
        _tie(run, course),
        group(groups.held, "is here", "are here", held),
        group(groups.nowhere_else, "had", "had", stuck),
        group(groups.rank_higher, "ranks", "rank", " above one of those, and so had to be admitted too"),
        "" if standing.ranks_all_equally(course) else group(groups.others, "is", "are", others),
        group(waiting, "is", "are", " waiting, and would rather be here"),
        next_seat(run, course) if waiting else "",
    ]
    return Explanation(instance.course_label(course), [text for text in paragraphs if text])


def _tie(run: Run, course: int) -> str:
    admitted, refused = map(len, run.standing.tie(course))
    rivals, seats = f"{admitted + refused:,} students", counted(admitted, "seat")
    if run.standing.ranks_all_equally(course):
        return "It ranks all its applicants equally." + f" {rivals} competed for {seats}." * bool(refused)
    return f"{rivals} ranked equally at its cutoff, for {seats}." * bool(refused)


def _rules(run: Run, course: int) -> str:
    instance, entry, load = run.instance, run.instance.courses[course], len(run.check.rosters[course])
    sections, least = instance.tariffs[course].sections(load), instance.minimums[course]
    sentences = [
        f"It needs {least:,} to run." * (load > 0 and least > 1),
        "It must run." * (course in instance.must_run),
        f"It opens {counted(sections, 'section')}." * (course in instance.sections and sections > 0),
        f"It is open only to students with {entry.open_to.strip()}." * (course in instance.open_to),
        f"It gives priority to students with {entry.priority_to.strip()}." * (course in instance.priority_to),
    ]
    if (number := instance.team_of.get(course)) is not None:
        has = counted(run.check.team_loads[number], "student")
        sentences.append(f"Its supervisor, {instance.teams[number].name}, has {has} in all.")
    return " ".join(filter(None, sentences))
