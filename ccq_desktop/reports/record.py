"""The record of a run: what it takes to repeat it, and how its cost compares with the bounds."""

from collections.abc import Sequence

from ccq_desktop.analysis.fairness_price import cheapest_with_envy, rules_beyond_a_flow
from ccq_desktop.analysis.metrics import MEASURES
from ccq_desktop.model.numbers import listed
from ccq_desktop.model.settings import EVERY_SEAT, EXTRA_SEATS
from ccq_desktop.model.tables.rules import RULES, stated_rules
from ccq_desktop.reports.claims import dearest, drew_lots, proof
from ccq_desktop.reports.table import ReportTable, Value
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
        *[("Choices proven best", "Yes")] * run.result.choices_proven,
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
    if not found.total_cost:
        return [f"The total cost is {money(0)}."]
    sentences = [
        f"The total cost is {money(found.total_cost)}, and the {dearest(run)} costs {money(found.max_cost)}."
    ]
    if bound is not None and run.settings.method != "minmax":
        reach = "that places as many" if run.published is None else "of this round"
        reach += " under this draw" * drew_lots(run)
        gap = f"the gap is {run.gap or 0:.1%}" if bound < found.total_cost else "there is no gap"
        sentences.append(f"No fair allocation {reach} costs less than {money(bound)}, so {gap}.")
    return sentences


def fairness_price_sentence(run: Run) -> str:
    """What the same students would cost if envy were allowed. It can take seconds."""
    money, total = run.instance.money, run.check.total_cost
    if rules := rules_beyond_a_flow(run.instance):
        return f"The price of fairness is not worked out for a project with {listed(rules)}."
    if (cheapest := cheapest_with_envy(run.instance, run.seats)) is None:
        return "These students cannot all be seated within the limits, fairly or not."
    text = f"If fairness were ignored, the same students could be seated for {money(cheapest)}."
    if run.result.proven and run.settings.method in ("minsum", "ilp", "ilp-paper") and run.published is None:
        return f"{text} The price of fairness is {money(total - cheapest)}."
    return f"{text} This allocation costs {money(total - cheapest)} more." if total >= cheapest else text
