"""The integer program as a file for another solver."""

import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.numbers import listed
from ccq_desktop.model.problems import refusal
from ccq_desktop.model.result import Stop, never
from ccq_desktop.model.settings import Settings
from ccq_desktop.solvers.flow.goals import layout_for
from ccq_desktop.solvers.flow.start import first_seating
from ccq_desktop.solvers.flow.terms import Objective, terms_of
from ccq_desktop.solvers.methods import METHODS
from ccq_desktop.solvers.programs.formulations import build_program
from ccq_desktop.solvers.programs.levels import level_program
from ccq_desktop.solvers.shared.rounds import market_to_place

_Written = tuple[
    Any, list[str], Sequence[int], Sequence[int]
]  # the model, about it, its students, its courses


def program_file(
    instance: Instance, suffix: str, *, as_published: bool, relaxed: bool = False, stop: Stop = never
) -> bytes:
    """In .lp or .mps. Comments at the top say what the variables and the objective stand for."""
    if suffix.lower() not in (".lp", ".mps"):
        raise refusal(f'"{suffix}" is not a format for a model.', "End the file's name in .lp or .mps.")
    if as_published and instance.office_rules:
        message = f"The paper's program cannot state {listed(instance.office_rules)}."
        raise refusal(message, "Write the compact program instead.")
    prices = [
        price for tariff in (*instance.tariffs, *(t.tariff for t in instance.teams)) for price in tariff[1:3]
    ]
    if max(price or 0 for price in prices) >= 10**12:  # PuLP writes 12 digits
        raise refusal("These costs have more digits than a model file keeps.", "Use smaller costs.")
    is_lp, has_levels = suffix.lower() == ".lp", not as_published and METHODS["ilp"].needs_flow(instance)
    model, about, students, courses = (
        _with_levels(instance, relaxed, stop)
        if has_levels
        else _strict(instance, as_published, relaxed, stop)
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model")
        (model.writeLP if is_lp else model.writeMPS)(str(path))
        body = path.read_text(encoding="ascii")
    comments = [
        "x_S_C is 1 if student S is in course C. Pinned students are left out.",
        *about,
        *(f"course {c}: {instance.courses[own].id[:80]!a}" for c, own in enumerate(courses)),
        *(f"student {s}: {instance.students[own].id[:80]!a}" for s, own in enumerate(students)),
    ]
    mark = "\\" if is_lp else "*"
    first, _, rest = body.partition("\n")
    return "\n".join([first, *(f"{mark} {comment}" for comment in comments), rest]).encode("ascii")


def _strict(instance: Instance, as_published: bool, relaxed: bool, stop: Stop) -> _Written:
    market = market_to_place(instance, Settings())
    model = build_program(
        market, as_published=as_published, relaxed=relaxed, true_costs=True, stop=stop
    ).model
    about = [f"The total cost is (objective + {sum(market.sunk)}) / {10**instance.decimals}."]
    about += ["Ties are broken by the lottery first."] * (instance.uses_ties and instance.has_ties)
    return model, about, market.students, range(len(instance.courses))


def _with_levels(instance: Instance, relaxed: bool, stop: Stop) -> _Written:
    """Unless everyone is known to fit, one objective weighs the first two goals."""
    terms = terms_of(layout_for(instance, Settings()))
    layout, start, objective = terms.layout, first_seating(terms), Objective(money=1)
    if not layout.is_complete:
        raise refusal(
            "With every unchosen course, this program would be too large.", "Write it without that rule."
        )
    about = [f"The total cost is objective / {10**instance.decimals}."]
    if start is not None and not start.unfilled:
        terms = terms.placing(0, 0)
    else:
        seat = 1 + sum(
            tariff.cost(load) for tariff, load in zip(terms.tariffs, terms.applicants(), strict=True)
        )
        objective = Objective(
            1, without=seat * int(layout.problem.need.sum()) * instance.gives_several, unfilled=seat
        )
        if objective.without + seat >= 10**12:
            raise refusal("These costs have more digits than a model file keeps.", "Use smaller costs.")
        about = [
            f"Course {len(layout.courses)} stands for having no course, and later ones for unfilled seats.",
            f"The total cost is (objective modulo {seat}) / {10**instance.decimals}. The rest counts those.",
        ]
    model = level_program(terms, objective, relaxed=relaxed, true_costs=True, stop=stop).model
    return model, about, layout.students, layout.courses
