"""Which sheet is what. The course list is found first, then the choices, then what refers to both."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from ccq_desktop.files.importing.pile import NOBODY, SURE, Pile
from ccq_desktop.files.layouts import lists, people, words
from ccq_desktop.files.layouts.catalogue import OWNERS_IN_HEADER
from ccq_desktop.files.layouts.known import Known
from ccq_desktop.files.layouts.reading import Correction, Match, Reading, Role, Sides, Use
from ccq_desktop.files.layouts.standard import standard_reading, table_named
from ccq_desktop.files.sheet import Sheet
from ccq_desktop.model.tables.project import Course, Project, Student

RECORD_SHEET = "Record"  # marks a results workbook, whose reports are no input

_PERIOD = re.compile(r"(?<![\d-])20\d\d(?!\d|-\d\d-)|\b(?:old|previous|last year|archive)\b")


def recognise(
    sheets: Sequence[Sheet],
    corrections: Mapping[Sheet, Correction] | None = None,
    base: Project | None = None,
) -> list[Reading]:
    """A reading for each sheet. `base` is the project that they will be merged into, if any."""
    return _Recogniser(Pile(sheets, corrections or {}), base or Project()).readings()


class _Recogniser:
    def __init__(self, pile: Pile, base: Project) -> None:
        self.pile, self.base, self.students = pile, base, NOBODY

    def readings(self) -> list[Reading]:
        self._take_the_obvious()
        self._find_courses()
        self.pile.courses = Known([*self.base.courses, *self._owners(Role.COURSES)])
        self._find_choices()
        if self.pile.open():
            self.students = Known([*self.base.students, *self._owners(Role.CHOICES)])
        for sheet in self.pile.open():
            self.pile.keep(self._later_sheet(sheet))
        return [self.pile.done[sheet] for sheet in self.pile.sheets]

    def _take_the_obvious(self) -> None:
        results = {sheet.file for sheet in self.pile.sheets if sheet.name == RECORD_SHEET}
        for sheet, fix in self.pile.fixes.items():
            standard = standard_reading(sheet) if fix.header_line is None else None
            if standard and fix.role in (None, standard.role) and fix.layout in (None, standard.layout):
                self.pile.keep(self._completed(standard))
            elif fix.role is Role.IGNORE:
                self.pile.keep(self.pile.unused(sheet, "It was set aside."))
            elif fix.role is None and table_named(sheet) is None and (sheet.hidden or sheet.file in results):
                self.pile.keep(
                    self.pile.unused(sheet, "It is hidden." if sheet.hidden else "It is a report.")
                )

    def _completed(self, standard: Reading) -> Reading:
        """A standard course list may still call its capacity "Seats"."""
        if standard.role is not Role.COURSES or not (
            match := lists.course_list(standard.view, lambda _: False)
        ):
            return standard
        found = {c: use for c, use in match.uses.items() if use not in standard.uses}
        worded = (words.CAPACITY, words.COST, words.LIMIT, words.NAME)
        found = {c: use for c, use in found.items() if any(kind(standard.view.headers[c]) for kind in worded)}
        uses = tuple(found.get(c, use) if use is Use.SKIP else use for c, use in enumerate(standard.uses))
        return replace(standard, uses=uses, doubt=match.doubt if uses != standard.uses else "")

    def _find_courses(self) -> None:
        matches = {
            sheet: lists.course_list(self.pile.view(sheet), partial(self.pile.elsewhere, sheet))
            for sheet in self.pile.open(Role.COURSES)
        }
        for sheet, match in matches.items():
            if self.pile.role(sheet) is Role.COURSES or (
                match and match.strength >= SURE and not self.pile.has(Role.COURSES)
            ):
                self.pile.keep(self.pile.reading(sheet, Role.COURSES, match))
        if self.pile.has(Role.COURSES):
            return
        # Headers that say nothing: the course list is the sheet that best explains another one's cells.
        candidates = [
            self.pile.reading(s, Role.COURSES, match)
            for s, match in matches.items()
            if match and match.strength > 0.2
        ]
        explaining = {reading.view: self._explains(reading) for reading in candidates}

        def likelihood(reading: Reading) -> tuple[float, int]:
            by_chance = reading.view.is_numeric(reading.column(Use.ID) or 0)
            return explaining[reading.view] * (0.9 if by_chance else 1), -reading.view.width

        best = max(candidates, key=likelihood, default=None)
        if best is not None and explaining[best.view]:
            guessed = best.column(Use.CAPACITY)
            remark = "" if guessed is None else f'"{best.view.label(guessed)}" is taken as the capacity.'
            self.pile.keep(replace(best, remark=remark))

    def _explains(self, courses: Reading) -> float:
        """How surely another sheet holds choices among these courses, or 0."""
        own, blind = courses.view.sheet, Sides(NOBODY, NOBODY, of_students=True)
        if self.pile.best_layout(own, blind)[1].strength >= SURE:
            return 0
        sides, best = blind._replace(entries=Known(_courses(courses))), 0.0
        for other in self.pile.open(Role.CHOICES):
            found, before = (self.pile.best_layout(other, given)[1].strength for given in (sides, blind))
            if other is not own and (found >= 3.3 or found >= 2 > before):
                best = max(best, found)
        return best

    def _find_choices(self) -> None:
        if self.pile.has(Role.CHOICES) and not any(
            self.pile.role(sheet) is Role.CHOICES for sheet in self.pile.open()
        ):
            return
        sides = Sides(Known(self.base.students), self.pile.courses, of_students=True)
        found = {sheet: self.pile.best_layout(sheet, sides) for sheet in self.pile.open(Role.CHOICES)}
        chosen = [sheet for sheet in found if self.pile.role(sheet) is Role.CHOICES]
        fitting = [s for s in found if found[s][1].strength >= 1]
        if self.base.students:  # a marks list alone may be merged in
            fitting = [
                s
                for s in fitting
                if found[s][1].strength >= SURE or not lists.marks(self.pile.view(s), sides.owners)
            ]
        if fitting and not chosen:
            chosen = [max(fitting, key=lambda sheet: found[sheet][1].strength + _leaning(sheet) / 2)]
        for sheet in chosen:
            self.pile.keep(self.pile.preferences(sheet, Role.CHOICES, *found[sheet]))

    def _later_sheet(self, sheet: Sheet) -> Reading:
        role, view = self.pile.role(sheet), self.pile.view(sheet)
        if role is Role.PINS or (role is None and lists.pins(view)):
            return self.pile.reading(sheet, Role.PINS, lists.pins(view))
        if role is Role.MARKS:
            return self.pile.reading(sheet, role, lists.marks(view, self.students))
        layout, ranked = self.pile.best_layout(
            sheet, Sides(self.pile.courses, self.students, of_students=False)
        )
        if role is Role.RANKINGS and ranked.strength < SURE and self.pile.fixes[sheet].layout is None:
            layout, ranked = "people", Match(SURE, dict.fromkeys(people.list_columns(view), Use.CHOICE))
        rankings = self.pile.preferences(sheet, Role.RANKINGS, layout, ranked)
        if role is Role.RANKINGS:
            return rankings
        if self.pile.courses and layout not in OWNERS_IN_HEADER:
            owner = rankings.column(Use.ID)
            if owner is None or view.share(owner, self.pile.courses) < 0.3:
                ranked = Match(0, {})
        marks = lists.marks(view, self.students)
        its_layout, chosen = self.pile.best_layout(
            sheet, Sides(self.students, self.pile.courses, of_students=True)
        )
        if ranked.strength >= max(SURE, chosen.strength + 0.45) or (
            ranked.strength >= SURE and _leaning(sheet) < 0
        ):
            return rankings
        if chosen.strength >= SURE:
            choices = self.pile.preferences(sheet, Role.CHOICES, its_layout, chosen)
            names = _students(choices)
            if 2 * sum(self.students(student.id) for student in names) <= max(
                len(names), len(self.students.rows)
            ):
                return self._of_which_year(choices)  # other students, or a few late responses
            if marks and its_layout == "grid" and Use.SCORE in choices.uses:
                doubt = marks.doubt or "Is this a marks list, and not how each course ranks students?"
                return self.pile.reading(sheet, Role.MARKS, marks._replace(doubt=doubt))
            if ranked.strength >= SURE:
                return replace(
                    rankings, doubt="Is this how courses rank students, and not students' choices?"
                )
            if any(reading.view.sheet.file == sheet.file for reading in self.pile.of(Role.CHOICES)):
                return self.pile.unused(
                    sheet, "It has choices of the same students as another sheet of this workbook."
                )
            return replace(
                choices, doubt="Should these choices replace those of the same students in another file?"
            )
        if marks:
            return self.pile.reading(sheet, Role.MARKS, marks)
        return self.pile.unused(sheet, "Nothing in it was recognised.")

    def _of_which_year(self, choices: Reading) -> Reading:
        """Sheets of sections are joined without a word. One of another year is asked about."""
        for other in self.pile.of(Role.CHOICES):
            own, its = (set(_PERIOD.findall(r.view.sheet.title.casefold())) for r in (choices, other))
            if own != its and ((own and its) or not "".join(own | its).isdigit()):
                doubt = f'Are these students to be placed with those of "{other.view.sheet.title}"?'
                return replace(choices, doubt=doubt)
        return choices

    def _owners(self, role: Role) -> Iterable[Student | Course]:
        for reading in self.pile.of(role):
            yield from _courses(reading) if role is Role.COURSES else _students(reading)


def _leaning(sheet: Sheet) -> int:
    """1 if the sheet's name speaks of students, -1 if of courses alone."""
    name = sheet.name or sheet.file
    return 1 if words.STUDENT(name) else -1 if words.COURSE(name) or words.Words("rankings?")(name) else 0


def _courses(reading: Reading) -> list[Course]:
    view, key, name = reading.view, reading.column(Use.ID), reading.column(Use.NAME)
    return [Course(view.cell(row, key), view.cell(row, name)) for row in view.body]


def _students(reading: Reading) -> list[Student]:
    view, key, name = reading.view, reading.column(Use.ID), reading.column(Use.NAME)
    if reading.layout in OWNERS_IN_HEADER:
        return [Student(view.headers[column]) for column in reading.columns(Use.CHOICE)]
    emails = [c for c in reading.columns(Use.KEEP) if view.share(c, lambda text: "@" in text) > 0.6]
    rows = {view.cell(row, key): row for row in view.body}
    return [
        Student(who, view.cell(r, name), extras=tuple(view.cell(r, c) for c in emails))
        for who, r in rows.items()
    ]
