import threading
from dataclasses import replace

import openpyxl
import pytest
from PySide6.QtCore import Qt

from ccq_desktop.files.project_file import open_work
from ccq_desktop.model.generators.example import example_project
from ccq_desktop.model.generators.synthetic import synthetic_project
from ccq_desktop.model.problems import Cell
from ccq_desktop.model.tables.rows import Table
from tests.support.cohorts import cohort
from tests.support.files import COURSES, STUDENTS, write_book, write_csv
from tests.support.mixes import with_columns
from tests.support.window import ON_THE_DOT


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


@pytest.mark.parametrize("height", [440, 520, 700])
def test_stop_stays_where_it_is_whatever_appears_below_it(user, height):
    user.open(example_project())
    panel = user.space.solver
    panel.window().resize(1000, height)

    def place():
        for _ in range(10):  # a layout settles over several turns of the event loop
            user.bot.wait(1)
        return panel.stop.mapTo(panel, panel.stop.rect().center()).y()

    first = place()
    for appear in (
        panel.more_money.hide,
        panel.bar.show,
        panel.status.show,
        lambda: panel.status.setText("Searching for a lower cost. " * 2),
        lambda: panel.stall.say("No gain for 20 s."),
    ):
        appear()
        assert place() == first
    assert panel.finish.visibleRegion().boundingRect() == panel.finish.rect()


@pytest.mark.usefixtures("searching")
def test_a_stalled_search_offers_to_finish_and_then_to_keep_looking(user, monkeypatch):
    panel, page = user.space.solver, user.space.results
    assert not panel.finish.isVisible()
    for name, value in (
        ("runs.stall._LEAST", 1),
        ("runs.stall._SHARE", 0),
        ("solvers.shared.clock._TO_FINISH", 0.1),
    ):
        monkeypatch.setattr(f"ccq_desktop.{name}", value)
    user.bot.waitUntil(panel.finish.isVisible, timeout=50_000)
    user.click(panel.finish)
    assert not panel.finish.isVisible()
    user.wait_for_the_solver()
    first = user.session.work.shown
    assert (first.result.proven, first.result.seconds < 55) == (False, True)
    user.click(page.keep_looking)
    assert not page.keep_looking.isVisible()
    user.click(panel.stop)
    user.wait_for_the_solver()
    again = user.session.work.shown
    assert (user.session.work.runs, again.check.total_cost <= first.check.total_cost) == (
        (first, again),
        True,
    )
    assert page.keep_looking.isVisible()
    user.session.set_cells("typing", {Cell(Table.COURSES, 0, "capacity"): "31"})
    assert not page.keep_looking.isVisible()


@pytest.mark.usefixtures("searching")
def test_closing_the_window_in_the_middle_of_a_solve(user):
    assert user.window.close()
    user.bot.waitUntil(
        lambda: not [t for t in threading.enumerate() if t.name.startswith(("task", "search"))]
    )
    assert user.session.work.runs == ()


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


def test_primal_dual_offers_the_median_cost_function(user, solved):
    panel = user.space.solver
    user.click(panel.advanced)
    for _ in range(panel.method.findData("primal-dual")):
        user.bot.keyClick(panel.method, Qt.Key.Key_Down)
    assert not panel.allocate.isEnabled()
    user.bot.wait(10)  # for the panel to be laid out
    user.click(panel.use_median)
    assert user.allocate().settings.costs == "median:10"


def test_budget_second_round_trade_off_and_scenario_are_saved(user, tmp_path):
    user.open(example_project())
    panel = user.space.solver
    user.click(panel.goals["budget"], ON_THE_DOT)
    user.bot.keyClicks(panel.budget, "1,010")
    assert user.allocate().check.placed == 288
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


def test_looking_again_in_vain_adds_its_time_and_no_run(user, solved):
    longer = replace(solved, id="other", result=replace(solved.result, seconds=99))
    user.session.publish(solved)
    user.session.add_run(longer, went_on=True)
    assert [run.result.seconds for run in user.session.work.runs] == [99]
    assert user.session.work.published is user.session.work.shown


def test_rules_that_conflict_stay_in_sight_until_the_next_try(user):
    project = cohort({"a": "Harp Lute"}, {"Harp": 1, "Lute": 1})
    user.open(with_columns(project, must_run="yes|yes"))
    user.will("OK")
    assert user.allocate() is None
    user.bot.waitUntil(user.space.refusal.isVisible)
    assert user.space.refusal.message.text() == user.told[0]
    assert "Harp must run" in user.told[0]
    user.session.set_cells("typing", {Cell(Table.COURSES, 0, "must_run"): ""})
    assert user.space.refusal.isVisible()
    assert user.allocate().assignment == {"a": "Lute"}
    assert not user.space.refusal.isVisible()
