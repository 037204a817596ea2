"""The question that the import is waiting on, with a button for each answer."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialog, QFrame, QListWidget, QPushButton, QSizePolicy, QWidget

from ccq_desktop.files.layouts.reading import CUT, Correction, Question
from ccq_desktop.gui.common import dialogs
from ccq_desktop.gui.common.widgets import button, column, configured, label, literal, panel, row

_IN_ONE_ROW = 110  # letters
_LONGEST = 150
_CUT_LINE = "— the words below mean “not this course” —"


class QuestionBar(QFrame):
    """It hides when there is nothing to ask. Signal: `answered(Correction)`."""

    answered = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.message, self._answers = label(bold=True), QWidget()
        self.buttons: list[QPushButton] = []
        self.setStyleSheet("QuestionBar { background: rgba(240, 180, 0, 60); border-radius: 4px }")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self._layout = column(self.message, self._answers, on=self, margin=8)
        self.hide()

    def ask(self, question: Question | None, more: int = 0) -> None:
        """`more` counts those that wait behind it."""
        self.setVisible(question is not None)
        if question is None:
            return
        self.message.setText(
            f"{question.place}: {question.text}" + f"  ({more} more after this)" * bool(more)
        )
        self.buttons = [
            button(literal(_short(text)), partial(self.answered.emit, fix), text)
            for text, fix in question.answers
        ]
        if order := question.answers[0].fix.scale:
            self.buttons.append(button("No, change the order…", partial(self._reorder, order)))
        answers = panel(*(row(*line, None) for line in _wrapped(self.buttons)))
        self._layout.replaceWidget(self._answers, answers)
        self._answers.hide()
        self._answers.deleteLater()
        self._answers = answers

    def _reorder(self, order: Sequence[str]) -> None:
        with dialogs.using(ScaleDialog(self, order)) as dialog:
            if dialog.exec():
                self.answered.emit(Correction(scale=dialog.order()))


class ScaleDialog(QDialog):
    def __init__(self, parent: QWidget, order: Sequence[str]) -> None:
        super().__init__(parent)
        self.setWindowTitle("The order of the scale")
        self.words = configured(QListWidget(), accessibleName="The words, best first")
        self.words.setDragDropMode(QListWidget.DragDropMode.InternalMove)
        self.words.addItems([_CUT_LINE if word == CUT else word for word in dict.fromkeys([*order, CUT])])
        self.words.setCurrentRow(0)
        self.up, self.down = button("&Up", partial(self._move, -1)), button("&Down", partial(self._move, 1))
        about = label("Put the best word at the top.")
        column(
            about,
            row(self.words, column(self.up, self.down, None)),
            dialogs.accept_or_cancel(self, "Use this &order"),
            on=self,
        )

    def order(self) -> tuple[str, ...]:
        texts = [self.words.item(at).text() for at in range(self.words.count())]
        return tuple(
            CUT if text == _CUT_LINE else text for text in texts[: -1 if texts[-1] == _CUT_LINE else None]
        )

    def _move(self, step: int) -> None:
        at = self.words.currentRow()
        if 0 <= at + step < self.words.count():
            self.words.insertItem(at + step, self.words.takeItem(at))
            self.words.setCurrentRow(at + step)


def _wrapped(buttons: Sequence[QPushButton]) -> list[list[QPushButton]]:
    lines: list[list[QPushButton]] = []
    for one in buttons:
        if not lines or sum(len(own.text()) for own in (*lines[-1], one)) > _IN_ONE_ROW:
            lines.append([])
        lines[-1].append(one)
    return lines


def _short(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _LONGEST else f"{text[: _LONGEST // 2]}…{text[-_LONGEST // 2 :]}"
