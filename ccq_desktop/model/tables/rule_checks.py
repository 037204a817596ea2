"""What can be wrong with the rules, and with what refers from one table to another. Unused, they cost nothing."""

from collections.abc import Iterator, Mapping, Sized
from contextlib import suppress
from functools import cache

from ccq_desktop.model.numbers import NumberError, counted, listed
from ccq_desktop.model.problems import Cell, Problem
from ccq_desktop.model.tables.checks import bad_cells, seats_in
from ccq_desktop.model.tables.columns import CONDITION, parse_yes
from ccq_desktop.model.tables.conditions import is_same, number_in, parse_condition, plain_key
from ccq_desktop.model.tables.names import name_key
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import COLUMNS, Course, Table
from ccq_desktop.model.tables.rules import RULES
from ccq_desktop.model.tables.student_columns import StudentColumn, criteria, sortable, student_columns

_CONDITIONS = [column.field for column in COLUMNS[Table.COURSES] if column.kind is CONDITION]
_FAR_SHORTER = 3  # times shorter than the median list


def rule_problems(project: Project) -> Iterator[Problem]:
    yield from _settings(project)
    if project.rules.rank_by:
        yield from _criteria(project)
    yield from _conditions(project)
    for row, course in enumerate(project.courses):
        if course.minimum or course.must_run or course.section_size:
            yield from _sizes(row, course)
    if project.rules.one_per_block:
        yield from _blocks(project)
    if any(not supervisor.is_blank() for supervisor in project.supervisors):
        yield from _supervisors(project)


def short_lists(project: Project, choices: Mapping[int, Mapping[int, int]]) -> Iterator[Problem]:
    """Placing everyone rewards a short list. `choices` has each row's courses."""
    lengths = sorted(filter(None, map(len, choices.values())))
    if (
        not lengths
        or _FAR_SHORTER * lengths[0] > (usual := lengths[len(lengths) // 2])
        or project.rules.unchosen
    ):
        return
    rows = sorted(row for row, own in choices.items() if 0 < _FAR_SHORTER * len(own) <= usual)
    names = listed([project.students[row].id for row in rows], 4)
    yield Problem(
        f"{counted(len(rows), 'student lists', 'students list')} far fewer courses than the usual {usual}: {names}. "
        "Placing everyone gives them one of those, whatever it costs.",
        "Ask them for more choices, or give their courses a limit.",
        Cell(Table.STUDENTS, rows[0], "choices", len(project.students[rows[0]].choices) - 1),
        is_error=False,
    )


def unreachable_minimums(project: Project, applicants: Mapping[int, Sized]) -> Iterator[Problem]:
    """`applicants` is by row of Courses. A course that nobody chose needs no warning."""
    few = {
        row: f"{course.name or course.id} ({len(applicants[row]):,} for a minimum of {minimum:,})"
        for row, course in enumerate(project.courses)
        if course.minimum and (minimum := seats_in(course.minimum)) and 0 < len(applicants[row]) < minimum
    }
    if few and not project.rules.unchosen:
        yield Problem(
            f"{counted(len(few), 'course has', 'courses have')} too few applicants to run: "
            f"{listed(list(few.values()), 3)}.",
            "Lower the minimum, unless that is meant.",
            Cell(Table.COURSES, min(few), "minimum"),
            is_error=False,
        )


def _settings(project: Project) -> Iterator[Problem]:
    rules = project.rules
    for name, rule in RULES.items():
        if rule.values and getattr(rules, name) not in rule.values:
            remedy = f"Use one of {', '.join(map(str, rule.values))}."
            yield Problem(f'"{getattr(rules, name)}" is not one of its values.', remedy, place=rule.label)
    if rules.courses_each < 1:
        yield Problem(
            "A student needs at least one course.", "Give 1 or more.", place=RULES["courses_each"].label
        )
    elif rules.courses_each > 1 and rules.one_per_block:
        message = f"Students cannot need both {rules.courses_each} courses each and one from each block."
        yield Problem(message, "Keep one of the two rules.", place=RULES["one_per_block"].label)
    step = RULES["score_step"].label
    if rules.score_step and (number_in(rules.score_step) or 0) <= 0:
        yield Problem(f'"{rules.score_step}" is not a number above 0.', "Give a step such as 5.", place=step)
    elif rules.score_step and all(c.column is None or c.column.field != "score" for c in criteria(project)):
        message = "Courses do not rank by Score, so this changes nothing."
        yield Problem(message, "Rank by Score too, or clear the step.", place=step, is_error=False)


def _no_column(name: str, columns: Mapping[str, StudentColumn]) -> tuple[str, str]:
    known = listed([column.header for column in columns.values() if column.field != "needed"], 12)
    return f'Students has no column "{name}".', f"Its columns are {known}."


def _criteria(project: Project) -> Iterator[Problem]:
    place = RULES["rank_by"].label
    for name, column, _ in criteria(project):
        if column is None:
            message, remedy = _no_column(name, student_columns(project))
            yield Problem(message, remedy + ' After "=", write high or low.' * ("=" in name), place=place)
            continue
        cells = list(map(column.read, project.students))
        values = sortable(cells)
        if values.ambiguous:
            message = f'The dates under "{column.header}" could give the day first or the month first.'
            yield Problem(message, "Write them with the year first, such as 2026-03-01.", place=place)
        for row, text in enumerate(cells if column.field != "score" else ()):  # a score is checked as such
            if text.strip() and text not in values.of:
                message = (
                    f'Courses rank by "{column.header}", and "{text}" cannot be put in order with the rest.'
                )
                remedy = "Use numbers throughout, or dates and times. A blank ranks last."
                yield Problem(message, remedy, Cell(Table.STUDENTS, row, column.field, column.index_))


def _conditions(project: Project) -> Iterator[Problem]:
    @cache
    def cells(key: str) -> set[str]:
        return {text for text in map(student_columns(project)[key].read, project.students) if text.strip()}

    @cache
    def faults(text: str) -> list[tuple[str, str, bool]]:
        found, columns = [], student_columns(project)
        for test in parse_condition(text):
            if (key := plain_key(test.column)) not in columns:
                found.append((*_no_column(test.column, columns), True))
            elif test.sign in ("=", "<>"):
                for value in (v for v in test.values if not any(is_same(cell, v) for cell in cells(key))):
                    remedy = f"They have {listed(sorted(cells(key)), 6) or 'nothing there'}."
                    found.append((f'No student has "{value}" under {columns[key].header}.', remedy, False))
            elif odd := sorted(cell for cell in cells(key) if number_in(cell) is None):
                message = f'"{odd[0]}" under {columns[key].header} is not a number, so it does not meet "{test.sign}".'
                found.append((message, "Make it a number, or list the values after an equals sign.", False))
        return found

    for row, course in enumerate(project.courses):
        for field in _CONDITIONS:
            if text := getattr(course, field):
                with suppress(NumberError):  # which is reported as a bad cell
                    for message, remedy, is_error in faults(text):
                        yield Problem(message, remedy, Cell(Table.COURSES, row, field), is_error=is_error)


def _sizes(row: int, course: Course) -> Iterator[Problem]:
    minimum, limit = seats_in(course.minimum), seats_in(course.limit)
    if minimum and limit and minimum > limit:  # a limit of 0 closes a course on purpose
        message = (
            f"The minimum of {minimum:,} is above the limit of {limit:,}, so the course could never run."
        )
        yield Problem(message, "Lower the minimum or raise the limit.", Cell(Table.COURSES, row, "minimum"))
    with suppress(NumberError):
        if limit == 0 and parse_yes(course.must_run):
            message = f'"{course.id}" must run, and its limit of 0 closes it.'
            yield Problem(message, "Clear one of the two.", Cell(Table.COURSES, row, "must_run"))
    if course.section_size.strip() and not course.section_cost.strip():
        message, cell = (
            f'"{course.id}" has no cost per section, so each costs 1.',
            Cell(Table.COURSES, row, "section_cost"),
        )
        yield Problem(message, "Type what a section costs.", cell, is_error=False)


def _blocks(project: Project) -> Iterator[Problem]:
    loose = [
        row for row, course in enumerate(project.courses) if course.id.strip() and not course.block.strip()
    ]
    if not any(course.block.strip() for course in project.courses):
        remedy = "Fill in the Block column of Courses, or turn the rule off."
        yield Problem("No course has a block.", remedy, place=RULES["one_per_block"].label)
        return
    for row in loose:
        message = f'"{project.courses[row].id}" has no block, so it can take the place of any of a student\'s blocks.'
        yield Problem(message, "Type its block.", Cell(Table.COURSES, row, "block"), is_error=False)


def _supervisors(project: Project) -> Iterator[Problem]:
    from rapidfuzz import fuzz, process

    names: dict[str, str] = {}
    for row, entry in enumerate(project.supervisors):
        if entry.is_blank():
            continue
        cell, key = Cell(Table.SUPERVISORS, row, "id"), name_key(entry.id)
        if not key:
            yield Problem("This supervisor has no name.", "Type a name, or delete the row.", cell)
        elif key in names:
            yield Problem(f'The supervisor "{entry.id}" is repeated.', "Keep one row a supervisor.", cell)
        else:
            names[key] = entry.id.strip()
        yield from bad_cells(Table.SUPERVISORS, row, entry)
        if entry.cost.strip() and not entry.capacity.strip():
            message = f'"{entry.id}" has no capacity, so their students cost nothing.'
            yield Problem(message, "Type a capacity, or 0.", cell._replace(field="capacity"), is_error=False)
    if not any(course.supervisor.strip() for course in project.courses):
        message, remedy = (
            "No course has a supervisor, so these change nothing.",
            "Fill in the Supervisor column of Courses.",
        )
        yield Problem(message, remedy, place=str(Table.SUPERVISORS), is_error=False)
    for row, course in enumerate(project.courses):
        if (key := name_key(course.supervisor)) and key not in names:
            match = process.extractOne(key, list(names), scorer=fuzz.ratio, score_cutoff=70)
            near = names[match[0]] if match else None
            remedy = f'Did you mean "{near}"? ' * bool(near) + "Correct it, or add the name to Supervisors."
            cell = Cell(Table.COURSES, row, "supervisor")
            yield Problem(f'There is no supervisor "{course.supervisor}".', remedy, cell, fix=near)
