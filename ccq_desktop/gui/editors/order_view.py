"""Each course's effective order, where each place comes from, and reordering it."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QShowEvent
from PySide6.QtWidgets import QListWidget, QWidget

from ccq_desktop.gui.common.widgets import button, column, configured, label, panel, row, split
from ccq_desktop.gui.results.table_view import TableView
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.indexed import order
from ccq_desktop.model.tables.edits import set_own_list
from ccq_desktop.model.tables.student_columns import criteria
from ccq_desktop.reports.table import ReportTable


class OrderView(QWidget):
    def __init__(self, session: UndoableWork) -> None:
        super().__init__()
        self._session, self._rows, self._places = session, list[int](), list[order.Place]()
        self.courses, self.table, self.hint = (
            configured(QListWidget(), accessibleName="Courses", spacing=2),
            _Reorderable(),
            label(),
        )
        self.up = button("Move up", lambda: self.table.step(-1), "Alt+Up")
        self.down = button("Move down", lambda: self.table.step(1), "Alt+Down")
        self.forget = button("Remove own list", self._forget, "Rank as the ranking rules say again.")
        top = row(self.hint, self.up, self.down, self.forget)
        top.setStretch(0, 1)
        column(split(self.courses, panel(top, self.table), (1, 3)), on=self, margin=4)
        self.courses.currentRowChanged.connect(self._show_order)
        self.table.moved.connect(self._move)
        session.project_changed.connect(lambda: self.isVisible() and self._refresh())  # type: ignore[func-returns-value]

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _course(self) -> int | None:
        return self._rows[self.courses.currentRow()] if self.courses.currentRow() >= 0 else None

    def _refresh(self) -> None:
        courses, at = self._session.project.courses, self.courses.currentRow()
        self._rows = [row for row, course in enumerate(courses) if course.id.strip()]
        self.courses.blockSignals(True)
        self.courses.clear()
        self.courses.addItems([f"{courses[row].id}  {courses[row].name}" for row in self._rows])
        self.courses.setCurrentRow(min(max(0, at), len(self._rows) - 1))
        self.courses.blockSignals(False)
        self._show_order()

    def _show_order(self) -> None:
        inspection, course = self._session.inspection, self._course()
        self._places = [] if course is None else order.places(inspection, course)
        students = inspection.project.students
        by = [one.column for one in criteria(inspection.project) if one.column]
        names = [column.header for column in by]
        rows = [
            (p.number, *students[p.student][:2], *(column.read(students[p.student]) for column in by), p.choice,
             ", ".join(names) if p.source == "Score" else p.source)
            for p in self._places
        ]  # fmt: skip
        headers = ("Place", "Student ID", "Name", *names, "Their choice", "Place comes from")
        self.table.set_table(ReportTable("Order", headers, rows).without_empty("Name", "Score"))
        self.forget.setEnabled(course is not None and inspection.list_of(course) is not None)
        for control in (self.up, self.down):
            control.setEnabled(len(rows) > 1)
        self.hint.setText(
            "Add courses and students' choices first."
            if not rows
            else "Drag a student, or press Alt+Up or Alt+Down."
        )

    def _move(self, source: int, target: int) -> None:
        inspection, course = self._session.inspection, self._course()
        if course is not None and source != target and 0 <= target < len(self._places):
            cells = order.reordered(inspection, course, self._places, source, target)
            self._session.edit("reorder", set_own_list(inspection, course, cells))
            self.table.pick(target)

    def _forget(self) -> None:
        if (course := self._course()) is not None:
            self._session.edit("remove own list", set_own_list(self._session.inspection, course, []))


class _Reorderable(TableView):
    """Signal: `moved(from row, to row)`."""

    moved = Signal(int, int)

    def __init__(self) -> None:
        super().__init__("Order of applicants", sortable=False)
        self._dragged: int | None = None
        self._target: int | None = None

    def step(self, by: int) -> None:
        if (at := self.current()) is not None:
            self.moved.emit(at, at + by)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.AltModifier and event.key() in (
            Qt.Key.Key_Up,
            Qt.Key.Key_Down,
        ):
            self.step(-1 if event.key() == Qt.Key.Key_Up else 1)
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        self._dragged = self.current() if self.rowAt(int(event.position().y())) >= 0 else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._dragged is not None and event.buttons() & Qt.MouseButton.LeftButton:
            y, height, bar = int(event.position().y()), self.viewport().height(), self.verticalScrollBar()
            bar.setValue(bar.value() + (y > height - 10) - (y < 10))
            over = self.rowAt(max(0, min(height - 1, y)))
            self._target = over if over >= 0 else self.model().rowCount() - 1
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        source, target, self._dragged, self._target = self._dragged, self._target, None, None
        self.viewport().update()
        if source is not None and target is not None:
            self.moved.emit(source, target)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if (
            self._dragged is not None
            and self._target not in (None, self._dragged)
            and self._target is not None
        ):
            y = self.rowViewportPosition(self._target) + self.rowHeight(0) * (self._target > self._dragged)
            with QPainter(self.viewport()) as painter:
                painter.setPen(QPen(self.palette().highlight(), 3))
                painter.drawLine(0, y, self.viewport().width(), y)
