"""The sheets of the standard workbook, which are told by their headers and need no guessing."""

import re

from ccq_desktop.files.layouts.reading import Reading, Role, Use, declared_uses
from ccq_desktop.files.layouts.view import View
from ccq_desktop.files.sheet import Sheet
from ccq_desktop.model.tables.names import name_key
from ccq_desktop.model.tables.rows import COLUMNS, HEADERS, Table

_ROLES = {
    Table.STUDENTS: Role.CHOICES,
    Table.COURSES: Role.COURSES,
    Table.PINS: Role.PINS,
    Table.SUPERVISORS: Role.SUPERVISORS,
}
_SEARCHED = 15


def squeezed(text: str) -> str:
    return name_key(text).replace(" ", "").replace("_", "")


def table_named(sheet: Sheet) -> Table | None:
    return next((table for table in Table if squeezed(table) == squeezed(sheet.name)), None)


def standard_reading(sheet: Sheet) -> Reading | None:
    """A sheet with a standard name and its required headers."""
    table = table_named(sheet)
    if table is None or table is Table.RANKINGS:
        return None
    role = _ROLES[table]
    use_of = {squeezed(c.header): use for c, use in zip(COLUMNS[table], declared_uses(table), strict=True)}
    key = squeezed(HEADERS[table][0])
    at = next((at for at, row in enumerate(sheet.rows[:_SEARCHED]) if key in map(squeezed, row)), None)
    if at is None:
        return None
    view = View(sheet, at)
    found: list[Use] = []
    for column, header in enumerate(map(squeezed, view.headers)):
        ragged = not header and found[-1:] == [Use.CHOICE]
        if role is Role.CHOICES and (ragged or re.fullmatch(r"choice-?\d+", header)):
            found.append(Use.CHOICE)
        elif header in use_of:
            found.append(use_of.pop(header))
        else:
            found.append(Use.KEEP if role is Role.CHOICES and (header or view.filled(column)) else Use.SKIP)
    if role is Role.CHOICES and Use.CHOICE not in found:
        return None
    return Reading(view, role, tuple(found), "columns" if role is Role.CHOICES else "", standard=True)
