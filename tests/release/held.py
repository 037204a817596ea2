"""Which part of a recording is a promise. The recordings are whole, and whatever may change is let go here.

Keys, sheets and columns may be added, and sentences reworded. An exact method may return any of several equally
cheap allocations. Every other method must return the same one.
"""

import math
import re

EXACT = ("minsum", "budget", "ilp", "ilp-paper")

_TIMES = ("seconds", "time_ratio", "Seconds", "Time ratio")
_WORDING = ("Note", "State", "Meaning", "Proof", "Run")
_RECORD = ("Total cost", "Lower bound", "Lottery seed", "Data fingerprint", "Budget", "Second round")


class Any:
    """Stands for any value that passes a test."""

    def __init__(self, name, accepts):
        self.name, self.accepts = name, accepts

    def __repr__(self):
        return f"<{self.name}>"


ANYTHING = Any("anything", lambda _: True)
NUMBER = Any("a number or null", lambda value: value is None or type(value) in (int, float))
TEXT = Any("some text", lambda value: isinstance(value, str) and bool(value.strip()))
COURSE = Any("a course ID or null", lambda value: value is None or TEXT.accepts(value))


def differences(held, today, place=""):
    """A line for each thing that is held and that today's value lacks."""
    if isinstance(held, dict) and isinstance(today, dict):
        lines = [f"{place}/{key} is gone" for key in held if key not in today]
        if place.endswith(("/assignment", "/first_round")):  # their keys are students
            lines += [f"{place}/{key} is new" for key in today if key not in held]
        pairs = [(key, held[key], today[key]) for key in held if key in today]
    elif isinstance(held, list) and isinstance(today, list) and len(held) == len(today):
        lines, pairs = [], zip(range(len(held)), held, today, strict=True)
    else:
        return [] if _same(held, today) else [f"{place} was {held!r}, and is {today!r}"]
    return lines + [line for key, old, new in pairs for line in differences(old, new, f"{place}/{key}")]


def _same(held, today):
    if isinstance(held, Any):
        return held.accepts(today)
    if isinstance(held, float) and type(today) in (int, float):
        return math.isclose(held, today, rel_tol=1e-9, abs_tol=1e-9)
    return held == today and isinstance(held, bool) == isinstance(today, bool)


def of_facts(facts, method, sheet_costs):
    """The sheet's costs make each total in only one way, so there the total settles the other amounts too."""
    held = facts | {key: NUMBER for key in _TIMES if key in facts}
    if method in EXACT:
        held["metrics"] = dict.fromkeys(facts["metrics"], NUMBER)
        if "assignment" in facts:
            held["assignment"] = dict.fromkeys(facts["assignment"], COURSE)
        if not sheet_costs:
            held |= {key: NUMBER for key in ("max_cost", "over_capacity") if key in facts}
    return held


def of_command(line, gave):
    if gave["exit"]:
        return gave | {"error": TEXT}
    named = re.search(r"--methods? (\S+)", line)
    methods = named[1].split(",") if named else ["minsum"] * line.startswith(("solve", "compare"))
    is_free, held = any(method in EXACT for method in methods), dict(gave)

    def facts(run):
        return of_facts(run, run["method"], "--costs" not in line.replace("--costs sheet", ""))

    if "summary" in gave:
        held["summary"] = TEXT if gave["summary"] else ANYTHING
    if "csv" in gave:
        held["csv"] = _of_table(gave["csv"], is_free)
    if found := gave.get("json"):
        held["json"] = found | {"runs": list(map(facts, found["runs"]))} if "runs" in found else facts(found)
    if file := gave.get("file"):
        held["file"] = file = dict(file)
        if "table" in file:
            file["table"] = _of_table(file["table"], is_free)
        if "opens_with" in file:
            file["opens_with"] = list(map(facts, file["opens_with"]))
        if "sheets" in file:
            file["sheets"] = {name: _of_sheet(name, own, is_free) for name, own in file["sheets"].items()}
    return held


def _of_table(columns, is_free):
    """`is_free`: the cells come from an exact method's allocation, so only the students are held."""
    return {
        header: [ANYTHING] * len(cells)
        if header in (*_TIMES, *_WORDING) or (is_free and header != "Student ID")
        else cells
        for header, cells in columns.items()
    }


def _of_sheet(name, columns, is_free):
    if name in ("Record", "Measures", "Meanings"):  # a row an item, and rows may be added
        return _items(columns, _RECORD if name == "Record" else columns.get("Measure", ()))
    if name == "Violations":
        return dict.fromkeys(columns, ANYTHING)
    return _of_table(columns, is_free)


def _items(columns, with_values):
    first, second = list(columns)[:2]
    pairs = zip(columns[first], columns[second], strict=True)
    held = {item: value if item in with_values else ANYTHING for item, value in pairs if item}

    def accepts(today):
        return columns.keys() <= today.keys() and not differences(
            held, dict(zip(today[first], today[second], strict=True))
        )

    return Any(f"rows that include {held}", accepts)
