"""Small pieces that every screen uses. Text given to them is always shown as plain text."""

import html
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any, TypeVar

from PySide6.QtCore import QEvent, QObject, QRect, Qt, QTimer
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QAbstractItemView,
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QSplitter,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

Part = QWidget | QLayout | None  # None stretches
IN_TABLE_MENU = "in_table_menu"  # the property of a QAction that the editors offer on a right click
LARGEST_SPIN = 2**31 - 1  # the most that a spin box holds

_Widget = TypeVar("_Widget", bound=QWidget)


def configured(widget: _Widget, **properties: object) -> _Widget:
    """Set Qt properties by name. PySide's constructors can too, but its type stubs know only some."""
    for name, value in properties.items():
        getattr(widget, f"set{name[0].upper()}{name[1:]}")(value)
    return widget


def selected_ranges(view: QAbstractItemView) -> list[tuple[range, range]]:
    """The rows and the columns of each block that is selected."""
    selection = view.selectionModel().selection()
    blocks = map(selection.at, range(selection.count()))
    return [(range(b.top(), b.bottom() + 1), range(b.left(), b.right() + 1)) for b in blocks]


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
    return configured(QLineEdit(), placeholderText=name, accessibleName=name, clearButtonEnabled=True)


def combo(name: str, choices: Mapping[Any, str] | None = None) -> QComboBox:
    """Its width does not follow its longest item, which may be a user's text."""
    made = configured(QComboBox(), accessibleName=name, minimumContentsLength=14, maxVisibleItems=20)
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
        made.setStretchFactor(index, int(shares[index] > 0))
    made.setSizes([1 + 1000 * share for share in shares])
    made.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
    return made


def tabbed(name: str) -> QTabWidget:
    """Only its bar takes the keyboard. Qt's proxy for that traps Tab at a hidden bar, and cannot be reordered."""
    made = configured(QTabWidget(), accessibleName=name, focusProxy=None, focusPolicy=Qt.FocusPolicy.NoFocus)
    configured(made.tabBar(), accessibleName=name, focusPolicy=Qt.FocusPolicy.TabFocus)
    return made


def put_in_tab_order(holder: QWidget, *, after: QWidget) -> None:
    """Widgets that were made late stand last in the Tab order, wherever they are on the screen."""
    inside, widget = [], after.nextInFocusChain()
    while widget is not None and widget is not after:
        if (
            holder.isAncestorOf(widget)
            and widget.focusPolicy() & Qt.FocusPolicy.TabFocus
            and not widget.focusProxy()
        ):
            inside.append(widget)
        widget = widget.nextInFocusChain()
    for first, second in pairwise([after, *inside]):
        QWidget.setTabOrder(first, second)


def tint(is_error: bool) -> QColor:
    """Translucent, so that it suits light and dark palettes alike."""
    return QColor(230, 60, 50, 70) if is_error else QColor(240, 180, 0, 70)


def fit_screen(widget: QWidget, width: int, height: int) -> None:
    room: QRect = widget.screen().availableGeometry()
    widget.resize(min(width, room.width() - 10), min(height, room.height() - 40))


class Scrolled(QScrollArea):
    """What it holds is scrolled to in a low window.

    It is no taller than that. With `at_least`, it fills the room that is left instead, and asks for the
    same height whatever it holds, so that its neighbours stay where they are.
    """

    def __init__(self, held: QWidget, *, at_least: int = 0) -> None:
        super().__init__()
        self._held, self._hugs = held, not at_least
        if at_least:
            self.setMinimumHeight(at_least)
            self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        configured(
            self, widgetResizable=True, frameShape=QFrame.Shape.NoFrame, focusPolicy=Qt.FocusPolicy.NoFocus
        )
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setWidget(held)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        resized = event.type() in (QEvent.Type.LayoutRequest, QEvent.Type.Resize)
        if resized and watched is self._held and self._hugs:
            QTimer.singleShot(0, self, self._fit)  # not in the midst of a layout
        return super().eventFilter(watched, event)

    def _fit(self) -> None:
        held = self._held
        self.setMaximumHeight(max(held.heightForWidth(held.width()), held.minimumSizeHint().height()))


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
