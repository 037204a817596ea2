"""The largest cohort that the app takes on."""

from ccq_desktop.model.problems import refusal
from ccq_desktop.model.tables.project import Project

MOST_STUDENTS = 50_000
MOST_COURSES = 5_000
MOST_PAIRS = 2_000_000  # in students' choices, and again in courses' own lists
MOST_BYTES = 500_000_000  # of a file, unpacked

SPLIT_IT = "Split the cohort, by year or faculty for instance, and allocate each part on its own."


def refuse_count(count: int, most: int, what: str, place: str = "") -> None:
    if count > most:
        raise refusal(f"There are {count:,} {what}, and the most is {most:,}.", SPLIT_IT, place)


def refuse_too_large(project: Project) -> None:
    for rows, most, what in (
        (project.students, MOST_STUDENTS, "students"),
        (project.courses, MOST_COURSES, "courses"),
    ):
        if len(rows) > most:
            refuse_count(sum(not row.is_blank() for row in rows), most, what)
    for lists in ([s.choices for s in project.students], [r.students for r in project.rankings]):
        refuse_count(sum(len(cells) - cells.count("") for cells in lists), MOST_PAIRS, "ranked pairs")
