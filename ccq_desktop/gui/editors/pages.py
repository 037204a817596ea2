"""The tabs of data, each with the tools of its own."""

from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QInputDialog, QTabWidget, QWidget

from ccq_desktop.gui.common.dialogs import using
from ccq_desktop.gui.common.tasks import wait_for
from ccq_desktop.gui.common.widgets import button, column, configured
from ccq_desktop.gui.editors.condition_dialog import ConditionDialog
from ccq_desktop.gui.editors.costs_dialog import CostsDialog
from ccq_desktop.gui.editors.editor import Editor
from ccq_desktop.gui.editors.limits_dialog import LimitsDialog
from ccq_desktop.gui.editors.lists_model import ListsModel
from ccq_desktop.gui.editors.order_view import OrderView
from ccq_desktop.gui.editors.row_models import CoursesModel, PinsModel, StudentsModel, SupervisorsModel
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.indexed.build import build_instance
from ccq_desktop.model.numbers import counted, listed
from ccq_desktop.model.problems import Cell
from ccq_desktop.model.tables import edits
from ccq_desktop.model.tables.columns import CONDITION, Feature
from ccq_desktop.model.tables.rows import Supervisor, Table

_Commands = Mapping[str, QAction]


class StudentsEditor(Editor):
    def __init__(self, session: UndoableWork, commands: _Commands) -> None:
        self.model = StudentsModel(session)
        add = button(
            "Add a column…",
            self._add_column,
            "For a year or a programme that a rule can use, or an email to carry through to exports.",
        )
        super().__init__(self.model, "Students", commands, add)

    def describe(self) -> str:
        if count := len(self.session.project.students):
            blocks = " “=” joins the choices for different blocks." * self.session.project.rules.one_per_block
            return f"{counted(count, 'student')}, with their choices best first.{blocks}"
        return "Type a student here, paste rows from Excel, or use File ▸ Import spreadsheets."

    def _add_column(self) -> None:
        name, accepted = QInputDialog.getText(self, "Add a column", "Its heading:")
        if accepted and name.strip():
            self.model.add_extra(name.strip())
            self.grid.go_to(0, self.model.columnCount() - 1)


class CoursesEditor(Editor):
    def __init__(self, session: UndoableWork, commands: _Commands) -> None:
        self.model = CoursesModel(session)
        self.close_course = button(
            "Close course", self._close, "Sets the limit of the selected courses to 0."
        )
        suggest = button(
            "Suggest costs…", commands["suggest_costs"].trigger, "From the demand for each course."
        )
        limits = button(
            "Set limits…", commands["set_limits"].trigger, "From the capacities: at most 20% over, say."
        )
        self.more_rules = button(
            "More rules…",
            commands["rules"].trigger,
            "Minimum sizes, sections, supervisors, who may go where, several courses a student, timetable blocks.",
        )
        super().__init__(self.model, "Courses", commands, self.more_rules, self.close_course, limits, suggest)
        self.pick = button("Pic&k students…", self.pick_condition, "From the students' own columns (F2).")
        self.column_help.setMinimumHeight(self.pick.sizeHint().height())  # so that the table never jumps
        self.foot.addWidget(self.pick)
        self.grid.pick_asked.connect(self.pick_condition)
        for signal in (self.grid.selectionModel().currentChanged, session.project_changed):
            signal.connect(self._offer_picking)
        self._offer_picking()

    def describe(self) -> str:
        if count := len(self.session.project.courses):
            return (
                f"{counted(count, 'course')}. Seats beyond a capacity have a cost; a limit is never passed."
            )
        return "Type a course here, or paste rows from Excel. Only the ID is needed."

    def suggest_costs(self) -> None:
        project = self.session.project
        with using(
            CostsDialog(self, wait_for(self, "Counting applicants", lambda *_: build_instance(project)))
        ) as dialog:
            if dialog.exec():
                cells = [
                    Cell(Table.COURSES, row, "cost")
                    for row, c in enumerate(project.courses)
                    if not c.is_blank()
                ]
                self.session.set_cells("suggested costs", dict(zip(cells, dialog.costs, strict=True)))

    def set_limits(self) -> None:
        with using(LimitsDialog(self, self.session)) as dialog:
            if dialog.exec():
                self.session.set_cells("set limits", dialog.cells)

    def pick_condition(self) -> None:
        """For the current column of every selected course."""
        project, declared, rows, at = (
            self.session.project,
            self.current_column(),
            self._selected(),
            self.grid.currentIndex(),
        )
        if declared is None or not rows:
            return
        self.grid.finish_typing()
        title = f"{declared.header}: {listed([project.courses[r].name or project.courses[r].id for r in rows], 2)}"
        applicants = set[int]().union(*(self.session.inspection.applicants[row] for row in rows))
        with using(ConditionDialog(self, project, title, at.data(), applicants)) as dialog:
            if dialog.exec():
                cells = (Cell(Table.COURSES, row, declared.field) for row in rows)
                self.session.set_cells("condition", dict.fromkeys(cells, dialog.text.text().strip()))
                self.grid.fit_column(at.column())
                self.grid.scrollTo(self.grid.currentIndex())
        self.grid.setFocus()

    def _offer_picking(self) -> None:
        declared = self.current_column()
        self.pick.setVisible(declared is not None and declared.kind is CONDITION)
        self.pick.setEnabled(self.grid.currentIndex().row() < self.model.shown_rows())

    def _selected(self) -> list[int]:
        return [
            self.model.source(row) for row in self.grid.selected_lines()[0] if row < self.model.shown_rows()
        ]

    def _close(self) -> None:
        rows = self._selected()
        self.session.set_cells("close course", {Cell(Table.COURSES, row, "limit"): "0" for row in rows})


class SupervisorsEditor(Editor):
    def __init__(self, session: UndoableWork, commands: _Commands) -> None:
        self.add_named = button("", self._add_named)
        super().__init__(SupervisorsModel(session), "Supervisors", commands, self.add_named)
        session.project_changed.connect(self._offer_names)
        self._offer_names()

    def describe(self) -> str:
        if count := sum(not row.is_blank() for row in self.session.project.supervisors):
            return f"{counted(count, 'supervisor')}. Each number is over all the courses that name them under Courses."
        return "List the supervisors and the load of each here. Name each course's supervisor under Courses."

    def explains_columns(self) -> bool:
        return True

    def _offer_names(self) -> None:
        used = Feature.SUPERVISORS in self.session.features
        count = len(edits.unlisted_supervisors(self.session.project)) if used else 0
        self.add_named.setText(f"A&dd the {counted(count, 'name').removeprefix('1 ')} from Courses")
        self.add_named.setVisible(count > 0)

    def _add_named(self) -> None:
        project = self.session.project
        rows = (*project.supervisors, *map(Supervisor, edits.unlisted_supervisors(project)))
        self.session.edit("add supervisors", replace(project, supervisors=rows))
        self.grid.fit_columns()
        self.show_cell(Cell(Table.SUPERVISORS, len(project.supervisors), "capacity"), focus=True)


class PinsEditor(Editor):
    def __init__(self, session: UndoableWork, commands: _Commands) -> None:
        super().__init__(PinsModel(session), "Pins", commands)
        self.grid.horizontalHeader().setStretchLastSection(True)

    def describe(self) -> str:
        return "Optional. A pin fixes a student to a course, outside the fairness rule. A bar keeps them out of one."


class ListsEditor(Editor):
    def __init__(self, session: UndoableWork, commands: _Commands) -> None:
        super().__init__(ListsModel(session), "Own lists", commands)

    def describe(self) -> str:
        return 'Optional. Put a course at the top of a column, and its students below, best first. "A = B" is a tie.'


class RankingsPage(QWidget):
    def __init__(self, session: UndoableWork, commands: _Commands) -> None:
        super().__init__()
        self.order, self.lists = OrderView(session), ListsEditor(session, commands)
        self.tabs = configured(QTabWidget(), accessibleName="Rankings")
        self.tabs.addTab(self.order, "Order at each course")
        self.tabs.addTab(self.lists, "Courses' own lists")
        self.tabs.setCornerWidget(button("Ranking rules…", commands["rules"].trigger))
        column(self.tabs, on=self, margin=4)
        self.setFocusProxy(self.tabs)
