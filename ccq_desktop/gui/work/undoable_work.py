"""The work that is open, and the one undo stack through which it changes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from ccq_desktop.model.problems import Cell
from ccq_desktop.model.settings import Settings
from ccq_desktop.model.tables import edits
from ccq_desktop.model.tables.columns import Feature
from ccq_desktop.model.tables.features import features_in_use
from ccq_desktop.model.tables.inspection import Inspection
from ccq_desktop.model.tables.project import Project
from ccq_desktop.runs.run import Run
from ccq_desktop.runs.work import Work


class UndoableWork(QObject):
    """Signals: `project_changed`, `runs_changed`, `run_added`, `replaced` by other work, and `changed` by any.

    `features` are those on show: all that are in use, and those that were asked for or used since opening.
    """

    project_changed = Signal()
    runs_changed = Signal()
    run_added = Signal()
    replaced = Signal()
    changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.work = self.saved = Work()
        self.inspection = Inspection(self.work.project)
        self.problems = self.inspection.problems()
        self.features = frozenset[Feature]()
        self.undo = QUndoStack(self)

    @property
    def project(self) -> Project:
        return self.work.project

    @property
    def modified(self) -> bool:
        """Looking at another run is no change."""
        return replace(self.work, shown_id=None) != replace(self.saved, shown_id=None)

    @property
    def errors(self) -> int:
        return sum(problem.is_error for problem in self.problems)

    def is_current(self, run: Run) -> bool:
        return self.project.same_data(run.project)

    def open(self, work: Work, *, saved: bool, inspection: Inspection | None = None) -> None:
        """`saved`: closing it as it is would lose nothing."""
        self.undo.clear()
        self.saved = work if saved else Work()
        self.inspection = inspection or Inspection(work.project)
        self._become(work, features_in_use(work.project))
        self.replaced.emit()

    def mark_saved(self, work: Work) -> None:
        self.saved = work
        self.changed.emit()

    def edit(
        self, text: str, project: Project | None = None, add: Sequence[Run] = (), remove: Sequence[Run] = ()
    ) -> None:
        """One step that can be undone. A run that is added takes the place of any with its ID."""
        if add or remove or project not in (None, self.project):
            self.undo.push(_Step(text, self, project or self.project, self.features, add, remove))

    def set_features(self, text: str, project: Project, features: frozenset[Feature]) -> None:
        """An edit that also changes what is on show."""
        if (project, features) != (self.project, self.features):
            self.undo.push(_Step(text, self, self.project if project == self.project else project, features))

    def set_cells(self, text: str, cells: Mapping[Cell, str]) -> None:
        self.edit(text, edits.set_cells(self.inspection, cells))

    def add_run(self, run: Run, *, went_on: bool = False) -> Run:
        """Show a new result. One that only repeats an earlier run is not listed twice.

        If the search `went_on` from that run, it takes the longer time, from which the next gets fresh walks.
        """

        def is_same(old: Run) -> bool:
            timeless = replace(old.result, seconds=run.result.seconds)
            return (old.settings, timeless) == (run.settings, run.result) and old.project.same_data(
                run.project
            )

        kept = next(filter(is_same, self.work.runs), run)
        runs = (*self.work.runs, run) if kept is run else self.work.runs
        if went_on and kept is not run:
            kept = replace(kept, result=run.result)
            runs = tuple(kept if old.id == kept.id else old for old in runs)
        self._change(runs=runs, shown_id=kept.id)
        self.run_added.emit()
        return kept

    def show(self, run: Run) -> None:
        self._change(shown_id=run.id)

    def publish(self, run: Run | None) -> None:
        self._change(published_id=run and run.id)

    def set_settings(self, settings: Settings) -> None:
        self._change(settings=settings)

    def set_trade_off(self, points: Sequence[Run]) -> None:
        self._change(trade_off=tuple(points))

    def apply(
        self, project: Project, features: frozenset[Feature], add: Sequence[Run], remove: Sequence[Run]
    ) -> None:
        """For the undo stack alone."""
        runs, shown = self.work.runs, self.work.shown_id
        gone = {run.id for run in remove} - {run.id for run in add}
        if add or remove:
            by_id = {run.id: run for run in (*runs, *add)}
            runs = tuple(
                sorted((run for run in by_id.values() if run.id not in gone), key=lambda run: run.created)
            )
        fitting = [run.id for run in runs if project.same_data(run.project)]
        if add:
            shown = add[-1].id
        elif fitting and shown not in fitting and (project is not self.project or shown in gone):
            shown = fitting[-1]
        elif shown in gone:
            shown = runs[-1].id if runs else None
        self._become(replace(self.work, project=project, runs=runs, shown_id=shown), features)

    def _change(self, **fields: Any) -> None:
        self._become(replace(self.work, **fields), self.features)

    def _become(self, work: Work, features: frozenset[Feature]) -> None:
        old, self.work = self.work, work
        shown, self.features = self.features, features
        if work.project is not old.project or features != shown:
            self.inspection.update(work.project)
            self.problems = self.inspection.problems()
            self.project_changed.emit()
        same_runs = work.runs is old.runs and work.trade_off is old.trade_off
        if not same_runs or (work.shown_id, work.published_id) != (old.shown_id, old.published_id):
            self.runs_changed.emit()
        self.changed.emit()


class _Step(QUndoCommand):
    def __init__(
        self,
        text: str,
        session: UndoableWork,
        project: Project,
        features: frozenset[Feature],
        add: Sequence[Run] = (),
        remove: Sequence[Run] = (),
    ) -> None:
        super().__init__(text)
        self._session, self._add, self._remove = session, add, remove
        self._before = session.project, session.features
        self._after = project, features | features_in_use(project)

    def redo(self) -> None:
        self._session.apply(*self._after, self._add, self._remove)

    def undo(self) -> None:
        self._session.apply(*self._before, self._remove, self._add)
