"""The columns that describe a student: ID, name, score and the time of the response."""

import re
from collections.abc import Callable, Mapping

from ccq_desktop.files.layouts import scores, words
from ccq_desktop.files.layouts.reading import Use
from ccq_desktop.files.layouts.view import View

_DAY = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}")
_MOMENT = re.compile(rf"{_DAY.pattern},?[ T]+\d{{1,2}}:\d\d.*")
_SUBMITTED = words.Words(r"time ?stamp|complet\w*|recorded|submi\w*|end|modified")
_SOMEONE_ELSE = words.Words(
    r"phone|mobile|respon\w+ (id|no|number|type)|collector|supervisor|tutor|parent|advis[eo]r|recipient|ip"
)
_PART_OF_NAME = words.Words(r"first|last|given|family|surname|vorname|nachname|prenom|nom|apellidos?|cognome")


def id_strength(header: str) -> float:
    """How surely a header means a student's ID."""
    if _SOMEONE_ELSE(header):
        return -1
    if (
        words.STUDENT_ID(header)
        or (words.STUDENT(header) and words.ID(header))
        or words.plain(header) == "id number"
    ):
        return 6
    if words.LOGIN(header) or words.STUDENT.only(header):
        return 4
    return 3 if words.ID(header) else 0


def student_uses(view: View, taken: Mapping[int, Use], elsewhere: Callable[[str], bool]) -> dict[int, Use]:
    """A use for every column. `elsewhere` tells whether another sheet has an ID."""
    uses = dict(taken)
    free = [column for column in range(view.width) if column not in uses and view.filled(column)]
    moments = [
        c for c in free if view.share(c, (_DAY if _SUBMITTED(view.headers[c]) else _MOMENT).match) >= 0.6
    ]
    free = [column for column in free if column not in moments]
    if moments and Use.TIME not in uses.values():
        uses[max(moments, key=lambda column: bool(_SUBMITTED(view.headers[column])))] = Use.TIME

    def as_id(column: int) -> float:
        header, strength = view.headers[column], id_strength(view.headers[column])
        if strength < 4 and (moments or not header) and view.is_counter(column):
            return 0.5  # the survey's own count of responses
        if strength < 4 and words.plain(header) != "id" and view.is_counter(column):
            return 1.2  # a serial number, which other sheets have too, in another order
        if view.share(column, lambda text: "@" in text) > 0.6:
            strength = 2
        elif words.SCORE(header) or words.RANK(header) or words.TIME(header):
            return -1
        else:
            strength = strength or (
                1 if words.NAME(header) or view.share(column, lambda t: " " in t) > 0.5 else 1.5
            )
            strength += 4 * (view.share(column, elsewhere) > 0.5 and strength > 1)
        return strength if view.variety(column) >= 0.5 or strength >= 6 else -2

    if free and Use.ID not in uses.values():
        uses[max(free, key=as_id)] = Use.ID
    free = [
        c
        for c in free
        if c not in uses and not (moments and words.ID.only(view.headers[c]) and view.is_counter(c))
    ]
    if Use.NAME not in uses.values():
        uses |= dict.fromkeys(_name_columns(view, free), Use.NAME)
    if Use.SCORE not in uses.values():
        score, _ = scores.score_column(view, [c for c in free if c not in uses], marks_list=False)
        uses |= {} if score is None else {score: Use.SCORE}
    return {c: uses.get(c, Use.KEEP if c in free else Use.SKIP) for c in range(view.width)}


def _name_columns(view: View, free: list[int]) -> list[int]:
    """One column, or a given and a family name."""
    other = (_SOMEONE_ELSE, words.LOGIN, words.COURSE, words.CHOICE)
    found = [
        c for c in free if words.NAME(view.headers[c]) and not any(kind(view.headers[c]) for kind in other)
    ]
    parts = [column for column in found if _PART_OF_NAME(view.headers[column])]
    return parts if len(parts) == 2 else found[:1]
