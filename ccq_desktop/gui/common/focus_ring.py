"""A ring that shows where the keyboard is. Some styles draw none on a button or a tab bar, or a faint one."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QApplication, QTabBar, QWidget


def follow_focus(_left: QWidget | None, entered: QWidget | None) -> None:
    """For `QApplication.focusChanged`."""
    if isinstance(entered, QAbstractButton | QTabBar) and entered.findChild(_Ring) is None:
        _Ring(entered).show()


class _Ring(QWidget):
    def __init__(self, owner: QWidget) -> None:
        super().__init__(owner)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.resize(owner.screen().size())  # its owner clips it, whatever size that takes

    def paintEvent(self, event: QPaintEvent) -> None:
        owner = QApplication.focusWidget()
        if owner is not None and owner is self.parent():
            area = owner.tabRect(owner.currentIndex()) if isinstance(owner, QTabBar) else owner.rect()
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(QPen(self.palette().highlight(), 2))
                painter.drawRoundedRect(QRectF(area).adjusted(1, 1, -1, -1), 3, 3)
