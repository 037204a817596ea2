"""The .ccq project: a zip of JSON. docs/files.md describes it."""

import io
import json
import zipfile
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from ccq_desktop.files import saved_run
from ccq_desktop.files.atomic import write_atomically
from ccq_desktop.files.formats.read import read_bytes
from ccq_desktop.files.formats.workbooks import open_zip, refuse_size
from ccq_desktop.files.saved_run import of_type
from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.limits import refuse_too_large
from ccq_desktop.model.problems import InputError, refusal
from ccq_desktop.model.result import Progress, Report, Stop, StoppedError, ignore, never
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import ROWS, LogEntry, Student
from ccq_desktop.runs.run import Run, instance_for, review
from ccq_desktop.runs.work import Work
from ccq_desktop.solvers.methods import draws_lots
from ccq_desktop.version import NAME, VERSION

EXTENSION = ".ccq"
FORMAT = 2

_MEMBER = "project.json"
_ROWS: dict[str, Any] = {table.lower(): row for table, row in ROWS.items()} | {
    "log": LogEntry,
    "absent": Student,
}


def _from_format_1(content: dict[str, Any]) -> dict[str, Any]:
    """No supervisors, and nobody absent. Its rules stay as they were, so it goes on drawing lots."""
    nothing = dict.fromkeys(("supervisors", "absent"), len(content["tables"]))
    runs = {
        key: [saved_run.run_from_format_1(run) | {"data": run["data"] | nothing} for run in content[key]]
        for key in ("runs", "trade_off")
    }
    return content | runs | {"data": content["data"] | nothing, "tables": [*content["tables"], []]}


# To raise FORMAT, add the step that turns the JSON of the format before into it, and keep a fixture of that.
_MIGRATIONS: dict[int, Callable[[dict[str, Any]], dict[str, Any]]] = {1: _from_format_1}


def save_work(path: Path, work: Work) -> None:
    """Raises `InputError`, and leaves the old file whole, if it cannot be saved."""
    tables: list[Sequence[object]] = []  # runs mostly share their tables, which are stored once

    def number(rows: Sequence[object]) -> int:
        at = next(
            (at for at, known in enumerate(tables) if known is rows or (rows and known == rows)), len(tables)
        )
        tables[at : at + 1] = [rows]
        return at

    def data(project: Project) -> dict[str, Any]:
        rest = {"extra_columns": project.extra_columns, "rules": saved_run.rules_to_json(project.rules)}
        return {name: number(getattr(project, name)) for name in _ROWS} | rest

    def entry(run: Run) -> dict[str, Any]:
        return saved_run.run_to_json(run) | {"data": data(run.project), "allocation": run.result.allocation}

    content = {
        "format": FORMAT,
        "saved_with": VERSION,
        "data": data(work.project),
        "settings": saved_run.settings_to_json(work.settings),
        "runs": list(map(entry, work.runs)),
        "trade_off": list(map(entry, work.trade_off)),
        "shown": work.shown_id,
        "published": work.published_id,
        "tables": tables,
    }
    text = json.dumps(content, separators=(",", ":"))
    refuse_size(len(text), path.name)  # it could not be opened again
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        archive.writestr(_MEMBER, text)
    write_atomically(path, packed.getvalue())


def open_work(path: Path, progress: Report = ignore, stop: Stop = never) -> Work:
    """Every run is checked again as it is opened."""
    packed = read_bytes(path)
    try:
        with open_zip(packed, path.name) as archive:
            content = json.loads(archive.read(_MEMBER))
        if of_type(content["format"], int) > FORMAT:
            newer = f"a newer {NAME} ({content.get('saved_with')})"
            message = f"This project was saved by {newer}, in a format that this one ({VERSION}) cannot read."
            raise refusal(message, "Open it with the newer version. It has not been changed.", path.name)
        for older in range(content["format"], FORMAT):
            content = _MIGRATIONS[older](content)
        return _work(content, progress, stop)
    except (InputError, StoppedError):
        raise
    except Exception as error:  # damage can make the zip, the JSON or the checker fail in any way
        remedy = "Use a backup or a recovery copy, or import the spreadsheets again. It has not been changed."
        raise refusal("This project file is damaged.", remedy, path.name) from error


def _work(content: dict[str, Any], progress: Report, stop: Stop) -> Work:
    @cache
    def table(name: str, number: int) -> tuple[Any, ...]:
        return tuple(_row(_ROWS[name], cells) for cells in content["tables"][number])

    def project(data: dict[str, Any]) -> Project:
        tables: dict[str, Any] = {name: table(name, data[name]) for name in _ROWS}
        rules = saved_run.rules_from_json(data["rules"])
        return Project(**tables, extra_columns=_texts(data["extra_columns"]), rules=rules)

    current = project(content["data"])
    refuse_too_large(current)
    instances: dict[str, Instance] = {}
    runs: list[Run] = []
    entries, listed = [*content["runs"], *content["trade_off"]], len(content["runs"])
    for saved in entries:
        if stop():
            raise StoppedError
        progress(Progress("Checking the saved results", len(runs) / len(entries)))
        own, settings = project(saved["data"]), saved_run.settings_from_json(saved["settings"])
        key = json.dumps(
            [
                saved["data"],
                settings.pricing,
                settings.costs,
                draws_lots(settings.method) and own.rules.uses_ties,
            ]
        )
        instance = instances[key] = instances.get(key) or instance_for(own, settings)
        result = saved_run.result_from_json(saved, tuple(saved["allocation"]))
        held = {course for courses in result.seats for course in courses}
        if len(result.seats) != len(instance.students) or not held <= set(range(len(instance.courses))):
            raise ValueError("the allocation does not fit its data")
        run = review(own, settings, result, instance)
        runs.append(replace(run, **saved_run.about_from_json(saved)))
    settings = saved_run.settings_from_json(content["settings"])
    return Work(
        current, settings, tuple(runs[:listed]), content["shown"], content["published"], tuple(runs[listed:])
    )


def _row(kind: Any, cells: list[Any]) -> Any:
    """A column that came after the row was saved is blank."""
    lists = (isinstance(kind._field_defaults.get(field), tuple) for field in kind._fields[: len(cells)])
    return kind(
        *(_texts(cell) if is_list else of_type(cell, str) for cell, is_list in zip(cells, lists, strict=True))
    )


def _texts(cells: object) -> tuple[str, ...]:
    texts = tuple(of_type(cells, list))
    "".join(texts)  # raises unless all are text
    return texts
