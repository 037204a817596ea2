"""A workbook or a folder in which each course ranks its applicants on a sheet of its own."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from ccq_desktop.files.importing.pile import Pile
from ccq_desktop.files.layouts import named_sheet, scores
from ccq_desktop.files.layouts.evidence import Evidence
from ccq_desktop.files.layouts.known import Known
from ccq_desktop.files.layouts.reading import Reading, Role, Sides, Use, Uses, reading_of
from ccq_desktop.files.layouts.view import View
from ccq_desktop.files.sheet import Sheet


def rankings(pile: Pile, courses: Known, students: Known) -> dict[Sheet, Reading]:
    """None unless a student is on several. Sheets that part the students between them are their departments' marks."""
    propose = partial(_proposals, Sides(courses, students, of_students=False))
    named = [sheet for sheet in pile.sheets if named_sheet.owner_of(sheet, courses)]
    found = {
        sheet: one for sheet in named if (one := next(pile.readings(sheet, Role.RANKINGS, propose), None))
    }
    lists = (map(students.find, one.view.counts[one.columns(Use.CHOICE)[0]]) for one in found.values())
    times = Counter(student for own in lists for student in set(own) - {None})
    if max(times.values(), default=0) < 2:
        return {}
    forms = {_form(one.view): one for one in found.values()}
    for sheet in pile.sheets:  # one whose name is no course is reported, and not taken for everyone's marks
        if sheet not in found and (like := forms.get(_form(view := pile.list_view(sheet)))):
            found[sheet] = pile.corrected(replace(like, view=view), {})
    return found


def _form(view: View) -> object:
    return tuple(map(str.casefold, view.headers)) if view.header_line else view


def _proposals(sides: Sides, view: View, stated: Uses) -> Iterator[Reading]:
    for found in named_sheet.propose(view, sides, [c for c in view.used if stated.get(c) is not Use.SKIP]):
        uses = {column: use for column, use in found.items() if use not in stated.values()} | stated
        reading = reading_of(view, Role.RANKINGS, uses, {Evidence.OWNERS_KNOWN: 1, Evidence.ENTRIES_KNOWN: 1})
        if (rank := reading.column(Use.RANK)) is not None and Use.CHOICE in reading.uses:
            yield replace(reading, layout="sheet", high_is_best=scores.high_is_best(view, rank))
