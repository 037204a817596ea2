from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import Course, Student
from tests.support.window import ON_THE_DOT

PROJECT = Project(
    tuple(Student(f"S{n}", choices=("A",)) for n in range(15)),
    (Course("A", "", "9"), Course(), Course("B", "", "10", "", "10"), Course("C", "", "10", "", "50"),
     Course("D", "", "10", "", "0"), Course("E", "", "0")),
)  # fmt: skip


def limits(user):
    return [course.limit for course in user.session.project.courses]


def test_limits_are_previewed_set_and_undone_in_one_step(user):
    def accept(dialog):
        assert dialog.preview.report.table.rows[0][1:] == (9, 15, None, 10, "5 students too many now")
        assert user.session.project == PROJECT
        user.bot.keyClicks(dialog.percent, "50\r")

    user.open(PROJECT)
    user.allocate()
    user.will(accept)
    user.window.commands["set_limits"].trigger()
    assert limits(user) == ["13", "", "10", "15", "0", ""]
    user.press("Ctrl+Z")
    assert user.session.project == PROJECT
    user.will(lambda dialog: (user.click(dialog.keep_lower, ON_THE_DOT), dialog.accept()))
    user.window.commands["set_limits"].trigger()
    assert limits(user) == ["10", "", "12", "12", "0", ""]


def test_limits_that_leave_students_out_are_pointed_out(user):
    def cancel(dialog):
        assert dialog.warning.message.text().startswith("That is 10 seats for 15 students")
        user.bot.keyClicks(dialog.percent, "100")
        assert not dialog.warning.isVisible()
        dialog.reject()

    user.open(Project(PROJECT.students, PROJECT.courses[:1]))
    user.will(cancel)
    user.window.commands["set_limits"].trigger()
    assert limits(user) == [""]
