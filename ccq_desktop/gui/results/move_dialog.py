"""Moving a student by hand, with the consequences shown first."""

from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QLineEdit, QTextBrowser, QWidget

from ccq_desktop.gui.common.dialogs import accept_or_cancel, allow
from ccq_desktop.gui.common.widgets import column, combo, configured, fit_screen, label
from ccq_desktop.model.numbers import listed, nth
from ccq_desktop.model.problems import InputError
from ccq_desktop.reports.explain_move import explain_move
from ccq_desktop.runs.moves import given_up, preview_move
from ccq_desktop.runs.run import Run

_AGAIN = (
    "Allocating again can change the cost and the complaints, and may move other students down as well as up. "
    "You will be shown who moves. What follows is the effect of this move alone."
)


class MoveDialog(QDialog):
    def __init__(self, parent: QWidget, run: Run, student: int) -> None:
        super().__init__(parent)
        self.setWindowTitle("Move a student")
        self._run, self._student, self._possible = run, student, False
        instance, own, stated = run.instance, run.seats[student], run.instance.stated[student]
        courses = [c for c in dict.fromkeys([*stated, *range(len(instance.courses))]) if c not in own]
        self.course = combo(
            "Course",
            {
                c: instance.course_label(c) + (f" ({nth(stated[c])} choice)" if c in stated else "")
                for c in courses
            },
        )
        self.instead_of = combo("Instead of")
        self.reason = QLineEdit(placeholderText="Needed for the record")
        self.preview = configured(QTextBrowser(), accessibleName="What the move would do")
        self.again = QCheckBox("Then &allocate again around this move")
        self._buttons = accept_or_cancel(self, "&Move and pin")
        form = QFormLayout()
        form.addRow("&To:", self.course)
        form.addRow("&Instead of:", self.instead_of)
        form.setRowVisible(self.instead_of, instance.gives_several and bool(own))
        form.addRow("&Reason:", self.reason)
        now = f"is in {listed(list(map(instance.course_label, own)))}" if own else "has no seat"
        column(
            label(f"{instance.student_label(student)} {now}.", bold=True),
            form,
            self.preview,
            self.again,
            self._buttons,
            on=self,
        )
        self.course.currentIndexChanged.connect(self._offer_seats)
        self.instead_of.activated.connect(self._update)
        self.again.toggled.connect(self._update)
        self.reason.textChanged.connect(self._allow)
        fit_screen(self, 560, 380)
        self._offer_seats()

    def _offer_seats(self) -> None:
        """Those that the move could free. A course of the same block leaves no choice."""
        run, student, course = self._run, self._student, self.course.currentData()
        asked = () if course is None else (None, *run.seats[student])
        self.instead_of.clear()
        for seat in dict.fromkeys(given_up(run, student, course, old) for old in asked):
            self.instead_of.addItem(
                "None: add a course" if seat is None else run.instance.course_label(seat), seat
            )
        self.instead_of.setEnabled(self.instead_of.count() > 1)
        self._update()

    def _update(self) -> None:
        course, self._possible = self.course.currentData(), False
        try:
            if course is not None:
                old = self.instead_of.currentData()
                preview = preview_move(self._run, self._student, course, old)
                sentences = explain_move(self._run, self._student, course, preview, old)
                self.preview.setPlainText("\n\n".join([*[_AGAIN] * self.again.isChecked(), *sentences]))
                self._possible = True
        except InputError as error:
            self.preview.setPlainText(str(error))
        self._allow()

    def _allow(self) -> None:
        allow(self._buttons, self._possible and bool(self.reason.text().strip()))
