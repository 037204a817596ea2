"""The charts of the printed report."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QImage, QPalette

from ccq_desktop.gui.charts.bars import BarChart
from ccq_desktop.reports.pages import CHART_WIDTH, CHOICES_CHART, COURSES_CHART
from ccq_desktop.runs.run import Run


def printed_charts(run: Run) -> dict[str, QImage]:
    """For the report: black on white, at three times the screen's detail."""
    images = {}
    for name, height in ((CHOICES_CHART, 250), (COURSES_CHART, 330)):
        chart = BarChart("", paper=True)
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
