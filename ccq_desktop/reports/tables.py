"""A run's courses and costs as tables."""

from ccq_desktop.model.settings import EXTRA_SEATS
from ccq_desktop.reports.claims import keeps_ties
from ccq_desktop.reports.office import cancelled, sections_to_open, supervised
from ccq_desktop.reports.table import ReportTable, Value
from ccq_desktop.runs.run import Run

_COURSE_TIPS = {
    "Capacity": "The seats that were planned.",
    "Limit": "The most that the room holds.",
    "Minimum": "The fewest students with which it runs.",
    "Seats to ask for": "Students beyond the capacity.",
    "Cutoff place": "The place, in the course's ranking, of the last applicant that it admitted.",
    "Waiting": "Students who would rather be in this course.",
    "Tied at the cutoff": "Those of the waiting who rank equally with the last applicant admitted.",
}


def courses_table(run: Run) -> ReportTable:
    instance, found, standing, gone = run.instance, run.check, run.standing, set(cancelled(run))
    headers = ("Course ID", "Name", "Block", "Supervisor", "Students", "Minimum", "Capacity", "Limit",
               "Seats to ask for", "Applicants", "Cutoff place", "Waiting", "Tied at the cutoff", "State")  # fmt: skip
    rows = [
        (*entry[:2], entry.block, entry.supervisor, len(found.rosters[c]), instance.minimums[c] or None,
         instance.capacities[c], instance.limits[c], _to_ask_for(run, c), len(instance.rankings[c]),
         standing.cutoffs[c] or None, len(standing.waiting[c]), len(standing.tie(c).refused), _state(run, c, c in gone))
        for c, entry in enumerate(instance.courses)
    ]  # fmt: skip
    table = ReportTable("Courses", headers, rows, found.rosters, _COURSE_TIPS)
    if all(
        len(own) < 2 or standing.ranks_all_equally(c) for c, own in enumerate(instance.rankings)
    ) and keeps_ties(run):
        table = table.without("Cutoff place", "Tied at the cutoff")
    return table.without_empty("Name", "Block", "Supervisor", "Minimum", "Tied at the cutoff")


def seat_requests_table(run: Run) -> ReportTable:
    instance, found, rows = run.instance, run.check, list[tuple[Value, ...]]()
    asking = [course for course in range(len(instance.courses)) if _to_ask_for(run, course)]
    for course in asking:
        tariff, load, capacity = (
            instance.tariffs[course],
            len(found.rosters[course]),
            instance.capacities[course],
        )
        sections = (
            tariff.sections(load) - tariff.sections(capacity or 0) if course in instance.sections else None
        )
        costs = map(instance.amount, (tariff.seat, tariff.cost(load) - tariff.cost(capacity or 0)))
        rows.append(
            (*instance.courses[course][:2], capacity, load, _to_ask_for(run, course), sections, *costs)
        )
    headers = ("Course ID", "Name", "Capacity", "Students", "Seats to ask for", "New sections", "Cost per seat",
               "Cost of these")  # fmt: skip
    table = ReportTable("Seat requests", headers, rows, [found.rosters[course] for course in asking])
    return table.without_empty("Name", "New sections")


def cost_table(run: Run) -> ReportTable:
    """The courses, and then the supervisors who charge, so that the last column adds up to the total."""
    instance, found, amount, opened = run.instance, run.check, run.instance.amount, sections_to_open(run)
    rows: list[tuple[Value, ...]] = [
        (*entry[:2], "", len(roster), tariff.charged(len(roster)), amount(tariff.seat),
         *((opened.get(c, 0), amount(tariff.section)) if c in instance.sections else (None, None)),
         amount(found.course_costs[c]))
        for c, (entry, roster, tariff) in enumerate(zip(instance.courses, found.rosters, instance.tariffs, strict=True))
    ]  # fmt: skip
    charging = [number for number, team in enumerate(instance.teams) if team.tariff.seat]
    for number in charging:
        team, load = instance.teams[number], found.team_loads[number]
        costs = amount(team.tariff.seat), None, None, amount(found.team_costs[number])
        rows.append(("", "", team.name, load, team.tariff.charged(load), *costs))
    headers = ("Course ID", "Name", "Supervisor", "Students", "Seats charged", "Cost per seat", "Sections",
               "Cost per section", "Cost")  # fmt: skip
    table = ReportTable(
        "Cost", headers, rows, [*found.rosters, *(supervised(run, number) for number in charging)]
    )
    return table.without_empty("Name", "Supervisor").without_unset("Sections", "Cost per section")


def _to_ask_for(run: Run, course: int) -> int | None:
    """Where no course has free seats and this one has no capacity, there is no plan to ask beyond."""
    if run.instance.capacities[course] is not None:
        return run.check.over_capacity[course]
    return len(run.check.rosters[course]) if run.instance.pricing == EXTRA_SEATS else None


def _state(run: Run, course: int, is_cancelled: bool) -> str:
    load, capacity = len(run.check.rosters[course]), run.instance.capacities[course]
    if run.check.over_limit[course]:
        return "Over its limit"
    if not load:
        return "Cancelled" if is_cancelled else "Closed" if run.check.waiting[course] else "No students"
    if load < run.instance.minimums[course]:
        return "Under its minimum"
    if run.standing.is_at_limit(course):
        return "At its limit"
    if (capacity is None or load < capacity) and _supervisor_is_booked(run, course):
        return "Supervisor full"
    if capacity is None:
        return "Open"
    return "Over capacity" if load > capacity else "Full" if load == capacity else "Has room"


def _supervisor_is_booked(run: Run, course: int) -> bool:
    if (number := run.instance.team_of.get(course)) is None:
        return False
    team = run.instance.teams[number]
    return any(
        most is not None and run.check.team_loads[number] >= most for most in (team.capacity, team.limit)
    )
