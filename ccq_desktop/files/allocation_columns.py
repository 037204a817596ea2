"""Finding the students and their courses in a table of an allocation."""

from collections.abc import Sequence
from typing import NamedTuple

from ccq_desktop.files.layouts import words
from ccq_desktop.files.layouts.identity import id_strength
from ccq_desktop.files.layouts.known import Known
from ccq_desktop.files.layouts.standard import squeezed
from ccq_desktop.files.layouts.view import View
from ccq_desktop.files.sheet import Sheet, column_letter
from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.problems import refusal
from ccq_desktop.model.tables.names import name_key
from ccq_desktop.reports.allocation import COURSE_COLUMN, PUBLISHED_COLUMN


class Columns(NamedTuple):
    view: View
    who: int
    courses: list[int]  # more than one only where students take several


class AllocationReader:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.students, self.courses = Known(instance.students), Known(instance.courses)
        self._blocks = {name_key(course.block) for course in instance.courses} - {""}
        self._shared = {name_key(instance.courses[c].name): same for c, same in instance.namesakes.items()}
        self._labelled = {name_key(instance.course_label(c)): c for c in instance.namesakes}

    def find_columns(
        self, sheets: Sequence[Sheet], asked: str | None = None, *, earlier: bool = False
    ) -> Columns:
        """`asked` is a header or a letter. In an `earlier` allocation, most of those named may have gone."""
        by_name = sorted(
            (s for s in sheets if not s.hidden), key=lambda sheet: not words.ALLOCATED(sheet.name)
        )
        found = next(filter(None, (self._columns(View(sheet), asked, earlier) for sheet in by_name)), None)
        if found is None:
            wanted = f'a column "{asked}"' if asked else "a column of their courses"
            message = f"No column of these students, with {wanted}, was found."
            raise refusal(
                message, "Give each student's ID and course in a row.", sheets[0].file if sheets else ""
            )
        return found

    def course(self, view: View, row: int, column: int) -> int | None:
        """Of courses that share a name, the one whose block is in the cell, the header or another cell of the row."""
        text = view.cell(row, column)
        if (course := self.courses.find(text)) is not None:
            return course
        key = name_key(text)
        blocks = {c: name_key(self._instance.courses[c].block) for c in self._shared.get(key, ())}
        if not blocks:
            return self._labelled.get(key)
        header, cells = (
            f" {name_key(view.headers[column])} ",
            {name_key(view.cell(row, c)) for c in range(view.width)},
        )
        meant = [c for c, block in blocks.items() if block and f" {block} " in header]
        meant = meant or [c for c, block in blocks.items() if block and block in cells]
        return meant[0] if len(meant) == 1 else None

    def _is_course(self, text: str) -> bool:
        return self.courses(text) or name_key(text) in self._shared or name_key(text) in self._labelled

    def _columns(self, view: View, asked: str | None, earlier: bool) -> Columns | None:
        headers, several = view.headers, self._instance.gives_several

        def enough(is_headed: object) -> float:
            return 1e-9 if earlier and is_headed else 0.5

        named = [
            c
            for c, header in enumerate(headers)
            if view.share(c, self.students) >= enough(id_strength(header) > 0) and not words.COURSE(header)
        ]
        if not named:
            return None
        who = max(named, key=lambda c: (id_strength(headers[c]), view.variety(c)))
        others = [column for column in range(view.width) if column != who]
        if asked:
            found = [
                c for c in others if squeezed(asked) in (squeezed(headers[c]), column_letter(c).casefold())
            ]
            alike = _beginning(asked, headers, others) if several and len(asked) > 2 else []
            return Columns(view, who, alike or found[:1]) if alike or found else None
        holding = [c for c in others if view.share(c, self._is_course) >= enough(words.COURSE(headers[c]))]
        if several and (ours := _beginning(COURSE_COLUMN, headers, holding)):
            return Columns(view, who, ours)
        found = [c for c in holding if not words.CHOICE(headers[c]) or name_key(headers[c]) in self._blocks]
        found = [column for column in found if not headers[column].startswith(PUBLISHED_COLUMN)] or found
        # With a column a course, the first may be the only one that is headed as such.
        is_wide = several and max(view.counts[who].values()) == 1
        for kind in (words.ALLOCATED,) if is_wide else (words.ALLOCATED, words.COURSE):
            found = [column for column in found if kind(headers[column])] or found
        readings = {tuple(self.course(view, row, column) for row in view.body) for column in found}
        if len(readings) > 1 and not several:
            message = f'Both "{view.label(found[0])}" and "{view.label(found[-1])}" could be the allocation.'
            remedy = (
                'Head the right one "Allocation", and the other something else. '
                "If students take several courses, set that rule first."
            )
            raise refusal(message, remedy, view.sheet.title)
        return Columns(view, who, found if several else found[:1]) if found else None


def _beginning(stem: str, headers: Sequence[str], among: Sequence[int]) -> list[int]:
    return [
        c for c in among if squeezed(headers[c]).startswith(squeezed(stem)) and "(carried)" not in headers[c]
    ]
