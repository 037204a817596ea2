"""A program as plain numbers, which can be sent to another process, and HiGHS run on it."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ccq_desktop.model.result import Stop


class Matrix(NamedTuple):
    """To be minimised. The terms of row `r` begin at `starts[r]` in `columns` and `coefficients`."""

    costs: list[float]
    bounds: list[tuple[float, float]]
    integers: list[int]  # columns
    row_bounds: list[tuple[float, float]]
    starts: list[int]
    columns: list[int]
    coefficients: list[float]


class News(NamedTuple):
    """What HiGHS has found since it last told. None is no change."""

    values: list[float] | None = None
    bound: float | None = None
    optimal: bool = False
    last: bool = False


def solve_matrix(matrix: Matrix, seconds: float, tell: Callable[[News], None], stop: Stop) -> None:
    """On a large program HiGHS can go for minutes without a look at `seconds` or `stop`."""
    import highspy

    highs, told = highspy.Highs(), None
    options = {"output_flag": False, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0, "time_limit": float(seconds)}
    for name, value in options.items():
        highs.setOptionValue(name, value)

    def on_tick(event: Any) -> None:
        nonlocal told
        if matrix.integers and event.data_out.mip_dual_bound != told:
            tell(News(bound=(told := event.data_out.mip_dual_bound)))
        if stop():
            event.interrupt()

    highs.cbMipImprovingSolution.subscribe(
        lambda event: tell(News(list(map(float, event.data_out.mip_solution))))
    )
    (highs.cbMipInterrupt if matrix.integers else highs.cbSimplexInterrupt).subscribe(on_tick)
    if highspy.HighsStatus.kError not in _load(highs, matrix):  # or it would solve a part as if it were all
        highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        tell(News(last=True))
        return
    info = highs.getInfo()
    bound = info.mip_dual_bound if matrix.integers else info.objective_function_value
    tell(News(list(highs.getSolution().col_value), bound, optimal=True, last=True))


def _load(highs: Any, matrix: Matrix) -> list[object]:
    """The status of each step."""
    costs, bounds, integers, row_bounds, starts, columns, coefficients = matrix

    def sides(pairs: list[tuple[float, float]]) -> list[list[float]]:
        return [[pair[side] for pair in pairs] for side in (0, 1)]

    return [
        highs.addCols(len(costs), costs, *sides(bounds), 0, [], [], []),
        highs.changeColsIntegrality(len(integers), integers, [1] * len(integers)),
        highs.addRows(len(starts), *sides(row_bounds), len(columns), starts, columns, coefficients),
    ]
