"""An open project: data on the left to results on the right, the solver beside them, problems below."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QLineEdit, QMenu, QPushButton, QTabWidget, QWidget

from ccq_desktop.gui.allocating.runner import Runner
from ccq_desktop.gui.allocating.solver_panel import SolverPanel
from ccq_desktop.gui.common import preferences
from ccq_desktop.gui.common.dialogs import using
from ccq_desktop.gui.common.widgets import Banner, button, column, configured, split
from ccq_desktop.gui.editors.editor import Editor
from ccq_desktop.gui.editors.grid import Grid
from ccq_desktop.gui.editors.pages import (
    CoursesEditor,
    PinsEditor,
    RankingsPage,
    StudentsEditor,
    SupervisorsEditor,
)
from ccq_desktop.gui.editors.problems_panel import ProblemsPanel
from ccq_desktop.gui.editors.rules_dialog import COURSES, RANKING, RulesDialog, page_of
from ccq_desktop.gui.results.page import ResultsPage
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.numbers import listed
from ccq_desktop.model.problems import Cell, Problem
from ccq_desktop.model.tables.columns import Feature
from ccq_desktop.model.tables.rows import Table

_MEMORABLE, _FITS = 160, 1500  # letters


class ProjectScreen(QWidget):
    """Signals: `page_changed`, `reload_asked`."""

    page_changed = Signal()
    reload_asked = Signal()

    def __init__(
        self, session: UndoableWork, solving: Runner, commands: Mapping[str, QAction], exports: QMenu
    ) -> None:
        super().__init__()
        self._session = session
        self.students, self.courses = StudentsEditor(session, commands), CoursesEditor(session, commands)
        self.supervisors = SupervisorsEditor(session, commands)
        self.rankings, self.pins = RankingsPage(session, commands), PinsEditor(session, commands)
        self.results = ResultsPage(session, solving, commands, exports)
        self.tabs = configured(QTabWidget(), accessibleName="Data and results", documentMode=True)
        self._pages: dict[str, QWidget] = {
            Table.STUDENTS: self.students,
            Table.COURSES: self.courses,
            Table.SUPERVISORS: self.supervisors,
            Table.RANKINGS: self.rankings,
            Table.PINS: self.pins,
            "Results": self.results,
        }
        for title, page in self._pages.items():
            self.tabs.addTab(page, title)
        self.problems, self.solver = ProblemsPanel(session), SolverPanel(session, solving, commands)
        self.on_disk = Banner(button("Open their version", self.reload_asked.emit))
        self.refusal = Banner(button("Dismiss", lambda: self.refusal.say("")))
        solving.task.refused.connect(self._keep_in_sight)
        for cleared in (solving.task.busy_changed, session.replaced):
            cleared.connect(lambda: self.refusal.say(""))
        self._splitters = {"problems": split(self.tabs, self.problems, (4, 1), stacked=True)}
        self._splitters["solver"] = split(self._splitters["problems"], self.solver, (1, 0))
        for key, splitter in self._splitters.items():
            splitter.restoreState(preferences.layout(key))
        column(self.on_disk, self.refusal, self._splitters["solver"], on=self, margin=0)
        self.setFocusProxy(self.students)
        self.problems.chosen.connect(self.show_cell)
        self.problems.rule_chosen.connect(lambda name: self.edit_rules(page_of(name)))
        self.solver.runs.chosen.connect(lambda: self.tabs.setCurrentWidget(self.results))
        solving.blocked.connect(lambda: self.problems.go_to_next(stay=True))
        session.run_added.connect(self._show_results)
        solving.wants_view.connect(self._show_results)
        session.replaced.connect(
            lambda: self.tabs.setCurrentWidget(self.results if session.work.shown else self.students)
        )
        for signal in (session.project_changed, self.tabs.currentChanged, self.rankings.tabs.currentChanged):
            signal.connect(self._on_change)
        self.tabs.currentChanged.connect(self._focus_page)
        self._on_change()

    @property
    def editor(self) -> Editor:
        """For the actions that are enabled only while there is one."""
        editor = self.current_editor()
        assert editor is not None
        return editor

    def on_results(self) -> bool:
        return self.tabs.currentWidget() is self.results

    def in_grid(self, act: Callable[[Grid], object]) -> None:
        if editor := self.current_editor():
            act(editor.grid)

    def begin_find(self) -> None:
        (self.results.find_student if self.on_results() else self.editor.find_bar.begin)()

    def begin_filter(self) -> None:
        if self.on_results():
            self.results.find_student()
        else:
            self.editor.filter.setFocus()

    def finish_typing(self) -> None:
        if editor := self.current_editor():
            editor.grid.finish_typing()

    def show_cell(self, cell: Cell, focus: bool) -> None:
        self.tabs.setCurrentWidget(self._pages[cell.table])
        if cell.table is Table.RANKINGS:
            self.rankings.tabs.setCurrentWidget(self.rankings.lists)
        if editor := self.current_editor():
            editor.show_cell(cell, focus)

    def keep_layout(self) -> None:
        for key, splitter in self._splitters.items():
            preferences.keep_layout(key, splitter.saveState())

    def current_editor(self) -> Editor | None:
        page = self.tabs.currentWidget()
        page = self.rankings.tabs.currentWidget() if page is self.rankings else page
        return page if isinstance(page, Editor) else None

    def go_to(self, title: str) -> None:
        self.tabs.setCurrentWidget(self._pages[title])
        self._pages[title].setFocus()

    def turn(self, by: int) -> None:
        titles = [title for at, title in enumerate(self._pages) if self.tabs.isTabVisible(at)]
        self.go_to(titles[(titles.index(list(self._pages)[self.tabs.currentIndex()]) + by) % len(titles)])

    def edit_rules(self, page: str | None = None) -> None:
        """Then go to the columns that were asked for."""
        session, before = self._session, self._session.features
        page = page or (RANKING if self.tabs.currentWidget() is self.rankings else COURSES)
        with using(RulesDialog(self, session.project, before, page)) as dialog:
            if not dialog.exec():
                return
            gone = [feature.lower() for feature in Feature if feature in before - dialog.shown()]
            session.set_features(
                f"turning off {listed(gone)}" if gone else "rules", dialog.outcome()[0], dialog.shown()
            )
        for feature in [feature for feature in Feature if feature in session.features - before][:1]:
            editor = self.courses if self.courses.columns_of(feature) else self.students
            self.tabs.setCurrentWidget(editor)  # first, since a hidden table does not know its width
            editor.show_feature(feature)

    def _show_results(self) -> None:
        if not (
            (editor := self.current_editor()) and editor.grid.is_typing()
        ):  # never pull a cell away mid-word
            self.tabs.setCurrentWidget(self.results)

    def next_pane(self) -> None:
        """Tab stays inside a table, as in a spreadsheet. This leaves it."""
        panes: list[tuple[QWidget, QWidget]] = [
            (self.tabs, self.tabs.currentWidget()),
            (self.problems, self.problems.table),
            (
                self.solver,
                next((goal for goal in self.solver.goals.values() if goal.isChecked()), self.solver.allocate),
            ),
        ]
        panes, focused = [pane for pane in panes if pane[0].isVisible()], QApplication.focusWidget()
        at = next((at for at, (pane, _) in enumerate(panes) if focused and pane.isAncestorOf(focused)), -1)
        panes[(at + 1) % len(panes)][1].setFocus()

    def _keep_in_sight(self, problems: Sequence[Problem]) -> None:
        """Rules that conflict are too much to remember while mending them."""
        if len(problems) == 1 and _MEMORABLE < len(text := str(problems[0])) < _FITS:
            self.refusal.say(text)

    def _focus_page(self) -> None:
        """Qt gives the keyboard to a page's first button or its filter, where typing would go astray."""
        page, focused = self.tabs.currentWidget(), QApplication.focusWidget()
        if isinstance(focused, QPushButton | QLineEdit) and page.isAncestorOf(focused):
            page.setFocus()

    def _on_change(self) -> None:
        at, shown = self.tabs.indexOf(self.supervisors), Feature.SUPERVISORS in self._session.features
        if shown != self.tabs.isTabVisible(at):
            if self.tabs.currentIndex() == at:
                self.tabs.setCurrentWidget(self.courses)
            self.tabs.setTabVisible(at, shown)
        self.problems.setVisible(bool(self._session.errors if self.on_results() else self._session.problems))
        self.page_changed.emit()
