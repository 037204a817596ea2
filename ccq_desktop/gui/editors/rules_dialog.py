"""The form for a project's rules: a control for each that `RULES` declares."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QSpinBox, QWidget

from ccq_desktop.gui.common.dialogs import accept_or_cancel
from ccq_desktop.gui.common.widgets import LARGEST_SPIN, choose, column, combo, label
from ccq_desktop.model.tables.rules import FIRST_RULES, RULES, Rule, Rules

_Control = tuple[QWidget, Callable[[], object]]  # with the way to read it

# Optional, where the form reads better so than in the words of the declaration.
_AS_A_SENTENCE = {
    "unlisted_ineligible": "A course with its own list takes &nobody who is not on it",
    "seat_choiceless": "&Give students with no choices spare seats, where nobody was refused",
}
_VALUES = {"lower_score_first": {False: "The highest", True: "The lowest"}}


class RulesDialog(QDialog):
    def __init__(self, parent: QWidget, rules: Rules) -> None:
        super().__init__(parent)
        self.setWindowTitle("Ranking rules")
        self._rules, form = rules, QFormLayout()
        self._readers: dict[str, Callable[[], Any]] = {}
        self.controls: dict[str, QWidget] = {}
        for name, rule in ((name, RULES[name]) for name in FIRST_RULES):
            self.controls[name], self._readers[name] = _control(rule, getattr(rules, name))
            if isinstance(self.controls[name], QCheckBox):
                form.addRow(self.controls[name])
            else:
                form.addRow(f"&{rule.label}:", self.controls[name])
        self.direction, self.seed = self.controls["lower_score_first"], self.controls["seed"]
        about = label(
            "A course ranks its applicants by its own list if it has one, then by score, then by lottery. The "
            "same seed always gives the same lottery. Choose it before you see any result."
        )
        column(about, form, accept_or_cancel(self, "OK"), on=self)

    def rules(self) -> Rules:
        return replace(self._rules, **{name: read() for name, read in self._readers.items()})


def _control(rule: Rule, value: Any) -> _Control:
    if rule.name in _AS_A_SENTENCE or (isinstance(rule.default, bool) and not rule.values):
        box = QCheckBox(_AS_A_SENTENCE.get(rule.name, rule.label))
        box.setChecked(value)
        return box, box.isChecked
    if rule.values:
        choice = combo(rule.label, _VALUES.get(rule.name, rule.values))
        choose(choice, value)
        return choice, choice.currentData
    number = QSpinBox(minimum=-LARGEST_SPIN, maximum=LARGEST_SPIN)
    number.setValue(shown := max(-LARGEST_SPIN, min(LARGEST_SPIN, value)))
    return number, lambda: value if number.value() == shown else number.value()  # keeps one too large to show
