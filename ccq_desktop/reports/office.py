"""The courses to cancel, the sections to open and each supervisor's load. Each is there only where its rule is used."""

from ccq_desktop.reports.table import ReportTable
from ccq_desktop.runs.run import Run

OFFICE_TITLES = TO_CANCEL, SECTIONS, LOADS = "Courses to cancel", "Sections to open", "Supervisor loads"


def office_tables(run: Run) -> list[ReportTable]:
    instance = run.instance
    used = ((_cancellations, _may_cancel(run)), (_sections, instance.sections), (_loads, instance.teams))
    return [make(run) for make, is_used in used if is_used]


def cancelled(run: Run) -> list[int]:
    return (
        [course for course, roster in enumerate(run.check.rosters) if not roster] if _may_cancel(run) else []
    )


def sections_to_open(run: Run) -> dict[int, int]:
    """By course, for those that have any."""
    instance, rosters = run.instance, run.check.rosters
    return {c: count for c in instance.sections if (count := instance.tariffs[c].sections(len(rosters[c])))}


def _may_cancel(run: Run) -> bool:
    return max(run.instance.minimums) > 1 or any(team.most_courses is not None for team in run.instance.teams)


def _cancellations(run: Run) -> ReportTable:
    instance, waiting, courses = run.instance, run.check.waiting, cancelled(run)
    rows = [
        (*instance.courses[c][:2], instance.courses[c].supervisor, instance.minimums[c] or None,
         len(instance.rankings[c]), len(waiting[c]))
        for c in courses
    ]  # fmt: skip
    headers = ("Course ID", "Name", "Supervisor", "Minimum", "Applicants", "Would take it")
    tips = {"Would take it": "Students who would rather be in it than where they are."}
    return ReportTable(TO_CANCEL, headers, rows, [waiting[c] for c in courses], tips).without_empty(
        *headers[1:4]
    )


def _sections(run: Run) -> ReportTable:
    instance, rosters, rows, opened = run.instance, run.check.rosters, [], sections_to_open(run)
    for course, count in opened.items():
        tariff, load = instance.tariffs[course], len(rosters[course])
        spare = None if tariff.size is None else count * tariff.size - tariff.charged(load)
        costs = instance.amount(tariff.section), instance.amount(tariff.section * count)
        rows.append(
            (*instance.courses[course][:2], load, tariff.charged(load), tariff.size, count, spare, *costs)
        )
    headers = ("Course ID", "Name", "Students", "In sections", "Section size", "Sections", "Seats to spare",
               "Cost per section", "Cost of these")  # fmt: skip
    tips = {"In sections": "The students whose seats are charged for."}
    return ReportTable(SECTIONS, headers, rows, [rosters[c] for c in opened], tips).without_empty("Name")


def _loads(run: Run) -> ReportTable:
    instance, found = run.instance, run.check
    rows = [
        (team.name, load, team.capacity, team.limit, None if team.capacity is None else max(0, load - team.capacity),
         sum(bool(found.rosters[c]) for c in team.courses), team.most_courses, instance.amount(cost))
        for team, load, cost in zip(instance.teams, found.team_loads, found.team_costs, strict=True)
    ]  # fmt: skip
    headers = (
        "Supervisor",
        "Students",
        "Capacity",
        "Limit",
        "Over capacity",
        "Courses that run",
        "Most courses",
        "Cost",
    )
    table = ReportTable(LOADS, headers, rows, [supervised(run, number) for number in range(len(rows))])
    return table.without_unset("Capacity", "Limit", "Over capacity", "Most courses")


def supervised(run: Run, team: int) -> list[int]:
    return sorted(
        {student for course in run.instance.teams[team].courses for student in run.check.rosters[course]}
    )
