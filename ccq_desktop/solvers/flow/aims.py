"""The third goal: what counts as the best choices, as counts that are lowered one after the other."""

from collections.abc import Sequence

from ccq_desktop.model.tables.rules import AVERAGE, MOST_FIRST


def measures(aim: str, ranks: Sequence[int]) -> list[list[int]]:
    """Each is a price for each choice. `ranks` counts the seats by choice of a seating that is already known."""
    choices = range(len(ranks))
    if aim == AVERAGE:
        return [list(choices)]
    if aim == MOST_FIRST:
        return [[int(rank > edge) for rank in choices] for edge in choices[1:-1]]
    worst = max((rank for rank in choices if ranks[rank]), default=0)  # anything worse than that is as bad
    return [[int(rank > edge) for rank in choices] for edge in range(worst, 0, -1)]


def standing(aim: str, ranks: Sequence[int]) -> tuple[int, ...]:
    """Lower is better, between seatings that fill as many seats."""
    if aim == AVERAGE:
        return (sum(rank * count for rank, count in enumerate(ranks)),)
    return tuple(-count for count in ranks[1:]) if aim == MOST_FIRST else tuple(reversed(ranks[1:]))
