"""One sheet as it was recognised, with the controls that correct it."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QAbstractItemView, QGridLayout, QLabel, QSpinBox, QWidget

from ccq_desktop.files.importing.questions import direction_question
from ccq_desktop.files.layouts.catalogue import LAYOUTS, has_scale
from ccq_desktop.files.layouts.reading import ROLE_LABELS, USES, Reading, Role, Use, use_label
from ccq_desktop.files.layouts.view import NO_HEADER
from ccq_desktop.files.sheet import column_letter
from ccq_desktop.gui.common.widgets import (
    Banner,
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
    """Signals: `corrected(fields of a Correction)`, `columns_corrected(uses by header)`."""

    corrected = Signal(object)
    columns_corrected = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._reading: Reading | None = None
        self.role = combo("This sheet holds", {role.value: text for role, text in ROLE_LABELS.items()})
        self.layout_box = combo("Layout", {name: layout.LABEL for name, layout in LAYOUTS.items()})
        self.header_row = configured(
            QSpinBox(), maximum=9999, specialValueText="None", keyboardTracking=False
        )
        self.best = combo("Best", {None: "Choose…", False: "1, or the lowest", True: "The highest"})
        self.use = combo("Selected columns")
        self.yes = button("&Yes", lambda: self._correct())
        self.low = button("&1 is best", lambda: self._correct(high_is_best=False))
        self.high = button("Hi&ghest is best", lambda: self._correct(high_is_best=True))
        self.question = Banner(self.yes, self.low, self.high)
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
            grid.addWidget(_caption(text, control), at // 2, 2 * (at % 2))
            grid.addWidget(control, at // 2, 2 * (at % 2) + 1)
        grid.setColumnStretch(1, 2)
        grid.setColumnStretch(3, 3)
        uses = row(_caption("Select columns above, and say what they &are:", self.use), self.use, None)
        column(self.question, grid, self.table, uses, on=self, margin=0)
        self.role.activated.connect(
            lambda: self._correct(role=Role(self.role.currentData()), layout=None, columns={})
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
        asks_direction = bool(direction_question(reading)) and not reading.doubt
        self.question.say(reading.doubt or direction_question(reading))
        for control in (self.yes, self.low, self.high):
            control.setVisible(asks_direction != (control is self.yes))
        choose(self.role, reading.role.value)
        self.layout_box.setCurrentIndex(self.layout_box.findData(reading.layout))
        self.layout_box.setEnabled(bool(reading.layout))
        self.header_row.blockSignals(True)
        self.header_row.setValue(0 if view.header_row == NO_HEADER else view.sheet.lines[view.header_row])
        self.header_row.blockSignals(False)
        self.best.setEnabled(has_scale(reading) or (Use.SCORE in reading.uses and not reading.standard))
        self.best.setCurrentIndex(
            self.best.findData(reading.high_is_best) if reading.high_is_best is not None else -1
        )
        self.use.clear()
        for use in USES[reading.role]:
            self.use.addItem(use_label(use), use.value)
        headers = [f"▸ {use_label(use)}\n{_short(view.label(c))}" for c, use in enumerate(reading.uses)]
        rows = [[view.cell(r, c) for c in range(view.width)] for r in view.body[:_SAMPLE]]
        self.table.set_table(ReportTable("", headers, rows))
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
        if self._reading is not None and not changes:
            changes = {"role": self._reading.role}
        self.corrected.emit(changes)

    def _correct_columns(self) -> None:
        """By header where that is unique, so that the correction still fits next term's file."""
        if self._reading is not None:
            headers = self._reading.view.headers
            names = [
                headers[c] if headers[c] and headers.count(headers[c]) == 1 else column_letter(c)
                for c in self._selected()
            ]
            self.columns_corrected.emit(dict.fromkeys(names, Use(self.use.currentData())))


def _short(header: str) -> str:
    header = " ".join(header.split())
    return header if len(header) <= 28 else f"…{header[-27:]}"


def _caption(text: str, control: QWidget) -> QLabel:
    caption = QLabel(text)
    caption.setBuddy(control)
    return caption
