"""How tests/fixtures/release-1 was made. It is no test, runs only on the released code, and overwrites nothing.

From a folder that holds that commit: PYTHONPATH=.:CHECKOUT python -m tests.release.record [NEW_FOLDER]
"""

import inspect
import itertools
import json
import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import chdir
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import ccq_desktop
from tests.release import cases, cohorts, observe
from tests.support.files import write_book, write_csv

COMMIT = "9ef2c6b"


def refuse_other_code():
    home = Path(ccq_desktop.__file__).parents[1]
    git = ["git", "-C", Path(__file__).parents[2]]
    listed = subprocess.check_output([*git, "ls-tree", "-r", "--name-only", COMMIT, "ccq_desktop"], text=True)
    for name in listed.split():
        released = subprocess.check_output([*git, "show", f"{COMMIT}:{name}"])
        if not (home / name).is_file() or (home / name).read_bytes() != released:
            sys.exit(f"{home / name} is not that of {COMMIT}. Run this from a folder that holds that commit.")
    print(f"Recording {COMMIT}, in {home}")


def write_inputs(scratch):
    from ccq_desktop.files.export.inputs import inputs_workbook

    def as_text(book):
        for cell in book["Students"]["B"]:
            cell.data_type = "s"

    for name, rows in cohorts.TABLES.items():
        write_csv(Path(name), rows)
    write_csv(Path("cp1250.csv"), cohorts.CP1250, encoding="cp1250")
    for name, sheets in cohorts.BOOKS.items():
        write_book(Path(name), as_text, **sheets)
    plain, needed = (
        observe.load([write_book(scratch / "typed.xlsx", as_text, **cohorts.STANDARD | {"Students": rows})])[
            0
        ].project
        for rows in (cohorts.STUDENTS, cohorts.NEEDED)
    )
    Path("standard.xlsx").write_bytes(inputs_workbook(plain))
    return plain, needed


def write_saved(plain, needed):
    """Returns the names of the files that hold runs."""
    from ccq_desktop.model.project import Rules

    from ccq_desktop.files.project_file import save_work
    from ccq_desktop.files.saving import save_run
    from ccq_desktop.model.result import ignore, never
    from ccq_desktop.model.settings import Settings
    from ccq_desktop.runs.allocate import allocate
    from ccq_desktop.runs.moves import make_move
    from ccq_desktop.runs.tradeoff import trade_off
    from ccq_desktop.runs.work import Work

    before = replace(allocate(plain, Settings()), name="Before the appeal")
    moved = make_move(
        before, before.instance.student_index["018"], before.instance.course_index["LAW"], "Appeal"
    )
    project, panel = (
        moved.project,
        Settings(method="budget", pricing="extra-seats", time_limit=30, budget="400"),
    )
    methods = ("minsum", "minmax", "stable", "stable-courses", "promote", "open-cheapest", "ilp", "ilp-paper")
    runs = {method: allocate(project, Settings(method=method)) for method in methods}
    first = runs["stable"]
    for rule in ("keep", "no-worse"):
        runs[rule] = allocate(project, Settings(round_two=rule, first_round=first.assignment))
    runs["budget"] = allocate(project, panel)
    runs["dual"] = allocate(project, Settings(method="primal-dual", pricing="every-seat", costs="median:10"))
    runs["stopped"] = allocate(project, Settings(), ignore, lambda: True)
    rules = Rules(lower_score_first=True, seed=3, unlisted_ineligible=True, seat_choiceless=True)
    runs["rules"] = allocate(replace(plain, rules=rules), Settings(pricing="every-seat", time_limit=20))
    points = tuple(trade_off(project, panel, ignore, never))
    work = Work(project, panel, (before, moved, *runs.values()), runs["minsum"].id, first.id, points)
    save_work(Path("project.ccq"), work)
    save_run(first, Path("allocation.csv"))
    carrying = allocate(needed, Settings())
    single = {
        "results.xlsx": runs["minsum"],
        "results-stable.xlsx": first,
        "results-by-hand.xlsx": moved,
        "results-round-two.xlsx": runs["no-worse"],
        "results-budget.xlsx": runs["budget"],
        "results-rules.xlsx": runs["rules"],
        "rules.ccq": runs["rules"],
        "courses-needed.xlsx": carrying,
        "courses-needed.ccq": carrying,
    }
    for name, run in single.items():
        save_run(run, Path(name))
        assert observe.opened(Path(name))["runs"][0]["id"] == run.id
    return ["project.ccq", *single]


def write_remembered(home):
    """The window's memory of a correction, and the data that it gives."""
    from ccq_desktop.files.importing import memory
    from ccq_desktop.files.importing.recognise import recognise
    from ccq_desktop.files.layouts.reading import Correction, Role, Use
    from ccq_desktop.files.loading import read_all

    files = ["grid.csv", "courses.csv", "two-marks.csv"]
    grid, _, marks = sheets = read_all(list(map(Path, files)))
    fixes = {
        grid: Correction(layout="grid", high_is_best=True),
        marks: Correction(role=Role.MARKS, columns={"Spring": Use.SCORE, "Autumn": Use.SKIP}, confirmed=True),
    }
    memory.remember(recognise(sheets), fixes)
    shutil.copy(home / "imports.json", "imports.json")
    work, _ = observe.load(list(map(Path, files)), lambda own: memory.recall(recognise(own)))
    return {"files": files, "data": observe.data(work.project)}


def offered():
    from ccq_desktop.cli.arguments import parser

    commands = parser()._subparsers._group_actions[0].choices
    flags = {name: [f for a in own._actions for f in a.option_strings] for name, own in commands.items()}
    untried = set().union(*flags.values()) - {word for line in cases.COMMANDS for word in line.split()}
    assert untried == {"-h"}, untried
    return {
        "flags": flags,
        "names": ccq_desktop.__all__,
        "solve": list(inspect.signature(ccq_desktop.solve).parameters),
    }


def refuse_ambiguous_totals():
    """The tests hold an exact method's dearest course, so its total must be made in only one way."""
    cents = [int(Decimal(str(row[3])) * 100) for row in cohorts.COURSES[1:]]
    most = len(cohorts.STUDENTS) - 1
    loads = (own for own in itertools.product(range(most + 1), repeat=len(cents)) if sum(own) <= most)
    totals = [sum(map(int.__mul__, own, cents)) for own in loads]
    assert len(totals) == len(set(totals))


def record(scratch):
    """Fills the current folder."""
    os.environ["CCQ_HOME"] = str(scratch)
    saved = write_saved(*write_inputs(scratch))
    remembered = write_remembered(scratch)
    with chdir(shutil.copytree(".", scratch / "copy")):
        commands = {line: observe.command(line) for line in cases.COMMANDS}
        calls = {json.dumps(case): observe.call(*case) for case in cases.CALLS}
        opened = {name: observe.opened(Path(name)) for name in saved}
    refuse_ambiguous_totals()
    found = {
        "commands": commands,
        "calls": calls,
        "opened": opened,
        "offered": offered(),
        "remembered": remembered,
    }
    for name, entries in found.items():
        lines = ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        Path(f"{name}.json").write_text(f"{{\n{lines}\n}}\n", encoding="ascii")


if __name__ == "__main__":
    target = Path(sys.argv[1]).resolve() if sys.argv[1:] else observe.FIXTURES
    if target.exists():
        sys.exit(f"{target} exists, and a recording is never written again. Name a new folder.")
    refuse_other_code()
    with tempfile.TemporaryDirectory() as work_in, tempfile.TemporaryDirectory() as made:
        with chdir(made):
            record(Path(work_in))
        shutil.copytree(made, target)
