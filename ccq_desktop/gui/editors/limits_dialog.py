"""Setting every limit from its capacity, with a preview."""

from PySide6.QtWidgets import QCheckBox, QDialog, QSpinBox, QWidget

from ccq_desktop.gui.common.dialogs import accept_or_cancel, allow
from ccq_desktop.gui.common.widgets import Banner, column, configured, fit_screen, label, row
from ccq_desktop.gui.results.table_view import TableView
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.numbers import counted
from ccq_desktop.model.problems import Cell
from ccq_desktop.model.tables.room import limits_from_capacities
from ccq_desktop.model.tables.rows import Table
from ccq_desktop.reports.table import ReportTable

_NOW = "Students now"
_HEADERS = ("Course", "Capacity", _NOW, "Limit now", "New limit", "Remark")


class LimitsDialog(QDialog):
    """`cells` holds the limits that change."""

    def __init__(self, parent: QWidget, session: UndoableWork) -> None:
        super().__init__(parent)
        self.setWindowTitle("Set limits from capacities")
        self._project, run = session.project, session.work.shown
        self._loads = (
            {name: len(run.check.rosters[at]) for name, at in run.instance.course_index.items()}
            if run
            else {}
        )
        self.cells: dict[Cell, str] = {}
        self.percent = configured(
            QSpinBox(), maximum=1000, singleStep=5, suffix="%", value=20, accessibleName="Per cent over"
        )
        self.keep_lower = configured(QCheckBox("&Keep a limit that is already lower"), checked=True)
        self.preview, self.summary, self.warning = TableView("New limits"), label(), Banner()
        self._buttons = accept_or_cancel(self, "&Set these limits")
        amount = row(
            label("Each course may take at most", wrap=False),
            self.percent,
            label("more than its capacity.", wrap=False),
            None,
        )
        about = label("A limit is never passed, so a student whose courses are all full is left out.")
        column(
            amount, self.keep_lower, about, self.preview, self.summary, self.warning, self._buttons, on=self
        )
        self.percent.valueChanged.connect(self._update)
        self.keep_lower.toggled.connect(self._update)
        fit_screen(self, 760, 560)
        self._update()
        self.percent.selectAll()

    def _update(self) -> None:
        project = self._project
        rooms = limits_from_capacities(project, self.percent.value(), keep_lower=self.keep_lower.isChecked())
        self.cells = {Cell(Table.COURSES, r.row, "limit"): str(r.after) for r in rooms if r.after != r.before}
        rows = []
        for room in rooms:
            course = project.courses[room.row]
            load = self._loads.get(course.id.strip())
            over = 0 if load is None or room.after is None else load - room.after
            remark = f"{counted(over, 'student')} too many now" if over > 0 else room.remark
            rows.append((f"{course.id} {course.name}", room.capacity, load, room.before, room.after, remark))
        self.preview.set_table(ReportTable("", _HEADERS, rows).without_empty(_NOW))
        self.summary.setText(
            f"This changes {counted(len(self.cells), 'limit')}. Undo puts them back."
            if any(room.capacity for room in rooms)
            else "No course has a capacity yet. Type the planned seats under Courses first."
        )
        seats, students = (
            sum(room.after or 0 for room in rooms),
            sum(not s.is_blank() for s in project.students),
        )
        short = seats < students and all(room.after is not None for room in rooms)
        self.warning.say(
            f"That is {counted(seats, 'seat')} for {counted(students, 'student')}, so some will be left out."
            * short
        )
        allow(self._buttons, bool(self.cells))
