"""Sheets that hold no preferences: the course list, the marks and the pins."""

from collections.abc import Callable

from ccq_desktop.files.layouts import scores, words
from ccq_desktop.files.layouts.identity import id_strength, student_uses
from ccq_desktop.files.layouts.known import Known
from ccq_desktop.files.layouts.reading import Match, Use
from ccq_desktop.files.layouts.view import View

_RULES = ("pin", "bar")
_PER_SEAT = words.Words(r"(per|pro|par|por|each|extra|a) (seat|student|place|head|platz|plaza|extra)\w*")
_NOT_TODAYS = words.Words(r"filled|taken|enrolled|used|left|remaining|last (year|term|semester)|previous")


def course_list(view: View, mentioned: Callable[[str], bool]) -> Match | None:
    """`mentioned` tells whether another sheet names a course."""
    headers = view.headers
    filled = [column for column in range(view.width) if view.filled(column)]
    numeric = [column for column in filled if view.is_numeric(column)]
    seats = [c for c in range(view.width) if view.share(c, _is_prose) < 0.5 and not words.LEAST(headers[c])]
    uses, doubt = _worded_numbers(view, seats)
    named = {c: view.share(c, mentioned) for c in filled if c not in uses and view.variety(c) >= 0.6}
    if not named:
        return None

    def as_id(column: int) -> float:
        header = headers[column]
        by_content = named[column] * (0.5 if column in numeric else 2)
        return (
            3 * words.ID(header) + words.COURSE(header) + by_content + 2 * view.variety(column) - column / 100
        )

    key = max(named, key=as_id)
    texts = [column for column in named if column != key and column not in numeric]
    name = max(
        texts, key=lambda c: (named[c] > 0.3, words.NAME(headers[c]) + words.COURSE(headers[c])), default=None
    )
    if name is not None and (named[name] > 0.3 or words.NAME(headers[name]) or words.COURSE(headers[name])):
        uses[name] = Use.NAME
    uses[key] = Use.ID
    about_students = id_strength(headers[key]) >= 4 or any(words.CHOICE(h) or words.SCORE(h) for h in headers)
    strength = 2.0 * (Use.CAPACITY in uses.values()) + words.COURSE(headers[key]) - 2 * about_students
    strength += max(named[c] for c in named if c in uses) * (0.5 if key in numeric else 1)
    unexplained = [c for c in numeric if c not in uses and c in seats and not words.UNRELATED(headers[c])]
    unexplained = [
        column for column in unexplained if not view.is_counter(column) and not words.ID(headers[column])
    ]
    if Use.CAPACITY in uses.values():
        return Match(strength, uses, doubt=doubt)
    if not unexplained:
        limit = next((column for column, use in uses.items() if use is Use.LIMIT), None)
        if limit is None or words.plain(headers[limit]) == "limit":
            return Match(strength, uses, doubt=doubt)
        doubt = f'Is "{view.label(limit)}" the capacity, which extra seats may pass, and not a hard limit?'
        return Match(strength, uses | {limit: Use.CAPACITY}, doubt=doubt)
    guesses = dict(
        zip(unexplained, (u for u in (Use.CAPACITY, Use.COST) if u not in uses.values()), strict=False)
    )
    asked = ", and ".join(f'"{view.label(column)}" the {use}' for column, use in guesses.items())
    return Match(strength, uses | guesses, doubt=f"Is {asked}?" if len(unexplained) > 1 else doubt)


def _worded_numbers(view: View, seats: list[int]) -> tuple[dict[int, Use], str]:
    """The cost, limit and capacity by their headers, and a question if two columns might be one of them."""
    headers, uses, doubt = view.headers, dict[int, Use](), ""
    free = [column for column in seats if not _NOT_TODAYS(headers[column])]
    for use, kind in ((Use.COST, words.COST), (Use.LIMIT, words.LIMIT), (Use.CAPACITY, words.CAPACITY)):
        found = [column for column in free if kind(headers[column])]
        free = [column for column in free if column not in found]
        if use is Use.COST:
            found = [column for column in found if _PER_SEAT(headers[column])] or found
        found.sort(key=lambda c: ("max" in headers[c].casefold(), "total" in headers[c].casefold()))
        uses |= dict.fromkeys(found[:1], use)
        if use is Use.CAPACITY and Use.LIMIT not in uses.values():  # "Capacity" and then "Maximum"
            uses |= dict.fromkeys([c for c in found[1:] if "max" in headers[c].casefold()][:1], Use.LIMIT)
        if rivals := [column for column in found if column not in uses and view.filled(column)]:
            doubt = f'Is "{view.label(found[0])}" the {use}, and not "{view.label(rivals[0])}"?'
        elif use is Use.COST and found and "total" in headers[found[0]].casefold():
            doubt = f'Is "{view.label(found[0])}" the cost of one seat?'
    return uses, doubt


def _is_prose(text: str) -> bool:
    """Whether a cell cannot be meant as a number. "30 seats" and "n/a" can, and are reported when read."""
    return text[0].isalpha() and not words.says_nothing(text) and not text[-1].isdigit()


def marks(view: View, students: Known) -> Match | None:
    """A row a student, joined by ID, email or name."""
    shares = {c: view.share(c, students) for c in range(view.width) if view.variety(c) >= 0.6}

    def as_key(column: int) -> float:
        header = view.headers[column]
        if words.SCORE(header) or words.RANK(header):
            return -1
        unlikely = 0.3 * view.is_counter(column) + 0.2 * words.NAME.only(header)
        return shares[column] + id_strength(header) / 100 - unlikely - column / 1000

    key = max(shares, key=as_key, default=None)
    if key is None:
        return None
    uses = student_uses(view, {key: Use.ID}, lambda _: False)
    others = [column for column, use in uses.items() if use in (Use.KEEP, Use.SCORE)]
    score, doubt = scores.score_column(view, others, marks_list=True)
    matched = shares[key] * len(view.counts[key]) >= 0.3 * min(len(students.rows), len(view.counts[key]))
    if score is None or not (
        matched or (scores.is_worded(view.headers[score]) and id_strength(view.headers[key]))
    ):
        return None
    return Match(2 + shares[key], uses | dict.fromkeys(others, Use.KEEP) | {score: Use.SCORE}, doubt=doubt)


def pins(view: View) -> Match | None:
    rule = next(
        (c for c in range(view.width) if view.share(c, lambda text: text.casefold() in _RULES) > 0.6), None
    )
    others = [column for column in range(view.width) if column != rule]
    if rule is None or len(others) < 2:
        return None
    if words.COURSE(view.headers[others[0]]):
        others[:2] = others[1::-1]
    return Match(4, {rule: Use.RULE} | dict(zip(others, (Use.ID, Use.COURSE, Use.REASON), strict=False)))
