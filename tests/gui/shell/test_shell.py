from dataclasses import replace

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import (
    QAbstractButton,
    QComboBox,
    QLabel,
    QLineEdit,
    QMenu,
    QTableView,
    QToolBar,
    QWidget,
)

from ccq_desktop.files.project_file import open_work
from ccq_desktop.gui.results.page import VIEWS
from ccq_desktop.model.problems import Cell
from ccq_desktop.model.tables.rows import Table
from tests.support.cohorts import awkward_cohort


def test_text_stays_text_on_screen_and_every_control_has_a_name(user):
    user.open(awkward_cohort())
    user.session.edit("name", add=[replace(user.allocate(), name="<b>Mine")])
    for name in VIEWS:
        user.view(name)
    view = user.view("Allocation")
    user.click_cell(view.table, 7)
    assert view.why.text.toPlainText().startswith("Tom & <i>Jerry</i>")
    assert "&lt;b&gt;Mine" in user.space.solver.runs.list.item(0).toolTip()
    for widget in user.window.findChildren(QWidget):
        if isinstance(widget, QLabel) and not widget.buddy():
            assert widget.textFormat() == Qt.TextFormat.PlainText
        inner = widget.objectName().startswith("qt_") or not widget.focusPolicy() & Qt.FocusPolicy.TabFocus
        if isinstance(widget, QLineEdit | QComboBox | QTableView) and not inner:
            assert widget.accessibleName(), widget
        if isinstance(widget, QAbstractButton) and widget.isVisible() and not inner:
            assert widget.text() or widget.accessibleName(), widget


def test_the_window_fits_a_small_screen(user, solved):
    for name in VIEWS:
        user.view(name)
    user.session.set_cells("typing", {Cell(Table.STUDENTS, 0, "score"): "x"})
    least = user.window.minimumSizeHint()
    assert (least.width() <= 1366, least.height() <= 690) == (True, True), least


def test_every_page_of_the_manual_opens_with_its_pictures(user):
    user.press("F1")
    manual = user.desk.manual
    assert manual.contents.count() >= 8
    for row in range(manual.contents.count()):
        manual.contents.setCurrentRow(row)
        assert manual.text.toPlainText().startswith(manual.contents.item(row).text())
    manual.search.setText("PrefLib")
    assert manual.text.textCursor().selectedText() == "PrefLib"
    manual.close()


def test_the_toolbar_comes_with_a_project_and_follows_its_actions(user, tmp_path):
    assert not user.window.findChildren(QToolBar)
    user.click(user.window.start.ways["example"])
    bar = user.window.menus.toolbar
    user.bot.wait(1)
    tools = {
        a.iconText().replace("&", ""): bar.widgetForAction(a) for a in bar.actions() if not a.isSeparator()
    }
    assert list(tools) == ["Import", "Save", "Undo", "Redo", "Rules", "Export"]
    assert not tools["Undo"].isEnabled()
    user.click_cell(user.space.students.grid, 0, 1)
    user.type("Still typing")
    user.files.append(tmp_path / "term.ccq")
    user.click(tools["Save"])
    assert open_work(tmp_path / "term.ccq").project.students[0].name == "Still typing"
    assert "Undo typing (Ctrl+Z)" in tools["Undo"].toolTip()
    user.click(tools["Undo"])
    assert user.session.project.students[0].name != "Still typing"
    assert user.window.commands["export_data"] in tools["Export"].defaultAction().menu().actions()
    user.will("Don't")
    user.press("Ctrl+W")
    assert not bar.isVisible()


def test_no_two_actions_share_a_key_or_a_letter_in_one_menu(user):
    keys = [key.toString() for command in user.window.commands.values() for key in command.shortcuts()]
    assert len(keys) == len(set(keys))
    for menu in user.window.menuBar().findChildren(QMenu):
        letters = [a.text().partition("&")[2][:1].lower() for a in menu.actions() if a.text()]
        assert len(letters) == len(set(letters)), menu.title()


@pytest.mark.parametrize("tab", ["Ctrl+1", "Ctrl+5"])
def test_the_key_for_export_works_on_every_tab(user, solved, tab):
    menu = user.window.menus.submenus["export"]
    menu.aboutToShow.connect(lambda: QTimer.singleShot(0, menu.close))
    with user.bot.waitSignal(menu.aboutToShow):
        user.press(tab, "Alt+X")
    assert user.session.project == solved.project


def test_a_narrow_window_puts_a_tables_line_above_its_buttons(user, solved):
    editor = user.space.courses
    user.press("Ctrl+2")
    user.window.resize(950, 500)
    user.bot.waitUntil(lambda: editor.hint.geometry().bottom() < editor.filter.y())
    assert editor.hint.height() < 3 * editor.fontMetrics().height()
