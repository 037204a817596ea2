"""The commands and their flags. These are a promise to scripts: add to them, and never rename."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from ccq_desktop.model.settings import KEEP, NO_WORSE, PRICINGS
from ccq_desktop.model.tables.rules import RULES, Rule
from ccq_desktop.solvers.methods import METHODS
from ccq_desktop.version import NAME, VERSION


def parser() -> ArgumentParser:
    top = ArgumentParser(
        prog="ccq",
        description="Place every student, fairly, at the lowest cost.",
        epilog="ccq-desktop opens the window.",
    )
    top.add_argument("--version", action="version", version=f"{NAME} {VERSION}")
    commands = top.add_subparsers(dest="command", required=True)

    def command(name: str, description: str, reads: bool = True) -> ArgumentParser:
        own = commands.add_parser(name, help=description, description=description, allow_abbrev=False)
        if reads:
            _add_input(own)
        return own

    solve = command("solve", "Allocate students to courses.")
    solve.add_argument(
        "--method", choices=METHODS, metavar="M", help=f"{', '.join(METHODS)} (default minsum)"
    )
    solve.add_argument(
        "--round-two", action="store_true", help="go on from the published or stable allocation"
    )
    solve.add_argument(
        "--round-rule", choices=(KEEP, NO_WORSE), help="nobody moves (default), or moves only up"
    )
    solve.add_argument(
        "--published", type=Path, metavar="FILE", help="the first round: student and course columns"
    )
    compare = command("compare", "Run every method, and compare the results.")
    compare.add_argument(
        "--methods", metavar="M,M", help="which to run (default: all but budget and the ilps)"
    )
    compare.add_argument(
        "--bounds", action="store_true", help="add the named lower bounds, which solves an LP"
    )
    for own in (solve, compare):
        own.add_argument("--time-limit", type=float, metavar="SECONDS", help="default 60")
        own.add_argument("--budget", metavar="B", help="the most to spend, for the budget method")
    check = command("check", "Check an allocation that was made elsewhere.")
    check.add_argument("--allocation", type=Path, metavar="FILE", help="default: the last FILE")
    check.add_argument("--course-column", metavar="HEADER", help="where that is not recognised")
    for own in (solve, compare, check):
        own.add_argument(
            "--out", type=Path, metavar="RESULT.xlsx", help=".xlsx" + ", .csv or .ccq" * (own is not compare)
        )
        own.add_argument("--format", choices=("summary", "csv", "json"), default="summary")

    model = command("model", "Write the integer program for another solver.")
    model.add_argument("--out", type=Path, required=True, metavar="MODEL.lp", help=".lp or .mps")
    model.add_argument("--paper", action="store_true", help="the paper's own program, not the compact one")
    model.add_argument("--relax", action="store_true", help="the linear program")

    generate = command("generate", "Write a cohort from the paper's generator.", reads=False)
    for flag, default in (("--students", 500), ("--courses", 20), ("--choices", 5), ("--seed", 0)):
        generate.add_argument(flag, type=int, default=default, metavar="N", help=f"default {default}")
    for own in (
        generate,
        command("example", "Write the example cohort.", reads=False),
        command("template", "Write a blank workbook to fill in.", reads=False),
    ):
        own.add_argument("--out", type=Path, required=True, metavar="FILE.xlsx")
    return top


def _form_of(rule: Rule) -> dict[str, Any]:
    if isinstance(rule.default, bool):
        return {"action": "store_true"}
    if isinstance(rule.default, tuple):
        return {"action": "append", "metavar": rule.metavar}
    return {"type": type(rule.default), "choices": rule.values, "metavar": rule.metavar}


def _add_input(own: ArgumentParser) -> None:
    own.add_argument(
        "files", nargs="+", type=Path, metavar="FILE", help="a workbook, a project, or several tables"
    )
    own.add_argument("--pricing", choices=PRICINGS, help="default: extra-seats if anything has a capacity")
    own.add_argument("--costs", metavar="C", help="sheet (default), unit, median:C, linear or exponential:C")
    for rule in RULES.values():
        own.add_argument(rule.flag, help=rule.help, default=None, **_form_of(rule))
    reading = own.add_argument_group(
        "correcting what is recognised", "SHEET is the name of a file or of a sheet."
    )
    for flag, value, text in (
        (
            "--role",
            "SHEET=ROLE",
            "choices, courses, marks, rankings, pins, supervisors, eligibility or ignore",
        ),
        ("--layout", "[SHEET=]LAYOUT", "columns, grid, grid-across, one-cell, ticks, rows or people"),
        ("--header-row", "[SHEET=]N", "0 for none"),
        (
            "--column",
            "[SHEET:]HEADER=USE",
            "id, name, score, choice, rank, time, keep, capacity, cost, limit, minimum, skip, and more",
        ),
        ("--best", "[SHEET=]low|high", "which end of a scale is best"),
        (
            "--scale",
            "[SHEET:]WORD>WORD",
            'the order of a scale of words, best first; those after "|" mean no',
        ),
        ("--answer", "[SHEET:]TOPIC=ANSWER", "answers a question; each question prints its own"),
    ):
        reading.add_argument(flag, action="append", default=[], metavar=value, help=text)
    reading.add_argument("--encoding", metavar="NAME", help="of text that is not Unicode, such as cp1250")
    reading.add_argument(
        "--courses-from-choices", action="store_true", help="for a workbook with no Courses sheet"
    )
