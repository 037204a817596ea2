"""What every chart has: a title, a plot in the palette's colours, a key, and things to point at."""

from collections.abc import Callable
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPalette
from PySide6.QtWidgets import QApplication, QSizePolicy, QWidget

from ccq_desktop.gui.common.widgets import column, label, row, tip

BLUE, ORANGE, GREY = QColor("#3d7fc9"), QColor("#f0952f"), QColor("#9a9a9a")
MARGINS = 36  # pixels

pg.setConfigOption("exitCleanup", False)  # it serves only named views, and on PySide6 6.8 it warns at exit


class Chart(QWidget):
    """Signal: `chosen(number of the bar or point that was clicked)`."""

    chosen = Signal(int)

    def __init__(self, title: str, *, paper: bool = False) -> None:
        super().__init__(accessibleName=f"Chart: {title}")
        self._paper, self._draw = paper, lambda: None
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
        self._beside_plot = row(self.plot)
        column(self.title, self._beside_plot, self.key, on=self, margin=0).setStretch(1, 1)
        self.plot.viewport().installEventFilter(self)
        self.title.setVisible(not paper)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def where(self, x: float, y: float) -> QPointF:
        """A value's position in the plot's viewport."""
        return QPointF(self.plot.mapFromScene(self.plot.plotItem.vb.mapViewToScene(QPointF(x, y))))

    def eventFilter(self, watched: object, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._paint(self._draw)  # what fits depends on the size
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
        self._draw = draw
        self.plot.clear()
        self.plot.setBackground(self._ground)
        self.plot.invertY(False)
        for side in ("left", "bottom"):
            axis = self.plot.getAxis(side)
            axis.setTicks(None)
            axis.showLabel(False)
            axis.enableAutoSIPrefix(False)
            axis.setPen(GREY)
            axis.setTextPen(self._ink)
            axis.setStyle(tickLength=4, maxTickLevel=1, maxTextLevel=0, hideOverlappingLabels=False)
        self.plot.getAxis("left").setWidth(None)
        draw()

    def _text(self, text: str, x: float, y: float, *, leftward: bool = False) -> None:
        item = pg.TextItem(text, color=self._ink, anchor=(1 if leftward else -0.05, 0.5))
        item.setPos(x, y)
        self.plot.addItem(item)

    def _label(self, side: str, text: str) -> None:
        """An upright title that is longer than its axis goes on two lines."""
        if side == "left" and self.fontMetrics().horizontalAdvance(text) > self.plot.height() - 2 * MARGINS:
            text = "<center>{}</center>".format("<br>".join(text.rsplit(" ", 1)))
        self.plot.getAxis(side).setLabel(text, color=self._ink.name())
