"""The list of methods. Each is imported when first used, so that listing them loads no heavy library."""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import NamedTuple

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.numbers import listed
from ccq_desktop.model.result import Report, Result, Stop
from ccq_desktop.model.settings import BY_HAND, EXTERNAL, TRADE_OFF, Settings
from ccq_desktop.model.tables.needs import office_rules
from ccq_desktop.model.tables.project import Project

Solver = Callable[[Instance, Settings, Report, Stop], Result]


class Method(NamedTuple):
    label: str
    description: str
    entry: str
    keeps_limits: bool = True
    has_second_round: bool = False
    places_everyone: bool = True
    is_papers: bool = False  # it always draws lots, and knows none of the office rules
    with_rules: str = ""  # the entry for ties and the office rules

    def load(self, instance: Instance) -> Solver:
        solver: Solver = resolve_name(
            f"{__package__}.{self.with_rules if self.needs_flow(instance) else self.entry}"
        )
        return solver

    def needs_flow(self, instance: Instance) -> bool:
        """Deferred acceptance pursues no goal, so where ties are used it cannot stand in even if there are none."""
        has_ties = instance.uses_ties and (self.entry == "paper.stable:solve" or instance.has_ties)
        return bool(self.with_rules) and (bool(instance.office_rules) or has_ties)


METHODS = {
    "minsum": Method(
        "Lowest total cost",
        "Places everyone fairly at the lowest total cost, and proves it (the paper's MINSUM).",
        "search.minsum:solve",
        with_rules="flow.goals:minsum",
        has_second_round=True,
    ),
    "minmax": Method(
        "Spread the cost evenly",
        "Places everyone fairly at the lowest cost for the dearest course (the paper's MINMAX).",
        "paper.minmax:solve",
        with_rules="flow.goals:minmax",
        has_second_round=True,
    ),
    "stable": Method(
        "Keep today's capacities",
        "Adds no seats, so it may leave students out (the student-optimal stable matching).",
        "paper.stable:solve",
        with_rules="flow.goals:stable",
        places_everyone=False,
    ),
    "budget": Method(
        "Stay within a budget",
        "Places as many students as the budget allows, fairly, and spends no more than that takes.",
        "search.budget:solve",
        with_rules="flow.goals:budget",
        places_everyone=False,
    ),
    "stable-courses": Method(
        "Keep capacities, courses choose",
        "Adds no seats, and gives courses their best students (the course-optimal stable matching).",
        "paper.stable:solve_for_courses",
        is_papers=True,
        places_everyone=False,
    ),
    "promote": Method(
        "Quick: promote",
        "Starts everyone in their cheapest course, then moves up all who could complain (the paper's "
        "Algorithm 2). Ignores capacities and limits.",
        "paper.approximations:solve_promote",
        keeps_limits=False,
        is_papers=True,
    ),
    "open-cheapest": Method(
        "Quick: open the cheapest",
        "Opens each student's cheapest course, and gives everyone their best open one (the paper's ALG). "
        "Ignores capacities and limits.",
        "paper.approximations:solve_open_cheapest",
        keeps_limits=False,
        is_papers=True,
    ),
    "primal-dual": Method(
        "Quick: primal-dual",
        "For two distinct costs only (the paper's Algorithm 1). Ignores capacities and limits.",
        "paper.primal_dual:solve",
        keeps_limits=False,
        is_papers=True,
    ),
    "ilp": Method(
        "Integer program",
        "The lowest total cost by a general solver (HiGHS). Much slower: use it as a cross-check.",
        "programs.ilp:solve",
        with_rules="programs.in_turn:solve",
        has_second_round=True,
    ),
    "ilp-paper": Method(
        "The paper's integer program",
        "As published, with a row for every two applicants of a course. For small cohorts only.",
        "programs.ilp:solve_as_published",
        is_papers=True,
    ),
}

_OTHER_LABELS = {BY_HAND: "Changed by hand", EXTERNAL: "Made elsewhere", TRADE_OFF: "Better choices"}


def draws_lots(method: str) -> bool:
    return method in METHODS and METHODS[method].is_papers


def why_unavailable(project: Project, method: str) -> str:
    """Why a method cannot run on this project, or blank. The project may still have errors."""
    if not draws_lots(method) or not (used := office_rules(project)):
        return ""
    return f"{METHODS[method].label} is one of the paper's methods, and cannot honour {listed(used)}."


def method_label(method: str) -> str:
    return METHODS[method].label if method in METHODS else _OTHER_LABELS.get(method, method)
