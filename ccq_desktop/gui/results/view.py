"""What the result views share."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QTextBrowser, QWidget

from ccq_desktop.gui.common.dialogs import tell_problems
from ccq_desktop.gui.common.widgets import button, column, configured, row
from ccq_desktop.gui.results.table_view import TableView
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.problems import InputError
from ccq_desktop.model.result import StoppedError
from ccq_desktop.reports.explain import Explanation
from ccq_desktop.reports.pages import explanation_page
from ccq_desktop.runs.run import Run


class RunView(QWidget):
    """A view of the run that is shown. Signal: `leads_to(students, what they have in common)`."""

    leads_to = Signal(object, str)

    def __init__(self, session: UndoableWork) -> None:
        super().__init__()
        self.session = session
        self.run: Run | None = None

    def catch_up(self) -> None:
        """Called only while the view can be seen, so that the others cost nothing."""
        if (run := self.session.work.shown) is not None and run is not self.run:
            self.run = run
            self.show_run(run)

    def show_run(self, run: Run) -> None:
        raise NotImplementedError

    def lead_to_course(self, course: int) -> None:
        if self.run is not None:
            self.leads_to.emit(self.run.check.rosters[course], f"In {self.run.instance.course_label(course)}")

    def lead_from(self, view: TableView) -> None:
        """To the students of the selected row, which its first text names."""
        if (at := view.current()) is not None:
            table = view.report.table
            self.leads_to.emit(table.students[at], next(filter(None, map(str, table.rows[at]))))


class WhyPanel(QWidget):
    def __init__(self, prompt: str, *more: QWidget) -> None:
        super().__init__()
        self.text = configured(QTextBrowser(), accessibleName="Why", placeholderText=prompt, openLinks=False)
        self.explanation: Explanation | None = None
        self.copy_button = button("Copy", self._copy)
        self._buttons: Sequence[QWidget] = (self.copy_button, button("Print…", self._print), *more)
        column(self.text, row(*self._buttons), on=self, margin=0)
        self.explain(None)

    def explain(self, explanation: Explanation | None) -> None:
        self.explanation = explanation
        if explanation is None:
            self.text.clear()
        else:
            self.text.setHtml(explanation_page(explanation))
        for control in self._buttons:
            control.setEnabled(explanation is not None)

    def _copy(self) -> None:
        if self.explanation is not None:
            QApplication.clipboard().setText(self.explanation.text)

    def _print(self) -> None:
        from ccq_desktop.gui.exports.printing import print_out

        try:
            if self.explanation is not None:
                print_out(self, self.explanation.title, [explanation_page(self.explanation, level=1)])
        except InputError as error:
            tell_problems(self, error.problems)
        except StoppedError:
            pass
