import openpyxl
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QApplication, QHeaderView, QPushButton, QTabBar

from ccq_desktop.gui.results.page import VIEWS
from ccq_desktop.model.generators.example import example_project
from ccq_desktop.model.problems import Cell
from ccq_desktop.model.tables.rows import Table
from tests.support.window import ON_THE_DOT


def test_a_chart_and_a_row_lead_to_their_students(user, solved):
    chart = user.view("Overview").courses
    user.window.grab()
    user.click(chart.plot.viewport(), chart.where(10, 1).toPoint())
    allocation = user.space.results.views["Allocation"]
    assert allocation.isVisible()
    assert allocation.table.report.order == list(solved.check.rosters[1])
    user.click_cell(user.view("Violations").table, 2)
    user.press("Return")
    assert allocation.count.text() == "Over capacity: 26 students"


def test_finding_a_student_and_copying_why(user, solved):
    user.press("Ctrl+F")
    user.type("S0008")
    user.click(user.space.results.views["Allocation"].why.copy_button)
    assert "Photography, your 1st choice: it ranks you joint" in QApplication.clipboard().text()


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


def test_tab_leads_through_every_control_of_each_view_and_out_again(user, solved):
    for name in VIEWS:
        view, reached = user.view(name), set()
        controls = {
            widget
            for kind in (QAbstractItemView, QPushButton, QTabBar)
            for widget in view.findChildren(kind)
            if widget.isVisible() and widget.isEnabled() and not isinstance(widget, QHeaderView)
        }
        user.space.results.tabs.setFocus()
        for _ in range(15):
            user.press("Tab")
            if not view.isAncestorOf(focused := QApplication.focusWidget()):
                break
            reached.add(focused)
        assert (name, controls - reached, user.space.solver.isAncestorOf(focused)) == (name, set(), True)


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


def test_the_overview_says_what_an_edit_changed_and_leads_to_who_moved(user, solved):
    assert not user.view("Overview").since.isVisible()
    user.session.set_cells("typing", {Cell(Table.COURSES, 1, "limit"): "40"})
    run, view = user.allocate(), user.view("Overview")
    moved = sum(old != new for old, new in zip(solved.seats, run.seats, strict=True))
    assert f"from {solved.check.total_cost:,} to {run.check.total_cost:,}" in view.since.text()
    assert view.since.text().endswith(f" {moved} students moved.")
    user.click(view.who_moved)
    assert user.space.results.views["Compare"].isVisible()
    assert user.space.results.compared() == [solved, run]


def test_the_example_shows_what_ties_are_worth_as_the_tutorial_says(user, solved):
    user.bot.keyClicks(user.space.solver.ties, "D")
    drawn = user.allocate()
    assert [sum(run.check.over_capacity) for run in (solved, drawn)] == [25, 35]
    assert "Using ties to save seats instead costs 1,610." in user.view("Overview").details.text()
    assert "(lots drawn)" in user.space.solver.runs.list.item(0).text()
