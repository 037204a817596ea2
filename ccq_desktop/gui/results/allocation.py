"""Who is where, and why."""

from collections.abc import Sequence

from PySide6.QtCore import Signal

from ccq_desktop.gui.common import dialogs
from ccq_desktop.gui.common.tasks import wait_for
from ccq_desktop.gui.common.widgets import button, column, combo, label, row, search_box, split
from ccq_desktop.gui.results.allocation_grid import AllocationGrid
from ccq_desktop.gui.results.move_dialog import MoveDialog
from ccq_desktop.gui.results.view import RunView, WhyPanel
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.numbers import counted
from ccq_desktop.reports.allocation import COURSE_COLUMN, allocation_table
from ccq_desktop.reports.explain import explain_student
from ccq_desktop.reports.outcomes import choices_table
from ccq_desktop.reports.table import shown
from ccq_desktop.runs.moves import make_move
from ccq_desktop.runs.run import Run


class AllocationView(RunView):
    """Signal: `allocate_asked(the run before a move)`, to allocate again around the move."""

    allocate_asked = Signal(object)

    def __init__(self, session: UndoableWork) -> None:
        super().__init__(session)
        self._only: Sequence[int] | None = None
        self._texts: list[str] = []
        self.search, self.course, self.choice = search_box("Find a student"), combo("Course"), combo("Choice")
        self.count, self.everyone = label(wrap=False), button("Show everyone", self.show_only)
        self.table = AllocationGrid()
        self.move_button = button("&Move…", self._move, "Put this student in another course, by hand.")
        self.why = WhyPanel("Select a student to see why they were placed there.", self.move_button)
        controls = row(self.search, self.course, self.choice, self.count, self.everyone, None)
        column(controls, split(self.table, self.why, (5, 2)), on=self)
        for signal in (self.search.textChanged, self.course.activated, self.choice.activated):
            signal.connect(self._filter)
        self.search.returnPressed.connect(self.table.setFocus)
        self.table.picked.connect(self._explain)

    def show_run(self, run: Run) -> None:
        picked = self.table.report.table.rows[at][0] if (at := self.table.current()) is not None else None
        self._table, self._outcomes, self._texts = allocation_table(run), choices_table(run), []
        self._narrow = self._table.without_empty("Note")
        if run.instance.gives_several and any(course.name for course in run.instance.courses):
            self._narrow = self._narrow.without(
                *(h for h in self._table.headers if h.startswith(COURSE_COLUMN))
            )
        self._say_what_to_fit(run)
        courses = map(run.instance.course_label, range(len(run.instance.courses)))
        for box, items in (
            (self.course, ["Every course", *courses]),
            (self.choice, ["Every choice", *(r[0] for r in self._outcomes.rows)]),
        ):
            box.clear()
            box.addItems(list(map(str, items)))
        self._only = None
        self._filter()
        self.table.pick(run.instance.student_index.get(str(picked), -1))

    def _say_what_to_fit(self, run: Run) -> None:
        """The columns that are carried through, and the notes, may be left to scroll to."""
        own = [
            h for h in self._table.headers[: self._table.headers.index("Note")] if h in self._narrow.headers
        ]
        names = {course.name.strip() for course in run.instance.courses} - {""}
        names_suffice = len(names) == len(run.instance.courses)
        self.table.needed = len(own)
        self.table.spare = [at for at, header in enumerate(own) if header == COURSE_COLUMN and names_suffice]
        self.table.report.short_headers = {
            header: "Choice" for header in own if header.startswith("Choice for ")
        }

    def show_only(self, students: Sequence[int] | None = None, what: str = "") -> None:
        self._only, self._what = students, what
        self.search.clear()
        self.course.setCurrentIndex(0)
        self.choice.setCurrentIndex(0)
        self._filter()

    def _filter(self) -> None:
        if (run := self.run) is None:
            return
        students: Sequence[int] = range(len(self._table.rows)) if self._only is None else self._only
        for box, groups in ((self.course, run.check.rosters), (self.choice, self._outcomes.students)):
            if box.currentIndex() > 0:
                students = sorted(set(students) & set(groups[box.currentIndex() - 1]))
        if wanted := self.search.text().strip().casefold():
            self._texts = self._texts or ["\0".join(map(shown, row)).casefold() for row in self._table.rows]
            students = [student for student in students if wanted in self._texts[student]]
        self.table.set_table(self._narrow, students)
        self.count.setText(
            (f"{self._what[:40]}: " if self._only is not None else "") + counted(len(students), "student")
        )
        self.everyone.setVisible(len(students) < len(self._table.rows))
        self.table.pick(*students[: len(students) == 1])
        self._explain()

    def _explain(self) -> None:
        student = self.table.current()
        self.why.explain(None if student is None or self.run is None else explain_student(self.run, student))

    def _move(self) -> None:
        run, student = self.run, self.table.current()
        if run is None or student is None:
            return
        if not self.session.is_current(run):
            dialogs.ask(
                self,
                "The data has changed since this result was made. Allocate again, and then move the student.",
                "OK",
            )
            return
        with dialogs.using(MoveDialog(self, run, student)) as dialog:
            if dialog.exec():
                course, reason = dialog.course.currentData(), dialog.reason.text().strip()
                old = dialog.instead_of.currentData()
                moved = wait_for(
                    self, "Moving", lambda *_: make_move(run, student, course, reason, old), stoppable=False
                )
                self.session.edit("move", moved.project, add=[moved])
                if dialog.again.isChecked():
                    self.allocate_asked.emit(run)
