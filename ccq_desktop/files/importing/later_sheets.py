"""What a sheet may be, once the courses and the students are taken as known."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ccq_desktop.files.importing import course_sheets, judge
from ccq_desktop.files.importing.pile import Pile
from ccq_desktop.files.importing.preferences import preferences
from ccq_desktop.files.layouts import identity, lists, scale, words
from ccq_desktop.files.layouts.catalogue import LAYOUTS, OWNERS_IN_HEADER
from ccq_desktop.files.layouts.evidence import BY_CHANCE, ENOUGH, Evidence
from ccq_desktop.files.layouts.grid import header_names
from ccq_desktop.files.layouts.known import NOBODY, Known
from ccq_desktop.files.layouts.reading import (
    Answer,
    Correction,
    Question,
    Reading,
    Role,
    Sides,
    Topic,
    Use,
    Uses,
    as_use,
    on_topic,
    reading_of,
)
from ccq_desktop.files.layouts.standard import table_named
from ccq_desktop.files.layouts.view import View
from ccq_desktop.files.sheet import Sheet
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import Course, Student, Table

NOT_RECOGNISED = "Nothing in it was recognised."
LEAVE_OUT = Answer("No, leave it out", Correction(role=Role.IGNORE))

_YEAR = re.compile(r"(?<![\d-])20\d\d(?!\d|-\d\d-)")
_FIRST = re.compile(r"\s*[;,|>\n]")
_WIDE = 12  # columns


@dataclass
class Cohort:
    """What a course list and the sheets of choices say, taken as true."""

    base: Project
    course_lists: Sequence[Reading]
    choices: Sequence[Reading]
    listed: Known
    _of_courses: dict[Sheet, Reading] | None = None

    def sheets_of_courses(self, pile: Pile) -> dict[Sheet, Reading]:
        if self._of_courses is None:
            self._of_courses = (
                course_sheets.rankings(pile, self.courses, self.students) if pile.sheets[2:] else {}
            )
        return self._of_courses

    @cached_property
    def students(self) -> Known:
        own = {student.id: student for reading in self.choices for student in students_in(reading)}
        return Known([*(student for student in self.base.students if student.id not in own), *own.values()])

    @cached_property
    def courses(self) -> Known:
        """Those of the list, or else those that are chosen."""
        if self.listed:
            return self.listed
        sides, usable = Sides(NOBODY, NOBODY, True), [one for one in self.choices if Use.CHOICE in one.uses]
        cells = {cell for one in usable for own in LAYOUTS[one.layout].read(one, sides) for cell in own.cells}
        return Known(
            [Course(name) for name in sorted({n for cell in cells for n in NOBODY.directory.parts(cell)})]
        )

    @cached_property
    def staff(self) -> Known:
        names = {course.supervisor for course in self.base.courses}
        names |= {
            n for one in self.course_lists for c in one.columns(Use.SUPERVISOR) for n in one.view.counts[c]
        }
        return Known([Student(name) for name in sorted(names) if name])


def later_readings(
    pile: Pile, sheet: Sheet, cohort: Cohort, as_choices: Callable[[Sheet], list[Reading]]
) -> list[Reading]:
    """Best first. Unless its role was given, it may also be left unused."""
    if pile.fix(sheet) == Correction() and _is_standard_rankings(sheet, cohort.listed):
        uses = dict.fromkeys(range(len(sheet.rows[0])), Use.CHOICE)
        case = {Evidence.OWNERS_KNOWN: 1, Evidence.ENTRIES_KNOWN: 1}
        return [replace(reading_of(View(sheet, 0), Role.RANKINGS, uses, case), layout="people")]
    said, students = pile.role(sheet), cohort.students
    if (
        said in (None, Role.RANKINGS)
        and not pile.fix(sheet).layout
        and (own := cohort.sheets_of_courses(pile).get(sheet))
    ):
        return [own]
    proposers: dict[Role, Callable[[View, Uses], Iterable[Reading]]] = {
        Role.PINS: lambda view, stated: (
            *lists.pins(view, stated),
            *lists.placed(view, Sides(students, cohort.courses, True), stated),
        ),
        Role.MARKS: lambda view, stated: lists.marks(view, students, stated),
        Role.SUPERVISORS: lambda view, stated: lists.supervisors(view, cohort.staff, stated),
        Role.ELIGIBILITY: lambda view, stated: lists.eligibility(
            view, Sides(students, cohort.courses, True), stated
        ),
    }
    found = [
        reading.weighed(judge.by_name(sheet, role))
        for role, propose in proposers.items()
        if said in (None, role)
        for reading in pile.readings(sheet, role, propose)
    ]
    if said in (None, Role.RANKINGS):
        found += preferences(pile, sheet, Sides(cohort.courses, students, of_students=False))
    if said is not None:
        return sorted(found, key=lambda one: -one.score)
    choices = [one for one in as_choices(sheet)[:1] if _holds_lists(one) and _bears_on(one, cohort)]
    found = [
        one for one in _beside_choices(found, choices[0] if choices else None, cohort) if one.score >= ENOUGH
    ]
    unused = pile.unused(sheet, NOT_RECOGNISED)
    if choices and cohort.choices:
        more = _more_choices(choices[0], cohort)
        found += [more] if more else []
        if _are_the_same(choices[0], cohort):
            unused = replace(
                unused, remark="It has choices of the same students as another sheet of this workbook."
            )
    return [*sorted(found, key=lambda one: -one.score), unused]


def with_rankings(courses: Reading, cohort: Cohort) -> Reading:
    """A course list may rank students in each course's row. Unless its headers say so, that is asked."""
    view = courses.view
    guessed = [c for c in courses.columns(Use.NAME) if not words.NAME(view.headers[c])]
    free = [
        c for c in sorted(guessed + courses.columns(Use.SKIP)) if c not in courses.stated and view.filled(c)
    ]
    if not free or courses.groups or Use.RANKING in courses.uses:
        return courses

    def is_worded(column: int) -> bool:
        return words.CHOICE(view.headers[column]) or words.RANK(view.headers[column])

    def names_students(column: int) -> bool:
        if view.is_numeric(column) and not is_worded(column) and not view.mostly(column, _is_long):
            return False
        return view.mostly(
            column, lambda cell: cohort.students(cell) or cohort.students(_FIRST.split(cell)[0])
        )

    if not (found := [c for c in free if names_students(c) and not words.ALLOCATED(view.headers[c])]):
        return courses
    ranking = replace(
        courses, uses=tuple(Use.RANKING if c in found else u for c, u in enumerate(courses.uses))
    )
    if is_worded(found[0]):
        return ranking
    answers = [
        as_use("Yes", view, dict.fromkeys(found, Use.RANKING)),
        as_use("No, do not use it", view, dict.fromkeys(found, Use.SKIP)),
    ]
    text = f"{view.quoted(found[0])} names students. Is that whom each course would take first?"
    return courses.doubting(Question(text, answers))


def students_in(reading: Reading) -> list[Student]:
    view, key, names = reading.view, reading.key(), reading.columns(Use.NAME)
    if reading.layout in OWNERS_IN_HEADER:
        return [Student(name) for name in header_names(view, reading.columns(Use.CHOICE), NOBODY)]
    emails = [column for column in reading.columns(Use.KEEP) if view.is_email(column)]
    rows = {key(row): row for row in view.body}
    return [
        Student(who, view.joined(row, names), extras=tuple(view.cell(row, column) for column in emails))
        for who, row in rows.items()
        if who
    ]


def _is_standard_rankings(sheet: Sheet, courses: Known) -> bool:
    """A column for each of many courses, and no other column. Judging every other layout of it would be slow."""
    head = sheet.rows[0] if sheet.rows and table_named(sheet) is Table.RANKINGS else []
    return _WIDE <= len(set(head)) == max(map(len, sheet.rows), default=0) and all(map(courses, head))


def _is_long(number: str) -> bool:
    """Too long to be a student's ID by chance."""
    return len(number) > 3


def _holds_lists(choices: Reading) -> bool:
    """One column of courses beside other things is no sheet of choices."""
    view, case = choices.view, choices.case
    is_filled = any(map(view.filled, choices.columns(Use.CHOICE)))
    is_shaped = case.get(Evidence.CHOICE_HEADERS, 0) + case.get(Evidence.SEVERAL_EACH, 0) > 0.5
    return is_filled and is_shaped and choices.score >= ENOUGH and case.get(Evidence.ENTRIES_UNKNOWN, 0) < 0.5


def _bears_on(choices: Reading, cohort: Cohort) -> bool:
    """Nearly any table can be read as lists. A further sheet of them says so, or names the first one's courses."""
    signs = (Evidence.CHOICE_HEADERS, Evidence.RANKS, Evidence.SCALE_WORDS, Evidence.ENTRIES_KNOWN)
    if not cohort.choices or any(choices.case.get(sign, 0) > 0.5 for sign in signs):
        return True
    lists = LAYOUTS[choices.layout].read(
        replace(choices, view=choices.view.sample), Sides(NOBODY, NOBODY, True)
    )
    names = [name for own in lists for cell in own.cells for name in NOBODY.directory.parts(cell)]
    return (
        4 * sum(map(cohort.courses, names)) > len(names)
        or choices.view.headers == cohort.choices[0].view.headers
    )


def _beside_choices(found: Iterable[Reading], choices: Reading | None, cohort: Cohort) -> Iterator[Reading]:
    """A grid of students and courses may be several things, which only its name, or the user, can tell apart."""
    is_grid = choices is not None and bool(scale.columns_of(choices))
    for one in found:
        is_named = one.case.get(Evidence.NAMED_SO)
        if one.role is Role.MARKS:
            holds_choices = choices is not None and not (is_grid and Use.SCORE in choices.uses)
            yield one.weighed({Evidence.HOLDS_CHOICES: 1}) if holds_choices else one
        elif one.role is Role.ELIGIBILITY and not is_named:
            answers = [Answer("Yes, bar the others", Correction(role=Role.ELIGIBILITY)), LEAVE_OUT]
            yield one.doubting(Question("Does this say who may take which course?", answers))
        elif Evidence.NAMED_AS_PLACED in one.case:
            answers = [Answer("Yes, pin them there", Correction(role=Role.PINS)), LEAVE_OUT]
            yield one.doubting(Question("Were these students placed in advance?", answers))
        elif one.role is Role.RANKINGS:
            yield from _as_rankings(one, choices, cohort)
        else:
            yield one


def _as_rankings(one: Reading, choices: Reading | None, cohort: Cohort) -> Iterator[Reading]:
    """Rankings decide who goes first, so they are taken unasked only where nothing else explains the sheet."""
    case, is_named = one.case, one.case.get(Evidence.NAMED_SO)
    is_of_others = (case.get(Evidence.OWNERS_UNKNOWN, 0) > 0.5 or _is_an_allocation(one)) and not is_named
    if (
        is_of_others
        or not case.get(Evidence.ENTRIES_KNOWN)
        or scale.is_ticks(one.view, scale.columns_of(one))
    ):
        return
    if is_named or (choices is None and not _may_be_chance(one)):
        yield one
    elif choices is None:
        answers = [Answer("Yes", Correction(role=Role.RANKINGS)), LEAVE_OUT]
        doubt = Question("Is this how the courses rank students?", answers)
        yield one.weighed({Evidence.ONLY_SMALL_NUMBERS: 1}).doubting(doubt)
    elif case.get(Evidence.SEVERAL_EACH) and Use.TIME not in choices.uses and _are_the_same(choices, cohort):
        answers = [
            Answer("Yes, these are the courses' rankings", Correction(role=Role.RANKINGS)),
            Answer("No, these are the students' choices", Correction(role=Role.CHOICES)),
            LEAVE_OUT,
        ]
        yield one.doubting(Question("Is this how courses rank students, and not students' choices?", answers))


def _is_an_allocation(rankings: Reading) -> bool:
    """Whether each student stands under one course only, and nothing speaks of an order."""
    view, columns = rankings.view, rankings.columns(Use.CHOICE)
    is_ordered = Use.RANK in rankings.uses or any(
        words.RANK(view.headers[c]) or words.CHOICE(view.headers[c]) for c in columns
    )
    if is_ordered or rankings.layout not in ("rows", "columns", "people"):
        return False
    return len({name for column in columns for name in view.counts[column]}) == sum(map(view.filled, columns))


def _may_be_chance(rankings: Reading) -> bool:
    """Where students and courses are both small numbers, so is much else."""
    case = rankings.case
    is_worded = case.get(Evidence.CHOICE_HEADERS, 0) > 0.5 or case.get(Evidence.RANKS, 0) > 0.8
    return (
        not is_worded and max(case[Evidence.ENTRIES_KNOWN], case.get(Evidence.OWNERS_KNOWN, 0)) <= BY_CHANCE
    )


def _are_the_same(choices: Reading, cohort: Cohort) -> bool:
    names = students_in(choices)
    return 2 * sum(cohort.students(student.id) for student in names) > max(
        len(names), len(cohort.students.rows)
    )


def _more_choices(choices: Reading, cohort: Cohort) -> Reading | None:
    """Sheets of sections and late responses are joined without a word. One that is unlike the first is asked about."""
    first, sheet = cohort.choices[0], choices.view.sheet
    yes = on_topic("Yes, read both", Topic.JOIN, "yes")
    doubt = None
    if words.STAFF.only(sheet.name or sheet.file.rpartition(".")[0]):
        return None
    if _are_the_same(choices, cohort):
        if any(other.view.sheet.file == sheet.file for other in cohort.choices):
            return None
        doubt = Question(
            "Should these choices replace those of the same students in another file?", [yes, LEAVE_OUT]
        )
    elif not _are_alike(choices, first):
        doubt = Question(
            f'Are these students to be placed with those of "{first.view.sheet.title}"?', [yes, LEAVE_OUT]
        )
    return replace(choices, case={Evidence.OTHER_CHOICES if doubt else Evidence.MORE_STUDENTS: 1}).doubting(
        None if Topic.JOIN in choices.fix.answers else doubt
    )


def _are_alike(one: Reading, other: Reading) -> bool:
    """Whether two sheets are of one year and one kind of people, who are known in one way."""
    names = [reading.view.sheet.name or reading.view.sheet.file for reading in (one, other)]
    years = [set(_YEAR.findall(reading.view.sheet.title)) for reading in (one, other)]
    if (all(years) and years[0] != years[1]) or any(
        kind(names[0]) != kind(names[1]) for kind in (judge.SPARE_COPY, words.STAFF)
    ):
        return False
    if one.layout in OWNERS_IN_HEADER or other.layout in OWNERS_IN_HEADER:
        return one.layout == other.layout
    firsts = [words.plain(reading.view.headers[reading.column(Use.CHOICE) or 0]) for reading in (one, other)]
    is_worded = one.case.get(Evidence.CHOICE_HEADERS, 0) > 0.5 or one.layout == other.layout == "grid"
    return (is_worded or firsts[0] == firsts[1]) and identity.is_real_key(one) == identity.is_real_key(other)
