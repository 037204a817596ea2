"""Saving a run as the kind of file that its name asks for, and never over the user's own."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from ccq_desktop.files.atomic import write_atomically
from ccq_desktop.files.export.text import csv_for_excel
from ccq_desktop.files.project_file import EXTENSION, save_work
from ccq_desktop.model.numbers import listed
from ccq_desktop.model.problems import refusal
from ccq_desktop.model.settings import Settings
from ccq_desktop.reports.allocation import allocation_table
from ccq_desktop.runs.run import Run
from ccq_desktop.runs.work import Work

RUN_SUFFIXES = (".xlsx", ".csv", EXTENSION)


def refuse_target(path: Path, suffixes: Sequence[str], inputs: Iterable[Path] = ()) -> None:
    if path.suffix.lower() not in suffixes:
        remedy = f"End its name in {listed(suffixes).replace(' and ', ' or ')}."
        raise refusal("This kind of file cannot be written here.", remedy, str(path))
    for source in inputs:
        with suppress(OSError):
            if path.samefile(source):
                raise refusal(
                    "The data was read from this file, which is never changed.",
                    "Use another name.",
                    str(path),
                )


def save_run(run: Run, path: Path) -> None:
    refuse_target(path, RUN_SUFFIXES)
    if path.suffix.lower() == EXTENSION:
        settings = Settings(pricing=run.settings.pricing, costs=run.settings.costs)
        save_work(path, Work(run.project, settings, (run,), run.id))
    elif path.suffix.lower() == ".csv":
        write_atomically(path, csv_for_excel(allocation_table(run)))
    else:
        from ccq_desktop.files.export.results import results_workbook

        write_atomically(path, results_workbook(run))
