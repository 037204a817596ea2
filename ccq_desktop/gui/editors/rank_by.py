"""The columns that courses rank by, each with its direction, as in a spreadsheet's Sort."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QWidget

from ccq_desktop.gui.common.widgets import choose, column, combo, label, panel, row
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rules import Rules
from ccq_desktop.model.tables.student_columns import criteria, student_columns

_DIRECTIONS = {False: "The highest or latest first", True: "The lowest or earliest first"}
_SCORE, _MOST = "Score", 4


class RankBy(QWidget):
    """It sets `rank_by` and `lower_score_first`. Signal: `changed`."""

    changed = Signal()

    def __init__(self, project: Project) -> None:
        super().__init__()
        self._given = [(c.column.header if c.column else c.name, not c.high_first) for c in criteria(project)]
        offered = [c.header for c in student_columns(project).values() if c.field in ("score", "extras")]
        names = {name: name for name in (*offered, *(name for name, _ in self._given))}
        self.lines: list[tuple[QComboBox, QComboBox]] = []
        self._panels: list[QWidget] = []
        for at in range(max(len(self._given), min(_MOST, len(names)))):
            name = combo("Then by" if at else "Rank by", ({"": "Nothing more"} if at else {}) | names)
            direction = combo("Direction", _DIRECTIONS)
            direction.setMinimumContentsLength(22)
            for box, value in (
                zip((name, direction), self._given[at], strict=True) if self._given[at:] else ()
            ):
                choose(box, value)
            for box in (name, direction):
                box.currentIndexChanged.connect(self._on_change)
            self.lines.append((name, direction))
            words = label("then by" if at else "Rank by", wrap=False)
            words.setMinimumWidth(self.fontMetrics().horizontalAdvance("Rank by  "))
            self._panels.append(panel(row(words, name, direction, None)))
        column(*self._panels, on=self, margin=0)
        self._on_change()

    def applied(self, rules: Rules) -> Rules:
        if (chosen := self._chosen()) == self._given:
            return rules
        if [name for name, _ in chosen] == [_SCORE]:
            return replace(rules, rank_by=(), lower_score_first=chosen[0][1])
        return replace(
            rules,
            rank_by=tuple(f"{name}={'low' if low else 'high'}" for name, low in chosen),
            lower_score_first=dict(chosen).get(_SCORE, rules.lower_score_first),
        )

    def _chosen(self) -> list[tuple[str, bool]]:
        return [(name.currentData(), way.currentData()) for name, way in self.lines if name.currentData()]

    def _on_change(self) -> None:
        """One blank line follows the last that is filled."""
        last = max(at for at, (name, _) in enumerate(self.lines) if name.currentData())
        for at, (name, direction) in enumerate(self.lines):
            self._panels[at].setVisible(at <= last + 1)
            direction.setEnabled(bool(name.currentData()))
        self.changed.emit()
