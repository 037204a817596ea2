"""The flags that correct an import."""

from argparse import Namespace
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

from ccq_desktop.files.importing.account import Imported
from ccq_desktop.files.importing.assemble import NO_CHOICES, NO_COURSES
from ccq_desktop.files.importing.recognise import recognise
from ccq_desktop.files.importing.rivals import NOT_SURE
from ccq_desktop.files.layouts import ladders
from ccq_desktop.files.layouts.catalogue import LAYOUTS
from ccq_desktop.files.layouts.parts import parts_of
from ccq_desktop.files.layouts.reading import ANSWERS, USES, Correction, Question, Reading, Role, Topic, Use
from ccq_desktop.files.sheet import Sheet
from ccq_desktop.model.problems import Problem, refusal

_USES = list(dict.fromkeys(use for own in USES.values() for use in own))


def corrections(options: Namespace, sheets: Sequence[Sheet]) -> dict[Sheet, Correction]:
    """A flag that names no sheet is about the sheet of students' choices."""
    found: dict[Sheet, Correction] = {}
    choices = cache(partial(_choices, sheets, found))

    def change(name: str, **fields: Any) -> None:
        for sheet in _named(name, sheets) if name else choices():
            old = found.get(sheet, Correction())
            found[sheet] = replace(
                old | Correction(**fields), columns={**old.columns, **fields.get("columns", {})}
            )

    def in_sheet(text: str) -> tuple[str, str]:
        name, colon, rest = text.partition(":")
        return (name, rest) if colon and _matching(name, sheets) else ("", text)

    for name, role in _pairs(options.role, "--role", Role):
        change(name, role=Role(role), confirmed=True)
    for name, line in _pairs(options.header_row, "--header-row", map(str, range(1000))):
        change(name, header_line=int(line))
    for name, layout in _pairs(options.layout, "--layout", LAYOUTS):
        change(name, layout=layout)
    for where, use in _pairs(options.column, "--column", _USES):
        name, header = in_sheet(where)
        change(name, columns={header: Use(use)})
    for name, end in _pairs(options.best, "--best", ("low", "high")):
        change(name, high_is_best=end == "high")
    for name, order in map(in_sheet, options.scale):
        change(name, scale=tuple(ladders.from_text(order)))
    for name, answer in map(in_sheet, options.answer):
        topic = _pairs([answer.partition("=")[0]], "--answer", Topic)[0][1]
        change(name, answers={topic: _pairs([answer], f"--answer {topic}", ANSWERS[Topic(topic)])[0][1]})
    return found


def with_flags(imported: Imported) -> list[Problem]:
    """The import's problems. A question's remedy is the flags that answer it."""
    readings = [account.reading for account in imported.accounts]
    remedies = {
        NO_COURSES: 'Add one with a "Course ID" column, or add --courses-from-choices.',
        NO_CHOICES: _guide([one for one in readings if one.role is Role.IGNORE] or readings, readings),
    }
    asked = {
        (question.place, question.text): _answers(question, account.reading, readings)
        for account in imported.accounts
        for question in account.questions
    }
    return [
        replace(p, remedy=asked.get((p.place, p.message)) or remedies.get(p.message) or p.remedy)
        for p in imported.problems()
    ]


def flags(fix: Correction, name: str, role: Role) -> list[tuple[str, str]]:
    """Those that make this correction to the sheet of this name, which has this role."""
    found = [("--role", f"{name}={fix.role or role}")] * bool(fix.role or fix.confirmed)
    found += [("--header-row", f"{name}={fix.header_line}")] * (fix.header_line is not None)
    found += [("--layout", f"{name}={fix.layout}")] * bool(fix.layout)
    found += [("--column", f"{name}:{header}={use}") for header, use in fix.columns.items()]
    found += [("--best", f"{name}={'high' if fix.high_is_best else 'low'}")] * (fix.high_is_best is not None)
    found += [("--scale", f"{name}:{ladders.as_text(fix.scale)}")] * bool(fix.scale)
    return found + [("--answer", f"{name}:{topic}={answer}") for topic, answer in fix.answers.items()]


def _answers(question: Question, reading: Reading, readings: Sequence[Reading]) -> str:
    view, lines = reading.view, [""]
    for label, fix in question.answers:
        columns = {_typable(reading, name): use for name, use in fix.columns.items()}
        own = flags(replace(fix, columns=columns), _name(view.sheet, readings), reading.role)
        lines.append(f"{label}: add " + " ".join(f'{flag} "{value}"' for flag, value in own))
    is_unsure = question.text.startswith(NOT_SURE)
    return "\n  ".join(lines) + (f"\n  If not: {_guide([reading], readings)}" if is_unsure else "")


def _typable(reading: Reading, header: str) -> str:
    """A header, or its letter if it is long or a shell would change it."""
    view = reading.view
    is_awkward = len(header) > 30 or not header.isprintable() or set(header) & set('"$`!%\\')
    return view.letter(view.headers.index(header)) if is_awkward and header in view.headers else header


def _guide(unread: Sequence[Reading], readings: Sequence[Reading]) -> str:
    """The flags that say all that there is to say of a sheet of choices, and its columns to say it of."""
    view = max((one.view for one in unread), key=lambda own: len(own.body))
    name = _name(view.sheet, readings)
    columns = ", ".join(f"{view.letter(c)} {view.quoted(c)}" for c in view.used[:12]) + ", …" * (
        len(view.used) > 12
    )
    return (
        f"Say what the columns are, by their letters. Those of {view.sheet.title} are {columns}.\n"
        f'  Which sheet holds the choices: --role "{name}=choices"\n'
        f'  Which columns say who it is, such as A: --column "{name}:A=id"\n'
        f'  Which hold the choices, such as B to D: --column "{name}:B-D=choice"\n'
        '  Where the courses and their seats are: --role "SHEET=courses" --column "SHEET:B=capacity"'
    )


def _name(sheet: Sheet, readings: Sequence[Reading]) -> str:
    """The shortest that means this sheet alone."""
    name = sheet.name or sheet.file
    return (
        name
        if sum((one.view.sheet.name or one.view.sheet.file) == name for one in readings) == 1
        else sheet.title
    )


def _pairs(values: Sequence[str], flag: str, allowed: Iterable[str]) -> list[tuple[str, str]]:
    choices, pairs = list(allowed), [value.rpartition("=")[::2] for value in values]
    for _, value in pairs:
        if value not in choices:
            remedy = f"Use one of {', '.join(choices)}." if len(choices) < 100 else "Give a row number."
            raise refusal(f'"{value}" is not a value for {flag}.', remedy)
    return pairs


def _matching(name: str, sheets: Sequence[Sheet]) -> list[Sheet]:
    names = {name.casefold(), Path(name).name.casefold()}
    found = [
        s for s in sheets if names & {n.casefold() for n in (s.name, s.file, s.title, Path(s.file).stem)}
    ]
    return found or [
        p for s in sheets for p in parts_of(s) if names & {p.name.casefold(), p.title.casefold()}
    ]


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
