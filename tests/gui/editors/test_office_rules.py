from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from ccq_desktop.model.tables.columns import Feature
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import COLUMNS, Course, Student, Supervisor, Table
from ccq_desktop.model.tables.rules import RULES, Rules
from tests.support.window import ON_THE_DOT

PLAIN = Project(
    (
        Student("S1", "Ann", "70", ("BIO", "ART"), ("1", "Law, Civil")),
        Student("S2", "Bo", "64", ("BIO", "ART"), ("2", "Arts")),
        Student("S3", "Cy", "61", ("BIO", "ART"), ("2.0", "arts")),
        Student("S4", "Di", "50", ("ART",), ("3", "")),
    ),
    (Course("BIO", "Biology", "1", "10"), Course("ART", "Art History", "1", "2")),
    extra_columns=("Year", "Programme"),
)
SUPERVISED = replace(
    PLAIN,
    courses=(PLAIN.courses[0]._replace(supervisor="dr lim", minimum="2"), PLAIN.courses[1]),
    supervisors=(Supervisor("Dr Lim", "3"), Supervisor("Prof. Roy")),
)
FIRST_HEADERS = ["Course ID", "Name", "Capacity", "Cost per seat", "Limit", "Applicants", "First choices"]


def tick(user, *features, then=lambda dialog: None):
    def answer(dialog):
        for feature in features:
            user.click(dialog.features[feature], ON_THE_DOT)
        then(dialog)
        dialog.accept()

    user.will(answer)
    user.press("Ctrl+R")
    user.activate()


def tabs(user):
    bar = user.space.tabs
    return [bar.tabText(at) for at in range(bar.count()) if bar.isTabVisible(at)]


def go(user, editor, row, header):
    user.activate()
    user.space.tabs.setCurrentWidget(editor)
    user.click_cell(editor.grid, row, editor.rows.headers.index(header))


def test_nothing_shows_until_it_is_asked_for_and_asking_is_no_change_of_data(user):
    user.open(PLAIN)
    courses = user.space.courses
    assert (courses.rows.headers, "Supervisors" in tabs(user)) == (FIRST_HEADERS, False)
    user.press("Ctrl+2", "Ctrl+PgDown")
    assert user.space.rankings.isVisible()
    user.press("Ctrl+1")
    tick(user, *Feature)
    assert courses.rows.headers[:-2] == [column.header for column in COLUMNS[Table.COURSES]]
    assert user.space.students.rows.headers[3:5] == ["Courses needed", "Choice 1"]
    assert ("Supervisors" in tabs(user), user.session.modified) == (True, False)
    assert courses.column_help.text().startswith("Minimum: ")
    user.type("8\ty\n")
    assert user.session.project.courses[0] == PLAIN.courses[0]._replace(minimum="8", must_run="yes")
    least = user.window.minimumSizeHint()
    assert (least.width() <= 1366, least.height() <= 690) == (True, True), least
    user.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert (courses.rows.headers, user.session.project) == (FIRST_HEADERS, PLAIN)


@pytest.mark.parametrize("column", [c for c in COLUMNS[Table.COURSES] if c.feature], ids=lambda c: c.field)
def test_a_column_that_holds_anything_is_shown_and_stays_when_emptied(user, column):
    user.open(replace(PLAIN, courses=(PLAIN.courses[0]._replace(**{column.field: "?"}), PLAIN.courses[1])))
    go(user, user.space.courses, 0, column.header)
    user.press("Del")
    assert (user.session.project, column.header in user.space.courses.rows.headers) == (PLAIN, True)
    user.open(PLAIN)
    assert user.space.courses.rows.headers == FIRST_HEADERS


def test_turning_off_says_what_it_clears_and_is_undone(user):
    def read(dialog):
        assert dialog.notice.message.text().startswith(
            'This clears "Supervisor" for 1 course, the list of 2 supervisors and the rule "Courses a student".'
        )

    user.open(before := replace(SUPERVISED, rules=Rules(courses_each=2)))
    user.press("Ctrl+6")
    tick(user, Feature.SUPERVISORS, Feature.SEVERAL, then=read)
    after = replace(PLAIN, courses=(PLAIN.courses[0]._replace(minimum="2"), PLAIN.courses[1]))
    assert (user.session.project, user.space.courses.isVisible()) == (after, True)
    assert "turning off supervisors and several" in user.window.commands["undo"].text()
    user.press("Ctrl+Z")
    assert (user.session.project, "Supervisors" in tabs(user)) == (before, True)
    user.press("Ctrl+Y")
    assert "Supervisors" not in tabs(user)


def test_supervisors_are_completed_checked_added_renamed_and_deleted(user):
    user.open(SUPERVISED)
    courses, supervisors = user.space.courses, user.space.supervisors

    def named():
        return [course.supervisor for course in user.session.project.courses]

    go(user, courses, 1, "Supervisor")
    user.type("roy")
    user.press("Down", "Return")
    assert named() == ["dr lim", "Prof. Roy"]
    go(user, courses, 1, "Supervisor")
    user.type("Dr Li\n")
    assert [p.message for p in user.session.problems if p.is_error] == ['There is no supervisor "Dr Li".']
    user.press("Ctrl+6")
    user.click(supervisors.add_named)
    user.type("4\n")
    assert (user.session.project.supervisors[2], user.session.errors) == (Supervisor("Dr Li", "4"), 0)
    assert [supervisors.rows.text(row, 5) for row in range(4)] == ["1", "0", "1", ""]
    go(user, supervisors, 0, "Supervisor")
    user.type("Dr Tan\n")
    assert named() == ["Dr Tan", "Dr Li"]
    go(user, supervisors, 0, "Supervisor")
    user.type("Dr Li\n")  # taking a name that is in use merges nothing
    assert named() == ["Dr Tan", "Dr Li"]
    user.press("Ctrl+Z", "Up", "Ctrl+-")
    assert named() == ["", "Dr Li"]


def test_a_condition_is_picked_from_the_students_values_for_every_selected_course(user):
    def click_value(part, at):
        user.click(part.values.viewport(), part.values.visualItemRect(part.values.item(at)).center())

    def pick(dialog):
        year = dialog.parts[0]
        assert [year.values.item(at).text().split()[:2] for at in range(3)] == [
            ["1", "(1"], ["2", "(2"], ["3", "(1"]
        ]  # fmt: skip
        click_value(year, 0)
        click_value(year, 1)
        assert dialog.count.text() == "Met by 3 of 4 students, and by 3 of the 4 applicants."
        user.click(dialog.more)
        user.bot.keyClicks(dialog.parts[1].column, "P")
        user.bot.keyClick(dialog.parts[1].sign, Qt.Key.Key_Down)
        user.bot.wait(1)
        click_value(dialog.parts[1], 1)
        dialog.accept()

    user.open(PLAIN)
    tick(user, Feature.CONDITIONS)
    user.will(pick)
    user.press("Shift+Down", "F2")
    user.bot.waitUntil(lambda: user.session.project != PLAIN)
    assert {course.open_to for course in user.session.project.courses} == {
        'Year = 1, 2; Programme <> "Law, Civil"'
    }
    assert user.space.courses.rows.note(0, 5) == "2 students"
    user.window.grab()
    go(user, user.space.students, 3, "Year")
    user.type("1\n")
    assert user.space.courses.rows.note(0, 5) == "3 students"


def test_a_typed_condition_is_checked_and_the_picker_follows_its_text(user):
    def mend(dialog):
        assert "needs a column, a sign and a value" in dialog.warning.message.text()
        user.bot.keyClicks(dialog.text, "\r")
        assert dialog.isVisible()
        user.bot.keyClicks(dialog.text, "= 2, 9; score >= 62")
        assert [part.test() for part in dialog.parts] == [("Year", "=", ("2", "9")), ("Score", ">=", ("62",))]
        assert 'No student has "9"' in dialog.warning.message.text()
        user.bot.wait(1)
        user.click(dialog.parts[0].remove)
        dialog.accept()

    user.open(PLAIN)
    tick(user, Feature.CONDITIONS)
    user.type("\tYear\n")
    assert user.session.problems[0].where == "Courses, row 1, Priority to"
    go(user, user.space.courses, 0, "Priority to")
    user.will(mend)
    user.click(user.space.courses.pick)
    assert (user.session.project.courses[0].priority_to, user.session.errors) == ("Score >= 62", 0)


def test_pasted_headers_bring_their_columns_into_view(user):
    user.open(SUPERVISED)
    QApplication.clipboard().setText("Course ID\tName\tblock\tCapacity\tMinimum\nLAW\tLaw\tMon\t5\t3\n")
    go(user, user.space.courses, 2, "Course ID")
    user.press("Ctrl+V")
    assert user.session.project.courses[2] == Course("LAW", "Law", "5", minimum="3", block="Mon")
    assert "Block" in user.space.courses.rows.headers
    tick(user, Feature.SEVERAL)
    QApplication.clipboard().setText("Student ID\tName\tScore\tChoice 1\tChoice 2\nS5\tEd\t1\tLAW\tART\n")
    go(user, user.space.students, 4, "Student ID")
    user.press("Ctrl+V")
    assert user.session.project.students[4] == Student("S5", "Ed", "1", ("LAW", "ART"))


def test_every_rule_has_a_control_and_untouched_rules_stay_as_they_are(user):
    def look(dialog):
        assert {*dialog.controls, "rank_by", "lower_score_first", "ties", "aim"} == set(RULES)

    rules = Rules(True, 10**12, ties="best", aim="most-first", rank_by=("year", "Gone=low"), score_step="2,5")
    user.open(replace(PLAIN, rules=rules))
    tick(user, then=look)
    assert (user.session.project.rules, user.session.undo.count()) == (rules, 0)


def test_ranking_by_columns_in_steps_and_the_order_that_follows(user):
    def rank(dialog):
        assert dialog.rank_by.isVisible()
        (first, _), (second, way), _ = dialog.rank_by.lines
        user.bot.keyClicks(first, "P")
        assert "cannot be put in order" in dialog.notice.message.text()
        user.bot.keyClick(first, Qt.Key.Key_Up)
        user.bot.keyClicks(second, "S")
        user.bot.keyClicks(way, "The l")
        user.bot.keyClicks(dialog.controls["score_step"], "10")
        assert not dialog.notice.isVisible()

    def order():
        return [(row[0], row[1], row[-1]) for row in user.space.rankings.order.table.report.table.rows]

    user.open(replace(PLAIN, rules=Rules(ties="best")))
    user.press("Ctrl+3")
    tick(user, then=rank)
    assert user.session.project.rules == Rules(
        True, ties="best", rank_by=("Year=high", "Score=low"), score_step="10"
    )
    assert sorted(order()) == [(1, "S2", "Tied"), (1, "S3", "Tied"), (3, "S1", "Year, Score")]


def test_several_courses_and_those_left_over(user):
    def two_each(dialog):
        user.bot.keyClick(dialog.controls["courses_each"], Qt.Key.Key_Up)
        dialog.tabs.setCurrentIndex(2)
        for name in ("unchosen", "place_rest"):
            user.click(dialog.controls[name], ON_THE_DOT)

    def mend(dialog):
        assert dialog.controls["one_per_block"].isVisible()
        user.click(dialog.controls["one_per_block"], ON_THE_DOT)
        dialog.accept()

    user.open(PLAIN)
    tick(user, Feature.SEVERAL, then=two_each)
    assert user.session.project.rules == Rules(courses_each=2, unchosen=True, place_rest=True)
    user.type("3\n")
    assert user.session.project.students[0].needed == "3"
    tick(user, Feature.BLOCKS, then=lambda dialog: user.click(dialog.controls["one_per_block"], ON_THE_DOT))
    assert user.session.project.rules == Rules(one_per_block=True, unchosen=True, place_rest=True)
    assert user.session.problems[0].message == "No course has a block."
    user.will(mend)
    user.click(user.space.problems.open_rules)
    assert user.session.errors == 0


def test_rules_typed_in_the_window_decide_the_allocation(user):
    user.open(replace(PLAIN, rules=Rules(ties="best")))
    tick(user, Feature.CONDITIONS, Feature.SUPERVISORS)
    user.type("Dr Lim\tYear = 2\n")
    user.press("Ctrl+6")
    user.type("Dr Lim\t\t\t1\n")
    assert user.allocate().assignment == {"S1": "ART", "S2": "BIO", "S3": "ART", "S4": "ART"}
