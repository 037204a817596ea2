"""Changes to a project. Each returns a new one, and keeps the lists that name a student or course in step."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, cast

from ccq_desktop.model.problems import Cell
from ccq_desktop.model.tables.inspection import Inspection
from ccq_desktop.model.tables.names import Directory, name_key
from ccq_desktop.model.tables.project import Project, trimmed
from ccq_desktop.model.tables.rows import ROWS, Course, Pin, Ranking, Row, Student, Table


def rows_of(project: Project, table: Table) -> tuple[Row, ...]:
    return cast(tuple[Row, ...], getattr(project, table.lower()))


def with_rows(project: Project, table: Table, rows: Iterable[Row]) -> Project:
    change: dict[str, Any] = {table.lower(): tuple(rows)}
    return replace(project, **change)


def text_at(project: Project, cell: Cell) -> str:
    """Blank beyond the end of a table or a list."""
    rows = rows_of(project, cell.table)
    value: str | tuple[str, ...] = getattr(rows[cell.row], cell.field) if cell.row < len(rows) else ""
    if isinstance(value, str):
        return value
    return value[cell.index_] if cell.index_ < len(value) else ""


def set_cells(now: Inspection, texts: Mapping[Cell, str]) -> Project:
    """Put text in cells, growing the tables as needed. Changing an ID or a name is a renaming."""
    project = now.project
    changed = {cell: text for cell, text in texts.items() if text != text_at(project, cell)}
    for table in {cell.table for cell in changed}:
        rows = list(rows_of(project, table))
        by_row: defaultdict[int, list[tuple[Cell, str]]] = defaultdict(list)
        for cell, text in changed.items():
            if cell.table is table:
                by_row[cell.row].append((cell, text))
        rows += [ROWS[table]()] * (max(by_row) + 1 - len(rows))
        for row, cells in by_row.items():
            rows[row] = _filled_in(rows[row], cells)
        project = with_rows(project, table, rows)
    for table in (Table.STUDENTS, Table.COURSES):
        touched = {cell.row for cell in changed if cell.table is table and cell.field in ("id", "name")}
        if renamed := _renamings(now, project, table, touched):
            project = _carry(now, project, table, renamed)
    named = {cell.row for cell in changed if cell.table is Table.SUPERVISORS and cell.field == "id"}
    if new_names := _renamed_supervisors(now.project, project, named):
        project = _carry_supervisors(project, new_names)
    return project


def insert_rows(project: Project, table: Table, at: int, count: int) -> Project:
    rows = rows_of(project, table)
    return with_rows(project, table, (*rows[:at], *[ROWS[table]()] * count, *rows[at:]))


def delete_rows(now: Inspection, table: Table, doomed: Collection[int]) -> Project:
    """Delete rows, and every mention of the students, courses or supervisors in them."""
    project = now.project
    kept = [entry for row, entry in enumerate(rows_of(project, table)) if row not in doomed]
    if table in (Table.STUDENTS, Table.COURSES):
        before = project.students if table is Table.STUDENTS else project.courses
        staying = {name_key(entry[0]) for entry in kept}  # a repeated ID still names its twin
        gone = {row: "" for row in doomed if row < len(before) and name_key(before[row].id) not in staying}
        project = _carry(now, project, table, gone)
    elif table is Table.SUPERVISORS:
        names = {name_key(entry.id) for entry in project.supervisors} - {name_key(e[0]) for e in kept} - {""}
        project = _carry_supervisors(project, dict.fromkeys(names, ""))
    return with_rows(project, table, kept)


def insert_choice(project: Project, at: int) -> Project:
    """Make room for a choice in every student's list."""
    students = (
        s._replace(choices=(*s.choices[:at], "", *s.choices[at:])) if len(s.choices) > at else s
        for s in project.students
    )
    return with_rows(project, Table.STUDENTS, students)


def delete_columns(project: Project, choices: Collection[int], extras: Collection[int]) -> Project:
    """Delete choice columns and carried-through columns of Students."""
    students = (
        s._replace(choices=_without(s.choices, choices), extras=_without(s.extras, extras))
        for s in project.students
    )
    columns = _without(project.extra_columns, extras)
    return replace(with_rows(project, Table.STUDENTS, students), extra_columns=columns)


def set_own_list(now: Inspection, course: int, students: Sequence[str]) -> Project:
    """Give the course in this row a list of its own, or take it away if `students` is empty."""
    rankings, found = list(now.project.rankings), now.list_of(course)
    at = len(rankings) if found is None else found
    rankings[at : at + 1] = [Ranking(now.project.courses[course].id, tuple(students))] if students else []
    return with_rows(now.project, Table.RANKINGS, rankings)


def unlisted_supervisors(project: Project) -> list[str]:
    """The names in Courses that Supervisors lacks."""
    listed = {name_key(entry.id) for entry in project.supervisors} | {""}
    names: dict[str, str] = {}
    for course in project.courses:
        names.setdefault(name_key(course.supervisor), course.supervisor.strip())
    return [name for key, name in names.items() if key not in listed]


def _without(cells: tuple[str, ...], doomed: Collection[int]) -> tuple[str, ...]:
    return tuple(cell for index, cell in enumerate(cells) if index not in doomed)


def _filled_in(row: Row, cells: Iterable[tuple[Cell, str]]) -> Row:
    fields: dict[str, Any] = {}
    for cell, text in cells:
        if isinstance(old := getattr(row, cell.field), str):
            fields[cell.field] = text
            continue
        if cell.field not in fields:
            fields[cell.field] = list(old)
        values = fields[cell.field]
        values += [""] * (cell.index_ + 1 - len(values))
        values[cell.index_] = text
    fields |= {field: trimmed(values) for field, values in fields.items() if isinstance(values, list)}
    return row._replace(**fields)


def _renamings(now: Inspection, project: Project, table: Table, rows: set[int]) -> dict[int, str]:
    """The new ID of each row that is still the same student or course, and is named by nothing else now.

    Pasting other people's rows over a block is no renaming, so the rest of the row must stay as it was.
    Nor is taking an ID that was in use: whoever held it would be merged with this row for good.
    """
    before, after = (cast(Sequence[Student | Course], rows_of(p, table)) for p in (now.project, project))
    directory = now.students if table is Table.STUDENTS else now.courses
    same = [row for row in rows if row < len(before) and before[row][2:] == after[row][2:]]
    new_ids = [name_key(after[row].id) for row in same]
    if len(set(new_ids)) < len(new_ids):
        return {}
    return {
        row: after[row].id.strip()
        for row in same
        if after[row].id.strip()
        and directory.find(after[row].id) in (None, row)
        and not directory.has_twin(row)
    }


def _renamed_supervisors(old: Project, new: Project, rows: set[int]) -> dict[str, str]:
    """Each new name by the key of the old, on the same terms as `_renamings`."""
    before, after = old.supervisors, new.supervisors
    held, holds = (Counter(name_key(entry.id) for entry in table) for table in (before, after))
    return {
        was: after[row].id.strip()
        for row in rows
        if row < len(before) and before[row][1:] == after[row][1:]
        for was, now in [(name_key(before[row].id), name_key(after[row].id))]
        if was and now and held[was] == 1 == holds[now] and (now == was or not held[now])
    }


def _carry_supervisors(project: Project, new_names: Mapping[str, str]) -> Project:
    courses = (
        course
        if (name := new_names.get(name_key(course.supervisor))) is None
        else course._replace(supervisor=name)
        for course in project.courses
    )
    return with_rows(project, Table.COURSES, courses)


def _carry(now: Inspection, project: Project, table: Table, new_ids: Mapping[int, str]) -> Project:
    """Rewrite each mention of these rows as its new ID, or remove it where that is blank."""
    if table is Table.STUDENTS:
        rankings = list(project.rankings)
        for row in {row for student in new_ids for row in now.listed_in[student]}:
            rankings[row] = rankings[row]._replace(
                students=_rewritten(rankings[row].students, now.students, new_ids)
            )
        pins = _repointed(project.pins, "student", now.students, new_ids)
        return replace(project, rankings=tuple(rankings), pins=cast(tuple[Pin, ...], pins))
    students = list(project.students)
    for row in {row for course in new_ids for row in now.applicants[course]}:
        students[row] = students[row]._replace(
            choices=_rewritten(students[row].choices, now.courses, new_ids)
        )
    project = with_rows(project, Table.STUDENTS, students)
    project = with_rows(project, Table.RANKINGS, _repointed(project.rankings, "course", now.courses, new_ids))
    return with_rows(project, Table.PINS, _repointed(project.pins, "course", now.courses, new_ids))


def _rewritten(cells: tuple[str, ...], directory: Directory, new_ids: Mapping[int, str]) -> tuple[str, ...]:
    rewritten = []
    for cell in cells:
        if "=" not in cell and directory.find(cell) not in new_ids:
            rewritten.append(cell)
            continue
        parts = directory.parts(cell)
        names = [part if (row := directory.find(part)) is None else new_ids.get(row, part) for part in parts]
        if any(names):
            rewritten.append(cell if names == parts else " = ".join(filter(None, names)))
    return tuple(rewritten)


def _repointed(
    rows: Iterable[Row], field: str, directory: Directory, new_ids: Mapping[int, str]
) -> tuple[Row, ...]:
    kept = []
    for entry in rows:
        found = directory.find(getattr(entry, field))
        if found is None or found not in new_ids:
            kept.append(entry)
        elif new_ids[found]:
            change: dict[str, Any] = {field: new_ids[found]}
            kept.append(entry._replace(**change))
    return tuple(kept)
