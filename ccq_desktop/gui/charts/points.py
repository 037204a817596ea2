"""Points: runs against each other, and the trade-off."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import combinations
from typing import NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF

from ccq_desktop.gui.charts.chart import BLUE, GREY, MARGINS, Chart

_NEAR = 14  # pixels
_FEW = 5  # steps of an axis, up to which the library may mark fractions


class Point(NamedTuple):
    x: float
    y: float
    about: str
    proven: bool = True
    name: str = ""


def plottable(amount: Decimal) -> float:
    return min(float(amount), 1e100)


class PointChart(Chart):
    def show_points(self, points: Sequence[Point], across: str, up: str, *, joined: bool) -> None:
        self._paint(lambda: self._points(points, across, up, joined))

    def _points(self, points: Sequence[Point], across: str, up: str, joined: bool) -> None:
        if joined:
            line = sorted(points)
            self.plot.plot([p.x for p in line], [p.y for p in line], pen=pg.mkPen(GREY, width=1))
        spots = [
            {"pos": p[:2], "brush": BLUE if p.proven else self._ground, "symbol": "o" if p.proven else "d"}
            for p in points
        ]
        self.plot.addItem(pg.ScatterPlotItem(spots, size=12, pen=pg.mkPen(BLUE, width=2)))
        self.plot.getAxis("bottom").setStyle(hideOverlappingLabels=True)  # or one at the edge is cut in half
        self._label("bottom", across)
        self._label("left", up)
        ranges = [
            (min(values), max(values)) for values in zip(*(point[:2] for point in points), strict=True)
        ] or [(0, 1)] * 2
        xs, ys = ((low - 0.1 * (high - low or 1), high + 0.12 * (high - low or 1)) for low, high in ranges)
        for at, (side, (low, high)) in enumerate(zip(("bottom", "left"), ranges, strict=True)):
            if low == high or not points:  # a scale around one value would suggest others
                self.plot.getAxis(side).setTicks([[(low, f"{round(low, 3):,.12g}")] * bool(points)])
            elif high - low <= _FEW and all(point[:2][at] % 1 == 0 for point in points):  # no half students
                self.plot.getAxis(side).setTicks([[(n, f"{n:,}") for n in range(int(low), int(high) + 1)]])
        self.plot.setRange(xRange=xs, yRange=ys, padding=0)
        self._name_points([point for point in points if point.name], xs, ys)

        def find(at: QPointF) -> tuple[int, str] | None:
            away, number = min(
                (((self.where(*p[:2]) - at).manhattanLength(), n) for n, p in enumerate(points)),
                default=(99, 0),
            )
            return (number, points[number].about) if away <= _NEAR else None

        self._find = find

    def _name_points(self, points: Sequence[Point], xs: tuple[float, float], ys: tuple[float, float]) -> None:
        """Points that are too close for a name each share one, beside the rightmost."""
        metrics = self.fontMetrics()
        across = max(1, self.plot.width() - 2 * MARGINS) / (xs[1] - xs[0])  # pixels to the unit
        up = max(1, self.plot.height() - MARGINS - metrics.height()) / (ys[1] - ys[0])

        def text(group: Sequence[Point]) -> str:
            return " " + ", ".join(point.name for point in points if point in group)

        def is_leftward(group: Sequence[Point]) -> bool:
            return (xs[1] - max(group).x) * across < metrics.horizontalAdvance(text(group)) + _NEAR

        def box(group: Sequence[Point]) -> QRectF:
            width, (x, y, *_) = (
                metrics.horizontalAdvance(text(group)) + _NEAR,
                (min if is_leftward(group) else max)(group),
            )
            return QRectF(
                x * across - (width if is_leftward(group) else _NEAR / 2),
                y * up,
                width + _NEAR / 2,
                metrics.height(),
            )

        groups = [[point] for point in points]
        while close := next(
            (pair for pair in combinations(groups, 2) if box(pair[0]).intersects(box(pair[1]))), None
        ):
            groups.remove(close[1])
            close[0].extend(close[1])
        for group in groups:
            if is_leftward(group):
                self._text(text(group) + "  ", *min(group)[:2], leftward=True)
            else:
                self._text(text(group), *max(group)[:2])
