"""Amounts of any size as the 64-bit integers that kernels add up."""

import math
from typing import NamedTuple

_FINEST = 1 << 24


class Scale(NamedTuple):
    """Between a goal's values and the kernels' amounts.

    A kernel counts `unit` for each `step` of value. Where prices are too large for 64 bits, `step` does not
    divide them and they are rounded down. Every bound then still holds, but falls short of a proof.
    """

    offset: int
    step: int
    unit: int
    is_exact: bool = True

    def to_kernel(self, value: int) -> int:
        return (value - self.offset) // self.step * self.unit

    def to_value(self, amount: int) -> int:
        return self.offset + -(-amount // self.unit) * self.step


def scale_for(offset: int, amounts: set[int], cap: int) -> Scale:
    step, largest, room = math.gcd(*amounts) or 1, max(amounts), cap // 2
    if largest // step > room:
        return Scale(offset, step=1 << (largest // room).bit_length(), unit=1, is_exact=False)
    return Scale(offset, step, unit=min(_FINEST, room // max(1, largest // step)))
