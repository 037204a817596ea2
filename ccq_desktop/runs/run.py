"""One allocation with everything needed to show, defend and repeat it."""

import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from fractions import Fraction
from functools import cached_property

from ccq_desktop.analysis.checker import Check, check
from ccq_desktop.analysis.exchange import Exchanges
from ccq_desktop.analysis.metrics import Metrics, measure
from ccq_desktop.analysis.standing import Standing
from ccq_desktop.model.indexed.build import build_instance
from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.result import Allocation, Result, Seats, best_of, result_of
from ccq_desktop.model.settings import KEEP, Settings
from ccq_desktop.model.tables.project import Project
from ccq_desktop.solvers.methods import draws_lots, method_label
from ccq_desktop.solvers.shared.baselines import baselines
from ccq_desktop.solvers.shared.rounds import first_round
from ccq_desktop.version import VERSION


def now() -> str:
    return datetime.now().astimezone().isoformat(timespec="milliseconds")


@dataclass(frozen=True, kw_only=True)
class Run:
    """Make one with `allocate` or `review`. The fields that take part in equality are the ones to save."""

    project: Project  # the data as it was
    settings: Settings
    result: Result
    id: str = field(default_factory=lambda: uuid.uuid4().hex)
    name: str = ""  # given by the user, which makes the run a scenario
    created: str = field(default_factory=now)
    version: str = VERSION

    instance: Instance = field(compare=False, repr=False)
    check: Check = field(compare=False, repr=False)
    metrics: Metrics = field(compare=False, repr=False)
    # Student-optimal under the capacities, by lots. None where the project has rules that this would ignore.
    today: Allocation | None = field(compare=False, repr=False)
    published_seats: Seats | None = field(compare=False, repr=False)  # the first round, if this is a second

    @property
    def seats(self) -> Seats:
        """Each student's courses, best first."""
        return self.result.seats

    @cached_property
    def published(self) -> Allocation | None:
        """Each student's best course in the first round."""
        return None if self.published_seats is None else best_of(self.published_seats)

    @property
    def title(self) -> str:
        if self.name:
            return self.name
        if self.settings.method == "budget" and self.settings.budget is not None:
            budget = self.instance.budget_units(self.settings.budget)
            return f"Within a budget of {self.instance.money(budget)}"
        if self.settings.round_two is None:
            return method_label(self.settings.method)
        rule = "nobody moves" if self.settings.round_two == KEEP else "nobody ends up worse"
        return f"Second round, {rule}"

    @cached_property
    def standing(self) -> Standing:
        return Standing(self.instance, self.seats, self.check)

    @cached_property
    def exchanges(self) -> Exchanges:
        return Exchanges(self.instance, self.seats, self.check)

    @cached_property
    def before_moves(self) -> "Run | None":
        """The run as it was worked out, for the reasons in letters. Its project and measures are this run's."""
        if (origin := self.result.origin) is None:
            return None
        students, courses = self.instance.student_index, self.instance.course_index
        seats, pinned, afterwards = list(self.seats), dict(self.instance.pinned), set(self.result.afterwards)
        try:
            for moved in origin.moved:
                student = students[moved.student]
                seats[student] = tuple(courses[name] for name in moved.courses)
                pinned[student] = tuple(courses[name] for name in moved.pinned)
                afterwards |= {(student, courses[name]) for name in moved.afterwards}
        except KeyError:  # the file was edited
            return None
        instance = replace(self.instance, pinned={student: own for student, own in pinned.items() if own})
        claims = {"proven": origin.proven, "choices_proven": origin.choices_proven}
        result = result_of(tuple(seats), afterwards=tuple(sorted(afterwards)), **claims)
        return replace(
            self,
            settings=replace(self.settings, method=origin.method),
            result=result,
            instance=instance,
            check=check(instance, result.seats, self.published_seats, result.afterwards),
        )

    @property
    def gap(self) -> float | None:
        """How much of the total cost might still be saved, from 0 to 1, or None with no bound."""
        bound, total = self.result.lower_bound, self.check.total_cost
        return None if bound is None else float(Fraction(max(0, total - bound), total or 1))

    @property
    def assignment(self) -> dict[str, str | None]:
        return self.by_id(self.result.allocation)

    @property
    def courses(self) -> dict[str, list[str]]:
        return self.lists_by_id(self.seats)

    @property
    def as_first_round(self) -> Mapping[str, str | Sequence[str] | None]:
        """For the settings of a second round that goes on from this run."""
        return self.courses if self.result.further else self.assignment

    @property
    def status(self) -> str:
        return "optimal" if self.result.proven else "feasible"

    def by_id(self, allocation: Allocation) -> dict[str, str | None]:
        """Each student's ID with their course's ID, in sheet order."""
        return {
            student.id: None if course is None else self.instance.courses[course].id
            for student, course in zip(self.instance.students, allocation, strict=True)
        }

    def lists_by_id(self, seats: Seats) -> dict[str, list[str]]:
        both = zip(self.instance.students, seats, strict=True)
        return {student.id: [self.instance.courses[course].id for course in own] for student, own in both}


def instance_for(project: Project, settings: Settings) -> Instance:
    """The paper's methods need strict lists, so their runs are about the lists after the lottery."""
    return build_instance(project, settings.pricing, settings.costs, draw_lots=draws_lots(settings.method))


def review(project: Project, settings: Settings, result: Result, instance: Instance | None = None) -> Run:
    """Check and measure a result from anywhere. Pass `instance` if it is already built."""
    instance = instance or instance_for(project, settings)
    published = first_round(instance, settings)
    checked = check(instance, result.seats, published, result.afterwards)
    stable = None if instance.office_rules else baselines(instance)
    return Run(
        project=project,
        settings=settings,
        result=result,
        instance=instance,
        check=checked,
        metrics=measure(instance, result.seats, checked, stable),
        today=stable and stable[0],
        published_seats=published,
    )
