"""What a solve knows while it pursues the goals in their order: the best seating so far, and what is proven."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from ccq_desktop.model.result import Result, Stop, never, result_of
from ccq_desktop.solvers.compiling import FLOW
from ccq_desktop.solvers.flow import aims
from ccq_desktop.solvers.flow.terms import Cap, Objective, Tally, Terms
from ccq_desktop.solvers.flow.unchosen import fair_on_all_pairs, least_cost_of_seats
from ccq_desktop.solvers.shared.clock import Clock
from ccq_desktop.solvers.shared.narrowing import Probe

if TYPE_CHECKING:
    from ccq_desktop.solvers.flow.driver import Search

JOBS_BEFORE_HIGHS = 150  # that a search has to itself, where HiGHS is to have a turn


class Planner:
    """`best` is None only while no seating at all is known to keep the rules."""

    def __init__(self, terms: Terms, clock: Clock, start: Tally | None, *, evenly: bool = False) -> None:
        self.terms, self.clock, self.best, self.evenly = terms, clock, start, evenly
        self.aim = terms.layout.instance.rules.aim
        self.budget: int | None = None
        self.least = [0, 0]  # no seating has fewer students without a course, or then fewer seats unfilled
        self.bound = self.floor = (max if evenly else sum)(tariff.cost(0) for tariff in terms.tariffs)
        self.choices_proven = self.is_impossible = self.is_rounded = False
        self.jobs, self.cost_seconds = 0, 0.0
        self.placing: dict[tuple[int, int], Search] = {}
        self._seed, self.needed_highs = 0, False
        self.bounds: dict[tuple[int, int], int] = {}  # from an earlier search, by `without` and `unfilled`
        clock.found = lambda: None if self.best is None else self.result()

    @property
    def known(self) -> Tally:
        assert self.best is not None
        return self.best

    @property
    def held_terms(self) -> Terms:
        """The terms that keep what the goals so far have reached."""
        terms = self.terms.placing(self.known.without, self.known.unfilled)
        return terms.costing(max(self.known.costs)) if self.evenly else terms

    @property
    def is_placed(self) -> bool:
        return self.best is not None and self.least == [self.best.without, self.best.unfilled]

    def cost_of(self, tally: Tally) -> int:
        return max(tally.costs) if self.evenly else tally.cost

    def offer(self, tally: Tally | None) -> None:
        """A seating that is fair. It is kept if it keeps the rules, and is the best by the goals in their order."""
        if (
            tally is None
            or (self.budget is not None and tally.cost > self.budget)
            or not self.terms.allows(tally)
        ):
            return
        if self.best is None or self._standing(tally) < self._standing(self.best):
            self.best = tally

    def go_on_from(self, earlier: Result, seed: int) -> None:
        """Take up the seating and the bound of a search under the same terms."""
        layout, self._seed = self.terms.layout, seed
        tally = self.terms.tally(layout.held(earlier.seats))
        seats = layout.seats(tally.held)
        if all(seats[student] == earlier.seats[student] for student in layout.students):  # all are on offer
            self.offer(tally)
            self.bounds[tally.without, tally.unfilled] = earlier.lower_bound or 0

    def result(self) -> Result:
        layout, best = self.terms.layout, self.known
        seats, least, bound = layout.seats(best.held), self.least, self.bound
        placed = sum(map(bool, seats))
        if not layout.is_complete:  # what was proven of the pairs on offer says nothing of the others
            seats, least = fair_on_all_pairs(layout, seats), [0, 0]
            bound = self.floor if self.evenly else least_cost_of_seats(self.terms, best)
        proven = least == [best.without, best.unfilled] and bound == self.cost_of(best)
        return result_of(
            seats,
            proven=proven,
            choices_proven=proven
            and (not any(best.ranks[2:]) or (self.choices_proven and layout.is_complete)),
            lower_bound=bound,
            most_placed=placed + best.without - least[0],
            seconds=self.clock.seconds,
            cost_seconds=self.cost_seconds,
            stopped=self.clock.stopped and not proven,
        )

    def search(
        self, terms: Terms, objective: Objective, most: int | None = None, *, walks: bool = True
    ) -> "Search | None":
        """For a value of at most `most`, or else for a better one than the best. None if the time is up."""
        if self.clock.is_up() or not self.clock.wait_for_search(FLOW):
            return None
        from ccq_desktop.solvers.flow.driver import Search

        start = self.best if self.best is not None and terms.allows(self.best) else None
        if most is None:
            most = objective.value(self.known) - 1
        return Search(terms, objective, most, start, self._seed, walks=walks)

    def run(self, search: "Search", enough: Callable[[], bool], report: Callable[[], None]) -> None:
        before, taken = self.jobs - search.jobs_done, 0

        def is_over() -> bool:
            nonlocal taken
            self.jobs = before + search.jobs_done
            for tally in search.found[taken:]:
                self.offer(tally)
            taken = len(search.found)
            if self.clock.report_is_due():
                report()
            return enough() or self.clock.is_up()

        search.run(is_over)
        is_over()

    def ask_highs(
        self,
        terms: Terms,
        objective: Objective,
        caps: Sequence[Cap] = (),
        report: Callable[[], None] | None = None,
        is_late: Stop = never,
    ) -> int:
        """Offer what the integer program finds, and return its bound."""
        from ccq_desktop.solvers.programs.lowest import lowest

        def tell(tally: Tally | None) -> None:
            self.offer(tally)
            report() if report else self.clock.report("Solving with HiGHS")

        bound = lowest(terms, objective, caps, self.clock, tell, is_late)
        return bound if self.best is not None and bound <= objective.value(self.best) else 0

    def _standing(self, tally: Tally) -> tuple[int, ...]:
        choices = aims.standing(self.aim, tally.ranks)
        return (tally.without, tally.unfilled, self.cost_of(tally), *choices, tally.moved, tally.cost)

    def probe(
        self, search: "Search", most: int, report: Callable[[], None], is_late: Callable[[], bool]
    ) -> Probe:
        def go_on(jobs: int) -> bool | None:
            self.run(search, lambda: bool(search.found) or search.jobs_done >= jobs or is_late(), report)
            return True if search.bound > most else False if search.found else None

        return go_on
