"""Bars: students against capacity, and counts."""

from collections.abc import Callable, Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtGui import QBrush, QColor, QTransform
from PySide6.QtWidgets import QApplication, QScrollBar

from ccq_desktop.gui.charts.chart import BLUE, GREY, MARGINS, ORANGE, Chart
from ccq_desktop.gui.common.widgets import configured
from ccq_desktop.model.numbers import counted
from ccq_desktop.reports.office import cancelled
from ccq_desktop.reports.outcomes import choices_table, has_capacities
from ccq_desktop.reports.table import ReportTable
from ccq_desktop.runs.run import Run

_MOST_NAMED = 20  # bars; beyond that they stand upright and close together, and are named when pointed at
_AROUND = 8  # pixels, of a figure
_LEAST_BAR = 0.85  # of a line of text


class BarChart(Chart):
    """Named bars that do not fit are scrolled to."""

    def __init__(self, title: str, *, paper: bool = False) -> None:
        super().__init__(title, paper=paper)
        self._hidden_bars = 0
        self.scroller = configured(QScrollBar(), accessibleName=f"Scroll: {title}", visible=False)
        self.scroller.valueChanged.connect(self._scroll)
        self._beside_plot.addWidget(self.scroller)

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

    def eventFilter(self, watched: object, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Wheel and self.scroller.isVisible():
            return QApplication.sendEvent(self.scroller, event)
        return super().eventFilter(watched, event)

    def _paint(self, draw: Callable[[], None]) -> None:
        if not hasattr(self, "scroller"):  # Qt is still making the widget
            return
        if draw is not self._draw:
            self.scroller.setValue(0)
        self._hidden_bars = 0
        super()._paint(draw)
        if self.scroller.isHidden() == (self._hidden_bars > 0):
            self.scroller.setVisible(self._hidden_bars > 0)
            QTimer.singleShot(0, self, self._beside_plot.update)  # in the midst of a layout it gets no room

    def _lines(self) -> int:
        """How many named bars there is room for."""
        return max(2, int((self.plot.height() - MARGINS) / (_LEAST_BAR * self.fontMetrics().height())))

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
        self._bars([0] * len(seats), within, named, QBrush(BLUE))
        for brush in (QBrush(ORANGE), *[self._stripes()] * named):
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
            gone = set(cancelled(run))
            figures = [
                ("Cancelled" if c in gone else f"{loads[c]:,}")
                + f" (+{over[c]:,})" * bool(over[c])
                + f", limit {limits.get(at, 0):,}" * (limits.get(at, 0) > loads[c])
                for at, c in enumerate(courses)
            ]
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
        self._bars([0] * len(now), now, True, QBrush(BLUE))
        self._bars([0] * len(today), today, True, None, outline=True, ink=self._ink)
        figures = [f"{row[1]:,}" + "".join(f" ({before:,})" for before in row[2:]) for row in rows]
        self._name_bars([row[0] for row in rows], figures, [max(row[1:]) for row in rows])
        self.key.setText(
            "Solid: this allocation. Outline, and in brackets: with today's capacities." * bool(today)
        )
        self._find_bars(range(len(rows)), [f"{row[0]}: {counted(row[1], noun)}" for row in rows], True)

    def _bars(
        self,
        starts: Sequence[int],
        ends: Sequence[int],
        lying: bool,
        brush: QBrush | None,
        *,
        outline: bool = False,
        ink: QColor = GREY,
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
        brush = QBrush(ORANGE.darker(200), Qt.BrushStyle.BDiagPattern)
        brush.setTransform(QTransform.fromScale(3, 3) if self._paper else QTransform())
        return brush

    def _name_bars(self, names: Sequence[str], figures: Sequence[str], ends: Sequence[int]) -> None:
        metrics = self.fontMetrics()
        modes = Qt.TextElideMode.ElideRight, Qt.TextElideMode.ElideMiddle  # a block in brackets must stay
        names = [metrics.elidedText(" ".join(name.split()), modes[name.endswith(")")], 150) for name in names]
        self.plot.invertY(True)
        self.plot.getAxis("left").setTicks([list(enumerate(names))])
        self.plot.getAxis("left").setWidth(left := max(map(metrics.horizontalAdvance, names), default=0) + 16)
        across, longest = max(1, self.width() - left - MARGINS), 1.05
        for at, (figure, end) in enumerate(zip(figures, ends, strict=True)):
            self._text(figure, end, at)
            longest = max(
                longest, end / max(0.2, 1 - 1.1 * (metrics.horizontalAdvance(figure) + _AROUND) / across)
            )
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
