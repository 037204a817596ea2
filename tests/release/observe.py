"""What the app gives, as plain data. The recording and the tests both look through this, so it must run on the
release too. When an inner name moves, follow it here and keep the keys."""

import csv
import io
import json
import shlex
from contextlib import redirect_stderr, redirect_stdout
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

import openpyxl

import ccq_desktop
from ccq_desktop.cli import main
from ccq_desktop.files.loading import load

FIXTURES = Path(__file__).resolve().parents[1] / "fixtures" / "release-1"

_TABLES = {
    "students": "id name score choices extras",
    "courses": "id name capacity cost limit",
    "rankings": "course students",
    "pins": "student course rule reason",
    "log": "time student old_course new_course reason",
}
_SETTINGS = "method pricing costs time_limit budget round_two first_round"
_HEADER_ROWS = 2  # a heading or guidance may stand above the headers


def recorded(name):
    return json.loads((FIXTURES / f"{name}.json").read_bytes())


def command(line):
    """Runs `ccq` in the current folder."""
    arguments, out, err = shlex.split(line), io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        try:
            status = main(arguments)
        except SystemExit as leaving:
            status = leaving.code
    if status:
        return {"exit": status, "printed": out.getvalue(), "error": err.getvalue()}
    given = dict(pairwise(arguments))
    form = given.get("--format", "summary")
    found = {"exit": status, form: {"json": json.loads, "csv": _csv, "summary": str}[form](out.getvalue())}
    return found | ({"file": written(Path(given["--out"]))} if "--out" in given else {})


def call(files, keywords):
    """`solve(read(*files), **keywords)`, in the current folder."""
    solution = ccq_desktop.solve(ccq_desktop.read(*files), **keywords)
    found = _fields(solution, "status total_cost max_cost lower_bound seconds assignment metrics")
    return _plain(found | {"types": {name: type(value).__name__ for name, value in found.items()}})


def written(path):
    if path.suffix == ".xlsx":
        return {"sheets": {sheet.title: _sheet(sheet) for sheet in openpyxl.load_workbook(path)}}
    if path.suffix == ".csv":
        return {"mark": path.read_bytes()[:3].hex(), "table": _csv(path.read_text(encoding="utf-8-sig"))}
    if path.suffix == ".ccq":
        return {"opens_with": [run["facts"] for run in opened(path)["runs"]]}
    return _program(path)


def opened(path):
    work = load([path])[0]
    return _plain(
        {
            "data": data(work.project),
            "settings": _fields(work.settings, _SETTINGS),
            "runs": [_run(run, work) for run in work.runs],
            "trade_off": [_run(run, work) for run in work.trade_off],
            "shown": work.shown_id,
            "published": work.published_id,
        }
    )


def data(project):
    tables = {
        name: [_fields(row, cells) for row in getattr(project, name)] for name, cells in _TABLES.items()
    }
    rules = _fields(project.rules, "lower_score_first seed unlisted_ineligible seat_choiceless")
    return _plain(tables | {"carried": project.extra_columns, "rules": rules})


def _run(run, work):
    return _fields(run, "id name created version") | {
        "up_to_date": work.project.same_data(run.project),
        "data": data(run.project),
        "settings": _fields(run.settings, _SETTINGS),
        "result": _fields(run.result, "proven lower_bound most_placed guarantee seconds stopped notes"),
        "facts": {
            "method": run.settings.method,
            "status": run.status,
            "fingerprint": run.instance.fingerprint,
            "total_cost": run.instance.amount(run.check.total_cost),
            "max_cost": run.instance.amount(run.check.max_cost),
            "placed": run.check.placed,
            "envy_pairs": run.check.envy_pairs,
            "assignment": run.assignment,
            "metrics": run.metrics,
        },
    }


def _program(path):
    import highspy

    solver = highspy.Highs()
    solver.silent()
    solver.readModel(str(path))
    solver.run()
    return {
        "outcome": solver.modelStatusToString(solver.getModelStatus()),
        "objective": solver.getObjectiveValue(),
        "has_integers": highspy.HighsVarType.kInteger in solver.getLp().integrality_,
    }


def _sheet(sheet):
    """Empty for a sheet that is no table."""
    rows = list(sheet.values)
    top = next((at for at, row in enumerate(rows[:_HEADER_ROWS]) if any(row[1:])), len(rows))
    return _columns(rows[top:])


def _csv(text):
    return _columns(list(csv.reader(io.StringIO(text))))


def _columns(rows):
    """Each header with the cells below it."""
    return {header: cells for header, *cells in zip(*rows, strict=True) if header}


def _fields(source, names):
    return {name: getattr(source, name) for name in names.split()}


def _plain(value):
    return json.loads(json.dumps(value, default=lambda v: float(v) if isinstance(v, Decimal) else dict(v)))
