"""Typing in a cell, with completion of courses, students, supervisors and blocks."""

from typing import Any

from PySide6.QtCore import QAbstractItemModel, QEvent, QModelIndex, QObject, QStringListModel, Qt
from PySide6.QtGui import QKeyEvent, QPainter
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QApplication,
    QCompleter,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from ccq_desktop.gui.common.widgets import configured
from ccq_desktop.gui.editors.grid_model import RIGHT, GridModel, Index
from ccq_desktop.model.problems import Cell
from ccq_desktop.model.tables.columns import YES_OR_NO
from ccq_desktop.model.tables.edits import unlisted_supervisors
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import COLUMNS, Table

Key = Qt.Key
ENTER_KEYS = (Key.Key_Return, Key.Key_Enter)
_TAB_KEYS = (Key.Key_Tab, Key.Key_Backtab)
_ARROWS = (Key.Key_Left, Key.Key_Right, Key.Key_Up, Key.Key_Down)
_LONGEST = 1_000_000  # Qt's default would cut a long tie short


class CellDelegate(QStyledItemDelegate):
    """A key that leaves the cell commits it, and then goes to the table, which moves."""

    def __init__(self, table: QWidget, model: GridModel) -> None:
        super().__init__(table)
        self._table, self._model = table, model
        self.replacing = False  # begun by typing, so arrows leave the cell; after F2 they move in the text

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = configured(
            QLineEdit(parent),
            frame=False,
            maxLength=_LONGEST,
            accessibleName=self._model.header(index.column()),
        )
        project, cell = self._model.session.project, self._model.cell(index.row(), index.column())
        if choices := _choices(project, cell):
            _Completion(editor, choices, only_these=True)
        elif hints := _hints(project, cell):
            _Completion(editor, {text: text for text in hints}, only_these=False)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, QLineEdit) and not editor.isModified():
            editor.setText(index.data())

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QLineEdit):
            model.setData(index, editor.text())

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() in (*ENTER_KEYS, *_TAB_KEYS, *(_ARROWS if self.replacing else _ARROWS[2:])):
                self.commitData.emit(editor)
                self.closeEditor.emit(editor, QAbstractItemDelegate.EndEditHint.NoHint)
                QApplication.sendEvent(self._table, QKeyEvent(event.type(), event.key(), event.modifiers()))
                return True
            self.replacing = self.replacing and event.key() != Key.Key_F2
        return super().eventFilter(editor, event)


class NotedDelegate(CellDelegate):
    """For the columns that have notes: each stands in italics at the right of its cell."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if not (note := self._model.note(index.row(), index.column())):
            super().paint(painter, option, index)
            return
        whole: Any = option
        text: Any = QStyleOptionViewItem(option)
        aside: Any = QStyleOptionViewItem(option)
        advance, room = whole.fontMetrics.horizontalAdvance, whole.rect.width()
        width = min(advance(f" {note}   "), max(room // 2, room - advance(f" {index.data()}  ")))
        text.rect = whole.rect.adjusted(0, 0, -width, 0)
        super().paint(painter, text, index)
        font = whole.font
        font.setItalic(True)
        aside.rect, aside.text, aside.font = whole.rect.adjusted(text.rect.width(), 0, 0, 0), note, font
        aside.features, aside.displayAlignment = QStyleOptionViewItem.ViewItemFeature.HasDisplay, RIGHT
        aside.state &= ~QStyle.StateFlag.State_HasFocus
        self._table.style().drawControl(QStyle.ControlElement.CE_ItemViewItem, aside, painter, self._table)


class _Completion(QCompleter):
    """Matches any part of an ID or a name. Enter or Tab takes the highlighted one, and moves on."""

    def __init__(self, editor: QLineEdit, choices: dict[str, str], *, only_these: bool) -> None:
        super().__init__(editor)
        self._editor, self._ids, self._only_these = editor, choices, only_these
        self.setModel(QStringListModel(list(choices), self))
        self.setFilterMode(Qt.MatchFlag.MatchContains)
        self.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.setWidget(editor)
        editor.textEdited.connect(self._offer)
        self._list().clicked.connect(self._take)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if watched is self.popup() and isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() in (*ENTER_KEYS, *_TAB_KEYS):
                self._take(self._list().currentIndex())
            if event.key() in (*ENTER_KEYS, *_TAB_KEYS, *_ARROWS[:2]):
                self._list().hide()
                QApplication.sendEvent(self._editor, event)
                return True
        return super().eventFilter(watched, event)

    def _list(self) -> QAbstractItemView:
        popup = self.popup()
        assert popup is not None
        return popup

    def _offer(self, text: str) -> None:
        """Only the start of the one remaining ID or name is completed unasked: "C1" is never made "C10"."""
        typed = text.rpartition(" = ")[2].strip()
        self.setCompletionPrefix(typed)
        if not typed or not self.completionCount():
            self._list().hide()
            return
        room = self._editor.rect()
        room.setWidth(max(room.width(), 300))
        self.complete(room)
        first = self.completionModel().index(0, 0)
        starts = any(part.casefold().startswith(typed.casefold()) for part in first.data().split("   "))
        sure = self._only_these and self.completionCount() == 1 and starts and not typed[-1].isdigit()
        self._list().setCurrentIndex(first if sure else QModelIndex())

    def _take(self, index: QModelIndex) -> None:
        if index.isValid():
            before, tie, _ = self._editor.text().rpartition(" = ")
            self._editor.setText(before + tie + self._ids[index.data()])
            self._editor.setModified(True)


def _choices(project: Project, cell: Cell | None) -> dict[str, str]:
    """What the list shows, with what each puts in the cell."""
    if cell is not None and any(c.field == cell.field and c.kind is YES_OR_NO for c in COLUMNS[cell.table]):
        return {"yes": "yes", "no": "no"}
    if cell is None or cell.field not in ("choices", "course", "students", "student", "rule"):
        return {}
    if cell.field == "rule":
        return {"pin": "pin", "bar": "bar"}
    rows = project.courses if cell.field in ("choices", "course") else project.students
    return {f"{row.id}   {row.name}" if row.name else row.id: row.id for row in rows if row.id}


def _hints(project: Project, cell: Cell | None) -> list[str]:
    """Names in use, where a new one is as good. They are never taken unasked: "Dr Li" is not "Dr Lim"."""
    if cell is None:
        return []
    if (cell.table, cell.field) == (Table.SUPERVISORS, "id"):
        return unlisted_supervisors(project)
    if cell.field == "supervisor":
        return [*(row.id for row in project.supervisors if row.id), *unlisted_supervisors(project)]
    return sorted({course.block for course in project.courses} - {""}) if cell.field == "block" else []
