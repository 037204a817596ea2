"""Which sheet is what. The course list is found first, then the choices, then what refers to both."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice

from ccq_desktop.files.layouts import lists, people, scores, words
from ccq_desktop.files.layouts.catalogue import LAYOUTS, OWNERS_IN_HEADER
from ccq_desktop.files.layouts.identity import student_uses
from ccq_desktop.files.layouts.known import PREFIX, Known, header_splits
from ccq_desktop.files.layouts.reading import USES, Correction, Match, Reading, Role, Sides, Use
from ccq_desktop.files.layouts.standard import squeezed, standard_reading, table_named
from ccq_desktop.files.layouts.view import NO_HEADER, View
from ccq_desktop.files.sheet import Sheet, column_letter
from ccq_desktop.model.names import name_key, number_key
from ccq_desktop.model.problems import refusal
from ccq_desktop.model.project import Course, Project, Student, Table

RECORD_SHEET = "Record"  # marks a results workbook, whose reports are no input

_NAMED_ROLES = {Table.COURSES: Role.COURSES, Table.RANKINGS: Role.RANKINGS, Table.PINS: Role.PINS}
_NOBODY = Known(())
_SURE = 2.5
_PERIOD = re.compile(r"(?<![\d-])20\d\d(?!\d|-\d\d-)|\b(?:old|previous|last year|archive)\b")


def recognise(
    sheets: Sequence[Sheet],
    corrections: Mapping[Sheet, Correction] | None = None,
    base: Project | None = None,
) -> list[Reading]:
    """A reading for each sheet. `base` is the project that they will be merged into, if any."""
    return _Recogniser(sheets, corrections or {}, base or Project()).readings()


class _Recogniser:
    def __init__(
        self, sheets: Sequence[Sheet], corrections: Mapping[Sheet, Correction], base: Project
    ) -> None:
        self.sheets, self.base = sheets, base
        self.fixes = {sheet: corrections.get(sheet, Correction()) for sheet in sheets}
        self.done: dict[Sheet, Reading] = {}
        self.view = cache(self._view)
        self.keys = cache(self._keys)
        self.courses = self.students = _NOBODY

    def readings(self) -> list[Reading]:
        self._take_the_obvious()
        self._find_courses()
        self.courses = Known([*self.base.courses, *self._owners(Role.COURSES)])
        self._find_choices()
        if self._open():
            self.students = Known([*self.base.students, *self._owners(Role.CHOICES)])
        for sheet in self._open():
            self._keep(self._later_sheet(sheet))
        return [self.done[sheet] for sheet in self.sheets]

    def _take_the_obvious(self) -> None:
        results = {sheet.file for sheet in self.sheets if sheet.name == RECORD_SHEET}
        for sheet, fix in self.fixes.items():
            standard = standard_reading(sheet) if fix.header_line is None else None
            if standard and fix.role in (None, standard.role) and fix.layout in (None, standard.layout):
                self._keep(self._completed(standard))
            elif fix.role is Role.IGNORE:
                self._keep(self._unused(sheet, "It was set aside."))
            elif fix.role is None and table_named(sheet) is None and (sheet.hidden or sheet.file in results):
                self._keep(self._unused(sheet, "It is hidden." if sheet.hidden else "It is a report."))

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
            sheet: lists.course_list(self.view(sheet), lambda text, own=sheet: self._elsewhere(own, text))  # type: ignore[misc]
            for sheet in self._open(Role.COURSES)
        }
        for sheet, match in matches.items():
            if self._role(sheet) is Role.COURSES or (
                match and match.strength >= _SURE and not self._has(Role.COURSES)
            ):
                self._keep(self._reading(sheet, Role.COURSES, match))
        if self._has(Role.COURSES):
            return
        # Headers that say nothing: the course list is the sheet that best explains another one's cells.
        candidates = [
            self._reading(s, Role.COURSES, match)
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
            self._keep(replace(best, remark=remark))

    def _explains(self, courses: Reading) -> float:
        """How surely another sheet holds choices among these courses, or 0."""
        own, blind = courses.view.sheet, Sides(_NOBODY, _NOBODY, of_students=True)
        if self._best_layout(own, blind)[1].strength >= _SURE:
            return 0
        sides, best = blind._replace(entries=Known(_courses(courses))), 0.0
        for other in self._open(Role.CHOICES):
            found, before = (self._best_layout(other, given)[1].strength for given in (sides, blind))
            if other is not own and (found >= 3.3 or found >= 2 > before):
                best = max(best, found)
        return best

    def _find_choices(self) -> None:
        if self._has(Role.CHOICES) and not any(self._role(sheet) is Role.CHOICES for sheet in self._open()):
            return
        sides = Sides(Known(self.base.students), self.courses, of_students=True)
        found = {sheet: self._best_layout(sheet, sides) for sheet in self._open(Role.CHOICES)}
        chosen = [sheet for sheet in found if self._role(sheet) is Role.CHOICES]
        fitting = [s for s in found if found[s][1].strength >= 1]
        if self.base.students:  # a marks list alone may be merged in
            fitting = [
                s
                for s in fitting
                if found[s][1].strength >= _SURE or not lists.marks(self.view(s), sides.owners)
            ]
        if fitting and not chosen:
            chosen = [max(fitting, key=lambda sheet: found[sheet][1].strength + _leaning(sheet) / 2)]
        for sheet in chosen:
            self._keep(self._preferences(sheet, Role.CHOICES, *found[sheet]))

    def _later_sheet(self, sheet: Sheet) -> Reading:
        role, view = self._role(sheet), self.view(sheet)
        if role is Role.PINS or (role is None and lists.pins(view)):
            return self._reading(sheet, Role.PINS, lists.pins(view))
        if role is Role.MARKS:
            return self._reading(sheet, role, lists.marks(view, self.students))
        layout, ranked = self._best_layout(sheet, Sides(self.courses, self.students, of_students=False))
        if role is Role.RANKINGS and ranked.strength < _SURE and self.fixes[sheet].layout is None:
            layout, ranked = "people", Match(_SURE, dict.fromkeys(people.list_columns(view), Use.CHOICE))
        rankings = self._preferences(sheet, Role.RANKINGS, layout, ranked)
        if role is Role.RANKINGS:
            return rankings
        if self.courses and layout not in OWNERS_IN_HEADER:
            owner = rankings.column(Use.ID)
            if owner is None or view.share(owner, self.courses) < 0.3:
                ranked = Match(0, {})
        marks = lists.marks(view, self.students)
        its_layout, chosen = self._best_layout(sheet, Sides(self.students, self.courses, of_students=True))
        if ranked.strength >= max(_SURE, chosen.strength + 0.45) or (
            ranked.strength >= _SURE and _leaning(sheet) < 0
        ):
            return rankings
        if chosen.strength >= _SURE:
            choices = self._preferences(sheet, Role.CHOICES, its_layout, chosen)
            names = _students(choices)
            if 2 * sum(self.students(student.id) for student in names) <= max(
                len(names), len(self.students.rows)
            ):
                return self._of_which_year(choices)  # other students, or a few late responses
            if marks and its_layout == "grid" and Use.SCORE in choices.uses:
                doubt = marks.doubt or "Is this a marks list, and not how each course ranks students?"
                return self._reading(sheet, Role.MARKS, marks._replace(doubt=doubt))
            if ranked.strength >= _SURE:
                return replace(
                    rankings, doubt="Is this how courses rank students, and not students' choices?"
                )
            if any(reading.view.sheet.file == sheet.file for reading in self._of(Role.CHOICES)):
                return self._unused(
                    sheet, "It has choices of the same students as another sheet of this workbook."
                )
            return replace(
                choices, doubt="Should these choices replace those of the same students in another file?"
            )
        if marks:
            return self._reading(sheet, Role.MARKS, marks)
        return self._unused(sheet, "Nothing in it was recognised.")

    def _of_which_year(self, choices: Reading) -> Reading:
        """Sheets of sections are joined without a word. One of another year is asked about."""
        for other in self._of(Role.CHOICES):
            own, its = (set(_PERIOD.findall(r.view.sheet.title.casefold())) for r in (choices, other))
            if own != its and ((own and its) or not "".join(own | its).isdigit()):
                doubt = f'Are these students to be placed with those of "{other.view.sheet.title}"?'
                return replace(choices, doubt=doubt)
        return choices

    def _best_layout(self, sheet: Sheet, sides: Sides) -> tuple[str, Match]:
        view, asked = self.view(sheet), self.fixes[sheet].layout
        found = [(asked or "columns", Match(0, {}))]
        for name in [asked] if asked else LAYOUTS if view.body else []:
            if match := LAYOUTS[name].recognise(view, sides):
                found.append((name, match))
                if name == "people" and match.strength > 4:
                    break
        if asked and len(found) == 1:
            columns = people.list_columns(view)[asked != "people" :]
            return asked, Match(
                _SURE, dict.fromkeys(columns[: 1 if asked in ("one-cell", "rows") else None], Use.CHOICE)
            )
        return max(found, key=lambda pair: pair[1].strength)

    def _preferences(self, sheet: Sheet, role: Role, layout: str, match: Match) -> Reading:
        view, uses = self.view(sheet), match.uses | self._corrected_uses(self.view(sheet), role)
        if role is Role.CHOICES and layout not in OWNERS_IN_HEADER:
            uses = student_uses(view, uses, lambda text: self._elsewhere(sheet, text))
            match = match._replace(doubt=match.doubt or _doubt_about_students(view, layout, uses))
        elif layout != "people" and Use.ID not in uses.values():
            free = [column for column in range(view.width) if column not in uses]
            uses |= dict.fromkeys(sorted(free, key=lambda c: -view.share(c, self.courses))[:1], Use.ID)
        return replace(self._reading(sheet, role, match._replace(uses=uses)), layout=layout)

    def _reading(self, sheet: Sheet, role: Role, match: Match | None) -> Reading:
        view, match = self.view(sheet), match or Match(0, {0: Use.ID})
        uses = tuple(match.uses.get(column, Use.SKIP) for column in range(view.width))
        return Reading(view, role, uses, high_is_best=match.high_is_best, doubt=match.doubt)

    def _unused(self, sheet: Sheet, why: str) -> Reading:
        return replace(self._reading(sheet, Role.IGNORE, Match(0, {})), remark=why)

    def _keep(self, reading: Reading) -> None:
        """Apply the user's corrections, which settle any doubt."""
        fix, changes = self.fixes[reading.view.sheet], self._corrected_uses(reading.view, reading.role)
        single = set(changes.values()) - {Use.CHOICE, Use.KEEP, Use.SKIP, Use.NAME}
        spare = Use.KEEP if Use.KEEP in USES[reading.role] else Use.SKIP
        self.done[reading.view.sheet] = replace(
            reading,
            uses=tuple(changes.get(c, spare if use in single else use) for c, use in enumerate(reading.uses)),
            high_is_best=reading.high_is_best if fix.high_is_best is None else fix.high_is_best,
            doubt="" if fix.confirmed or changes else reading.doubt,
        )

    def _corrected_uses(self, view: View, role: Role) -> dict[int, Use]:
        by_name = {column_letter(column).casefold(): column for column in range(view.width)}
        by_name |= {squeezed(header): column for column, header in enumerate(view.headers) if header}
        asked = self.fixes[view.sheet].columns
        if unknown := [name for name in asked if squeezed(name) not in by_name]:
            remedy = f"Use a column's letter, or one of: {', '.join(filter(None, view.headers[:12]))}."
            raise refusal(f'There is no column "{unknown[0]}".', remedy, view.sheet.title)
        return {by_name[squeezed(name)]: use for name, use in asked.items() if use in USES[role]}

    def _view(self, sheet: Sheet) -> View:
        line = self.fixes[sheet].header_line
        if line is not None:
            at = next((row for row, its in enumerate(sheet.lines) if its >= line), len(sheet.rows) - 1)
            return View(sheet, at if line else NO_HEADER)
        if table_named(sheet) is Table.RANKINGS and self.courses and sheet.has_columns:
            for at, row in enumerate(sheet.rows[:15]):  # headed by courses, unless they run down the side
                named = sum(map(self.courses, row))
                if named > 1 or (
                    named and not any(self.courses(below[0]) for below in sheet.rows[at + 1 : at + 2])
                ):
                    return View(sheet, at)
        view = View(sheet)
        needs_header = (
            self.fixes[sheet].layout in (*OWNERS_IN_HEADER, "grid") or table_named(sheet) is Table.RANKINGS
        )
        return View(sheet, 0) if needs_header and view.header_row == NO_HEADER else view

    def _keys(self, sheet: Sheet) -> set[str]:
        """Every name that a sheet might be using."""
        texts = {cell for row in islice(sheet.rows, 3000) for cell in row}
        texts |= {name for row in sheet.rows[:15] for cell in row for _, name in header_splits(cell)}
        texts |= {
            piece
            for text in texts
            if not text.isalnum()
            for piece in re.split("[;|>,\n]", PREFIX.sub("", text))
        }
        texts |= {piece for text in texts for piece in text.split(";")}
        return {number_key(key) or key for key in map(name_key, texts)}

    def _elsewhere(self, own: Sheet, text: str) -> bool:
        key = name_key(text)
        return any((number_key(key) or key) in self.keys(sheet) for sheet in self.sheets if sheet is not own)

    def _role(self, sheet: Sheet) -> Role | None:
        """The role that the user or the sheet's name gives it."""
        table = table_named(sheet)
        return self.fixes[sheet].role or (_NAMED_ROLES.get(table) if table else None)

    def _open(self, role: Role | None = None) -> list[Sheet]:
        return [
            s for s in self.sheets if s not in self.done and (role is None or self._role(s) in (None, role))
        ]

    def _of(self, role: Role) -> list[Reading]:
        return [reading for reading in self.done.values() if reading.role is role]

    def _has(self, role: Role) -> bool:
        return bool(self._of(role))

    def _owners(self, role: Role) -> Iterable[Student | Course]:
        for reading in self._of(role):
            yield from _courses(reading) if role is Role.COURSES else _students(reading)


def _doubt_about_students(view: View, layout: str, uses: Mapping[int, Use]) -> str:
    for column, use in uses.items():
        if (
            use is Use.ID
            and layout != "rows"
            and view.filled(column) > max(8, 1.8 * len(view.counts[column]))
        ):
            return f'"{view.label(column)}" repeats a lot, and only one row of each would be read. Is that right?'
    others = [column for column, use in uses.items() if use in (Use.KEEP, Use.SCORE)]
    return scores.score_column(view, others, marks_list=False)[1]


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
