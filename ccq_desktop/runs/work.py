"""Everything that the user has open, which is what a project file holds."""

from dataclasses import dataclass, field

from ccq_desktop.model.settings import Settings
from ccq_desktop.model.tables.project import Project
from ccq_desktop.runs.run import Run


@dataclass(frozen=True)
class Work:
    project: Project = field(default_factory=Project)
    settings: Settings = field(default_factory=Settings)  # as the solver panel stands
    runs: tuple[Run, ...] = ()  # oldest first
    shown_id: str | None = None
    published_id: str | None = None
    trade_off: tuple[Run, ...] = ()  # the points of the last trade-off, which become runs when chosen

    @property
    def shown(self) -> Run | None:
        return next((run for run in self.runs if run.id == self.shown_id), None)

    @property
    def published(self) -> Run | None:
        return next((run for run in self.runs if run.id == self.published_id), None)
