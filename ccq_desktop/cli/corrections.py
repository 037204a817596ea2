"""The flags that correct an import."""

from argparse import Namespace
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ccq_desktop.files.importing.account import Imported
from ccq_desktop.files.importing.questions import direction_question
from ccq_desktop.files.importing.recognise import recognise
from ccq_desktop.files.layouts.catalogue import LAYOUTS
from ccq_desktop.files.layouts.reading import Correction, Role, Use
from ccq_desktop.files.sheet import Sheet
from ccq_desktop.model.problems import Problem, refusal


def corrections(options: Namespace, sheets: Sequence[Sheet]) -> dict[Sheet, Correction]:
    """A flag that names no sheet is about the sheet of students' choices."""
    found: dict[Sheet, Correction] = {}

    def change(name: str, columns: dict[str, Use] | None = None, **fields: Any) -> None:
        for sheet in _named(name, sheets) if name else _choices(sheets, found):
            old = found.get(sheet, Correction())
            found[sheet] = replace(old, columns={**old.columns, **(columns or {})}, **fields)

    for name, role in _pairs(options.role, "--role", Role):
        change(name, role=Role(role), confirmed=True)
    for name, line in _pairs(options.header_row, "--header-row", map(str, range(1000))):
        change(name, header_line=int(line))
    for name, layout in _pairs(options.layout, "--layout", LAYOUTS):
        change(name, layout=layout)
    for where, use in _pairs(options.column, "--column", Use):
        name, colon, header = where.partition(":")
        is_sheet = colon and _matching(name, sheets)
        change(name if is_sheet else "", columns={header if is_sheet else where: Use(use)})
    for name, end in _pairs(options.best, "--best", ("low", "high")):
        change(name, high_is_best=end == "high")
    return found


def with_flags(imported: Imported) -> list[Problem]:
    """The import's problems. A question's remedy is the flag that answers it."""
    remedies = {
        "There is no Courses sheet.": 'Add one with a "Course ID" column, or add --courses-from-choices.'
    }
    asked = {}
    for account in imported.accounts:
        reading, sheet = account.reading, account.reading.view.sheet
        name = sheet.name or sheet.file
        best = f'Add --best "{name}=low" if 1 is best, or --best "{name}=high".'
        asked[sheet.title, direction_question(reading)] = best
        asked[sheet.title, reading.doubt] = (
            f'If so, add --role "{name}={reading.role}". If not, give another --role, '
            f'or say what a column is with --column "{name}:HEADER=USE".'
        )
    return [
        replace(p, remedy=asked.get((p.place, p.message)) or remedies.get(p.message) or p.remedy)
        for p in imported.problems()
    ]


def _pairs(values: Sequence[str], flag: str, allowed: Iterable[str]) -> list[tuple[str, str]]:
    choices, pairs = list(allowed), [value.rpartition("=")[::2] for value in values]
    for _, value in pairs:
        if value not in choices:
            remedy = f"Use one of {', '.join(choices)}." if len(choices) < 20 else "Give a row number."
            raise refusal(f'"{value}" is not a value for {flag}.', remedy)
    return pairs


def _matching(name: str, sheets: Sequence[Sheet]) -> list[Sheet]:
    names = {name.casefold(), Path(name).name.casefold()}
    return [s for s in sheets if names & {n.casefold() for n in (s.name, s.file, s.title, Path(s.file).stem)}]


def _named(name: str, sheets: Sequence[Sheet]) -> list[Sheet]:
    if found := _matching(name, sheets):
        return found
    raise refusal(
        f'There is no file or sheet "{name}".', f"Use one of: {', '.join(s.name or s.file for s in sheets)}."
    )


def _choices(sheets: Sequence[Sheet], found: dict[Sheet, Correction]) -> list[Sheet]:
    readings = recognise(sheets, found)
    for role in (Role.CHOICES, Role.IGNORE):
        if chosen := [reading.view.sheet for reading in readings if reading.role is role]:
            return chosen if role is Role.CHOICES else chosen[:1]
    return list(sheets[:1])
