"""The students and the courses of an import, as they are shown before it is made."""

from dataclasses import replace

from ccq_desktop.model.tables.names import Directory
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import Student
from ccq_desktop.reports.inputs import input_tables
from ccq_desktop.reports.table import ReportTable


def preview_tables(project: Project) -> tuple[ReportTable, ReportTable]:
    """Choices that were made for each block are shown by block. As one list, they would look like ties."""
    students, courses = input_tables(project)[:2]
    known, blocks = Directory(project.courses), [course.block for course in project.courses]

    def by_block(student: Student) -> dict[str, list[str]]:
        lists: dict[str, list[str]] = {}
        for cell in student.choices:
            ties: dict[str, list[str]] = {}
            for name in known.parts(cell):
                ties.setdefault("" if (at := known.find(name)) is None else blocks[at], []).append(name)
            for block, names in ties.items():
                lists.setdefault(block, []).append(" = ".join(names))
        return lists

    shown = [student for student in project.students if not student.is_blank()]
    lists = list(map(by_block, shown)) if any(blocks) else []
    if not any(
        sum(map(len, own.values())) > len(one.choices) for one, own in zip(shown, lists, strict=False)
    ):
        return students, courses
    places = [
        (block, n)
        for block in dict.fromkeys(block for own in lists for block in own)
        for n in range(max(len(own.get(block, ())) for own in lists))
    ]
    start = students.headers.index("Choice 1")
    end = len(students.headers) - len(project.extra_columns)
    headers = [f"{block or 'No block'}: choice {n + 1}" for block, n in places]
    rows = [
        (*row[:start], *("".join(own.get(block, [])[n : n + 1]) for block, n in places), *row[end:])
        for row, own in zip(students.rows, lists, strict=True)
    ]
    return replace(
        students, headers=[*students.headers[:start], *headers, *students.headers[end:]], rows=rows
    ), courses
