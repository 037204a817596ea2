"""A step that the kernels of both searches need. Each compiles it in its own way."""

import numpy as np
from numpy.typing import NDArray


def put_highest_first(offers: NDArray[np.int64], count: int, seats: int) -> None:
    """Quickselect. Of the first `count` offers, the `seats` highest come first, and then the next highest."""
    left, right = 0, count - 1
    while left < right:
        pivot, i, j = offers[seats], left, right
        while i <= j:
            while offers[i] > pivot:
                i += 1
            while offers[j] < pivot:
                j -= 1
            if i <= j:
                offers[i], offers[j] = offers[j], offers[i]
                i, j = i + 1, j - 1
        if j < seats:
            left = i
        if seats < i:
            right = j
