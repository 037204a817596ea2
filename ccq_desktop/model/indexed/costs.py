"""The paper's cost functions, and money as exact integers."""

from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

from ccq_desktop.model.numbers import NumberError, parse_cost, parse_number
from ccq_desktop.model.problems import refusal
from ccq_desktop.model.tables.project import Project

_CHOICES = "Use sheet, unit, linear, median:C (C of 1 or more) or exponential:C (a whole C from 2 to 1000)."
_MOST_DIGITS = 2000


def function_costs(spec: str, applicants: Sequence[int], capacities: Sequence[int | None]) -> list[Decimal]:
    """Each course's cost under `unit`, `median:C`, `linear` or `exponential:C`."""
    name, parameter = _parse(spec)
    if name == "unit":
        return [Decimal(1)] * len(capacities)
    if all(capacity is None for capacity in capacities):
        message = f"The {name} cost function needs capacities, and no course has one."
        raise refusal(message, "Fill in the Capacity column, or use the costs in the sheet.", "Courses")
    levels = demand_levels(applicants, capacities)
    if name == "linear":
        return [Decimal(level) for level in levels]
    if name == "median":
        return [Decimal(0) if level <= max(levels) // 2 else parameter for level in levels]
    if int(parameter) ** max(levels) >= 10**_MOST_DIGITS:
        raise refusal(f"These costs would have over {_MOST_DIGITS:,} digits.", "Use a smaller base.", spec)
    return [Decimal(int(parameter) ** level) for level in levels]


def distinct_costs_of(project: Project, spec: str) -> int:
    """How many different costs there would be, at the most."""
    if spec.startswith(("unit", "median")):
        return 2
    costs: set[object] = set()
    for course in project.courses:
        with suppress(NumberError):
            costs.update(
                [] if course.is_blank() else [parse_cost(course.cost) if spec == "sheet" else course]
            )
    return len(costs)


def demand_levels(applicants: Sequence[int], capacities: Sequence[int | None]) -> list[int]:
    """Each course's place, from 0, among the distinct exact ratios of applicants to capacity.

    A course of capacity 0 or blank is the most pressed if anyone applied, and the least if nobody did.
    """
    ratios = [
        (False, Fraction(count, seats)) if seats else (count > 0, Fraction(0))
        for count, seats in zip(applicants, capacities, strict=True)
    ]
    level_of = {ratio: level for level, ratio in enumerate(sorted(set(ratios)))}
    return [level_of[ratio] for ratio in ratios]


def to_units(amounts: Sequence[Decimal]) -> tuple[tuple[int, ...], int]:
    """The amounts as integers, and the number of decimal places that this took."""
    exact = [Fraction(amount) for amount in amounts]
    decimals = 0
    while any(10**decimals % amount.denominator for amount in exact):
        decimals += 1
    return tuple(int(amount * 10**decimals) for amount in exact), decimals


def from_units(units: int, decimals: int) -> Decimal:
    """The exact amount. Decimal arithmetic would round it at 28 digits, so it is put together instead."""
    sign, digits, _ = Decimal(units).as_tuple()
    return Decimal((sign, digits, -decimals))


def _parse(spec: str) -> tuple[str, Decimal]:
    name, colon, text = spec.partition(":")
    try:
        parameter = parse_number(text) or Decimal(0)
    except NumberError:
        parameter = Decimal(0)
    if (
        (name in ("unit", "linear") and not colon)
        or (name == "median" and parameter >= 1)
        or (name == "exponential" and 2 <= parameter <= 1000 and parameter == int(parameter))
    ):
        return name, parameter
    raise refusal(f'"{spec}" is not a cost function.', _CHOICES)
