"""Small pieces that every screen uses. Text given to them is always shown as plain text."""

import html
from collections.abc import Callable

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QSizePolicy,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

Part = QWidget | QLayout | None  # None stretches


def label(text: str = "", *, scale: float = 1.0, bold: bool = False, wrap: bool = True) -> QLabel:
    made = QLabel(wordWrap=wrap, textFormat=Qt.TextFormat.PlainText)
    made.setText(text)
    if bold or scale != 1:
        font = made.font()
        font.setBold(bold)
        font.setPointSizeF(font.pointSizeF() * scale)
        made.setFont(font)
    return made


def button(text: str, act: Callable[[], object], hint: str = "") -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    made.setToolTip(tip(hint))
    made.clicked.connect(lambda: act())
    return made


def search_box(name: str) -> QLineEdit:
    return QLineEdit(placeholderText=name, accessibleName=name, clearButtonEnabled=True)


def combo(name: str, choices: dict[object, str] | None = None) -> QComboBox:
    """Its width does not follow its longest item, which may be a user's text."""
    made = QComboBox(accessibleName=name, minimumContentsLength=14, maxVisibleItems=20)
    made.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    for value, text in (choices or {}).items():
        made.addItem(text, value)
    return made


def choose(box: QComboBox, value: object) -> None:
    box.setCurrentIndex(max(0, box.findData(value)))


def tip(text: str) -> str:
    """A tooltip that wraps, and in which "<b>" is just that."""
    return f"<qt>{html.escape(text)}</qt>".replace("\n", "<br>") if text else ""


def literal(text: str) -> str:
    """For a button, tab or menu, where "&" would mark a shortcut."""
    return text.replace("&", "&&")


def row(*parts: Part) -> QHBoxLayout:
    layout = QHBoxLayout()
    _fill(layout, parts)
    return layout


def column(*parts: Part, on: QWidget | None = None, margin: int | None = None) -> QVBoxLayout:
    layout = QVBoxLayout(on) if on else QVBoxLayout()
    if margin is not None:
        layout.setContentsMargins(margin, margin, margin, margin)
    _fill(layout, parts)
    return layout


def panel(*parts: Part, margin: int = 0) -> QWidget:
    made = QWidget()
    column(*parts, on=made, margin=margin)
    return made


def split(first: QWidget, second: QWidget, shares: tuple[int, int], *, stacked: bool = False) -> QSplitter:
    made = QSplitter(
        Qt.Orientation.Vertical if stacked else Qt.Orientation.Horizontal, childrenCollapsible=False
    )
    for index, part in enumerate((first, second)):
        made.addWidget(part)
        made.setStretchFactor(index, shares[index])
    made.setSizes([1000 * share for share in shares])
    made.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
    return made


def is_dark() -> bool:
    return QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128


def tint(is_error: bool) -> QColor:
    """Translucent, so that it suits light and dark palettes alike."""
    return QColor(230, 60, 50, 70) if is_error else QColor(240, 180, 0, 70)


def fit_screen(widget: QWidget, width: int, height: int) -> None:
    room: QRect = widget.screen().availableGeometry()
    widget.resize(min(width, room.width() - 10), min(height, room.height() - 40))


class Banner(QFrame):
    """A notice above a view, with the buttons that answer it. It hides when it has nothing to say."""

    def __init__(self, *buttons: QPushButton) -> None:
        super().__init__()
        self.message = label()
        self.setStyleSheet("Banner { background: rgba(240, 180, 0, 60); border-radius: 4px }")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        layout = row(self.message, *buttons)
        layout.setStretch(0, 1)
        layout.setContentsMargins(8, 4, 4, 4)
        self.setLayout(layout)
        self.hide()

    def say(self, text: str) -> None:
        self.message.setText(text)
        self.setVisible(bool(text))


def _fill(layout: QBoxLayout, parts: tuple[Part, ...]) -> None:
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
