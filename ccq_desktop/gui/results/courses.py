"""Each course's students against its capacity, and why it has the ones it does."""

from functools import partial

from ccq_desktop.gui.charts.bars import BarChart
from ccq_desktop.gui.common.widgets import button, column, configured, split, tabbed
from ccq_desktop.gui.results.table_view import TableView
from ccq_desktop.gui.results.view import RunView, WhyPanel
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.reports.explain_course import explain_course
from ccq_desktop.reports.office import LOADS, OFFICE_TITLES, office_tables
from ccq_desktop.reports.tables import courses_table
from ccq_desktop.runs.run import Run


class CoursesView(RunView):
    def __init__(self, session: UndoableWork) -> None:
        super().__init__(session)
        self.chart, self.table = BarChart("Students against capacity"), TableView("Courses")
        self.students = button("Students", lambda: self.lead_to_course(self.table.current() or 0))
        self.waiting = button(
            "Waiting list", self._lead_to_waiting, "Those who would rather be here, in the course's order."
        )
        self.why = WhyPanel(
            "Select a course to see why it has the students it does.", self.students, self.waiting
        )
        self.lists = {title: TableView(title, empty="None.") for title in OFFICE_TITLES}
        self.tabs = configured(tabbed("Lists"), documentMode=True)
        self.tabs.addTab(self.table, "All courses")
        for title, view in self.lists.items():
            self.tabs.addTab(view, title)
            view.activated.connect(lambda _, view=view: self.lead_from(view))
            if title != LOADS:
                view.picked.connect(partial(self._follow, view))
        column(split(split(self.chart, self.why, (3, 2)), self.tabs, (4, 3), stacked=True), on=self)
        self.chart.chosen.connect(self.table.pick)
        self.table.picked.connect(self._explain)
        self.table.activated.connect(self.students.click)

    def show_run(self, run: Run) -> None:
        self.chart.show_courses(run)
        self.table.set_table(courses_table(run).without_unset("Capacity", "Limit", "Seats to ask for"))
        self.table.pick(max(range(len(run.instance.courses)), key=run.check.over_capacity.__getitem__))
        used = {table.title: table for table in office_tables(run)}
        for at, (title, view) in enumerate(self.lists.items(), start=1):
            self.tabs.setTabVisible(at, title in used)
            if title in used:
                view.set_table(used[title])
        self.tabs.tabBar().setVisible(bool(used))

    def _follow(self, view: TableView) -> None:
        if self.run is not None and (at := view.current()) is not None:
            self.table.pick(self.run.instance.course_index[str(view.report.table.rows[at][0])])

    def _explain(self) -> None:
        course = self.table.current()
        self.why.explain(None if course is None or self.run is None else explain_course(self.run, course))

    def _lead_to_waiting(self) -> None:
        if self.run is not None and (course := self.table.current()) is not None:
            self.leads_to.emit(
                self.run.standing.waiting[course], f"Waiting for {self.run.instance.course_label(course)}"
            )
