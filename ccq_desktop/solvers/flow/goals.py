"""`minsum`, `minmax`, `stable` and `budget`, with ties or the office rules."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.problems import InputError, refusal
from ccq_desktop.model.result import Report, Result, Seats, Stop, StoppedError, as_seats, result_of
from ccq_desktop.model.settings import KEEP, Settings
from ccq_desktop.model.tables.rules import AVERAGE
from ccq_desktop.solvers.compiling import FLOW, warmup
from ccq_desktop.solvers.flow.choosing import choose
from ccq_desktop.solvers.flow.conflicts import conflict
from ccq_desktop.solvers.flow.costing import cheapen
from ccq_desktop.solvers.flow.pairs import Layout, Round, lay_out
from ccq_desktop.solvers.flow.placing import place, place_within
from ccq_desktop.solvers.flow.planner import Planner
from ccq_desktop.solvers.flow.start import first_seating
from ccq_desktop.solvers.flow.terms import Objective, Tally, Terms, terms_of
from ccq_desktop.solvers.search import strict
from ccq_desktop.solvers.search.goal import Goal
from ccq_desktop.solvers.shared.clock import Clock
from ccq_desktop.solvers.shared.corners import Point, corners
from ccq_desktop.solvers.shared.rounds import first_round, market_to_place

if TYPE_CHECKING:
    from ccq_desktop.solvers.flow.driver import Search

_LOTS_JOBS = 60  # for a first look at what drawing lots costs
_FOR_LOTS = 0.5  # of the time that is left, if that is then the best known


def minsum(instance: Instance, settings: Settings, progress: Report, stop: Stop) -> Result:
    planner = _planner(instance, settings, Clock(settings.time_limit, progress, stop))
    return _settle(planner, None if instance.office_rules else _by_lots(planner, settings))


def minmax(instance: Instance, settings: Settings, progress: Report, stop: Stop) -> Result:
    return _settle(_planner(instance, settings, Clock(settings.time_limit, progress, stop), evenly=True))


def stable(instance: Instance, settings: Settings, progress: Report, stop: Stop) -> Result:
    return _settle(_planner(instance, settings, Clock(settings.time_limit, progress, stop), planned=True))


def budget(instance: Instance, settings: Settings, progress: Report, stop: Stop) -> Result:
    planner = _planner(instance, settings, Clock(settings.time_limit, progress, stop))
    amount, terms, fullest = instance.budget_units(settings.budget), planner.terms, planner.known
    refuse_below_pins(instance, terms, amount)
    planner.budget, planner.best = amount, None
    for start in (fullest, first_seating(at_no_cost(terms))):
        planner.offer(start)
    if settings.earlier is not None:
        planner.go_on_from(settings.earlier, settings.walk_seed)
    if planner.best is None and (search := planner.search(terms, Objective(money=1), amount)) is not None:
        planner.run(
            search,
            lambda: planner.best is not None,
            lambda: planner.clock.report("Looking within the budget"),
        )
        if search.bound > amount:
            raise over_budget(instance, amount)
    if planner.best is None:
        raise nothing_found(planner.clock)
    place_within(planner, amount)
    cheapen(planner)
    choose(planner)
    return planner.result()


def best_choices(instance: Instance, settings: Settings, result: Result, clock: Clock) -> Result:
    """The third goal for a result whose cost is settled."""
    terms = terms_of(layout_for(instance, settings))
    planner = Planner(terms, clock, terms.tally(terms.layout.held(result.seats)))
    planner.bound = planner.known.cost
    clock.found = lambda: result
    choose(planner)
    seats = terms.layout.seats(planner.known.held)
    return replace(
        result.with_seats(seats),
        choices_proven=result.proven and planner.choices_proven,
        seconds=clock.seconds,
    )


def place_rest(instance: Instance, seats: Seats, clock: Clock) -> Seats:
    """Give those with no course the cheapest seats of their lists, and then the best, whatever the rankings."""
    layout = lay_out(
        instance, Round(seats, students=[student for student, own in enumerate(seats) if not own])
    )
    terms = terms_of(layout)
    planner = Planner(terms, clock, first_seating(terms))
    return seats if planner.best is None else _settle(planner).seats


def frontier(instance: Instance, new_clock: Callable[[], Clock]) -> Iterator[Result]:
    """The corners of the trade-off between total cost and total choice."""
    planner = _planner(instance, Settings(), new_clock())
    planner.aim = AVERAGE
    first = _settle(planner)
    terms, ranks = planner.held_terms, range(len(planner.known.ranks))
    is_sure = planner.is_placed and terms.layout.is_complete

    def point(tally: Tally) -> Point[Tally]:
        return Point(tally.cost, Objective(by_rank=ranks).value(tally), tally)

    def lowest(cost_weight: int, rank_weight: int, start: Tally) -> tuple[Point[Tally], Result]:
        own = Planner(terms, new_clock(), start)
        objective, proven = Objective(cost_weight, by_rank=[rank_weight * rank for rank in ranks]), False
        if (search := own.search(terms, objective)) is not None:
            own.run(search, lambda: False, lambda: None)
            own.best = min([start, *search.found], key=objective.value)
            proven = is_sure and search.bound >= objective.value(own.best)
        return point(own.known), result_of(own.result().seats, proven=proven, seconds=own.clock.seconds)

    yield result_of(first.seats, proven=first.choices_proven, seconds=first.seconds)
    dearest = sum(map(lambda tariff, load: tariff.cost(load), terms.tariffs, terms.applicants()))
    happiest, result = lowest(1, 1 + dearest, planner.known)
    if happiest.ranks < point(planner.known).ranks:
        yield result
        yield from corners(point(planner.known), happiest, lowest)


def layout_for(instance: Instance, settings: Settings) -> Layout:
    fixed = [instance.pinned.get(student, ()) for student in range(len(instance.students))]
    published = first_round(instance, settings)
    if published is not None:  # a pin takes the place of the seat in its block, or of the worst
        published = tuple(
            tuple(c for c in own if all(instance.blocks[c] != instance.blocks[pin] for pin in pins))[
                : need - len(pins)
            ]
            for own, pins, need in zip(published, fixed, instance.needs, strict=True)
        )
    return lay_out(instance, Round(fixed, published, settings.round_two == KEEP))


def at_no_cost(terms: Terms) -> Terms:
    """With no seat that costs anything more."""
    each = zip(terms.tariffs, terms.high, strict=True)
    return replace(terms, high=[tariff.most_within(tariff.cost(0), high) for tariff, high in each])


def refuse_below_pins(instance: Instance, terms: Terms, amount: int) -> None:
    if amount < (sunk := sum(tariff.cost(0) for tariff in terms.tariffs)):
        raise strict.pins_over_budget(instance, sunk)


def over_budget(instance: Instance, amount: int) -> InputError:
    message = f"The courses that must run, or that have pinned students, cannot be filled for {instance.money(amount)}."
    return refusal(message, "Raise the budget, lower their minimums, or let some of them be cancelled.")


def nothing_found(clock: Clock) -> Exception:
    remedy = "Allow more time, or let some of the courses that must run be cancelled."
    return (
        StoppedError()
        if clock.stopped
        else refusal("No allocation that keeps every rule was found in time.", remedy)
    )


def _planner(
    instance: Instance, settings: Settings, clock: Clock, *, planned: bool = False, evenly: bool = False
) -> Planner:
    """One that knows a lawful seating. Raises `InputError` if the rules conflict."""
    terms = terms_of(layout_for(instance, settings), planned=planned)
    planner = Planner(terms, clock, first_seating(terms), evenly=evenly)
    if not (
        instance.office_rules or planned or warmup.is_compiled(FLOW)
    ):  # something cheaper to show meanwhile
        market = market_to_place(instance, settings)
        planner.offer(
            terms.tally(terms.layout.held(as_seats(market.allocation(strict.quick_start(market)[0]))))
        )
    if settings.earlier is not None:
        planner.go_on_from(settings.earlier, settings.walk_seed)
    if planner.best is None:
        place(planner)
    if planner.best is None:
        raise (
            conflict(terms.layout, clock, planned=planned) if planner.is_impossible else nothing_found(clock)
        )
    clock.report("Found a first fair allocation")
    return planner


def _settle(planner: Planner, help_out: Callable[["Search"], None] | None = None) -> Result:
    place(planner)
    while True:
        cheapen(planner, help_out)
        choose(planner)
        placed = planner.known[2:4]
        while not planner.is_placed and planner.known[2:4] == placed and not planner.clock.is_up():
            before = planner.jobs
            place(planner)
            if planner.jobs == before:
                break
        if planner.known[2:4] == placed:
            return replace(planner.result(), notes=(strict.TOO_LARGE,) * planner.is_rounded)


def _by_lots(planner: Planner, settings: Settings) -> Callable[["Search"], None]:
    """Whatever is fair after a lottery is fair before it, and the search on strict lists is the faster."""

    def help_out(search: "Search") -> None:
        terms, clock = planner.terms, planner.clock
        drawn = replace(terms.layout.instance, uses_ties=False)
        if settings.round_two:  # its lists would end where the draw says, and not the student
            return
        market = market_to_place(drawn, settings).drawn(drawn)
        lots, is_late = (
            strict.Lowering(market, Goal(), *strict.quick_start(market), clock, settings.walk_seed),
            clock.after(_FOR_LOTS),
        )

        def report() -> None:
            clock.report("Searching for a lower cost", planner.known.cost, planner.bound)

        for jobs in (_LOTS_JOBS, math.inf):
            lots.run(lambda: is_late() or lots.bound >= planner.known.cost, report, jobs)
            tally = terms.tally(terms.layout.held(as_seats(market.allocation(lots.seating))))
            planner.offer(tally)
            if tally[2:4] == planner.known[2:4]:
                search.suggest(tally)
            if planner.known.cost < tally.cost:
                return

    return help_out
