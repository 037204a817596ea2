"""The four tabs of data, each with the tools of its own."""

from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QInputDialog, QTabWidget, QWidget

from ccq_desktop.gui.common.dialogs import using
from ccq_desktop.gui.common.tasks import wait_for
from ccq_desktop.gui.common.widgets import button, column, configured
from ccq_desktop.gui.editors.costs_dialog import CostsDialog
from ccq_desktop.gui.editors.editor import Editor
from ccq_desktop.gui.editors.limits_dialog import LimitsDialog
from ccq_desktop.gui.editors.lists_model import ListsModel
from ccq_desktop.gui.editors.order_view import OrderView
from ccq_desktop.gui.editors.row_models import CoursesModel, PinsModel, StudentsModel
from ccq_desktop.gui.editors.rules_dialog import RulesDialog
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.indexed.build import build_instance
from ccq_desktop.model.numbers import counted
from ccq_desktop.model.problems import Cell
from ccq_desktop.model.tables.project import Table

_Commands = Mapping[str, QAction]


class StudentsEditor(Editor):
    def __init__(self, session: UndoableWork, commands: _Commands) -> None:
        self.model = StudentsModel(session)
        add = button(
            "Add a column…", self._add_column, "For something to carry through to exports, such as an email."
        )
        super().__init__(self.model, "Students", commands, add)

    def describe(self) -> str:
        if count := len(self.session.project.students):
            return f"{counted(count, 'student')}, with their choices best first."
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
        super().__init__(self.model, "Courses", commands, self.close_course, limits, suggest)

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

    def _close(self) -> None:
        rows = [
            self.model.source(row) for row in self.grid.selected_lines()[0] if row < self.model.shown_rows()
        ]
        self.session.set_cells("close course", {Cell(Table.COURSES, row, "limit"): "0" for row in rows})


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
        self._session = session
        self.order, self.lists = OrderView(session), ListsEditor(session, commands)
        self.tabs = configured(QTabWidget(), accessibleName="Rankings")
        self.tabs.addTab(self.order, "Order at each course")
        self.tabs.addTab(self.lists, "Courses' own lists")
        self.tabs.setCornerWidget(button("Ranking rules…", commands["rules"].trigger))
        column(self.tabs, on=self, margin=4)
        self.setFocusProxy(self.tabs)

    def edit_rules(self) -> None:
        project = self._session.project
        with using(RulesDialog(self, project.rules)) as dialog:
            if dialog.exec():
                self._session.edit("ranking rules", replace(project, rules=dialog.rules()))
