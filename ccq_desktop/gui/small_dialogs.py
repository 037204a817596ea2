"""Forms of a few fields each: ranking rules, suggested costs, and the generator."""

from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QSpinBox, QWidget

from ccq_desktop.gui.common.dialogs import accept_or_cancel, allow
from ccq_desktop.gui.common.widgets import choose, column, combo, fit_screen, label
from ccq_desktop.gui.results.table_view import TableView
from ccq_desktop.model.indexed.costs import function_costs
from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.limits import MOST_COURSES, MOST_STUDENTS
from ccq_desktop.model.problems import InputError
from ccq_desktop.model.tables.project import Rules
from ccq_desktop.reports.table import ReportTable

_LARGEST = 2**31 - 1  # of a spin box


class RulesDialog(QDialog):
    def __init__(self, parent: QWidget, rules: Rules) -> None:
        super().__init__(parent)
        self.setWindowTitle("Ranking rules")
        self._rules = rules
        self.direction = combo("Best score", {False: "The highest", True: "The lowest"})
        choose(self.direction, rules.lower_score_first)
        self.seed = QSpinBox(minimum=-_LARGEST, maximum=_LARGEST)
        self.seed.setValue(max(-_LARGEST, min(_LARGEST, rules.seed)))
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


class CostsDialog(QDialog):
    def __init__(self, parent: QWidget, instance: Instance) -> None:
        super().__init__(parent)
        self.setWindowTitle("Suggest costs from demand")
        self._instance = instance
        self.costs: list[str] = []
        self.function = combo(
            "Cost function",
            {
                "linear": "Linear: 0, 1, 2… as demand rises",
                "median": "Median: 0 for the quieter half, C for the busier",
                "exponential": "Exponential: 1, C, C×C… as demand rises",
            },
        )
        self.parameter = QSpinBox(minimum=2, maximum=1000, value=2)
        self.preview, self._problem = TableView("Suggested costs"), label()
        self._buttons = accept_or_cancel(self, "&Use these costs")
        form = QFormLayout()
        form.addRow("&Function:", self.function)
        form.addRow("The number &C:", self.parameter)
        about = label(
            "With no real prices, make a seat dearer where there are more applicants for each planned seat."
        )
        column(about, form, self.preview, self._problem, self._buttons, on=self)
        self.function.currentIndexChanged.connect(self._on_function)
        self.parameter.valueChanged.connect(self._update)
        fit_screen(self, 720, 540)
        self._on_function()

    def _on_function(self) -> None:
        self.parameter.setEnabled(self.function.currentData() != "linear")
        self.parameter.setValue(10 if self.function.currentData() == "median" else 2)
        self._update()

    def _update(self) -> None:
        instance, name = self._instance, self.function.currentData()
        applicants = [len(ranking) for ranking in instance.rankings]
        try:
            costs = function_costs(
                name if name == "linear" else f"{name}:{self.parameter.value()}",
                applicants,
                instance.capacities,
            )
            self._problem.clear()
        except InputError as error:
            costs = []
            self._problem.setText(str(error))
        self.costs = [f"{cost:f}" for cost in costs]
        rows = [
            (instance.course_label(c), applicants[c], seats, applicants[c] / seats if seats else None,
             instance.amount(instance.costs[c]), cost)
            for c, (seats, cost) in enumerate(zip(instance.capacities, costs, strict=False))
        ]  # fmt: skip
        headers = ("Course", "Applicants", "Capacity", "For each seat", "Cost now", "Suggested")
        self.preview.set_table(ReportTable("", headers, rows))
        allow(self._buttons, bool(costs))


class GenerateDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Generate a test cohort")
        form, self._boxes = QFormLayout(), list[QSpinBox]()
        for text, least, most, value in (
            ("&Students:", 1, MOST_STUDENTS, 500),
            ("&Courses:", 1, MOST_COURSES, 20),
            ("C&hoices each:", 1, 100, 5),
            ("S&eed:", 0, _LARGEST, 0),
        ):
            self._boxes.append(QSpinBox(minimum=least, maximum=most))
            self._boxes[-1].setValue(value)
            form.addRow(text, self._boxes[-1])
        about = label(
            "Made-up students and courses, drawn as in the paper. The same numbers give the same cohort."
        )
        column(about, form, accept_or_cancel(self, "&Generate"), on=self)

    def values(self) -> list[int]:
        return [box.value() for box in self._boxes]
