"""One sheet as it was recognised, with the controls that correct it."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QAbstractItemView, QGridLayout, QLabel, QSpinBox, QWidget

from ccq_desktop.files.layouts import scale
from ccq_desktop.files.layouts.catalogue import LAYOUTS
from ccq_desktop.files.layouts.reading import (
    OF_SEVERAL_COLUMNS,
    ROLE_LABELS,
    USES,
    Correction,
    Reading,
    Role,
    Use,
    use_label,
)
from ccq_desktop.files.layouts.view import View
from ccq_desktop.gui.common.widgets import (
    button,
    choose,
    column,
    combo,
    configured,
    row,
    selected_ranges,
)
from ccq_desktop.gui.results.table_view import TableView
from ccq_desktop.reports.table import ReportTable

_SAMPLE = 100


class SheetPanel(QWidget):
    """Signal: `corrected(Correction)`, with all that has been said of the sheet."""

    corrected = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._reading: Reading | None = None
        self.role = combo("This sheet holds", {role.value: text for role, text in ROLE_LABELS.items()})
        self.layout_box = combo("Layout", {name: layout.LABEL for name, layout in LAYOUTS.items()})
        self.header_row = header_row_box()
        self.best = combo("Best", {None: "Choose…", False: "1, or the lowest", True: "The highest"})
        self.use = combo("Selected columns")
        self.forget = button(
            "&Forget my corrections",
            lambda: self.corrected.emit(Correction()),
            "For this sheet, and your answers with them.",
        )
        self.table = TableView("The sheet", sortable=False, several=True)
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectColumns)
        self.table.horizontalHeader().setSectionsClickable(True)
        self.table.setShowGrid(True)
        grid = QGridLayout()
        for at, (text, control) in enumerate(
            (
                ("&Holds:", self.role),
                ("&Layout:", self.layout_box),
                ("Header &row:", self.header_row),
                ("B&est:", self.best),
            )
        ):
            grid.addWidget(caption(text, control)[0], at // 2, 2 * (at % 2))
            grid.addWidget(control, at // 2, 2 * (at % 2) + 1)
        grid.setColumnStretch(1, 2)
        grid.setColumnStretch(3, 3)
        uses = row(*caption("Select columns above, and say what they &are:", self.use), None, self.forget)
        column(grid, self.table, uses, on=self, margin=0)
        self.role.activated.connect(
            lambda: self._correct(
                role=Role(self.role.currentData()), layout=None, columns={}, confirmed=False
            )
        )
        self.layout_box.activated.connect(
            lambda: self._correct(layout=self.layout_box.currentData(), columns={})
        )
        self.header_row.valueChanged.connect(lambda line: self._correct(header_line=line, columns={}))
        self.best.activated.connect(lambda: self._correct(high_is_best=self.best.currentData()))
        self.use.activated.connect(self._correct_columns)
        self.table.picked.connect(self._show_use)

    def show_reading(self, reading: Reading) -> None:
        view, is_same = (
            reading.view,
            self._reading is not None and self._reading.view.sheet is reading.view.sheet,
        )
        selected, self._reading = self._selected() if is_same else [], reading
        self.forget.setEnabled(reading.fix != Correction())
        choose(self.role, reading.role.value)
        self.layout_box.setCurrentIndex(self.layout_box.findData(reading.layout))
        self.layout_box.setEnabled(reading.role in (Role.CHOICES, Role.RANKINGS))
        self.header_row.blockSignals(True)
        self.header_row.setValue(view.header_line)
        self.header_row.blockSignals(False)
        self.best.setEnabled(
            scale.needs_direction(reading) or (Use.SCORE in reading.uses and not reading.standard)
        )
        self.best.setCurrentIndex(
            self.best.findData(reading.high_is_best) if reading.high_is_best is not None else -1
        )
        self.use.clear()
        self.use.setMinimumContentsLength(20)
        for use in USES[reading.role]:
            self.use.addItem(use_label(use), use.value)
        headers = [f"▸ {use_label(use)}\n{_short(view.label(c))}" for c, use in enumerate(reading.uses)]
        self.table.set_table(replace(sheet_table(view), headers=headers))
        if selected and selected[0] < view.width:
            self.table.selectColumn(selected[0])
        self._show_use()

    def _selected(self) -> list[int]:
        return [at for _, columns in selected_ranges(self.table) for at in columns]

    def _show_use(self) -> None:
        columns = self._selected()
        self.use.setEnabled(bool(columns))
        self.use.setCurrentIndex(
            self.use.findData(self._reading.uses[columns[0]].value) if columns and self._reading else -1
        )

    def _correct(self, **changes: Any) -> None:
        if self._reading is not None:
            self.corrected.emit(replace(self._reading.fix, **changes))

    def _correct_columns(self) -> None:
        """The selected columns take the place of any others that were said to be the ID."""
        if self._reading is not None:
            use, earlier = Use(self.use.currentData()), self._reading.fix.columns
            moves = use is Use.ID or use not in OF_SEVERAL_COLUMNS
            kept = {name: its for name, its in earlier.items() if not (moves and its is use)}
            self._correct(
                columns=kept | dict.fromkeys(map(self._reading.view.reference, self._selected()), use)
            )


def sheet_table(view: View) -> ReportTable:
    rows = [[view.cell(row, column) for column in range(view.width)] for row in view.body[:_SAMPLE]]
    return ReportTable("", [_short(view.label(column)) for column in range(view.width)], rows)


def header_row_box() -> QSpinBox:
    return configured(QSpinBox(), maximum=9999, specialValueText="None", keyboardTracking=False)


def _short(header: str) -> str:
    header = " ".join(header.split())
    return header if len(header) <= 28 else f"…{header[-27:]}"


def caption(text: str, control: QWidget) -> tuple[QLabel, QWidget]:
    made = QLabel(text)
    made.setBuddy(control)
    return made, control
