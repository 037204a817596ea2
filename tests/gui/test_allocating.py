import shutil
import subprocess
import threading
from dataclasses import replace

import openpyxl
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLabel, QLineEdit, QTableView, QWidget

from ccq_desktop.files.project_file import open_work
from ccq_desktop.gui.results.page import VIEWS
from ccq_desktop.model.generators.example import example_project
from ccq_desktop.model.generators.synthetic import synthetic_project
from ccq_desktop.model.problems import Cell
from ccq_desktop.model.tables.project import Table
from tests.support.cohorts import AWKWARD, awkward_cohort
from tests.support.files import COURSES, STUDENTS, write_book, write_csv

ON_THE_DOT = QPoint(8, 10)  # of a radio button or a check box


@pytest.fixture
def solved(user):
    user.click(user.window.start.ways["example"])
    return user.allocate()


@pytest.fixture
def searching(user):
    user.open(synthetic_project(2500, 100, 5, seed=1))
    user.click(user.space.solver.allocate)
    user.bot.waitUntil(lambda: "Searching" in user.space.solver.status.text(), timeout=30_000)


def test_open_allocate_and_export(user, tmp_path):
    book = write_book(tmp_path / "in.xlsx", Students=STUDENTS, Courses=COURSES)
    before = book.read_bytes()
    user.files.extend([[book], book, tmp_path / "out"])
    user.press("Ctrl+O", "F5")
    user.wait_for_the_solver()
    assert user.space.results.headline.text() == "Everyone is placed. Nobody has a fair complaint."
    assert user.space.results.cost.text().endswith("cost 20.00: proven lowest.")
    user.will("Choose another")
    user.press("Ctrl+E")
    assert "never changed" in user.told[0]
    assert openpyxl.load_workbook(tmp_path / "out.xlsx")["Allocation"]["C2"].value == "BIO"
    assert book.read_bytes() == before


@pytest.mark.usefixtures("searching")
def test_stop_keeps_the_best_so_far_and_the_window_answers_meanwhile(user):
    user.click_cell(user.space.students.grid, 0, 1)
    user.type("Typed during the search\n")
    assert user.desk.solving.task.busy
    user.click(user.space.solver.stop)
    user.wait_for_the_solver()
    run = user.session.work.shown
    assert (run.result.stopped, run.check.unplaced) == (True, ())
    assert "the best found when stopped" in user.space.results.cost.text()
    assert "Out of date" in user.space.results.notice.message.text()


@pytest.mark.usefixtures("searching")
def test_closing_the_window_in_the_middle_of_a_solve(user):
    assert user.window.close()
    user.bot.waitUntil(
        lambda: not [t for t in threading.enumerate() if t.name.startswith(("task", "search"))]
    )
    assert user.session.work.runs == ()


def test_a_chart_and_a_row_lead_to_their_students(user, solved):
    chart = user.view("Overview").courses
    user.window.grab()
    user.click(chart.plot.viewport(), chart.where(10, 1).toPoint())
    allocation = user.space.results.views["Allocation"]
    assert allocation.isVisible()
    assert allocation.table.report.order == list(solved.check.rosters[1])
    user.click_cell(user.view("Violations").table, 2)
    user.press("Return")
    assert allocation.count.text() == "Over capacity: 27 students"


def test_finding_a_student_and_copying_why(user, solved):
    user.press("Ctrl+F")
    user.type("S0008")
    user.click(user.space.results.views["Allocation"].why.copy_button)
    assert "Photography, your 1st choice: it ranks you 82nd of 110" in QApplication.clipboard().text()


def test_a_move_is_previewed_pinned_logged_and_undone(user, solved):
    def move(dialog):
        assert "would rise by 70" in dialog.preview.toPlainText()
        user.bot.keyClick(dialog.reason, Qt.Key.Key_Return)
        assert dialog.isVisible()
        user.bot.keyClicks(dialog.reason, "Medical\r")

    view = user.view("Allocation")
    user.click_cell(view.table, 7)
    user.will(move)
    user.click(view.move_button)
    assert user.session.work.shown.check.total_cost == solved.check.total_cost + 70
    assert (user.session.project.pins[0][:2], user.session.project.log[0].reason) == (
        ("S0008", "ART115"),
        "Medical",
    )
    assert "The office decided this" in view.why.text.toPlainText()
    user.press("Ctrl+Z")
    assert (user.session.work.runs, user.session.work.shown, user.session.project) == (
        (solved,),
        solved,
        solved.project,
    )
    user.press("Ctrl+Y")
    assert user.allocate().assignment["S0008"] == "ART115"


def test_allocating_again_around_a_move_keeps_the_goal_and_shows_who_moves(user):
    def move(dialog):
        user.click(dialog.again, ON_THE_DOT)
        assert "may move other students" in dialog.preview.toPlainText()
        user.bot.keyClicks(dialog.reason, "Medical\r")

    user.open(example_project())
    goals = user.space.solver.goals
    user.click(goals["minmax"], ON_THE_DOT)
    user.allocate()
    user.click(goals["minsum"], ON_THE_DOT)
    view = user.view("Allocation")
    user.click_cell(view.table, 7)
    user.will(move)
    user.click(view.move_button)
    user.wait_for_the_solver()
    _, by_hand, again = user.session.work.runs
    assert again.settings.method == "minmax"
    assert user.space.results.compared() == [by_hand, again]


def test_a_budget_by_keyboard_and_undo_shows_the_run_that_fits(user):
    user.window.start.ways["example"].setFocus()
    user.press("Return", "Ctrl+PgDown")
    assert user.space.courses.isVisible()
    panel = user.space.solver
    user.click(panel.goals["budget"], ON_THE_DOT)
    user.bot.keyClicks(panel.budget, "1,010\r")
    user.wait_for_the_solver()
    first = user.session.work.shown
    assert first.title == "Within a budget of 1,010"
    user.session.set_cells("typing", {Cell(Table.COURSES, 0, "capacity"): "31"})
    user.allocate()
    rows = user.view("Compare").table.report.table.rows
    assert ["out of date" in row[0] for row in rows] == [True, False]
    user.press("Ctrl+Z")
    assert user.session.work.shown is first


def test_tab_leads_from_the_list_of_views_into_the_view(user, solved):
    view = user.view("Allocation")
    user.space.results.tabs.setFocus()
    user.press("Tab")
    assert view.isAncestorOf(QApplication.focusWidget())


def test_run_all_and_export_the_difference_of_two(user, solved, tmp_path):
    view = user.view("Compare")
    user.click(view.run_all)
    user.wait_for_the_solver()
    assert len(user.session.work.runs) == 6
    assert "two distinct costs" in view.remark.message.text()
    user.click_cell(view.table, 0)
    user.click_cell(view.table, 2, stateKey=Qt.KeyboardModifier.ControlModifier)
    user.files.append(tmp_path / "c.xlsx")
    user.window.commands["export_comparison"].trigger()
    assert (
        openpyxl.load_workbook(tmp_path / "c.xlsx")["Students who move"].max_row
        == 2 + view.moves.model().rowCount()
        > 30
    )


def test_primal_dual_offers_the_median_cost_function(user, solved):
    panel = user.space.solver
    user.click(panel.advanced)
    for _ in range(panel.method.findData("primal-dual")):
        user.bot.keyClick(panel.method, Qt.Key.Key_Down)
    assert not panel.allocate.isEnabled()
    user.click(panel.use_median)
    assert user.allocate().settings.costs == "median:10"


def test_budget_second_round_trade_off_and_scenario_are_saved(user, tmp_path):
    user.open(example_project())
    panel = user.space.solver
    user.click(panel.goals["budget"], ON_THE_DOT)
    user.bot.keyClicks(panel.budget, "1,010")
    assert user.allocate().check.placed == 289
    user.click(panel.runs.publish)
    user.will(lambda dialog: (dialog.setTextValue("Tight"), dialog.accept()))
    user.click(panel.runs.name)
    user.press("Ctrl+2")
    user.click_cell(user.space.courses.grid, 11)
    user.click(user.space.courses.close_course)
    for control in (panel.goals["minsum"], panel.second_round):
        user.click(control, ON_THE_DOT)
    user.allocate()
    tight, keep, no_worse = user.session.work.runs
    assert user.space.results.compared() == [keep, no_worse]
    assert "HIS170" not in no_worse.assignment.values()
    assert all(seat in (None, "HIS170", keep.assignment[who]) for who, seat in tight.assignment.items())
    user.click(panel.more_money)
    user.wait_for_the_solver()
    view, first = (
        user.view("Trade-off"),
        min(user.session.work.trade_off, key=lambda run: run.check.total_cost),
    )
    user.window.grab()
    user.click(view.placed.plot.viewport(), view.placed.where(0, first.check.placed).toPoint())
    assert user.session.work.shown is first
    user.files.append(tmp_path / "term.ccq")
    user.press("Ctrl+S")
    assert open_work(tmp_path / "term.ccq") == user.session.work
    assert user.session.work.published.name == "Tight"


def test_an_allocation_made_elsewhere_is_checked(user, solved, tmp_path):
    user.files.append([write_csv(tmp_path / "a.csv", [["Student", "Course"], ["S0008", "Photography"]])])
    user.window.commands["check_elsewhere"].trigger()
    assert "students have a fair complaint" in user.space.results.headline.text()


def test_an_out_of_date_result_warns_and_a_failed_export_is_tried_again(user, solved, tmp_path):
    user.session.set_cells("typing", {Cell(Table.COURSES, 0, "capacity"): "31"})
    user.will("Cancel")
    user.press("Ctrl+E")
    target = tmp_path / "later" / "out.xlsx"
    user.files.append(target)
    user.will("Export it anyway", lambda box: (target.parent.mkdir(), box.defaultButton().click()))
    user.press("Ctrl+E")
    assert ["data has changed" in user.told[0], "folder does not exist" in user.told[2]] == [True, True]
    assert "The data was changed" in openpyxl.load_workbook(target)["Summary"]["A4"].value


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="Poppler is not installed")
def test_text_stays_text_in_pdfs(user, tmp_path):
    user.open(awkward_cohort())
    user.allocate()
    pages = {}
    for name in ("rosters", "report"):
        user.files.append(tmp_path / f"{name}.pdf")
        user.window.commands[f"export_{name}"].trigger()
        text = subprocess.run(
            ["pdftotext", "-layout", tmp_path / f"{name}.pdf", "-"], capture_output=True, check=True
        )
        pages[name] = text.stdout.decode().split("\f")[:-1]
    assert all(
        text.replace("\a", "\ufffd") in page for text, page in zip(AWKWARD, pages["rosters"], strict=True)
    )
    assert "<b> has 1 student" in "".join(pages["report"])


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
