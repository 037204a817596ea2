"""Forms that send each student to one of several pages, and sheets that only repeat each other."""

import pytest

from tests.support.importing import FORM, NAMES, ORDERS, RANKS, TREE_SEATS, TREES, table, with_column

YEARS = ("Year 10", "Year 11")
THREE = {f"s{n}": list(order[:3]) for n, order in enumerate(ORDERS)}


def branched(headers, answers):
    blank = [""] * len(headers)
    rows = [[*blank, *own] if n % 2 else [*own, *blank] for n, own in enumerate(answers)]
    return table("|".join(["Student ID", *(h.format(year) for year in YEARS for h in headers)]), rows)


@pytest.mark.parametrize("seats", [{}, {"seats": TREE_SEATS}], ids=["no list", "list"])
@pytest.mark.parametrize("header", ["{{}} choice {}", "Choice {}"])
def test_each_student_has_the_set_that_they_answered(read, header, seats):
    found = read(form=branched([header.format(n) for n in (1, 2, 3)], THREE.values()), **seats)
    assert found.lists == THREE
    assert sorted(found.of_courses("block").items()) == [(tree, "") for tree in sorted(TREES)]


def test_a_branch_may_be_a_grid_or_a_cell(read):
    whole = {f"s{n}": list(order) for n, order in enumerate(ORDERS)}
    grid = branched([f"{{}}: rank these [{tree}]" for tree in TREES], RANKS)
    assert read(form=grid, seats=TREE_SEATS).lists == whole
    cells = branched(["{} ranking"], [[";".join(order)] for order in ORDERS])
    assert read(form=cells, seats=TREE_SEATS).lists == whole
    assert read(form=cells).lists == whole


def test_one_student_in_both_sets_makes_it_a_question_whose_answers_differ(read):
    form = branched(["Choice 1", "Choice 2", "Choice 3"], THREE.values()) + "\ns12|Oak|Elm|Yew|Ash|Elm|Oak"
    asked = read(form=form, seats=TREE_SEATS)
    assert asked.answered("second set of choices", "(column B)").lists["s12"] == ["Oak", "Elm", "Yew"]
    assert asked.answered("second set of choices", "(column E)").lists["s12"] == ["Ash", "Elm", "Oak"]
    assert asked.answered("second set of choices", "as one list").lists.items() > THREE.items()


def test_class_lists_of_one_form_are_not_each_others_courses(read):
    rooms = table("Cabin|Last|First", [(f"{name}son", name) for name in NAMES], [f"{n}man" for n in NAMES])
    form = table("Name|L1|L2|L3", THREE.values(), NAMES)
    found = read(form=form, north=rooms, south=rooms, east=rooms, west=rooms)
    assert found.lists == dict(zip(NAMES, THREE.values(), strict=True))


def test_the_points_of_a_quiz_about_choices_are_no_choices(read):
    numbers = {tree: str(10 * n) for n, tree in enumerate(TREES, start=1)}
    form = table("Student ID|Choice 1|Choice 2", [[numbers[tree] for tree in own[:2]] for own in ORDERS])
    book = table(
        "Student ID|Project selection quiz [Total Pts: 70 Score]", [[20 + n % 2 * 10] for n in range(12)]
    )
    found = read(form=form, seats=table("Course ID|Capacity", [[3]] * 4, list(numbers.values())), book=book)
    assert [student.choices[0] for student in found.project.students] == [numbers[own[0]] for own in ORDERS]
    assert "replace" not in found.account


def test_a_place_on_the_map_is_not_offered_as_a_score(read):
    form = with_column(FORM, "Location Longitude", *(f"5.{n}1" for n in range(12)))
    assert "make it the score" not in read(form=form, seats=TREE_SEATS).account


def test_each_place_of_a_set_may_hold_several_courses(read):
    sports = [[f"{tree}ball" for tree in order] for order in ORDERS]
    rows = [
        [", ".join(own[at : at + 2]) for own in both for at in (0, 2)]
        for both in zip(ORDERS, sports, strict=True)
    ]
    seats = table("Course|Capacity", [[3]] * 8, [*TREES, *sports[0]])
    asked = read(form=table("Student ID|Arts 1|Arts 2|Sport 1|Sport 2", rows), seats=seats)
    found = asked.answered("second set of choices", "one course from each set")
    assert found.lists["s0"] == ["Oak = Elm = Oakball = Elmball", "Yew = Ash = Yewball = Ashball"]
    assert set(found.of_courses("block").values()) == {"Arts", "Sport"}


def test_emergency_contacts_are_neither_students_nor_choices(read):
    contacts = [(f"Aunt {n}", f"Aunt {11 - n}", *order[:3]) for n, order in enumerate(ORDERS)]
    header = "Name|Emergency Contact #1 Name|Emergency Contact #2 Name|L1|L2|L3"
    assert read(form=table(header, contacts, NAMES)).lists == dict(zip(NAMES, THREE.values(), strict=True))
