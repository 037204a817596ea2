"""The sheets being imported: what the user said of each, the ways to read one, and those decided so far."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice

from ccq_desktop.files.layouts import people, scores
from ccq_desktop.files.layouts.catalogue import LAYOUTS, OWNERS_IN_HEADER
from ccq_desktop.files.layouts.identity import student_uses
from ccq_desktop.files.layouts.known import PREFIX, Known, header_splits
from ccq_desktop.files.layouts.reading import USES, Correction, Match, Reading, Role, Sides, Use
from ccq_desktop.files.layouts.standard import squeezed, table_named
from ccq_desktop.files.layouts.view import NO_HEADER, View
from ccq_desktop.files.sheet import Sheet, column_letter
from ccq_desktop.model.problems import refusal
from ccq_desktop.model.tables.names import name_key, number_key
from ccq_desktop.model.tables.project import Table

SURE = 2.5  # the strength of a match that needs no second opinion
NOBODY = Known(())

_NAMED_ROLES = {Table.COURSES: Role.COURSES, Table.RANKINGS: Role.RANKINGS, Table.PINS: Role.PINS}


class Pile:
    def __init__(self, sheets: Sequence[Sheet], corrections: Mapping[Sheet, Correction]) -> None:
        self.sheets = sheets
        self.fixes = {sheet: corrections.get(sheet, Correction()) for sheet in sheets}
        self.done: dict[Sheet, Reading] = {}
        self.courses = NOBODY  # until the course list is found
        self.view, self._names_in = cache(self._view), cache(self._find_names)

    def best_layout(self, sheet: Sheet, sides: Sides) -> tuple[str, Match]:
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
                SURE, dict.fromkeys(columns[: 1 if asked in ("one-cell", "rows") else None], Use.CHOICE)
            )
        return max(found, key=lambda pair: pair[1].strength)

    def preferences(self, sheet: Sheet, role: Role, layout: str, match: Match) -> Reading:
        view, uses = self.view(sheet), match.uses | self._corrected_uses(self.view(sheet), role)
        if role is Role.CHOICES and layout not in OWNERS_IN_HEADER:
            uses = student_uses(view, uses, lambda text: self.elsewhere(sheet, text))
            match = match._replace(doubt=match.doubt or _doubt_about_students(view, layout, uses))
        elif layout != "people" and Use.ID not in uses.values():
            free = [column for column in range(view.width) if column not in uses]
            uses |= dict.fromkeys(sorted(free, key=lambda c: -view.share(c, self.courses))[:1], Use.ID)
        return replace(self.reading(sheet, role, match._replace(uses=uses)), layout=layout)

    def reading(self, sheet: Sheet, role: Role, match: Match | None) -> Reading:
        view, match = self.view(sheet), match or Match(0, {0: Use.ID})
        uses = tuple(match.uses.get(column, Use.SKIP) for column in range(view.width))
        return Reading(view, role, uses, high_is_best=match.high_is_best, doubt=match.doubt)

    def unused(self, sheet: Sheet, why: str) -> Reading:
        return replace(self.reading(sheet, Role.IGNORE, Match(0, {})), remark=why)

    def keep(self, reading: Reading) -> None:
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

    def _find_names(self, sheet: Sheet) -> set[str]:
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

    def elsewhere(self, own: Sheet, text: str) -> bool:
        key = name_key(text)
        return any(
            (number_key(key) or key) in self._names_in(sheet) for sheet in self.sheets if sheet is not own
        )

    def role(self, sheet: Sheet) -> Role | None:
        """The role that the user or the sheet's name gives it."""
        table = table_named(sheet)
        return self.fixes[sheet].role or (_NAMED_ROLES.get(table) if table else None)

    def open(self, role: Role | None = None) -> list[Sheet]:
        return [
            s for s in self.sheets if s not in self.done and (role is None or self.role(s) in (None, role))
        ]

    def of(self, role: Role) -> list[Reading]:
        return [reading for reading in self.done.values() if reading.role is role]

    def has(self, role: Role) -> bool:
        return bool(self.of(role))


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
