"""The integer program as a file for another solver."""

import tempfile
from pathlib import Path

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.problems import refusal
from ccq_desktop.model.result import Stop, never
from ccq_desktop.model.settings import Settings
from ccq_desktop.solvers.programs.formulations import build_program
from ccq_desktop.solvers.shared.rounds import market_to_place


def program_file(
    instance: Instance, suffix: str, *, as_published: bool, relaxed: bool = False, stop: Stop = never
) -> bytes:
    """In .lp or .mps. Comments at the top say what the variables and the objective stand for."""
    if suffix.lower() not in (".lp", ".mps"):
        raise refusal(f'"{suffix}" is not a format for a model.', "End the file's name in .lp or .mps.")
    market, is_lp = market_to_place(instance, Settings()), suffix.lower() == ".lp"
    if max(market.costs) >= 10**12:  # PuLP writes 12 digits
        raise refusal("These costs have more digits than a model file keeps.", "Use smaller costs.")
    model = build_program(
        market, as_published=as_published, relaxed=relaxed, true_costs=True, stop=stop
    ).model
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model")
        (model.writeLP if is_lp else model.writeMPS)(str(path))
        body = path.read_text(encoding="ascii")
    comments = [
        "x_S_C is 1 if student S is in course C. Pinned students are left out.",
        f"The total cost is (objective + {sum(market.sunk)}) / {10**instance.decimals}.",
        *(f"course {c}: {course.id[:80]!a}" for c, course in enumerate(instance.courses)),
        *(f"student {s}: {instance.students[own].id[:80]!a}" for s, own in enumerate(market.students)),
    ]
    mark = "\\" if is_lp else "*"
    first, _, rest = body.partition("\n")
    return "\n".join([first, *(f"{mark} {comment}" for comment in comments), rest]).encode("ascii")
