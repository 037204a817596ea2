"""Running methods from the window."""

import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from ccq_desktop.gui.common import dialogs
from ccq_desktop.gui.common.tasks import Task
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.numbers import counted, listed
from ccq_desktop.model.result import Progress, Report, Stop
from ccq_desktop.model.settings import BY_HAND, KEEP, NO_WORSE, Settings
from ccq_desktop.model.tables.needs import office_rules
from ccq_desktop.model.tables.project import Project
from ccq_desktop.runs.allocate import allocate
from ccq_desktop.runs.bars import until_no_repeats
from ccq_desktop.runs.comparison import COMPARED, run_all
from ccq_desktop.runs.further import can_go_on, keep_looking
from ccq_desktop.runs.run import Run
from ccq_desktop.runs.stall import Stall
from ccq_desktop.solvers.methods import METHODS, why_unavailable

_Found = TypeVar("_Found")


class Runner(QObject):
    """Signals: `wants_view(name of a result view)`, `compared(runs to pick there)`, `blocked`, `remarked(text)`,
    and `stalled(seconds, or 0)` while a search could be told to `finish`.
    """

    wants_view = Signal(str)
    compared = Signal(object)
    blocked = Signal()
    remarked = Signal(str)
    stalled = Signal(int)

    def __init__(self, window: QWidget, session: UndoableWork) -> None:
        super().__init__(window)
        self._window, self._session, self.task = window, session, Task(self)
        self.task.refused.connect(lambda problems: dialogs.tell_problems(window, problems))
        session.replaced.connect(self.task.abandon)
        self._stall = Stall(time.monotonic())
        self._finish: Callable[[], None] | None = None
        self._finished: Callable[[], None] | None = None
        self.task.progressed.connect(self._watch)
        self.task.busy_changed.connect(lambda: self._watch(Progress("")))

    @property
    def can_finish(self) -> bool:
        return self._finish is not None

    @property
    def can_keep_looking(self) -> bool:
        run = self._session.work.shown
        return run is not None and not self.task.busy and can_go_on(run) and self._session.is_current(run)

    def finish(self) -> None:
        """Unlike Stop, it leaves the search a moment to better the choices at the cost that it has."""
        if self._finish is not None:
            self._finish()
            self._finished, self._finish = self._finish, None
            self.stalled.emit(0)

    def keep_looking(self) -> None:
        if self.can_keep_looking and (run := self._session.work.shown) is not None:
            self._start(
                lambda _, settings, *watch: [keep_looking(run, settings.time_limit, *watch)],
                lambda found: self._session.add_run(found, went_on=True),
            )

    def _watch(self, update: Progress) -> None:
        seconds = self._stall.seconds(update, time.monotonic())
        self._finish = update.finish if seconds and update.finish != self._finished else None
        self.stalled.emit(seconds * self.can_finish)

    def allocate_again(self, like: Run) -> None:
        """With that run's goal, where it had one. After a move by hand, Compare then shows who else moves."""
        if like.settings.method in METHODS and not self.task.busy:
            self._session.set_settings(replace(like.settings, first_round=None))
        shown = self._session.work.shown
        self.allocate(shown if shown is not None and shown.settings.method == BY_HAND else None)

    def allocate(self, against: Run | None = None) -> None:
        """A second round is run both ways, since the strict one often places few."""
        published, second_round = (
            self._session.work.published,
            self._session.work.settings.round_two is not None,
        )
        runs = [against] if against is not None and not second_round else []

        def work(project: Project, settings: Settings, progress: Report, stop: Stop) -> Iterator[Run]:
            if settings.method != "budget":
                settings = replace(settings, budget=None)
            if second_round and published:
                settings = replace(settings, first_round=published.as_first_round)
            for kind in (KEEP, NO_WORSE) if second_round else (None,):
                yield allocate(project, replace(settings, round_two=kind), progress, stop)

        def deliver(run: Run) -> None:
            runs.append(self._session.add_run(run))
            self.wants_view.emit("Compare" if second_round or against is not None else "")
            self.compared.emit(runs)

        self._start(work, deliver)

    def bar_repeats(self, run: Run) -> None:
        """The bars and their run are one step to undo. Data that was edited meanwhile is left as it is."""

        def work(_: Project, settings: Settings, progress: Report, stop: Stop) -> Iterator[Run]:
            method = run.settings.method if run.settings.method in METHODS else "minsum"
            asked = replace(run.settings, method=method, time_limit=settings.time_limit)
            if (found := until_no_repeats(run, asked, progress, stop)) is not run:
                yield found

        def deliver(found: Run) -> None:
            if self._session.is_current(run):
                self._session.edit("bars", found.project, add=[found])
            else:
                self._session.add_run(found)

        self._start(work, deliver)

    def run_all(self) -> None:
        def deliver(found: Run | str) -> None:
            if isinstance(found, str):
                remarks.append(found)
                self.remarked.emit(" ".join(remarks))
            else:
                runs.append(self._session.add_run(found))
                self._session.show(runs[0])

        runs, project = list[Run](), self._session.project
        methods = [method for method in COMPARED if not why_unavailable(project, method)]
        unable = f"The paper's methods were not run: they cannot honour {listed(office_rules(project))}."
        remarks = [unable] * (len(methods) < len(COMPARED))
        if self._start(partial(run_all, methods=methods), deliver):
            self.remarked.emit(" ".join(remarks))
            self.wants_view.emit("Compare")

    def trade_off(self) -> None:
        from ccq_desktop.runs.tradeoff import trade_off  # it loads NumPy

        session = self._session
        if self._start(trade_off, lambda point: session.set_trade_off([*session.work.trade_off, point])):
            session.set_trade_off([])
            self.wants_view.emit("Trade-off")

    def _start(
        self,
        work: Callable[[Project, Settings, Report, Stop], Iterable[_Found]],
        deliver: Callable[[_Found], object],
    ) -> bool:
        if errors := self._session.errors:
            text = f"The data has {counted(errors, 'error')} to mend first. Each is listed under Problems."
            dialogs.ask(self._window, text, "OK")
            self.blocked.emit()
        elif not self.task.busy:
            project, settings = self._session.project, self._session.work.settings
            self.remarked.emit("")
            self.task.start(lambda progress, stop: work(project, settings, progress, stop), deliver)
            return True
        return False
