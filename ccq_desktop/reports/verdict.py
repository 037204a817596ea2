"""A result in sentences that can be repeated to the dean."""

from typing import NamedTuple

from ccq_desktop.model.numbers import counted, listed
from ccq_desktop.model.settings import EXTRA_SEATS
from ccq_desktop.model.tables.rows import Student
from ccq_desktop.reports import advice, claims
from ccq_desktop.reports.office import sections_to_open
from ccq_desktop.reports.outcomes import has_capacities
from ccq_desktop.runs.run import Run
from ccq_desktop.solvers.shared.rounds import lapsed

OUT_OF_DATE = "The data was changed after this allocation was made. What follows is about the data as it was."


class Verdict(NamedTuple):
    headline: str
    cost: str
    details: list[str]


def verdict(run: Run) -> Verdict:
    details = [
        _today(run),
        _second_round(run),
        _lapsed(run),
        advice.left_out(run),
        _choiceless(run),
        _unanswered(run),
        advice.short_lists(run),
        advice.same_course_twice(run),
        *advice.to_do(run),
        advice.far_over_capacity(run),
        advice.no_sizes(run),
        claims.choices_claim(run),
        claims.lots(run),
        claims.guarantee(run),
        *run.result.notes,
    ]
    return Verdict(headline(run), spending(run) + claims.claim(run), [text for text in details if text])


def headline(run: Run) -> str:
    return f"{_placed(run)} {_fairness(run)}"


def spending(run: Run) -> str:
    """What is paid for, and the total. It claims nothing, and has no full stop."""
    instance, found = run.instance, run.check
    extra = [n for t, own in zip(instance.tariffs, found.rosters, strict=True) if (n := t.charged(len(own)))]
    noun = "extra seat" if instance.pricing == EXTRA_SEATS else "seat"
    parts = [f"{counted(sum(extra), noun)} in {counted(len(extra), 'course')}" if extra else f"No {noun}s"]
    if sections := sum(sections_to_open(run).values()):
        parts.append(counted(sections, "section"))
    paid = zip(instance.teams, found.team_loads, found.team_costs, strict=True)
    if charged := [team.tariff.charged(load) for team, load, cost in paid if cost]:
        students = counted(sum(charged), "extra student" if instance.pricing == EXTRA_SEATS else "student")
        parts.append(f"{students} for {counted(len(charged), 'supervisor')}")
        if not extra:
            parts[0] += " in courses"
    return f"{', '.join(parts)}, cost {instance.money(found.total_cost)}"


def _outside(run: Run) -> list[Student]:
    """Those on the marks list who never answered, unless a rule brought them into the cohort."""
    inside = run.instance.student_index
    return [student for student in run.project.never_answered() if student.id.strip() not in inside]


def _placed(run: Run) -> str:
    instance, found = run.instance, run.check
    if found.unplaced:
        everyone = len(instance.students)
        text = f"{found.placed:,} of {counted(everyone, 'student')} placed, and {everyone - found.placed:,} left out."
    else:
        which = " with a usable choice" if found.choiceless else " who answered" * bool(_outside(run))
        text = f"Everyone{which} is placed."
    if not instance.gives_several:
        return text
    needed, have = sum(instance.needs), f"{counted(found.placed, 'student has', 'students have')}"
    if found.seats == needed and not found.short:
        return f"{text[:-1]}: {have} all {needed:,} seats needed."
    if found.unplaced:
        return f"{text} {found.seats:,} of the {needed:,} seats needed are filled."
    return f"{text.replace('is placed.', 'has a course')}: {have} {found.seats:,} of the {needed:,} seats needed."


def _fairness(run: Run) -> str:
    found = run.check
    if complaining := len({envy.student for envy in found.envy}):
        text = f"{counted(complaining, 'student has', 'students have')} a fair complaint."
    elif excepted := len({envy.student for envy in found.exceptions}):
        text = f"The only complaints are about accepted exceptions ({counted(excepted, 'student')})."
    else:
        text = "Nobody has a fair complaint."
    if over := sum(map(bool, found.over_limit)):
        text += f" {counted(over, 'course is over its limit', 'courses are over their limits')}."
    if found.misplaced:
        text += f" {counted(len(found.misplaced), 'placement breaks', 'placements break')} a rule."
    if found.breaches:
        other = "other " * bool(over or found.misplaced)
        text += f" {counted(len(found.breaches), f'{other}rule is', f'{other}rules are')} broken."
    return text


def _today(run: Run) -> str:
    if not has_capacities(run) or run.today in (None, run.result.allocation) or run.published is not None:
        return ""
    instance, both = run.instance, zip(run.today or (), run.result.allocation, strict=True)
    pairs = [(student, (old, new)) for student, (old, new) in enumerate(both) if old != new]
    gained = sum(old is None and new is not None for _, (old, new) in pairs)
    better = sum(old is not None and new in instance.better_choices(s, old) for s, (old, new) in pairs)
    worse = sum(old in instance.better_choices(s, new) for s, (old, new) in pairs)
    against = f"Against today's capacities{' with lots drawn' * claims.keeps_ties(run)}"
    if gained:
        placed = f"{counted(gained, 'student')} who would be left out {'is' if gained == 1 else 'are'} placed"
        improved = f"{placed}, {better:,} of the others {'does' if better == 1 else 'do'} better"
    else:
        improved = f"{counted(better, 'student does', 'students do')} better"
    return f"{against}: {improved}, and {counted(worse, 'does', 'do')} worse."


def _second_round(run: Run) -> str:
    if run.published_seats is None:
        return ""
    pairs = list(zip(run.published_seats, run.seats, strict=True))
    added = sum(bool(new) and not old for old, new in pairs)
    moved = sum(not set(old) <= set(new) for old, new in pairs)
    waiting = added + len(run.check.unplaced)
    others = "else " * bool(_lapsed(run))
    moving = (
        counted(moved, "published student moves", "published students move")
        if moved
        else f"nobody {others}is moved"
    )
    seats = counted(sum(max(0, len(new) - len(old)) for old, new in pairs), "more seat")
    text = (
        f"This round places {added:,} of the {waiting:,} who were waiting, "
        f"{f'fills {seats} in all, ' * run.instance.gives_several}and {moving}."
    )
    if not (run.check.unplaced and run.result.proven):
        return text
    if claims.has_new_rules(run):
        return f"{text} No fair allocation of this round places more."
    return f"{text} The rest would pass a placed student who ranks higher, or a limit."


def _lapsed(run: Run) -> str:
    instance = run.instance
    if run.published_seats is None or not (pairs := lapsed(instance, run.settings)):
        return ""
    seats = listed([f"{instance.student_label(s)} in {instance.course_label(c)}" for s, c in pairs], 4)
    return (
        f"{counted(len(pairs), 'published seat has', 'published seats have')} lapsed: {seats}. "
        "Such a course is now closed or barred, clashes, or is more than the student needs."
    )


def _choiceless(run: Run) -> str:
    count = len(run.check.choiceless)
    return f"{counted(count, 'student has', 'students have')} no usable choice, and no seat." if count else ""


def _unanswered(run: Run) -> str:
    names = [student.name.strip() or student.id.strip() for student in _outside(run)]
    who = counted(
        len(names),
        "student on the marks list never answered, and has",
        "students on the marks list never answered, and have",
    )
    return f"{who} no seat: {listed(names, 4)}." if names else ""
