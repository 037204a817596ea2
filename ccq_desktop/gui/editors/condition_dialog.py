"""Picking a condition from the students' own columns and values."""

from collections import Counter
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import QLocale, Qt, QTimer, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import (
    QDialog,
    QFormLayout,
    QFrame,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QScrollArea,
    QWidget,
)

from ccq_desktop.gui.common.dialogs import accept_or_cancel, allow
from ccq_desktop.gui.common.widgets import (
    Banner,
    button,
    choose,
    column,
    combo,
    configured,
    fit_screen,
    label,
    panel,
    put_in_tab_order,
    row,
)
from ccq_desktop.gui.editors.row_models import natural
from ccq_desktop.model.numbers import NumberError, counted, localised, settled
from ccq_desktop.model.tables.conditions import (
    Test,
    condition_text,
    is_same,
    number_in,
    parse_condition,
    plain_key,
)
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import Course
from ccq_desktop.model.tables.rule_checks import rule_problems
from ccq_desktop.model.tables.rules import Rules
from ccq_desktop.model.tables.student_columns import meeting, student_columns

_SIGNS = {
    "=": "is",
    "<>": "is not",
    ">=": "is at least",
    "<=": "is at most",
    ">": "is above",
    "<": "is below",
}
_LISTING = ("=", "<>")
_VALUE, _TICKED = Qt.ItemDataRole.UserRole, Qt.CheckState.Checked
_NO_COLUMNS = "To go by year or programme, add such a column under Students, or import a list that has one."


class ConditionDialog(QDialog):
    """`text` holds the condition. `applicants` are the rows of the students who chose the courses concerned."""

    def __init__(
        self, parent: QWidget, project: Project, title: str, text: str, applicants: Collection[int]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self._project, self._applicants = project, applicants
        self.parts: list[_Part] = []
        self._holder = column(margin=0)
        self.more = button("&Add another part", self._add_another, "Every part must hold.")
        self.text = configured(QLineEdit(), accessibleName="Condition", text=text, placeholderText="None")
        self.count, self.warning = label(bold=True), Banner()
        self._buttons = accept_or_cancel(self, "OK")
        self._scroll = configured(
            QScrollArea(),
            widgetResizable=True,
            frameShape=QFrame.Shape.NoFrame,
            focusPolicy=Qt.FocusPolicy.NoFocus,
        )
        self._scroll.setWidget(panel(self._holder, row(self.more, None), None))
        form = QFormLayout()
        form.addRow("As &text:", self.text)
        about = label(
            "Students for whom:" if project.extra_columns else f"{_NO_COLUMNS}\n\nStudents for whom:"
        )
        column(about, self._scroll, form, self.count, self.warning, self._buttons, on=self)
        self.text.textEdited.connect(self._read)
        fit_screen(self, 640, 520)
        self._read()
        self.parts[0].column.setFocus()

    def _read(self) -> None:
        """The parts follow the text, while it can be read."""
        tests: tuple[Test, ...] | None = None
        with suppress(NumberError):
            tests = parse_condition(self.text.text())
        if tests is not None or not self.parts:
            for part in list(self.parts):
                self._drop(part)
            for test in tests or (None,):
                self._add(test)
        self._count()

    def _write(self) -> None:
        self.text.setText(condition_text([test for part in self.parts if (test := part.test())]))
        self._count()

    def _add(self, test: Test | None) -> None:
        self.parts.append(part := _Part(self._project, test))
        self._holder.addWidget(part)
        part.changed.connect(self._write)
        part.remove.clicked.connect(lambda: self._remove(part))
        put_in_tab_order(part, after=self.parts[-2].values if self.parts[1:] else self._scroll)
        self._number_parts()

    def _add_another(self) -> None:
        self._add(None)
        self.parts[-1].column.setFocus()
        QTimer.singleShot(0, self, lambda: self._scroll.ensureWidgetVisible(self.more))  # once it is laid out

    def _remove(self, part: "_Part") -> None:
        self.more.setFocus()
        self._drop(part)
        if not self.parts:
            self._add(None)
        self._number_parts()
        self._write()

    def _drop(self, part: "_Part") -> None:
        self.parts.remove(part)
        part.hide()
        part.deleteLater()

    def _number_parts(self) -> None:
        for at, part in enumerate(self.parts):
            part.joint.setVisible(at > 0)

    def _count(self) -> None:
        project, text = self._project, self.text.text()
        try:
            met = meeting(project, text)
        except NumberError as error:
            self.count.clear()
            self.warning.say(f"The condition {error}.")
            allow(self._buttons, False)
            return
        trial = replace(project, courses=(Course("?", open_to=text),), supervisors=(), rules=Rules())
        problems = sorted(rule_problems(trial), key=lambda problem: not problem.is_error)
        everyone = sum(bool(student.id.strip()) for student in project.students)
        self.count.setText(
            f"Met by {len(met):,} of {counted(everyone, 'student')}, and by "
            f"{len(met.intersection(self._applicants)):,} of the {counted(len(self._applicants), 'applicant')}."
            if text.strip()
            else "No condition. Tick a value to set one."
        )
        self.warning.say("".join(f"{problem.message} {problem.remedy}" for problem in problems[:1]))
        allow(self._buttons, not any(problem.is_error for problem in problems))


class _Part(QWidget):
    """Signal: `changed`."""

    changed = Signal()

    def __init__(self, project: Project, test: Test | None) -> None:
        super().__init__()
        self._students, self._columns = project.students, student_columns(project)
        self._mark = QLocale().decimalPoint()
        offered = sorted(
            self._columns.items(), key=lambda item: (item[1].field != "extras", item[1].field != "score")
        )
        self.column = combo("Column", {key: one.header for key, one in offered if one.field != "needed"})
        self.sign, self.joint = combo("Comparison", _SIGNS), label("and", wrap=False)
        self.number = configured(QLineEdit(), accessibleName="Number", placeholderText="A number")
        self.remove = button("Remove", lambda: None)
        self.values = configured(
            _Ticks(), accessibleName="Values", flow=QListWidget.Flow.LeftToRight, wrapping=True,
            resizeMode=QListWidget.ResizeMode.Adjust, spacing=3, fixedHeight=5 * self.fontMetrics().height() + 12,
        )  # fmt: skip
        column(
            row(self.joint, self.column, self.sign, self.number, None, self.remove),
            self.values,
            on=self,
            margin=0,
        )
        if test is not None:
            if self.column.findData(plain_key(test.column)) < 0:
                self.column.addItem(test.column, plain_key(test.column))
            choose(self.column, plain_key(test.column))
            choose(self.sign, test.sign)
            self.number.setText("" if test.sign in _LISTING else localised(test.values[0], self._mark))
        elif not project.extra_columns:
            choose(self.sign, ">=")  # of Score
        self._list_values(test.values if test and test.sign in _LISTING else ())
        self._fit_sign()
        self.column.currentIndexChanged.connect(lambda: self._list_values(()))
        self.sign.currentIndexChanged.connect(self._fit_sign)
        for signal in (
            self.column.currentIndexChanged,
            self.sign.currentIndexChanged,
            self.number.textEdited,
            self.values.itemChanged,
        ):
            signal.connect(self.changed)

    def test(self) -> Test | None:
        """None until it has a value."""
        if (sign := self.sign.currentData()) in _LISTING:
            items = map(self.values.item, range(self.values.count()))
            values = [item.data(_VALUE) for item in items if item.checkState() == _TICKED]
        else:
            values = [settled(text, self._mark)] if (text := self.number.text().strip()) else []
        return Test(self.column.currentText(), sign, tuple(values)) if values else None

    def _fit_sign(self) -> None:
        self.values.setVisible(self.sign.currentData() in _LISTING)
        self.number.setVisible(self.sign.currentData() not in _LISTING)

    def _list_values(self, ticked: tuple[str, ...]) -> None:
        """Each once however it is spelled, with its number of students."""
        one = self._columns.get(self.column.currentData())
        cells = Counter(one.read(s).strip() for s in self._students if s.id.strip()) if one else Counter()
        spelling: dict[object, str] = {}
        counts: Counter[str] = Counter()
        for text, count in [*cells.most_common(), *((text, 0) for text in ticked)]:
            if text:
                number = number_in(text)
                counts[spelling.setdefault(plain_key(text) if number is None else number, text)] += count
        self.values.clear()
        for text in sorted(counts, key=natural):
            item = QListWidgetItem(f"{text}  ({counted(counts[text], 'student')})   ")
            item.setData(_VALUE, text)
            item.setCheckState(_TICKED if any(is_same(text, v) for v in ticked) else Qt.CheckState.Unchecked)
            self.values.addItem(item)


class _Ticks(QListWidget):
    """A click on a value ticks it, as a click on its box does."""

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        item = self.itemAt(event.position().toPoint())
        before = item and item.checkState()
        super().mouseReleaseEvent(event)
        if item and item.checkState() == before and event.button() == Qt.MouseButton.LeftButton:
            item.setCheckState(Qt.CheckState.Unchecked if before == _TICKED else _TICKED)
