import random

import pytest
from hypothesis import given
from PySide6.QtCore import QLocale, QPoint, Qt
from PySide6.QtTest import QAbstractItemModelTester
from PySide6.QtWidgets import QApplication

from ccq_desktop.gui.editors.row_models import CoursesModel
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.generators.example import example_project
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import Course, Student
from ccq_desktop.runs.work import Work
from tests.support.cohorts import cohort, random_cohort, random_edit, seeds

SHIFT = {"stateKey": Qt.KeyboardModifier.ShiftModifier}
SMALL = Project(
    (
        Student("S10", "Ann", "70", ("BIO", "ART")),
        Student("S2", "Bo", "9", ("BIO",)),
        Student("S3", "Cy", "50", ("ART",)),
    ),
    (Course("BIO", "Biology", "1", "10"), Course("ART", "Art History", "1", "2")),
)


@pytest.fixture
def grid(user):
    user.open(SMALL)
    user.click_cell(user.space.students.grid, 0)
    return user.space.students.grid


def column(grid, at):
    return [grid.cells.text(row, at) for row in range(grid.cells.rowCount() - 1)]


def test_typing_replaces_and_enter_and_tab_move(user, grid):
    user.click_cell(grid, 3)
    user.type("007\tDi\t55\tbio\thist")
    user.press("Down", "Return")
    user.type("008\n")
    assert user.session.project.students[3:] == (Student("007", "Di", "55", ("BIO", "ART")), Student("008"))
    assert (grid.currentIndex().row(), grid.currentIndex().column()) == (5, 0)


def test_f2_keeps_the_text_escape_cancels_and_arrows_commit(user, grid):
    user.press("Right", "F2")
    user.type("a")
    user.press("Left")
    user.type("!\nBob")
    user.press("Escape")
    user.type("Bee")
    user.press("Right")
    assert column(grid, 1) == ["Ann!a", "Bee", "Cy"]
    assert grid.currentIndex().column() == 2


def test_completion_never_turns_one_number_into_another(user):
    user.open(cohort({"a": "C10"}, {"C10": 1}))
    user.click_cell(user.space.students.grid, 0, 3)
    user.type("C1\n")
    assert user.session.project.students[0].choices == ("C1",)


def test_delete_fill_down_and_undo(user, grid):
    user.click_cell(grid, 0, 2)
    user.click_cell(grid, 2, 3, **SHIFT)
    user.press("Ctrl+D")
    assert (column(grid, 2), column(grid, 3)) == (["70"] * 3, ["BIO"] * 3)
    user.press("Del")
    assert column(grid, 2) == [""] * 3
    user.press("Ctrl+Z", "Ctrl+Z")
    assert user.session.project == SMALL
    assert not user.window.isWindowModified()
    user.press("Ctrl+Y")
    assert user.window.isWindowModified()


def test_a_pasted_block_grows_the_table_in_one_step(user, grid):
    QApplication.clipboard().setText(
        'Student ID\tName\r\nS3\t"Cy ""C""\nLee"\t1\tART\r\n007\t5" disk\t\tA\tB\tC\tD\tE\r\n'
    )
    user.click_cell(grid, 2)
    user.press("Ctrl+V")
    assert user.session.project.students[2:] == (
        Student("S3", 'Cy "C"\nLee', "1", ("ART",)),
        Student("007", '5" disk', "", tuple("ABCDE")),
    )
    user.click_cell(grid, 2)
    user.click_cell(grid, 2, 1, **SHIFT)
    user.press("Ctrl+X")
    assert QApplication.clipboard().text() == 'S3\t"Cy ""C""\nLee"\n'
    user.press("Ctrl+Z", "Ctrl+Z")
    assert user.session.project == SMALL


def test_one_value_fills_a_selection_and_adds_no_row(user, grid):
    QApplication.clipboard().setText("88\n")
    header = grid.horizontalHeader()
    user.click(header.viewport(), QPoint(header.sectionViewportPosition(2) + 20, 5))
    user.press("Ctrl+V")
    assert column(grid, 2) == ["88"] * 3


def test_a_paste_past_the_limits_is_refused(user, grid):
    QApplication.clipboard().setText("".join(f"N{n}\tx\n" for n in range(50_001)))
    user.will("OK")
    user.press("Ctrl+V")
    assert "the most is 50,000" in user.told[0]
    assert user.session.project == SMALL


def test_rows_and_choice_columns_come_and_go(user, grid):
    user.click_cell(grid, 1, 3)
    user.press("Ctrl+=")
    assert column(grid, 0) == ["S10", "", "S2", "S3"]
    user.press("Ctrl+-")
    user.window.commands["insert_column"].trigger()
    assert user.session.project.students[0].choices == ("", "BIO", "ART")
    user.window.commands["delete_columns"].trigger()
    assert user.session.project == SMALL


def test_sorting_and_filtering_change_only_what_is_shown(user, grid):
    user.window.commands["sort_up"].trigger()
    assert column(grid, 0) == ["S2", "S3", "S10"]
    user.click_cell(grid, 0, 2)
    user.window.commands["sort_down"].trigger()
    assert column(grid, 2) == ["70", "50", "9"]
    user.press("Ctrl+Shift+L")
    user.type("art\n")
    assert (column(grid, 1), user.session.project) == (["Ann", "Cy"], SMALL)
    user.click_cell(grid, 1, 1)
    user.type("Cyd\n")
    user.click_cell(grid, 0)
    user.press("Ctrl+-")
    assert [student.name for student in user.session.project.students] == ["Bo", "Cyd"]


def test_find_and_replace(user, grid):
    user.press("Ctrl+F")
    user.type("art\n\n")
    assert (grid.currentIndex().row(), grid.currentIndex().column()) == (2, 3)
    bar = user.space.students.find_bar
    bar.replacement.setText(r"\1")
    user.click(bar.replace_all)
    assert (column(grid, 3), bar.outcome.text()) == (["BIO", "BIO", r"\1"], "2 cells changed")


def test_the_id_column_stays_in_view(user):
    user.open(cohort({"a": " ".join(f"C{n}" for n in range(30))}, {f"C{n}": 1 for n in range(30)}))
    grid = user.space.students.grid
    user.click_cell(grid, 0, 1)
    assert not grid.frozen.isVisible()
    user.press("Ctrl+Right", *["Left"] * 15)
    assert grid.frozen.isVisible()
    assert grid.visualRect(grid.currentIndex()).left() >= grid.frozen.width()


def test_renaming_a_course_carries_through_and_counts_are_live(user, grid):
    user.click_cell(grid, 1, 3)
    user.type("ART\n")
    user.press("Ctrl+2")
    courses = user.space.courses.grid
    assert (column(courses, 5), column(courses, 6)) == (["1", "3"], ["1", "2"])
    user.type("LIFE\n")
    assert user.session.project.students[0].choices == ("LIFE", "ART")


def test_numbers_follow_the_users_decimal_mark(qapp):
    QLocale.setDefault(QLocale("de_DE"))
    try:
        session = UndoableWork()
        model = CoursesModel(session)
    finally:
        QLocale.setDefault(QLocale.c())
    model.write_spots("typing", {(0, 2): "1.200", (0, 3): "1,125 €"})
    assert session.project.courses[0][2:4] == ("1200", "1.125 €")
    assert model.text(0, 3) == "1,125 €"


def test_problems_mark_the_cell_block_allocating_and_offer_the_fix(user, grid):
    user.click_cell(grid, 0, 3)
    user.type("BIOL0GY\nBIOL0GY\n")
    assert grid.cells.index(1, 3).data() == "BIOL0GY"
    assert "Did you mean" in grid.cells.index(1, 3).data(Qt.ItemDataRole.ToolTipRole)
    user.press("Ctrl+2")
    user.will("OK")
    user.press("F5")
    assert "2 errors" in user.told[0]
    assert (user.space.tabs.currentIndex(), grid.currentIndex().row(), grid.currentIndex().column()) == (
        0,
        0,
        3,
    )
    user.click(user.space.problems.fix_all)
    assert user.session.project == SMALL
    assert not user.space.problems.isVisible()


def test_rankings_are_reordered_by_keyboard_and_by_drag(user, grid):
    user.press("Ctrl+3")
    table = user.space.rankings.order.table

    def order():
        return [(row[1], row[-1]) for row in table.report.table.rows]

    assert order() == [("S10", "Score"), ("S2", "Score")]
    user.click_cell(table, 1)
    user.press("Alt+Up")
    assert order() == [("S2", "Own list"), ("S10", "Own list")]
    start, end = (table.visualRect(table.model().index(row, 1)).center() for row in (0, 1))
    user.bot.mousePress(table.viewport(), Qt.MouseButton.LeftButton, pos=start)
    user.bot.mouseMove(table.viewport(), end)
    user.bot.mouseRelease(table.viewport(), Qt.MouseButton.LeftButton, pos=end)
    assert user.session.project.rankings == (("BIO", ("S10", "S2")),)


def test_rules_and_suggested_costs(user):
    def set_rules(dialog):
        user.bot.keyClicks(dialog.direction, "The l")
        dialog.seed.setValue(9)
        dialog.accept()

    user.open(example_project())
    user.will(set_rules, lambda dialog: dialog.accept())
    user.window.commands["rules"].trigger()
    user.window.commands["suggest_costs"].trigger()
    assert (user.session.project.rules.lower_score_first, user.session.project.rules.seed) == (True, 9)
    assert sorted(int(course.cost) for course in user.session.project.courses) == list(range(12))


def test_every_model_passes_qts_tester_through_edits(user, qtmodeltester):
    user.open(random_cohort(3))
    user.allocate()
    space = user.space
    models = [
        editor.grid.cells for editor in (space.students, space.courses, space.pins, space.rankings.lists)
    ]
    models += [space.problems.table.model(), user.view("Allocation").table.model()]
    warn = QAbstractItemModelTester.FailureReportingMode.Warning  # a warning fails the test
    testers = [QAbstractItemModelTester(model, warn) for model in models]
    space.students.arrange((0, True))
    draw = random.Random(1)
    for _ in range(25):
        user.session.edit("edit", random_edit(draw, user.session.inspection))
    user.session.undo.setIndex(0)
    for tester in testers:
        qtmodeltester.check(tester.model())
    assert user.session.project == random_cohort(3)


@given(seeds)
def test_any_edits_undone_restore_the_project(qapp, seed):
    draw, session = random.Random(seed), UndoableWork()
    session.open(Work(random_cohort(seed)), saved=True)
    problems = session.problems
    for _ in range(12):
        session.edit("edit", random_edit(draw, session.inspection))
    edited = session.project
    session.undo.setIndex(0)
    assert (session.project, session.problems, session.modified) == (random_cohort(seed), problems, False)
    session.undo.setIndex(session.undo.count())
    assert session.project == edited
