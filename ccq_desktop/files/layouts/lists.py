"""Sheets that hold no preferences: the course list, the marks and the pins."""

from collections.abc import Callable

from ccq_desktop.files.layouts import words
from ccq_desktop.files.layouts.identity import id_strength, score_columns, student_uses
from ccq_desktop.files.layouts.known import Known
from ccq_desktop.files.layouts.reading import Match, Use
from ccq_desktop.files.layouts.view import View

_RULES = ("pin", "bar")


def course_list(view: View, mentioned: Callable[[str], bool]) -> Match | None:
    """`mentioned` tells whether another sheet names a course."""
    headers, uses = view.headers, dict[int, Use]()
    filled = [column for column in range(view.width) if view.filled(column)]
    numeric = [column for column in filled if view.is_numeric(column)]
    seats = [c for c in range(view.width) if view.share(c, _is_prose) < 0.5 and not words.LEAST(headers[c])]
    for use, kind in ((Use.COST, words.COST), (Use.LIMIT, words.LIMIT), (Use.CAPACITY, words.CAPACITY)):
        found = [column for column in seats if kind(headers[column]) and column not in uses]
        found.sort(key=lambda column: "max" in headers[column].casefold())
        uses |= dict.fromkeys(found[:1], use)
        if use is Use.CAPACITY and Use.LIMIT not in uses.values():  # "Capacity" and then "Maximum"
            uses |= dict.fromkeys([c for c in found[1:] if "max" in headers[c].casefold()][:1], Use.LIMIT)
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
    if Use.CAPACITY in uses.values() or not unexplained:
        return Match(strength, uses)
    guesses = dict(
        zip(unexplained, (u for u in (Use.CAPACITY, Use.COST) if u not in uses.values()), strict=False)
    )
    doubt = ", and ".join(f'"{view.label(column)}" the {use}' for column, use in guesses.items())
    return Match(strength, uses | guesses, doubt=f"Is {doubt}?" if len(unexplained) > 1 else "")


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
        return shares[column] + id_strength(header) / 100 - 0.2 * words.NAME.only(header) - column / 1000

    key = max(shares, key=as_key, default=None)
    if key is None:
        return None
    uses = student_uses(view, {key: Use.ID}, lambda _: False)
    others = [column for column, use in uses.items() if use in (Use.KEEP, Use.SCORE)]
    worded = score_columns(view, others)
    numeric = [c for c in others if view.is_numeric(c) and not words.UNRELATED(view.headers[c])]
    scores = worded or [c for c in numeric if not words.ID(view.headers[c]) and not view.is_counter(c)]
    scores = scores or [column for column in others if words.SCORE(view.headers[column])]
    matched = shares[key] * len(view.counts[key]) >= 0.3 * min(len(students.rows), len(view.counts[key]))
    if not scores or not (matched or (worded and id_strength(view.headers[key]))):
        return None
    doubt = ""
    if len(scores) > 1 and words.plain(view.headers[scores[0]]) != "score":
        doubt = (
            f'Is "{view.label(scores[0])}" the score to rank students by, and not "{view.label(scores[1])}"?'
        )
    return Match(2 + shares[key], uses | {scores[0]: Use.SCORE}, doubt=doubt)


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
