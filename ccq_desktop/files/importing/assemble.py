"""Joining the sheets that were recognised into one project."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache, partial

from ccq_desktop.files.importing.account import Account, Imported
from ccq_desktop.files.importing.cells import id_cleaner, number_reader, report_faults
from ccq_desktop.files.importing.implied import implied_courses
from ccq_desktop.files.importing.origins import Origin, either, place_in_listing, place_in_row
from ccq_desktop.files.importing.questions import is_usable
from ccq_desktop.files.importing.responses import EARLIER, EMPTY, Times, is_earlier, latest_only, times_of
from ccq_desktop.files.importing.strays import without_strays
from ccq_desktop.files.layouts import scores, words
from ccq_desktop.files.layouts.catalogue import LAYOUTS, OWNERS_IN_HEADER, has_scale
from ccq_desktop.files.layouts.grid import header_names
from ccq_desktop.files.layouts.known import Known
from ccq_desktop.files.layouts.reading import Listing, Reading, Role, Sides, Spot, Use
from ccq_desktop.model.limits import refuse_too_large
from ccq_desktop.model.numbers import counted, listed
from ccq_desktop.model.problems import Problem
from ccq_desktop.model.tables.names import name_key, number_key
from ccq_desktop.model.tables.project import (
    Course,
    Pin,
    Project,
    Ranking,
    Student,
    Supervisor,
    Table,
    trimmed,
)
from ccq_desktop.model.tables.student_columns import carried_name


def assemble(
    readings: Sequence[Reading], base: Project | None = None, *, courses_from_choices: bool = False
) -> Imported:
    """The project that the sheets make. With a `base`, their rows replace its rows by ID, or are added."""
    return _Assembly(base or Project(), [Account(reading) for reading in readings]).run(courses_from_choices)


class _Assembly:
    def __init__(self, base: Project, accounts: list[Account]) -> None:
        self.base, self.accounts, self.rules = base, accounts, base.rules
        self.students, self.courses = list(base.students), list(base.courses)
        self.rankings, self.pins = list(base.rankings), list(base.pins)
        self.extra_columns = list(base.extra_columns)
        self.supervisors = list(base.supervisors)
        self.general: list[Problem] = []
        self.origins: dict[tuple[Table, int], Origin] = {}
        self.responses: dict[int, tuple[Callable[[], Times], Spot]] = {}  # by student

    def run(self, courses_from_choices: bool) -> Imported:
        usable = [account for account in self.accounts if is_usable(account)]

        def each(role: Role) -> list[Account]:
            return [account for account in usable if account.reading.role is role]

        for account in each(Role.COURSES):
            self.add_courses(account)
        for account in each(Role.SUPERVISORS):
            self.add_supervisors(account)
        courses = Known(self.courses)
        lists = {id(a): _listings(a, Sides(Known(self.students), courses, True)) for a in each(Role.CHOICES)}
        self.complain_of_missing_sheets(courses_from_choices)
        if not self.courses and lists and not each(Role.COURSES):
            courses = self.imply_courses(each(Role.CHOICES), lists.values())
        for account in each(Role.CHOICES):
            self.add_students(account, lists[id(account)], courses)
        for account in each(Role.MARKS):
            self.add_marks(account)
        if each(Role.RANKINGS) or each(Role.PINS):
            students = Known(self.students)
            for account in each(Role.RANKINGS):
                self.add_rankings(account, Sides(courses, students, False))
            for account in each(Role.PINS):
                self.add_pins(account, students, courses)
        if not self.rankings and not any(student.score for student in self.students):
            for account in each(Role.CHOICES):
                _remark_on_unused_numbers(account)
        for account in usable:
            report_faults(account)
        tables = (tuple(self.students), tuple(self.courses), tuple(self.rankings), tuple(self.pins))
        project = Project(
            *tables,
            tuple(self.extra_columns),
            self.rules,
            self.base.log,
            tuple(self.supervisors),
            self.base.absent,
        )
        refuse_too_large(project)
        return Imported(project, self.accounts, self.general, self.origins)

    def complain_of_missing_sheets(self, courses_from_choices: bool) -> None:
        readings = [account.reading for account in self.accounts]
        files = ", ".join(dict.fromkeys(reading.view.sheet.file for reading in readings))
        if not self.students and all(reading.role is not Role.CHOICES for reading in readings):
            remedy = (
                'Add a Students sheet with "Student ID" and "Choice 1" columns, or say which sheet it is.'
            )
            self.general.append(Problem("No sheet of students' choices was found.", remedy, place=files))
        has_list = self.courses or any(reading.role is Role.COURSES for reading in readings)
        if (
            not has_list
            and not courses_from_choices
            and any(r.standard and r.role is Role.CHOICES for r in readings)
        ):
            remedy = 'Add one with a "Course ID" column, or ask for the courses to be taken from the choices.'
            self.general.append(Problem("There is no Courses sheet.", remedy, place=files))

    def imply_courses(self, accounts: list[Account], lists: Iterable[list[Listing]]) -> Known:
        grids = [account.reading for account in accounts if account.reading.layout == "grid"]
        offered = [name for r in grids for name in header_names(r.view, r.columns(Use.CHOICE), Known(()))]
        self.courses = implied_courses(accounts[0], offered, [one.cells for own in lists for one in own])
        return Known(self.courses)

    def add_courses(self, account: Account) -> None:
        reading, view, earlier = account.reading, account.reading.view, Known(self.courses[:])
        key, name = reading.column(Use.ID) or 0, reading.column(Use.NAME)
        clean = id_cleaner(view.counts[key])
        numbers = [number_reader(account, use) for use in (Use.CAPACITY, Use.COST, Use.LIMIT)]
        for row in view.body:
            course = Course(
                clean(view.cell(row, key)),
                view.cell(row, name),
                *(read(row) for read in numbers),
                *(view.cell(row, reading.column(Use(field))) for field in Course._fields[5:]),
            )
            if course.is_blank() or (
                row == view.body[-1] and words.TOTAL.only(course.id or course.name or "x")
            ):
                account.skipped[row] = "no course"
                continue
            at = earlier.directory.find(course.id)
            if at is not None:
                course = _merged(account, row, course, self.courses[at])
            self.put(Table.COURSES, self.courses, at, course, partial(place_in_row, reading, row))

    def add_supervisors(self, account: Account) -> None:
        reading, earlier = account.reading, {name_key(row.id): at for at, row in enumerate(self.supervisors)}
        numbers = [number_reader(account, Use(field)) for field in Supervisor._fields[1:]]
        for row in reading.view.body:
            entry = Supervisor(
                reading.view.cell(row, reading.column(Use.ID)), *(read(row) for read in numbers)
            )
            origin = partial(place_in_row, reading, row)
            self.put(Table.SUPERVISORS, self.supervisors, earlier.get(name_key(entry.id)), entry, origin)

    def add_students(self, account: Account, listings: list[Listing], courses: Known) -> None:
        reading, earlier = account.reading, Known(self.students[:])
        listings = without_strays(account, listings)
        if not reading.standard or Use.TIME in reading.uses:
            listings = latest_only(account, listings)
        clean, describe = id_cleaner([listing.owner for listing in listings]), self.describer(account)
        plainly, times = cache(courses.plainly), cache(partial(times_of, account, listings))
        before, replaced = len(self.students), 0
        for listing in listings:
            at = earlier.find(listing.owner) if earlier else None
            if at is not None and (why := self.superseded(reading, listing, times, at)):
                account.skipped[listing.at[0]] = why
                continue
            student = self.students[at] if at is not None else Student(clean(listing.owner))
            student = student._replace(choices=trimmed(map(plainly, listing.cells)))
            if reading.layout not in OWNERS_IN_HEADER:
                student = describe(student, listing.at[0])
            if student.is_blank() or not (student.id or student.name or student.choices or reading.standard):
                account.skipped[listing.at[0]] = "no ID, name or choices"
                continue
            replaced += at is not None
            self.responses[len(self.students) if at is None else at] = times, listing.at
            self.put(Table.STUDENTS, self.students, at, student, partial(place_in_listing, reading, listing))
        if earlier:
            added = counted(len(self.students) - before, "student")
            account.remark(f"{added} added; choices replaced for {replaced:,}.")

    def superseded(self, reading: Reading, listing: Listing, times: Callable[[], Times], at: int) -> str:
        """Why a response gives way to the one that a student has from another sheet, if it does."""
        if reading.standard or reading.layout in OWNERS_IN_HEADER or not any(self.students[at].choices):
            return ""
        if not any(listing.cells):
            return EMPTY
        other = self.responses.get(at)
        return EARLIER if other and is_earlier(times(), listing.at, other[0](), other[1]) else ""

    def add_marks(self, account: Account) -> None:
        reading, view, students = account.reading, account.reading.view, Known(self.students[:])
        key, score = reading.column(Use.ID), reading.column(Use.SCORE)
        describe = self.describer(account)
        seen: dict[int, int] = {}
        for row in view.body:
            text = view.cell(row, key)
            if (at := students.find(text)) is None:
                account.skipped[row] = "no student with this ID has made choices"
            elif words.number(view.cell(seen.setdefault(at, row), score)) != words.number(
                view.cell(row, score)
            ):
                message = f'"{text}" has another mark in row {view.sheet.lines[seen[at]]}.'
                account.error(message, "Delete one of the two rows.", view.sheet.place(row, score))
            else:
                student = describe(self.students[at], row)
                if (
                    text.isdigit()
                    and student.id.isdigit()
                    and len(text) > len(student.id)
                    and number_key(text) == number_key(student.id)
                ):
                    student = student._replace(id=text)  # the zeros that the other file lost
                self.students[at] = student
                own, marks = self.origins.get((Table.STUDENTS, at)), partial(place_in_row, reading, row)
                self.origins[Table.STUDENTS, at] = partial(either, own, marks)
        unmarked = [student.id for student in self.students if not student.score and not student.is_blank()]
        if self.students and not seen:
            account.error(
                "None of these students is among those who made choices.", "Check which column holds the ID."
            )
        elif unmarked:
            account.remark(
                f"There is no mark for {counted(len(unmarked), 'student')}, who will rank last: {listed(unmarked)}."
            )

    def describer(self, account: Account) -> Callable[[Student, int], Student]:
        """Gives a student the name, score and other columns of a row, where that has them."""
        reading, view = account.reading, account.reading.view
        names, score = reading.columns(Use.NAME), number_reader(account, Use.SCORE)
        labels: Counter[str] = Counter()
        extras: dict[int, int] = {}
        for column in reading.columns(Use.KEEP):
            labels[label := carried_name(view.label(column))] += 1
            label += f" ({labels[label]})" * (labels[label] > 1)
            self.extra_columns += [label] * (label not in self.extra_columns)
            extras[self.extra_columns.index(label)] = column
        if (column := reading.column(Use.SCORE) or 0) and not reading.standard:
            told = None if has_scale(reading) else reading.high_is_best
            lower = (scores.high_is_best(view, column) if told is None else told) is False
            if lower or told or not self.base.students:
                self.rules = replace(self.rules, lower_score_first=lower)
            first = "lowest" if self.rules.lower_score_first else "highest"
            account.remark(f'Courses take students by "{view.label(column)}", {first} first.')

        def describe(student: Student, row: int) -> Student:
            name = " ".join(filter(None, (view.cell(row, column) for column in names)))
            others = student.extras
            if extras:
                old = [*others, *[""] * (len(self.extra_columns) - len(others))]
                others = trimmed(view.cell(row, extras.get(at)) or text for at, text in enumerate(old))
            return Student(
                student.id,
                name or student.name,
                score(row) or student.score,
                student.choices,
                others,
                view.cell(row, reading.column(Use.NEEDED)) or student.needed,
            )

        return describe

    def add_rankings(self, account: Account, sides: Sides) -> None:
        reading, plainly = account.reading, cache(sides.entries.plainly)
        earlier = {sides.owners.find(ranking.course): at for at, ranking in enumerate(self.rankings)}
        earlier.pop(None, None)
        for listing in _listings(account, sides):
            ranking = Ranking(
                sides.owners.plainly(listing.owner), tuple(map(plainly, trimmed(listing.cells)))
            )
            if any(ranking.students):
                origin = partial(place_in_listing, reading, listing)
                self.put(
                    Table.RANKINGS,
                    self.rankings,
                    earlier.get(sides.owners.find(listing.owner)),
                    ranking,
                    origin,
                )
        if reading.view.sheet.closed_lists:
            self.rules = replace(self.rules, unlisted_ineligible=True)

    def add_pins(self, account: Account, students: Known, courses: Known) -> None:
        reading = account.reading
        columns = [reading.column(use) for use in (Use.ID, Use.COURSE, Use.RULE, Use.REASON)]
        for row in reading.view.body:
            student, course, rule, reason = (reading.view.cell(row, column) for column in columns)
            pin = Pin(students.plainly(student), courses.plainly(course), rule, reason)
            if pin not in self.base.pins:
                self.put(Table.PINS, self.pins, None, pin, partial(place_in_row, reading, row))

    def put(self, table: Table, rows: list, at: int | None, row: object, origin: Origin) -> None:  # type: ignore[type-arg]
        at = len(rows) if at is None else at
        rows[at : at + 1] = [row]
        self.origins[table, at] = origin


def _remark_on_unused_numbers(account: Account) -> None:
    view = account.reading.view
    score, _ = scores.score_column(view, account.reading.columns(Use.KEEP), marks_list=True)
    if score is not None and len(view.counts[score]) > 2:
        account.remark(f'A lottery ranks the students. If "{view.label(score)}" should, make it the score.')


def _listings(account: Account, sides: Sides) -> list[Listing]:
    reading, view = account.reading, account.reading.view
    listings = list(LAYOUTS[reading.layout].read(reading, sides))
    by_text: defaultdict[str, list[Spot]] = defaultdict(list)
    for spot in (spot for listing in listings for spot in listing.unreadable):
        by_text[view.cell(*spot)].append(spot)
    for text, spots in by_text.items():
        message = f'"{text}" is not a rank or a score.' if text else "The rank is missing."
        message += f" The same goes for {counted(len(spots) - 1, 'more cell')}." * (len(spots) > 1)
        account.error(message, "Use a number, such as 1 for a first choice.", view.sheet.place(*spots[0]))
    return listings


def _merged(account: Account, row: int, new: Course, old: Course) -> Course:
    """A blank keeps what the course had. Each value that is overwritten is told."""
    fields = zip(Course._fields[1:], new[1:], old[1:], strict=True)
    changes = [f"{field} from {was} to {now}" for field, now, was in fields if now and was and now != was]
    if changes:
        account.remark(
            f'This changes "{old.id}": {", ".join(changes)}.', account.reading.view.sheet.place(row, 0)
        )
    return Course(old.id, *(now or was for now, was in zip(new[1:], old[1:], strict=True)))
