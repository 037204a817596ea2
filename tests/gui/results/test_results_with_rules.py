import threading
from dataclasses import replace
from itertools import combinations

import pyqtgraph as pg

from ccq_desktop.gui.charts.bars import BarChart
from ccq_desktop.gui.charts.points import Point, PointChart
from ccq_desktop.gui.results.page import VIEWS
from ccq_desktop.model.result import Progress
from ccq_desktop.model.tables.rows import Supervisor
from tests.support.cohorts import cohort
from tests.support.mixes import arbitrary_run, mixed_cohort, run_of, with_columns

POTTERY = with_columns(
    cohort(
        {"ann": "P1 P2 ART", "bob": "P1 ART GYM"},
        dict.fromkeys(("P1", "P2", "ART", "GYM"), 1),
        courses_each=2,
    ),
    name="Pottery|Pottery|Art|Gym",
    block="Mon|Tue|Tue|Wed",
)


def showing(user, run):
    user.open(run.project)
    return user.session.add_run(run)


def test_every_view_shows_any_mix_of_rules(user):
    for seed in range(6):
        run = showing(user, arbitrary_run(mixed_cohort(seed, students=8, courses=4), seed))
        for name in VIEWS[:5]:
            assert user.view(name).run is run
        assert user.view("Courses").tabs.isTabVisible(3) == bool(run.instance.teams)


def test_one_seat_is_moved_and_the_other_stays(user):
    def move(dialog):
        assert (dialog.course.currentText(), dialog.instead_of.currentText()) == ("Gym (3rd choice)", "Art")
        user.bot.keyClick(dialog.instead_of, "P")
        assert "gives up Pottery (Mon)" in dialog.preview.toPlainText()
        user.bot.keyClicks(dialog.reason, "Allergy\r")

    showing(user, run_of(POTTERY, {"ann": "P1 ART", "bob": "P1 ART"}))
    view = user.view("Allocation")
    user.click_cell(view.table, 1)
    user.will(move)
    user.click(view.move_button)
    assert user.session.work.shown.courses == {"ann": ["P1", "ART"], "bob": ["ART", "GYM"]}


def test_the_same_course_twice_is_listed_and_barred(user):
    showing(user, run_of(POTTERY, {"ann": "P1 P2", "bob": "P1 ART"}))
    view = user.view("Violations")
    assert (
        "Same course twice",
        "ann has both Pottery (Mon) and Pottery (Tue).",
    ) in view.table.report.table.rows
    user.click(view.bar)
    assert [pin[:3] for pin in user.session.project.pins] == [("ann", "P2", "bar")]
    assert not view.bar.isVisible()
    user.press("Ctrl+Z")
    assert view.bar.isVisible()


def test_barring_goes_on_until_nobody_has_a_course_twice(user):
    lists = {"ann": "P1 P2 ART GYM", "bob": "P1 P2 GYM ART"}
    project = replace(POTTERY, students=cohort(lists, {}).students)
    project = with_columns(project, capacity="1|1|2|2", limit="1|1|2|2")
    first = showing(user, run_of(project, {"ann": "P1 P2", "bob": "GYM ART"}))
    user.click(user.view("Violations").bar_all)
    user.wait_for_the_solver()
    run = user.session.work.shown
    assert not any({"P1", "P2"} <= set(own) for own in run.courses.values())
    assert [pin[:2] for pin in run.project.pins] == [("ann", "P2"), ("bob", "P2")]
    assert user.session.is_current(run)
    user.press("Ctrl+Z")
    assert (user.session.work.runs, user.session.project) == ((first,), project)


def test_the_luck_and_a_supervisor_lead_to_their_students(user):
    project = replace(with_columns(POTTERY, supervisor="|||Kim"), supervisors=(Supervisor("Kim", "1"),))
    showing(user, run_of(project, {"ann": "P1 P2", "bob": "P1 GYM"}))
    allocation = user.view("Allocation")
    user.view("Overview").luck.chosen.emit(1)
    assert (allocation.count.text(), allocation.table.report.order) == (
        "Some of their top choices: 1 student",
        [1],
    )
    view = user.view("Courses")
    view.tabs.setCurrentIndex(3)
    user.click_cell(view.tabs.currentWidget(), 0)
    user.press("Return")
    assert allocation.count.text() == "Kim: 1 student"


def test_a_crowded_course_offers_limits(user):
    project = cohort({f"s{n}": "X" for n in range(20)}, {"X": (5, 1)})
    showing(user, run_of(project, {student.id: "X" for student in project.students}))
    user.will(lambda dialog: dialog.accept())
    user.click(user.view("Overview").set_limits)
    assert user.session.project.courses[0].limit


def test_the_best_so_far_is_shown_apart_and_never_kept(user, monkeypatch):
    early, final = (run_of(POTTERY, held) for held in ({"ann": "ART"}, {"ann": "P1 ART", "bob": "P1 ART"}))
    done, threads = threading.Event(), []

    def search(_project, _settings, progress, _stop):
        progress(
            Progress(
                "Searching", 0.1, 1, 0, preview=lambda: threads.append(threading.current_thread()) or early
            )
        )
        done.wait(30)
        return final

    monkeypatch.setattr("ccq_desktop.gui.allocating.runner.allocate", search)
    monkeypatch.setattr("ccq_desktop.gui.results.best_so_far._PAUSE", 0.01)
    user.open(POTTERY)
    page = user.space.results
    user.click(user.space.solver.allocate)
    user.bot.waitUntil(lambda: page.isVisible() and page.headline.text().startswith("Not final: 1 of 2"))
    assert page.glimpse_view.isVisible()
    assert len(threads) == 1
    assert threads[0] is not threading.main_thread()
    assert not user.session.work.runs
    assert not page.export.isEnabled()
    assert not user.window.commands["export_csv"].isEnabled()
    done.set()
    user.wait_for_the_solver()
    assert user.session.work.runs == (final,)
    assert page.headline.text().startswith("Everyone is placed")
    assert page.views["Overview"].isVisible()
    assert not page.tabs.isTabVisible(len(VIEWS))


def small_chart(qtbot, kind):
    qtbot.addWidget(chart := kind("A chart"))
    chart.setFixedSize(300, 190)
    chart.show()
    return chart


def test_the_names_of_close_points_do_not_overlap(qtbot):
    chart = small_chart(qtbot, PointChart)
    places = [(0, 1), (5, 1.01), (500, 2), (560, 2), (990, 3), (1000, 3)]
    chart.show_points(
        [Point(*xy, "", name=str(n)) for n, xy in enumerate(places)], "Cost", "Average choice", joined=False
    )
    chart.grab()
    texts = [item for item in chart.plot.plotItem.items if isinstance(item, pg.TextItem)]
    names = sorted(text.toPlainText().strip() for text in texts)  # which of them share depends on the font
    assert (", ".join(names), names[0], names[-1]) == ("0, 1, 2, 3, 4, 5", "0, 1", "4, 5")
    assert not any(a.sceneBoundingRect().intersects(b.sceneBoundingRect()) for a, b in combinations(texts, 2))


def test_a_low_chart_keeps_its_names_and_scrolls(qtbot):
    chart = small_chart(qtbot, BarChart)
    chart.show_courses(run_of(cohort({"a": "C15"}, {f"C{n}": (0, 1) for n in range(16)}), {"a": "C15"}))
    assert chart.scroller.isVisible()
    chart.scroller.setValue(chart.scroller.maximum())
    chart.grab()
    assert chart.plot.viewport().rect().contains(chart.where(0, 15).toPoint())


def test_a_long_problem_is_shown_whole(user):
    lists = {f"A student with a long name {n}": "A" if n < 4 else "A B C" for n in range(9)}
    user.open(cohort(lists, dict.fromkeys("ABC", 1)))
    table = user.space.problems.table
    assert "far fewer courses" in table.report.table.rows[0][-1]
    user.bot.waitUntil(lambda: table.rowHeight(0) >= 2 * table.fontMetrics().height())


def test_an_axis_of_few_students_shows_no_halves(qtbot):
    chart = small_chart(qtbot, PointChart)
    chart.show_points([Point(0, 119, ""), Point(1, 120, "")], "Budget", "Students placed", joined=True)
    assert chart.plot.getAxis("left")._tickLevels == [[(119, "119"), (120, "120")]]


def test_the_courses_of_two_blocks_are_in_sight_with_their_choices(user):
    project = with_columns(
        cohort({"ann": "A=B"}, dict.fromkeys("AB", 1), one_per_block=True),
        name="International Business Law in the Digital Economy|Supply Chain Management and Global Logistics",
        block="Monday morning|Thursday afternoon",
    )
    showing(user, run_of(project, {"ann": "A B"}))
    table = user.view("Allocation").table
    user.bot.waitUntil(lambda: table.horizontalHeader().length() <= table.viewport().width())
    assert table.report.table.headers[-1] == "Choice for Thursday afternoon"  # as it is copied


def test_run_all_says_once_that_the_papers_methods_do_not_apply(user):
    user.open(POTTERY)
    view = user.view("Compare")
    user.click(view.run_all)
    user.wait_for_the_solver()
    assert len(user.session.work.runs) == 3
    assert view.remark.message.text().startswith(
        "The paper's methods were not run: they cannot honour several"
    )


def test_a_click_on_a_tab_leaves_the_keyboard_in_its_table(user):
    user.open(
        replace(with_columns(POTTERY, supervisor="Dr Abel|||"), supervisors=(Supervisor("Dr Abel", "2"),))
    )
    tabs = user.space.tabs.tabBar()
    for at, editor in ((1, user.space.courses), (2, user.space.supervisors), (0, user.space.students)):
        user.click(tabs, tabs.tabRect(at).center())
        assert editor.grid.hasFocus()
