"""The charts. No colour carries a meaning that a label, a pattern or a shape does not."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import combinations
from typing import Any, NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QImage, QMouseEvent, QPalette, QTransform
from PySide6.QtWidgets import QApplication, QScrollBar, QSizePolicy, QWidget

from ccq_desktop.gui.common.widgets import column, configured, label, row, tip
from ccq_desktop.model.numbers import counted
from ccq_desktop.reports.outcomes import choices_table, has_capacities
from ccq_desktop.reports.pages import CHART_WIDTH, CHOICES_CHART, COURSES_CHART
from ccq_desktop.reports.table import ReportTable
from ccq_desktop.runs.run import Run

_BLUE, _ORANGE, _GREY = QColor("#3d7fc9"), QColor("#f0952f"), QColor("#9a9a9a")
_MOST_NAMED = 20  # bars; beyond that they stand upright and close together, and are named when pointed at
_NEAR, _MARGINS = 14, 36  # pixels
_LEAST_BAR = 0.85  # of a line of text


class Point(NamedTuple):
    x: float
    y: float
    about: str
    proven: bool = True
    name: str = ""


def plottable(amount: Decimal) -> float:
    return min(float(amount), 1e100)


class Chart(QWidget):
    """Signal: `chosen(number of the bar or point that was clicked)`."""

    chosen = Signal(int)

    def __init__(self, title: str, *, paper: bool = False) -> None:
        super().__init__(accessibleName=f"Chart: {title}")
        self._paper, self._draw, self._hidden_bars = paper, lambda: None, 0
        self._find: Callable[[QPointF], tuple[int, str] | None] = lambda _: None
        self.plot: Any = pg.PlotWidget(enableMenu=False)
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plot.setMinimumSize(200, 70)
        self.plot.setAntialiasing(True)
        self.plot.setMouseEnabled(False, False)
        self.plot.hideButtons()
        self.plot.plotItem.layout.setContentsMargins(4, 8, 12, 4)
        self.title, self.key = label(title, bold=True, wrap=False), label(scale=0.9)
        self.key.setStyleSheet("color: black" * paper)
        self.scroller = configured(QScrollBar(), accessibleName=f"Scroll: {title}", visible=False)
        self.scroller.valueChanged.connect(self._scroll)
        column(self.title, row(self.plot, self.scroller), self.key, on=self, margin=0).setStretch(1, 1)
        self.plot.viewport().installEventFilter(self)
        self.title.setVisible(not paper)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_courses(self, run: Run) -> None:
        self._paint(lambda: self._courses(run))

    def show_choices(self, run: Run) -> None:
        self.title.setText(
            "Which choice each seat was" if run.instance.gives_several else "Who got which choice"
        )
        self.show_counts(choices_table(run, merged=True))

    def show_counts(self, table: ReportTable) -> None:
        """A bar a row, of its second column, and an outline of any third."""
        self.setAccessibleDescription("; ".join(f"{row[0]}: {row[1]}" for row in table.rows))
        self._paint(lambda: self._counts(table.rows, table.headers[1].lower().removesuffix("s")))

    def show_points(self, points: Sequence[Point], across: str, up: str, *, joined: bool) -> None:
        self._paint(lambda: self._points(points, across, up, joined))

    def where(self, x: float, y: float) -> QPointF:
        """A value's position in the plot's viewport."""
        return QPointF(self.plot.mapFromScene(self.plot.plotItem.vb.mapViewToScene(QPointF(x, y))))

    def eventFilter(self, watched: object, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._paint(self._draw)  # what fits depends on the size
        elif event.type() == QEvent.Type.Wheel and self.scroller.isVisible():
            return QApplication.sendEvent(self.scroller, event)
        elif isinstance(event, QMouseEvent) and event.type() in (
            QEvent.Type.MouseMove,
            QEvent.Type.MouseButtonRelease,
        ):
            found = self._find(event.position())
            self.plot.setToolTip(tip(found[1]) if found else "")
            self.plot.viewport().setCursor(
                Qt.CursorShape.PointingHandCursor if found else Qt.CursorShape.ArrowCursor
            )
            if found and event.type() == QEvent.Type.MouseButtonRelease:
                self.chosen.emit(found[0])
        return False

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "key"):
            self._paint(self._draw)

    def _paint(self, draw: Callable[[], None]) -> None:
        palette = QApplication.palette()
        self._ink = QColor("black") if self._paper else palette.color(QPalette.ColorRole.Text)
        self._ground = QColor("white") if self._paper else palette.color(QPalette.ColorRole.Base)
        if draw is not self._draw:
            self.scroller.setValue(0)
        self._draw, self._hidden_bars = draw, 0
        self.plot.clear()
        self.plot.setBackground(self._ground)
        self.plot.invertY(False)
        for side in ("left", "bottom"):
            axis = self.plot.getAxis(side)
            axis.setTicks(None)
            axis.showLabel(False)
            axis.enableAutoSIPrefix(False)
            axis.setPen(_GREY)
            axis.setTextPen(self._ink)
            axis.setStyle(tickLength=4, maxTickLevel=1, maxTextLevel=0, hideOverlappingLabels=False)
        self.plot.getAxis("left").setWidth(None)
        draw()
        self.scroller.setVisible(self._hidden_bars > 0)

    def _lines(self) -> int:
        """How many named bars there is room for."""
        return max(2, int((self.plot.height() - _MARGINS) / (_LEAST_BAR * self.fontMetrics().height())))

    def _scroll(self) -> None:
        top = self.scroller.value()
        self.plot.setYRange(top - 0.6, top + self.scroller.pageStep() - 0.4, padding=0)

    def _courses(self, run: Run) -> None:
        instance, loads, over = (
            run.instance,
            [len(roster) for roster in run.check.rosters],
            run.check.over_capacity,
        )
        named, courses = len(loads) <= _MOST_NAMED, list(range(len(loads)))
        if not named or (
            len(loads) > self._lines() and not self._paper
        ):  # what matters most is then in sight
            courses.sort(key=lambda c: (-over[c], -loads[c]))
        seats = [instance.capacities[c] or 0 for c in courses]
        within = [loads[c] - over[c] for c in courses]
        self._bars([0] * len(seats), seats, named, None, outline=True)
        self._bars([0] * len(seats), within, named, QBrush(_BLUE))
        for brush in (QBrush(_ORANGE), *[self._stripes()] * named):
            self._bars(within, [loads[c] for c in courses], named, brush)
        ends = [max(loads[c], seats[at]) for at, c in enumerate(courses)]
        longest = max([1, *ends])
        limits = {
            at: limit
            for at, c in enumerate(courses)
            if (limit := instance.limits[c]) is not None and limit <= 1.1 * longest
        }
        for at, limit in limits.items():
            line = ([limit, limit], [at - 0.45, at + 0.45])
            self.plot.plot(
                *(line if named else line[::-1]), pen=pg.mkPen(self._ink, width=8 if self._paper else 3)
            )
        key = ["Solid: students. Outline: planned seats."] * has_capacities(run)
        key += [f"{'Striped' if named else 'Lighter tops'}: extra seats."] * any(over) + [
            "Thick line: the limit."
        ] * bool(limits)
        texts = [
            f"{instance.course_label(c)}: {counted(loads[c], 'student')}"
            + f", {over[c]:,} over capacity" * bool(over[c])
            for c in courses
        ]
        if named:
            figures = [f"{loads[c]:,}" + f" (+{over[c]:,})" * bool(over[c]) for c in courses]
            ends = [max(end, limits.get(at, 0)) for at, end in enumerate(ends)]
            self._name_bars([instance.course_label(c) for c in courses], figures, ends)
        else:
            self.plot.getAxis("bottom").setTicks([[]])
            self._label("bottom", f"{len(loads):,} courses, the most pressed first")
            self._label("left", "Students")
            self.plot.setRange(xRange=(-1, len(loads)), yRange=(0, 1.1 * longest), padding=0)
            key += ["Point at a bar for its name."] * (not self._paper)
        self.key.setText(" ".join(key))
        self._find_bars(courses, texts, named)

    def _counts(self, rows: Sequence[Sequence[Any]], noun: str) -> None:
        now, today = [row[1] for row in rows], [row[2] for row in rows if len(row) > 2]
        self._bars([0] * len(now), now, True, QBrush(_BLUE))
        self._bars([0] * len(today), today, True, None, outline=True, ink=self._ink)
        figures = [f"{row[1]:,}" + "".join(f" ({before:,})" for before in row[2:]) for row in rows]
        self._name_bars([row[0] for row in rows], figures, [max(row[1:]) for row in rows])
        self.key.setText(
            "Solid: this allocation. Outline, and in brackets: with today's capacities." * bool(today)
        )
        self._find_bars(range(len(rows)), [f"{row[0]}: {counted(row[1], noun)}" for row in rows], True)

    def _points(self, points: Sequence[Point], across: str, up: str, joined: bool) -> None:
        if joined:
            line = sorted(points)
            self.plot.plot([p.x for p in line], [p.y for p in line], pen=pg.mkPen(_GREY, width=1))
        spots = [
            {"pos": p[:2], "brush": _BLUE if p.proven else self._ground, "symbol": "o" if p.proven else "d"}
            for p in points
        ]
        self.plot.addItem(pg.ScatterPlotItem(spots, size=12, pen=pg.mkPen(_BLUE, width=2)))
        self.plot.getAxis("bottom").setStyle(hideOverlappingLabels=True)  # or one at the edge is cut in half
        self._label("bottom", across)
        self._label("left", up)
        ranges = [
            (min(values), max(values)) for values in zip(*(point[:2] for point in points), strict=True)
        ] or [(0, 1)] * 2
        xs, ys = ((low - 0.1 * (high - low or 1), high + 0.12 * (high - low or 1)) for low, high in ranges)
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
        across = max(1, self.plot.width() - 2 * _MARGINS) / (xs[1] - xs[0])  # pixels to the unit
        up = max(1, self.plot.height() - _MARGINS - metrics.height()) / (ys[1] - ys[0])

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

    def _bars(
        self,
        starts: Sequence[int],
        ends: Sequence[int],
        lying: bool,
        brush: QBrush | None,
        *,
        outline: bool = False,
        ink: QColor = _GREY,
    ) -> None:
        if kept := [at for at in range(len(ends)) if ends[at] > starts[at]]:
            along, beside, thickness = ("x", "y", "height") if lying else ("y", "x", "width")
            shape = {
                f"{along}0": [starts[at] for at in kept],
                f"{along}1": [ends[at] for at in kept],
                beside: kept,
            }
            pen = pg.mkPen(ink, width=3 if self._paper and lying else 1) if outline else pg.mkPen(None)
            self.plot.addItem(
                pg.BarGraphItem(
                    **shape, **{thickness: 0.7 if lying else 0.9}, brush=brush or QBrush(), pen=pen
                )
            )

    def _stripes(self) -> QBrush:
        brush = QBrush(_ORANGE.darker(200), Qt.BrushStyle.BDiagPattern)
        brush.setTransform(QTransform.fromScale(3, 3) if self._paper else QTransform())
        return brush

    def _name_bars(self, names: Sequence[str], figures: Sequence[str], ends: Sequence[int]) -> None:
        metrics = self.fontMetrics()
        modes = Qt.TextElideMode.ElideRight, Qt.TextElideMode.ElideMiddle  # a block in brackets must stay
        names = [metrics.elidedText(" ".join(name.split()), modes[name.endswith(")")], 150) for name in names]
        self.plot.invertY(True)
        self.plot.getAxis("left").setTicks([list(enumerate(names))])
        self.plot.getAxis("left").setWidth(left := max(map(metrics.horizontalAdvance, names), default=0) + 16)
        across, longest = max(1, self.width() - left - _MARGINS), 1.05
        for at, (figure, end) in enumerate(zip(figures, ends, strict=True)):
            self._text(figure, end, at)
            longest = max(longest, end / max(0.2, 1 - 1.1 * metrics.horizontalAdvance(figure) / across))
        self._hidden_bars = 0 if self._paper else max(0, len(names) - self._lines())
        self.scroller.setPageStep(
            self._lines() if self._hidden_bars else max(len(names), min(4, self._lines()))
        )
        self.scroller.setMaximum(self._hidden_bars)
        self.plot.setXRange(0, longest, padding=0)
        self._scroll()

    def _find_bars(self, numbers: Sequence[int], texts: Sequence[str], lying: bool) -> None:
        def find(at: QPointF) -> tuple[int, str] | None:
            value = self.plot.plotItem.vb.mapSceneToView(self.plot.mapToScene(at.toPoint()))
            bar = round(value.y() if lying else value.x())
            return (numbers[bar], texts[bar]) if 0 <= bar < len(numbers) else None

        self._find = find

    def _text(self, text: str, x: float, y: float, *, leftward: bool = False) -> None:
        item = pg.TextItem(text, color=self._ink, anchor=(1 if leftward else -0.05, 0.5))
        item.setPos(x, y)
        self.plot.addItem(item)

    def _label(self, side: str, text: str) -> None:
        """An upright title that is longer than its axis goes on two lines."""
        if side == "left" and self.fontMetrics().horizontalAdvance(text) > self.plot.height() - 2 * _MARGINS:
            text = "<center>{}</center>".format("<br>".join(text.rsplit(" ", 1)))
        self.plot.getAxis(side).setLabel(text, color=self._ink.name())


def printed_charts(run: Run) -> dict[str, QImage]:
    """For the report: black on white, at three times the screen's detail."""
    images = {}
    for name, height in ((CHOICES_CHART, 250), (COURSES_CHART, 330)):
        chart = Chart("", paper=True)
        chart.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        chart.setPalette(QPalette(QColor("white"), QColor("white")))
        (chart.show_choices if name == CHOICES_CHART else chart.show_courses)(run)
        chart.setFixedSize(CHART_WIDTH, height)
        chart.show()
        chart.grab()  # the axes find their sizes in a first paint
        image = QImage(3 * CHART_WIDTH, 3 * height, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(3)
        image.fill(Qt.GlobalColor.white)
        chart.render(image)
        image.setDevicePixelRatio(1)
        images[name] = image
        chart.close()
        chart.deleteLater()
    return images
