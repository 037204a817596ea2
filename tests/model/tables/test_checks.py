from dataclasses import replace

import pytest

from ccq_desktop.model.tables.inspection import find_problems
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import Course, Pin, Ranking, Student
from tests.support.cohorts import cohort
from tests.support.files import errors, write_csv

COURSES = (Course("B1", "Biology"), Course("B2", "biology"), Course("ART", "Art"))
STUDENTS = (Student("07", "Ann Lee", choices=("ART",)), Student("007", "Ann Lee", choices=("ART",)))
BOTH = '"Biology" could be 2 courses: "B1" and "B2".'


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"students": (Student("1", choices=("Biology",)),)}, BOTH),
        ({"students": (Student("1", choices=("Art = Biology",)),)}, BOTH),
        ({"pins": (Pin("07", "Biology"),)}, BOTH),
        ({"rankings": (Ranking("Biology", ("07",)),)}, BOTH),
        ({"rankings": (Ranking("ART", ("Ann Lee",)),)}, '"Ann Lee" could be 2 students: "07" and "007".'),
        ({"pins": (Pin("7", "ART"),)}, '"7" could be 2 students: "07" and "007".'),
    ],
)
def test_a_shared_name_names_all_who_share_it(change, message):
    found = find_problems(Project(**{"students": STUDENTS, "courses": COURSES} | change))
    assert [(problem.message, problem.fix) for problem in found if problem.is_error] == [(message, None)]


@pytest.mark.parametrize(
    "survey",
    [[["ID", "Choice 1"], ["1", "Biology"], ["2", "Art"]],
     [["ID", "Rank [Art]", "Rank [Biology]"], ["1", 1, 2], ["2", 2, 1]]],
)  # fmt: skip
def test_a_shared_name_in_a_survey(tmp_path, survey):
    courses = write_csv(
        tmp_path / "courses.csv", [["Course ID", "Name", "Capacity"], *((*c[:2], 1) for c in COURSES)]
    )
    assert any(BOTH in error for error in errors(write_csv(tmp_path / "survey.csv", survey), courses))


@pytest.mark.parametrize(
    ("other", "limit", "is_hinted"), [("5", "", True), ("5", "0", False), ("5", "9", False), ("0", "", False)]
)
def test_a_capacity_of_0_gets_a_hint_unless_a_limit_settles_it_or_none_has_seats(other, limit, is_hinted):
    courses = (Course("ART", capacity="0", limit=limit), Course("BIO", capacity=other))
    found = [(p.remedy, p.cell.field, p.is_error) for p in find_problems(Project(STUDENTS, courses))]
    assert found == [("To close it, give it a limit of 0.", "limit", False)] * is_hinted


@pytest.mark.parametrize(
    ("cells", "field", "message"),
    [
        ({"section_size": "20"}, "section_cost", '"ART" has no cost per section, so each costs 1.'),
        ({"open_to": "Name = Bo"}, "open_to", 'No student has "Bo" under Name.'),
        ({"priority_to": "Name > 1"}, "priority_to", '"Ann Lee" under Name is not a number, so it does not meet ">".'),
    ],
)  # fmt: skip
def test_a_rule_that_may_be_a_slip_gets_a_warning(cells, field, message):
    found = find_problems(Project(STUDENTS, (Course("ART", **cells),)))
    assert [(p.message, p.cell.field, p.is_error) for p in found] == [(message, field, False)]


def test_a_list_far_shorter_than_the_rest_is_noted():
    def noted(short, **rules):
        choices = {"x": "A B C", "y": "B C A", "z": short}
        return [p.message for p in find_problems(cohort(choices, dict.fromkeys("ABC", 1), **rules))]

    assert noted("A")[0].startswith("1 student lists far fewer courses than the usual 3: z.")
    assert noted("A B") == noted("A", unchosen=True) == []


def test_a_minimum_above_the_applicants_is_noted():
    project = cohort({"x": "A B", "y": "A B"}, dict.fromkeys("ABC", 1))
    courses = (course._replace(minimum=least) for course, least in zip(project.courses, "239", strict=True))
    (problem,) = find_problems(replace(project, courses=tuple(courses)))
    assert problem.message == "1 course has too few applicants to run: B (2 for a minimum of 3)."
