"""Ranks and scores: which end is best, and the list that they give."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, islice

from ccq_desktop.files.layouts import words
from ccq_desktop.files.layouts.reading import Listing, Spot
from ccq_desktop.files.layouts.view import View

Rated = tuple[str, str, Spot]  # an entry, its rank or score as written, and where to point for that entry

_LEGEND = re.compile(
    r"(?<![\d.,])(\d{1,3})\s*(=|[-–:(](?=\s*[^\W\d])|(?:is|being|means|for|as)\b)([^\d,;)]{0,30})"
)
_WORST = words.Words(r"worst|least|lowest|low|last|not|never|no|schlecht\w*|pire|peor")
_BEST = words.Words(r"best\w*|most|highest|high|top|first|favou?rit\w*|preferred|meilleur\w*|mejor")


def high_is_best(view: View, columns: Sequence[int], wording: str) -> bool | None:
    """What the cells or the wording of the question tell, if anything."""
    texts = {text for column in columns for text in islice(view.counts[column], 200)}
    values = {value for text in texts if (value := words.rating(text)) is not None}
    if values and all(words.ordinal(text) for text in texts if words.rating(text) is not None):
        return False
    titles = [cell for row in view.sheet.rows[: max(0, view.header_row)] for cell in row if cell][:20]
    for sources in ([wording, *texts], titles):
        if values and (told := {end for text in sources for end in _legend(text, max(values))}):
            return told.pop() if len(told) == 1 else None
    if "=" in wording:
        return None  # a legend that we cannot read
    if words.RANK(wording) != words.SCORE(wording):
        return words.SCORE(wording)
    return True if any(value % 1 for value in values) and min(values) >= 0 and max(values) <= 1 else None


def _legend(text: str, highest: float) -> Iterator[bool]:
    """Whether high is best, by each phrase such as "1 = favourite" or "5 (least wanted)"."""
    for number, _, meaning in _LEGEND.findall(text[:500]):
        if (int(number) <= 1 or int(number) >= highest) and (_WORST(meaning) or _BEST(meaning)):
            yield (int(number) > 1) != _WORST(meaning)


def ordered(owner: str, at: Spot, rated: Iterable[Rated], high_first: bool, zero_counts: bool) -> Listing:
    """Equal values are ties. Unless `zero_counts`, 0 or less means that the entry is not wanted."""
    kept, unreadable = [], []
    for entry, text, spot in rated:
        if (value := words.rating(text)) is None:
            if not words.says_nothing(text) and text not in words.ERRORS and text != "=?":
                unreadable.append(spot)
        elif value > 0 or (zero_counts and (high_first or value == 0)):
            kept.append((-value if high_first else value, entry, spot))
    kept.sort(key=lambda item: item[0])
    tiers = [list(tier) for _, tier in groupby(kept, key=lambda item: item[0])]
    spots = [tier[0][2] for tier in tiers]
    cells = [" = ".join(entry for _, entry, _ in tier) for tier in tiers]
    return Listing(owner, at, cells, lambda index: spots[index] if index < len(spots) else at, unreadable)


def zero_counts(lists: Iterable[Iterable[Rated]], high_first: bool, of_students: bool) -> bool:
    """A course's score of 0 is only its lowest. A rank of 0 counts if the ranks start there in every list."""
    if high_first:
        return not of_students
    values = ([v for _, text, _ in rated if (v := words.rating(text)) is not None] for rated in lists)
    return all(own.count(0) == 1 for own in values if own)
