"""The record of a run: what it takes to repeat it, and how its cost compares with the bounds."""

from collections.abc import Sequence

from ccq_desktop.analysis.metrics import MEASURES
from ccq_desktop.model.settings import EVERY_SEAT, EXTRA_SEATS
from ccq_desktop.model.tables.rules import RULES, stated_rules
from ccq_desktop.reports.table import ReportTable, Value
from ccq_desktop.reports.verdict import proof
from ccq_desktop.runs.run import Run
from ccq_desktop.solvers.bounds import Bound
from ccq_desktop.solvers.methods import method_label
from ccq_desktop.version import NAME

PRICING_LABELS = {EXTRA_SEATS: "Extra seats only", EVERY_SEAT: "Every seat"}


def when(moment: str) -> str:
    """An ISO 8601 time, to the minute, as it was on the clock then."""
    return moment[:16].replace("T", " ")


def record_table(run: Run) -> ReportTable:
    settings, rules, instance, bound = run.settings, run.project.rules, run.instance, run.result.lower_bound
    in_order = sorted(stated_rules(rules).items(), key=lambda rule: rule[0] != "seed")
    rows: list[tuple[str, Value]] = [
        ("Run", run.title),
        ("Made", when(run.created)),
        ("Made with", f"{NAME} {run.version}"),
        ("Method", f"{method_label(settings.method)} ({settings.method})"),
        ("Charged for", PRICING_LABELS[instance.pricing]),
        ("Costs", "As in the Courses sheet" if settings.costs == "sheet" else settings.costs),
        ("Budget", settings.budget),
        ("Second round", settings.round_two),
        ("Time limit, seconds", f"{settings.time_limit:g}"),
        ("Time taken, seconds", run.result.seconds),
        ("Total cost", instance.amount(run.check.total_cost)),
        ("Lower bound", None if bound is None else instance.amount(bound)),
        ("Proof", proof(run) or None),
        *((RULES[name].label, RULES[name].wording(value)) for name, value in in_order),
        ("Data fingerprint", instance.fingerprint),
    ]
    for entry in run.project.log:
        move = f"{entry.student} from {entry.old_course or 'no course'} to {entry.new_course}"
        rows.append(("Manual change", f"{when(entry.time)}: {move}. {entry.reason}".strip()))
    return ReportTable("Record", ("Item", "Value"), rows)


def measures_table(run: Run) -> ReportTable:
    rows = [(measure.label, run.metrics[measure.key], measure.tooltip) for measure in MEASURES]
    return ReportTable("Measures", ("Measure", "Value", "Meaning"), rows)


def bounds_table(run: Run, bounds: Sequence[Bound]) -> ReportTable:
    rows = [(b.name, None if b.value is None else run.instance.amount(b.value), b.remark) for b in bounds]
    return ReportTable("Lower bounds", ("Lower bound", "Value", "Meaning"), rows)


def cost_sentences(run: Run) -> list[str]:
    money, found, bound = run.instance.money, run.check, run.result.lower_bound
    sentences = [
        f"The total cost is {money(found.total_cost)}, and the dearest course costs {money(found.max_cost)}."
    ]
    if bound is not None and run.settings.method != "minmax":
        reach = "that places as many" if run.published is None else "of this round"
        gap = f"the gap is {run.gap or 0:.1%}" if bound < found.total_cost else "there is no gap"
        sentences.append(f"No fair allocation {reach} costs less than {money(bound)}, so {gap}.")
    return sentences


def fairness_price_sentence(run: Run, cheapest: int | None) -> str:
    """`cheapest` is the least cost of the same students if envy were allowed."""
    money, total = run.instance.money, run.check.total_cost
    if cheapest is None:
        return "These students cannot all be seated within the limits, fairly or not."
    text = f"If fairness were ignored, the same students could be seated for {money(cheapest)}."
    if run.result.proven and run.settings.method in ("minsum", "ilp", "ilp-paper") and run.published is None:
        return f"{text} The price of fairness is {money(total - cheapest)}."
    return f"{text} This allocation costs {money(total - cheapest)} more." if total >= cheapest else text
