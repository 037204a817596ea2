"""The goals in their order, each by one or more searches. The best seating so far is always at hand."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from ccq_desktop.model.result import Result, Stop, never, result_of
from ccq_desktop.solvers.compiling import FLOW
from ccq_desktop.solvers.flow import aims
from ccq_desktop.solvers.flow.terms import Cap, Objective, Tally, Terms
from ccq_desktop.solvers.flow.unchosen import fair_on_all_pairs, least_cost_of_seats
from ccq_desktop.solvers.shared.clock import Clock
from ccq_desktop.solvers.shared.narrowing import Probe, narrow

if TYPE_CHECKING:
    from ccq_desktop.solvers.flow.driver import Search

_FOR_PLACING = 0.4  # of the time that is left
_FOR_COST = 0.85
_FOR_A_CAP = 0.7  # on the dearest course, or on those left out within a budget

# The third goal gets so many jobs, and so many more for each that the cost took. A job is about 10 ms.
_CHOICE_JOBS, _CHOICE_JOBS_A_JOB = 800, 2
_CHOICE_SECONDS = 15  # or three times what the cost took, whatever the jobs
_FIRST_WEIGHT, _LATER_WEIGHT = 32, 4  # of one measure against the next, until a seating shows it too low
_STAYING_JOBS = 12

# On a small cohort, HiGHS's cutting planes can close a gap that branching on cutoffs cannot. It gets one turn.
_SMALL = 3_000  # pairs
_JOBS_BEFORE_HIGHS = 150
_FOR_HIGHS = 0.3


class Planner:
    """`best` is None only while no seating at all is known to keep the rules."""

    def __init__(self, terms: Terms, clock: Clock, start: Tally | None, *, evenly: bool = False) -> None:
        self.terms, self.clock, self.best, self._evenly = terms, clock, start, evenly
        self.aim = terms.layout.instance.rules.aim
        self.budget: int | None = None
        self.least = [0, 0]  # no seating has fewer students without a course, or then fewer seats unfilled
        self.bound = self._floor = (max if evenly else sum)(tariff.cost(0) for tariff in terms.tariffs)
        self.choices_proven = self.is_impossible = self.is_rounded = False
        self.jobs, self.cost_seconds = 0, 0.0
        self._placing: dict[tuple[int, int], Search] = {}
        self._seed, self._needed_highs = 0, False
        self._bounds: dict[tuple[int, int], int] = {}  # from an earlier search, by `without` and `unfilled`
        clock.found = lambda: None if self.best is None else self.result()

    @property
    def known(self) -> Tally:
        assert self.best is not None
        return self.best

    @property
    def held_terms(self) -> Terms:
        """The terms that keep what the goals so far have reached."""
        terms = self.terms.placing(self.known.without, self.known.unfilled)
        return terms.costing(max(self.known.costs)) if self._evenly else terms

    @property
    def is_placed(self) -> bool:
        return self.best is not None and self.least == [self.best.without, self.best.unfilled]

    def cost_of(self, tally: Tally) -> int:
        return max(tally.costs) if self._evenly else tally.cost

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
            self._bounds[tally.without, tally.unfilled] = earlier.lower_bound or 0

    def result(self) -> Result:
        layout, best = self.terms.layout, self.known
        seats, least, bound = layout.seats(best.held), self.least, self.bound
        placed = sum(map(bool, seats))
        if not layout.is_complete:  # what was proven of the pairs on offer says nothing of the others
            seats, least = fair_on_all_pairs(layout, seats), [0, 0]
            bound = self._floor if self._evenly else least_cost_of_seats(self.terms, best)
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

    def search(self, terms: Terms, objective: Objective, most: int | None = None) -> "Search | None":
        """For a value of at most `most`, or else for a better one than the best. None if the time is up."""
        if self.clock.is_up() or not self.clock.wait_for_search(FLOW):
            return None
        from ccq_desktop.solvers.flow.driver import Search

        start = self.best if self.best is not None and terms.allows(self.best) else None
        if most is None:
            most = objective.value(self.known) - 1
        return Search(terms, objective, most, start, self._seed)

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

    def place(self) -> None:
        """The most students with a course, and then the most seats filled. Each gain starts its time anew."""
        everyone, timers = len(self.terms.layout.problem.course), dict[tuple[int, int], Stop]()

        def is_late() -> bool:
            if self.best is None:
                return False
            return timers.setdefault(
                (self.best.without, self.best.unfilled), self.clock.after(_FOR_PLACING)
            )()

        for which, objective in enumerate((Objective(without=1), Objective(unfilled=1))):
            if self.best is not None and objective.value(self.best) == self.least[which]:
                continue
            without = self.known.without if which else everyone
            search = self._placing.get((which, without)) or self.search(
                self.terms.placing(without, everyone), objective, None if self.best else everyone
            )
            if search is None:
                return
            self._placing[which, without] = search
            self.run(search, is_late, self._report_placing)
            self.is_impossible = self.best is None and search.finished
            if self.best is None:
                return
            self.least[which] = min(search.bound, objective.value(self.best))
            self.least[1] = max(self.least) if self.terms.layout.instance.gives_several else self.least[0]
            if not self.terms.layout.instance.gives_several:
                return

    def place_within(self, budget: int) -> None:
        """The same within a budget. `best` must be within it."""
        is_late, everyone = self.clock.after(_FOR_A_CAP), len(self.terms.layout.problem.course)

        def fewest(which: int, terms_for: Callable[[int], Terms]) -> None:
            def reached() -> int:
                return self.known.unfilled if which else self.known.without

            def probe(target: int) -> Probe | None:
                search = self.search(terms_for(target), Objective(money=1), budget)
                return None if search is None else self._probe(search, budget, self._report_placing, is_late)

            self.least[which] = 1 + narrow(
                self.least[which] - 1, reached, probe, lambda: is_late() or self.clock.is_up()
            )

        fewest(0, lambda target: self.terms.placing(target, everyone))
        self.least[1] = self.least[0]
        if self.terms.layout.instance.gives_several:
            fewest(1, lambda target: self.terms.placing(self.known.without, target))

    def cheapen(self, help_out: Callable[["Search"], None] | None = None) -> None:
        """The lowest cost, in all or at the dearest payer. `help_out` is called if no proof comes quickly."""
        self.bound = max(self._floor, self._bounds.get((self.known.without, self.known.unfilled), 0))
        self.choices_proven = False
        if self.cost_of(self.known) > self.bound:
            (self._spread if self._evenly else lambda: self._lower_total(help_out))()
        self.cost_seconds = self.clock.seconds

    def choose(self) -> None:
        """The best choices at that cost. Once the cost is proven, this gets a bounded amount of work."""
        is_proven, clock = self.bound == self.cost_of(self.known), self.clock
        last_job = self.jobs + _CHOICE_JOBS + _CHOICE_JOBS_A_JOB * self.jobs
        last_second = clock.seconds + max(_CHOICE_SECONDS, 3 * clock.seconds)
        measures = [Objective(money=1)] * (not self._evenly)
        measures += [Objective(by_rank=prices) for prices in aims.measures(self.aim, self.known.ranks)]
        staying = [Objective(moving=1)] * (self.terms.layout.round.published is not None)
        if not any(self.known.ranks[2:]) and not self.known.moved:
            self.choices_proven = True
            return
        if clock.is_up() or not clock.wait_for_search(FLOW):
            return
        from ccq_desktop.solvers.flow.in_turn import best_in_turn

        if measures and (tally := best_in_turn(self.held_terms, [*measures, *staying])) is not None:
            self.offer(tally)
            self.choices_proven = True
            return
        weights = [_FIRST_WEIGHT] * (not self._evenly) + [_LATER_WEIGHT] * len(measures)
        self.choices_proven = True

        def is_late() -> bool:
            return is_proven and (self.jobs >= last_job or clock.seconds >= last_second)

        for count in range(1 + (not self._evenly), len(measures) + 1):
            if measures[count - 1].value(self.known):
                lower = self._lower_with_highs if self._needed_highs else self._lower
                self.choices_proven &= lower(measures[:count], weights, is_late)
        if staying and self.known.moved:
            last_job = self.jobs + _STAYING_JOBS
            self._lower([*measures, *staying], weights, lambda: self.jobs >= last_job)

    def _standing(self, tally: Tally) -> tuple[int, ...]:
        choices = aims.standing(self.aim, tally.ranks)
        return (tally.without, tally.unfilled, self.cost_of(tally), *choices, tally.moved, tally.cost)

    def _report_placing(self) -> None:
        if self.best is None:
            self.clock.report("Looking for an allocation that keeps every rule")
        else:
            self.clock.report(f"Placing as many as can be: {self.best.without:,} left out so far")

    def _report_choosing(self) -> None:
        self.clock.report("Improving the choices at this cost")

    def _probe(
        self, search: "Search", most: int, report: Callable[[], None], is_late: Callable[[], bool]
    ) -> Probe:
        def go_on(jobs: int) -> bool | None:
            self.run(search, lambda: bool(search.found) or search.jobs_done >= jobs or is_late(), report)
            return True if search.bound > most else False if search.found else None

        return go_on

    def _lower_total(self, help_out: Callable[["Search"], None] | None) -> None:
        is_late, search = self.clock.after(_FOR_COST), self.search(self.held_terms, Objective(money=1))
        if search is None:
            return

        def report() -> None:
            self.bound = max(self.bound, min(search.bound, self.known.cost))
            self.clock.report("Searching for a lower cost", self.known.cost, self.bound)

        def is_done() -> bool:
            is_sampled = not self.terms.layout.is_complete
            least = least_cost_of_seats(self.terms, self.known) if is_sampled else 0
            return is_late() or self.known.cost <= max(least, self.bound)

        if help_out is not None:
            self.run(search, lambda: search.is_hard or self.clock.seconds > self.clock.left / 9, report)
            if not search.finished:
                help_out(search)
        if len(self.terms.layout.problem.course) <= _SMALL:
            self.run(
                search,
                lambda: is_done() or (search.is_hard and search.jobs_done >= _JOBS_BEFORE_HIGHS),
                report,
            )
            if not search.finished and not is_done():
                bound = self.ask_highs(
                    self.held_terms, Objective(money=1), (), report, self.clock.after(_FOR_HIGHS)
                )
                self.bound, self._needed_highs = max(self.bound, bound), bound == self.known.cost
                search.suggest(self.known)
        self.run(search, is_done, report)
        self.bound = max(self.bound, min(search.bound, self.known.cost))
        self.is_rounded = search.finished and self.bound < self.known.cost

    def _spread(self) -> None:
        terms, is_late = self.held_terms, self.clock.after(_FOR_A_CAP)
        loads = zip(terms.tariffs, terms.high, terms.applicants(), strict=True)
        costs = {tariff.cost(load) for tariff, high, most in loads for load in range(min(high, most) + 1)}
        steps = sorted(cost for cost in costs if cost >= self.bound)

        def report() -> None:
            self.clock.report(
                f"Lowering the cost of the dearest course: {terms.layout.instance.money(max(self.known.costs))} so far"
            )

        def probe(step: int) -> Probe | None:
            search = self.search(terms.costing(steps[step]), Objective(), 0)
            return None if search is None else self._probe(search, 0, report, is_late)

        def reached() -> int:
            return steps.index(max(self.known.costs))

        self.bound = steps[
            min(reached(), 1 + narrow(-1, reached, probe, lambda: is_late() or self.clock.is_up()))
        ]

    def _lower(self, measures: Sequence[Objective], weights: list[int], enough: Callable[[], bool]) -> bool:
        """Lower the last measure and keep the others. Returns whether it is proven the lowest.

        Whatever is best by a weighted sum of them all is best by the last among those equal on the rest. Small
        weights keep the bound sharp, so one is raised only when a seating turns up that trades its measure away.
        """
        while not enough():
            objective = _weighted(measures, weights, self.terms.typical_price())
            if (search := self.search(self.held_terms, objective)) is None:
                return False

            def traded(search: "Search" = search, objective: Objective = objective) -> bool:
                return bool(search.found) and objective.value(search.found[-1]) < objective.value(self.known)

            self.run(search, lambda: traded() or enough(), self._report_choosing)
            if not traded():
                return search.bound >= objective.value(self.known)
            differing = (
                at for at, m in enumerate(measures) if m.value(search.found[-1]) != m.value(self.known)
            )
            if (at := next(differing)) == len(measures) - 1 or search.found[-1][2:4] != self.known[2:4]:
                return False  # it differs in something that no weight covers, so the earlier goals were not proven
            weights[at] *= 4
        return False

    def _lower_with_highs(self, measures: Sequence[Objective], weights: list[int], enough: Stop) -> bool:
        """The same where the search could not prove the cost, and so is only given a first turn."""
        last_job, (*kept, measure) = self.jobs + _JOBS_BEFORE_HIGHS, measures
        if self._lower(measures, weights, lambda: enough() or self.jobs >= last_job):
            return True
        caps = [Cap(earlier, earlier.value(self.known)) for earlier in kept]
        bound = (
            0 if enough() else self.ask_highs(self.held_terms, measure, caps, self._report_choosing, enough)
        )
        return bound == measure.value(self.known)


def _weighted(measures: Sequence[Objective], weights: Sequence[int], price: int) -> Objective:
    """`weights[i]` is how many of the next measure one of measure `i` is worth. For money, one is a typical seat."""
    money, by_rank, moving = 0, [0] * max(len(measure.by_rank) for measure in measures), 0
    for measure, weight in zip(measures, [1, *weights], strict=False):
        money = weight * money + measure.money
        by_rank = [
            weight * old + price * (measure.by_rank[rank] if measure.by_rank else 0)
            for rank, old in enumerate(by_rank)
        ]
        moving = price * measure.moving
    return Objective(money=money, by_rank=by_rank, moving=moving)
