"""Which column ranks the students, and which end of it is best."""

from collections.abc import Sequence

from ccq_desktop.files.layouts import words
from ccq_desktop.files.layouts.view import View
from ccq_desktop.model.numbers import listed

_MERIT_RANK = words.Words(r"rank|ranking|rang|position|classement|puesto|merit (no|number|order)")
_OVERALL = words.Words(
    r"total|overall|aggregate|c?gpa|wam|average|obtained|final (score|mark|grade)|\w*schnitt|moyenne|media"
)
_NO_MARK = words.Words(r"max\w*|out of|possible|absences?|attendance|downloaded|credit\w*|ects")
_GERMAN_GRADE = words.Words(r"\w*note|noten\w*|\w*schnitt")


def score_column(view: View, free: Sequence[int], *, marks_list: bool) -> tuple[int | None, str]:
    """The likeliest, and a question if another might be meant. Beside choices, only a header can tell."""
    headers = view.headers
    numeric = [c for c in free if view.is_numeric(c) and not _NO_MARK(headers[c])]
    numeric = [c for c in numeric if not words.UNRELATED(headers[c]) or is_worded(headers[c])]
    worded = [c for c in numeric if is_worded(headers[c]) or (marks_list and _OVERALL(headers[c]))]
    bare = [c for c in numeric if marks_list and not words.ID(headers[c]) and not view.is_counter(c)]
    found = list(dict.fromkeys(worded + bare))
    found = [column for column in found if len(view.counts[column]) > 1] or found
    if not found:  # letters, which are reported when they are read
        return next((c for c in free if marks_list and words.SCORE(headers[c])), None), ""
    found.sort(
        key=lambda c: (
            words.plain(headers[c]) != "score",
            not _OVERALL(headers[c]),
            bool(words.numbered(headers[c])),
        )
    )
    best = found[0]
    rivals = [c for c in found[1:] if c in worded or not _OVERALL(headers[best])]
    if not rivals or words.plain(headers[best]) == "score":
        return best, ""
    others = listed([f'"{view.label(column)}"' for column in rivals])
    return best, f'Is "{view.label(best)}" the score to rank students by? It could also be {others}.'


def is_worded(header: str) -> bool:
    return words.SCORE(header) or _is_merit_rank(header)


def high_is_best(view: View, column: int) -> bool | None:
    """None for numbers that run either way: places 1 to n, or grades up to 6, whose 1 is best in Germany."""
    header = view.headers[column]
    if _is_merit_rank(header):
        return False
    values = [value for text in view.counts[column] if (value := words.number(text)) is not None]
    if len(values) >= 8 and sorted(values) == list(range(1, len(view.body) + 1)):
        return True if words.plain(header) == "score" else None
    might_be_german = _GERMAN_GRADE(header) or not words.SCORE(header)
    return None if might_be_german and len(values) > 1 and max(values) <= 6 else True


def _is_merit_rank(header: str) -> bool:
    return len(header.split()) <= 3 and _MERIT_RANK(header)
