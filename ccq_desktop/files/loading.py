"""Whatever files the user names, as work to go on with."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ccq_desktop.files.formats.read import read_sheets
from ccq_desktop.files.importing.account import Imported
from ccq_desktop.files.importing.assemble import assemble
from ccq_desktop.files.importing.recognise import recognise
from ccq_desktop.files.layouts.reading import Correction
from ccq_desktop.files.project_file import EXTENSION, open_work
from ccq_desktop.files.restoring import restore
from ccq_desktop.files.sheet import Sheet
from ccq_desktop.model.problems import InputError, Problem, refusal
from ccq_desktop.model.result import Report, Stop, ignore, never
from ccq_desktop.runs.work import Work

Corrector = Callable[[Sequence[Sheet]], Mapping[Sheet, Correction]]


def is_project(path: Path) -> bool:
    return path.suffix.lower() == EXTENSION


def read_all(
    paths: Sequence[Path], encoding: str | None = None, progress: Report = ignore, stop: Stop = never
) -> list[Sheet]:
    """The sheets of all the files, or one error that covers every file that cannot be read."""
    sheets: list[Sheet] = []
    problems: list[Problem] = []
    for path in dict.fromkeys(paths):
        try:
            sheets += read_sheets(path, encoding, progress, stop)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return sheets


def load(
    paths: Sequence[Path],
    correct: Corrector = lambda _: {},
    *,
    encoding: str | None = None,
    courses_from_choices: bool = False,
    rules: Mapping[str, Any] | None = None,
) -> tuple[Work, Imported | None]:
    """A project, tables, or a project with tables merged in. `rules` replace those of the project.

    The import's problems are not raised. They are those of the project that is returned, under its rules.
    """

    def ruled(work: Work) -> Work:
        project = work.project
        return (
            replace(work, project=replace(project, rules=replace(project.rules, **rules))) if rules else work
        )

    projects, tables = [p for p in paths if is_project(p)], [p for p in paths if not is_project(p)]
    if len(projects) > 1 or not paths:
        raise refusal(f"{len(projects)} projects were given.", "Give one project, or some spreadsheets.")
    work = open_work(projects[0]) if projects else Work()
    if not tables:
        return ruled(work), None
    sheets, base = read_all(tables, encoding), work.project if projects else None
    imported = assemble(
        recognise(sheets, correct(sheets), base), base, courses_from_choices=courses_from_choices
    )
    restored = None if projects else restore(sheets, imported.project)
    work = ruled(restored or Work(imported.project, work.settings, work.runs, None, work.published_id))
    return work, replace(imported, project=work.project)
