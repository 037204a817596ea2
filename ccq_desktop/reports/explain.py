"""The answers to "why?" for a student. Each sentence states a fact of the result."""

from collections.abc import Sequence
from typing import NamedTuple

from ccq_desktop.analysis.several import list_allows
from ccq_desktop.analysis.standing import Cause, Refusal
from ccq_desktop.model.indexed.ranking import Basis
from ccq_desktop.model.numbers import counted, listed, nth
from ccq_desktop.model.settings import BY_HAND, EXTERNAL
from ccq_desktop.model.tables.student_columns import criteria
from ccq_desktop.reports.claims import has_new_rules
from ccq_desktop.reports.room import fullness, needs_a_minimum, next_seat
from ccq_desktop.runs.moves import given_up
from ccq_desktop.runs.run import Run

_LEVEL = "You were level with the last student admitted, and the lottery decided."


class Explanation(NamedTuple):
    title: str
    paragraphs: list[str]

    @property
    def text(self) -> str:
        return "\n\n".join([self.title, *self.paragraphs])


def explain_student(run: Run, student: int) -> Explanation:
    """Addressed to the student. It names no other, so it leaves out the reasons typed for pins and bars.

    The outcome comes first. Then each course that they would rather have and, with several, each of their own.
    """
    instance, own, refusals = run.instance, run.seats[student], run.standing.refusals(student)
    about = {r.course: _refusal(run, student, r) for r in refusals if r.cause is not Cause.CLASH}
    undecided = [refusal.course for refusal in refusals if _needs_the_proof(run, student, refusal)]
    if len(undecided) == 1:
        about[undecided[0]] += " " + _proof(run, "there")
    if instance.gives_several:
        clashes = [refusal.course for refusal in refusals if refusal.cause is Cause.CLASH]
        about = {course: _own_course(run, student, course, clashes) for course in own} | about
    stated = instance.stated[student]
    in_order = sorted(about, key=lambda c: (_block_order(run, c), stated.get(c, len(stated) + 1)))
    outcome = (_seats if instance.gives_several and own else _seat)(run, student)
    paragraphs = [
        f"{outcome} {_supervisors(run, own)}".strip(),
        *(about[course] for course in in_order),
    ]
    if len(undecided) > 1:
        paragraphs.append(_proof(run, f"in {_either(run, undecided)}"))
    if unsettled := [r.course for r in refusals if _is_left_by_a_move(run, student, r)]:
        paragraphs.append(_since_moves(run, student, unsettled))
    if any(refusal.place for refusal in refusals) and (steps := _steps(run)):
        paragraphs.append(steps)
    if len(own) < instance.needs[student] and any(c not in own for c in instance.unchosen(student)):
        paragraphs.append(
            "The courses that you did not choose counted as your last choice, and gave no seat for this."
        )
    return Explanation(instance.student_label(student), paragraphs)


def _either(run: Run, courses: list[int]) -> str:
    *first, last = map(run.instance.course_label, courses)
    return f"{', '.join(first)} or {last}" if first else last


def _block_order(run: Run, course: int) -> int:
    """Where students choose for each block, the blocks are told one by one."""
    return run.instance.blocks[course] if run.instance.rules.one_per_block else 0


def _steps(run: Run) -> str:
    """Without it, a student who lost a tie to a lower score would take the letter for a mistake."""
    step = run.project.rules.score_step.strip()
    if not step or all(c.column is None or c.column.field != "score" for c in criteria(run.project)):
        return ""
    return f"Scores are grouped in bands of {step}, and scores in the same band count as equal."


def _supervisors(run: Run, own: Sequence[int]) -> str:
    instance = run.instance
    return " ".join(
        f"The supervisor{f' of {instance.course_label(course)}' * (len(own) > 1)} is {name.removesuffix('.')}."
        for course in own
        if (name := instance.courses[course].supervisor.strip())
    )


def _seat(run: Run, student: int) -> str:
    instance, seat = run.instance, run.result.allocation[student]
    if seat is None:
        is_blank = not instance.stated[student] and not instance.has_options(student)
        return "You were not placed, as you made no choices." if is_blank else "You were not placed."
    which = _which_choice(run, student, seat) or "which was not one of your choices"
    return f"You are placed in {instance.course_label(seat)}, {which}. {_excuse(run, student, seat)}".strip()


def _seats(run: Run, student: int) -> str:
    instance, own = run.instance, run.seats[student]
    names = [
        instance.course_label(c) + f" ({block})" * (bool(block) and c not in instance.namesakes)
        for c in sorted(own, key=lambda c: _block_order(run, c))
        for block in [instance.courses[c].block.strip()]
    ]
    text = f"You are placed in {listed(names, len(own))}."
    if len(own) >= (need := instance.needs[student]):
        return text
    text += f" That is {len(own):,} of the {need:,} courses that you need."
    allowed = list_allows(instance, student)
    return f"{text} Your choices allow only {allowed:,}." if len(own) <= allowed < need else text


def _excuse(run: Run, student: int, course: int) -> str:
    if course in run.instance.pinned.get(student, ()):
        return "The office decided this, outside the ranking."
    if (student, course) not in run.check.excused_seats:
        return ""
    if run.published_seats is not None and course in run.published_seats[student]:
        return "You keep the seat that was published."
    given = (student, course) in run.result.afterwards
    return "The allocation left you without this seat, and it was given afterwards, as an exception." * given


def _own_course(run: Run, student: int, course: int, clashes: list[int]) -> str:
    instance = run.instance
    sentences = [f"{_head(run, student, course)} you have a seat."]
    if excuse := _excuse(run, student, course):
        sentences.append(excuse)
    elif course in instance.choices[student]:
        sentences.append(f"It {_ranks(run, course, run.standing.place(student, course))}")
    if others := [instance.course_label(c) for c in clashes if instance.blocks[c] == instance.blocks[course]]:
        block = instance.courses[course].block.strip()
        sentences.append(
            f"You can take only one course of its block ({block}), which rules out {listed(others)}."
        )
    return " ".join(sentences)


def _which_choice(run: Run, student: int, course: int) -> str:
    """Each block has a first choice of its own where students take one course from each."""
    instance, stated = run.instance, run.instance.stated[student]
    if (rank := stated.get(course)) is None:
        return ""
    equals = [other for other in stated if stated[other] == rank and other != course]
    block = instance.courses[course].block.strip() * instance.rules.one_per_block
    if instance.rules.one_per_block:
        equals = [other for other in equals if instance.blocks[other] == instance.blocks[course]]
    which = f"your {'joint ' * bool(equals)}{nth(rank)} choice"
    return f"{which} for {block}" if block and course not in instance.namesakes else which


def _head(run: Run, student: int, course: int) -> str:
    which = _which_choice(run, student, course) or "which you did not choose"
    return f"{run.instance.course_label(course)}, {which}:"


def _place(run: Run, course: int, place: int) -> str:
    return "joint " * (run.standing.sharing(course, place) > 1) + nth(place)


def _ranks(run: Run, course: int, place: int) -> str:
    applicants = len(run.instance.rankings[course])
    if run.standing.ranks_all_equally(course):
        return f"ranks its {applicants:,} applicants equally."
    return f"ranks you {_place(run, course, place)} of {counted(applicants, 'applicant')}."


def _refusal(run: Run, student: int, refusal: Refusal) -> str:
    instance, course = run.instance, refusal.course
    head, leaving = _head(run, student, course), given_up(run, student, course)
    match refusal.cause:
        case Cause.BARRED:
            twins = set(instance.namesakes.get(course, ())) & set(run.seats[student])
            elsewhere = any(instance.blocks[c] != instance.blocks[course] for c in twins)
            return (
                f"{head} the office ruled it out for you."
                + " You have the same course in another block."
                * (elsewhere and bool(instance.courses[course].block.strip()))
            )
        case Cause.NOT_OPEN:
            return f"{head} it is open only to students with {instance.courses[course].open_to.strip()}."
        case Cause.UNLISTED:
            return f"{head} it takes only students on its own list, and you are not on it."
    if refusal.place is None:
        return f"{head} it admitted a student whom it ranks lower, so you have a fair complaint."
    sentences = [f"{head} it {_ranks(run, course, refusal.place)}"]
    if refusal.cause is Cause.PINNED:
        return f"{sentences[0]} The office's decision stands in place of the ranking."
    sentences += _admitted(run, refusal)
    if refusal.exceptions:
        holders = counted(refusal.exceptions, "student ranked lower holds", "students ranked lower hold")
        sentences.append(f"As an exception, {holders} a seat given by the office or published earlier.")
    sentences += [fullness(run, course), _obstacle(run, course, leaving)]
    if refusal.ahead and not _is_cancelled(run, course):
        sentences.append(
            f"{counted(refusal.ahead, 'applicant')} ranked above you would have to be given a seat first."
        )
    if leaving is not None and run.standing.cannot_spare_one(leaving):
        lone = len(run.check.rosters[leaving]) == 1
        why = (
            "must run, and you are its only student" if lone else "has just the students that it needs to run"
        )
        sentences.append(f"{instance.course_label(leaving)}, which you would leave, {why}.")
    sentences.append(_exchange() * _lost_by_lot(run, student, refusal))
    return " ".join(filter(None, sentences))


def _is_cancelled(run: Run, course: int) -> bool:
    return needs_a_minimum(run, course) and not run.check.rosters[course]


def _obstacle(run: Run, course: int, leaving: int | None) -> str:
    """The price of one more seat is beside the point in a course that lacks its minimum."""
    return next_seat(run, course, leaving, with_costs=not _is_cancelled(run, course))


def _admitted(run: Run, refusal: Refusal) -> list[str]:
    course = refusal.course
    if refusal.cause is Cause.UNFAIR:
        return ["It admitted a student whom it ranks lower, so you have a fair complaint."]
    if refusal.cause is Cause.TIED:
        admitted, refused = map(len, run.standing.tie(course))
        last = "last " * (admitted < len(run.check.rosters[course]))
        seats = counted(admitted, "seat").removeprefix("1 " if last else "")
        is_everyone = run.standing.ranks_all_equally(course)
        others = counted(admitted + refused - 1, "other")
        rivalry = f"You and {others} competed" if is_everyone else f"You ranked equally with {others}"
        return [f"{rivalry} for its {last}{seats}."]
    if refusal.decided_by is None:
        return [] if _is_cancelled(run, course) else ["It admitted nobody by its ranking."]
    cutoff = f"It admitted down to the {_place(run, course, run.standing.cutoffs[course])}."
    if refusal.decided_by is Basis.LOTTERY:
        return [cutoff, _LEVEL]
    return [cutoff, f"{_basis(run, course, refusal.decided_by)} put the last student admitted ahead of you."]


def _basis(run: Run, course: int, basis: Basis) -> str:
    if basis is Basis.LIST:
        return "The course's own list"
    if basis is Basis.PRIORITY:
        return f"Its priority for students with {run.instance.courses[course].priority_to.strip()}"
    if not run.project.rules.rank_by:
        return "Score"
    return f"The ranking by {' and then '.join(criterion.name for criterion in criteria(run.project))}"


def _was_searched_for(run: Run, student: int) -> bool:
    return run.settings.method not in (BY_HAND, EXTERNAL) and student not in run.check.excused


def _lost_by_lot(run: Run, student: int, refusal: Refusal) -> bool:
    if refusal.cause is not Cause.TIED or not _was_searched_for(run, student):
        return False
    return run.exchanges.partner(student, refusal.course, given_up(run, student, refusal.course)) is not None


def _exchange(where: str = "") -> str:
    return (
        f"You and one of those admitted{where} could have changed places with no difference to fairness, cost or "
        "the choices as a whole, so the lottery decided."
    )


def _needs_the_proof(run: Run, student: int, refusal: Refusal) -> bool:
    """Whether the reason lies in the allocation as a whole, and not in this course's ranking and room."""
    if (
        not has_new_rules(run)
        or not _was_searched_for(run, student)
        or run.published is not None
        or run.result.afterwards
    ):
        return False
    if refusal.cause is Cause.TIED:
        return not _lost_by_lot(run, student, refusal)
    return _has_room(run, student, refusal)


def _is_left_by_a_move(run: Run, student: int, refusal: Refusal) -> bool:
    """A move by hand ends every proof, and may free a seat that nobody is then offered."""
    if run.settings.method != BY_HAND or student in run.check.excused:
        return False
    if refusal.cause is Cause.TIED:
        return True
    return not (refusal.ahead or _is_cancelled(run, refusal.course)) and _has_room(run, student, refusal)


def _since_moves(run: Run, student: int, courses: list[int]) -> str:
    """The lottery and the proof are about the allocation that was worked out, and are told as of then."""
    by_lot, by_proof, sentences = list[int](), list[int](), []
    if (before := run.before_moves) is not None:
        refusals = [refusal for refusal in before.standing.refusals(student) if refusal.course in courses]
        by_lot = [refusal.course for refusal in refusals if _lost_by_lot(before, student, refusal)]
        by_proof = [refusal.course for refusal in refusals if _needs_the_proof(before, student, refusal)]
        reasons = [_uncapitalised(_exchange(f" to {_either(run, [course])}")) for course in by_lot]
        reasons += [_uncapitalised(_proof(before, f"in {_either(run, by_proof)}"))] if by_proof else []
        sentences = [
            f"{'At that time' if at else 'When the allocation was worked out'}, {reason}"
            for at, reason in enumerate(reasons)
        ]
    if rest := [course for course in courses if course not in by_lot + by_proof]:
        sentences.insert(
            0,
            f"The ranking alone does not keep you out of {_either(run, rest)}. "
            "Who got a seat was settled in the allocation as a whole.",
        )
    moved = "The office has since moved one or more students by hand, without working it out again."
    return " ".join([*sentences, moved])


def _uncapitalised(sentence: str) -> str:
    return sentence[0].lower() + sentence[1:]


def _has_room(run: Run, student: int, refusal: Refusal) -> bool:
    leaving = given_up(run, student, refusal.course)
    return refusal.cause in (Cause.CLOSED, Cause.BELOW_CUTOFF) and not _obstacle(run, refusal.course, leaving)


def _proof(run: Run, where: str) -> str:
    result, instance = run.result, run.instance
    if not result.proven:
        return f"The search found no better allocation that places you {where}, but did not prove that there is none."
    if not result.choices_proven:
        return f"The search found no better allocation that places you {where}, but did not rule one out at this cost."
    # If none of these followed, the choices would be better at no loss, and it is proven that they cannot be.
    has_rules = instance.office_rules or any(limit is not None for limit in instance.limits)
    dearer = {"stable": "needed an extra seat", "minmax": "added to a cost"}.get(
        run.settings.method, "cost more"
    )
    return (
        f"To place you {where} fairly would have {dearer}{', broken a limit or another rule' * bool(has_rules)}, "
        "or left someone with a worse choice or none."
    )
