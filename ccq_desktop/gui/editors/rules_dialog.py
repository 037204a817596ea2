"""The form for a project's rules."""

from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QSpinBox, QWidget

from ccq_desktop.gui.common.dialogs import accept_or_cancel
from ccq_desktop.gui.common.widgets import LARGEST_SPIN, choose, column, combo, label
from ccq_desktop.model.tables.project import Rules


class RulesDialog(QDialog):
    def __init__(self, parent: QWidget, rules: Rules) -> None:
        super().__init__(parent)
        self.setWindowTitle("Ranking rules")
        self._rules = rules
        self.direction = combo("Best score", {False: "The highest", True: "The lowest"})
        choose(self.direction, rules.lower_score_first)
        self.seed = QSpinBox(minimum=-LARGEST_SPIN, maximum=LARGEST_SPIN)
        self.seed.setValue(max(-LARGEST_SPIN, min(LARGEST_SPIN, rules.seed)))
        self._seed_shown = self.seed.value()
        self.unlisted = QCheckBox("A course with its own list takes &nobody who is not on it")
        self.choiceless = QCheckBox("&Give students with no choices spare seats, where nobody was refused")
        self.unlisted.setChecked(rules.unlisted_ineligible)
        self.choiceless.setChecked(rules.seat_choiceless)
        form = QFormLayout()
        form.addRow("&Best score:", self.direction)
        form.addRow("&Lottery seed:", self.seed)
        about = label(
            "A course ranks its applicants by its own list if it has one, then by score, then by lottery. The "
            "same seed always gives the same lottery. Choose it before you see any result."
        )
        column(about, form, self.unlisted, self.choiceless, accept_or_cancel(self, "OK"), on=self)

    def rules(self) -> Rules:
        seed = self._rules.seed if self.seed.value() == self._seed_shown else self.seed.value()
        return Rules(
            self.direction.currentData(), seed, self.unlisted.isChecked(), self.choiceless.isChecked()
        )
