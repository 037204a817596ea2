"""Costs suggested from demand, with a preview."""

from PySide6.QtWidgets import QDialog, QFormLayout, QSpinBox, QWidget

from ccq_desktop.gui.common.dialogs import accept_or_cancel, allow
from ccq_desktop.gui.common.widgets import column, combo, fit_screen, label
from ccq_desktop.gui.results.table_view import TableView
from ccq_desktop.model.indexed.costs import function_costs
from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.problems import InputError
from ccq_desktop.reports.table import ReportTable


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
