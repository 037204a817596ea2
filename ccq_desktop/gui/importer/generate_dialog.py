"""The sizes of a test cohort to generate."""

from PySide6.QtWidgets import QDialog, QFormLayout, QSpinBox, QWidget

from ccq_desktop.gui.common.dialogs import accept_or_cancel
from ccq_desktop.gui.common.widgets import LARGEST_SPIN, column, label
from ccq_desktop.model.limits import MOST_COURSES, MOST_STUDENTS


class GenerateDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Generate a test cohort")
        form, self._boxes = QFormLayout(), list[QSpinBox]()
        for text, least, most, value in (
            ("&Students:", 1, MOST_STUDENTS, 500),
            ("&Courses:", 1, MOST_COURSES, 20),
            ("C&hoices each:", 1, 100, 5),
            ("S&eed:", 0, LARGEST_SPIN, 0),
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
