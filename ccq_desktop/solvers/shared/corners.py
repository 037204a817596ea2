"""The corners of the trade-off between total cost and total choice."""

import heapq
from collections.abc import Callable, Iterator
from itertools import count
from typing import Generic, NamedTuple, TypeVar

from ccq_desktop.model.result import Result

_Seating = TypeVar("_Seating")


class Point(NamedTuple, Generic[_Seating]):
    cost: int
    ranks: int
    seating: _Seating


def corners(
    cheapest: Point[_Seating],
    happiest: Point[_Seating],
    lowest: Callable[[int, int, _Seating], tuple[Point[_Seating], Result]],
) -> Iterator[Result]:
    """Those between the two ends, in the widest gaps first. `lowest` takes a weight for each total, and a start.

    Each minimises a weighted sum of the two. So where it is proven, no fair allocation has a better average
    choice at the same cost or less.
    """
    order = count()
    gaps = [(0, next(order), cheapest, happiest)]
    while gaps:
        _, _, left, right = heapq.heappop(gaps)
        if not (left.cost < right.cost and left.ranks > right.ranks):
            continue  # only after a search that ran out of time
        point, result = lowest(left.ranks - right.ranks, right.cost - left.cost, left.seating)
        if point[:2] not in (left[:2], right[:2]):
            yield result
            for one, other in ((left, point), (point, right)):
                area = (other.cost - one.cost) * (one.ranks - other.ranks)
                heapq.heappush(gaps, (-area, next(order), one, other))
