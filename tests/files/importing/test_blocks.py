"""Surveys that ask for choices in each block of a timetable."""

import pytest

from tests.support.importing import NAMES, PLAIN, RANKS, TREES, table, with_column

CHOSEN = {
    "a1": ("Oak", "Elm", "Yew", "Fir"),
    "b2": ("Elm", "Oak", "Fir", "Yew"),
    "c3": ("Oak", "", "Fir", "Yew"),
}
LISTS = {"a1": ["Oak = Yew", "Elm = Fir"], "b2": ["Elm = Fir", "Oak = Yew"], "c3": ["Oak = Fir", "Yew"]}
SEATS = "Course|Capacity\nOak|2\nElm|3\nYew|1\nFir|4"
DAYS = "Monday: first choice|Monday: second choice|Tuesday: first choice|Tuesday: second choice"


def survey(header, cells=lambda chosen: chosen, chosen=CHOSEN):
    return "\n".join([header, *("|".join([who, *cells(own)]) for who, own in chosen.items())])


def ranks(chosen):
    return [str(chosen.index(c) % 2 + 1) if c in chosen else "" for c in ("Oak", "Elm", "Yew", "Fir")]


@pytest.mark.parametrize("seats", [{}, {"seats": SEATS}])
@pytest.mark.parametrize(
    ("form", "first", "second"),
    [
        (survey(f"Student ID|{DAYS}"), "Monday", "Tuesday"),
        (survey("Student ID|Morning_1|Morning_2|Evening_1|Evening_2"), "Morning", "Evening"),
        (
            survey("Student ID|Block 1 choice 1|Block 1 choice 2|Block 2 choice 1|Block 2 choice 2"),
            "Block 1",
            "Block 2",
        ),
        (
            survey("Matrikelnummer|1. Wunsch Montag|2. Wunsch Montag|1. Wunsch Freitag|2. Wunsch Freitag"),
            "Montag",
            "Freitag",
        ),
        (
            survey("|Morning||Afternoon\nStudent ID|Choice 1|Choice 2|Choice 1|Choice 2"),
            "Morning",
            "Afternoon",
        ),
        (
            survey(
                "Student ID|Choice 1 (AM)|Choice 1 (PM)|Choice 2 (AM)|Choice 2 (PM)",
                lambda c: c[::2] + c[1::2],
            ),
            "AM",
            "PM",
        ),
        (
            survey(
                "Student ID|Rank Monday [Oak]|Rank Monday [Elm]|Rank Friday [Yew]|Rank Friday [Fir]", ranks
            ),
            "Monday",
            "Friday",
        ),
        (
            survey(
                "Student ID|Rank for Monday|Rank for Friday", lambda c: [";".join(c[:2]), ";".join(c[2:])]
            ),
            "Monday",
            "Friday",
        ),
        (
            "Student ID|Day|Choice 1|Choice 2\n"
            + "\n".join(f"{s}|Mon|{a}|{b}\n{s}|Tue|{c}|{d}" for s, (a, b, c, d) in CHOSEN.items()),
            "Mon",
            "Tue",
        ),
    ],
    ids=[
        "days",
        "bare",
        "numbered",
        "German",
        "titles above",
        "in turns",
        "grids",
        "a cell a block",
        "a row a block",
    ],
)
def test_each_group_of_questions_is_a_block(read, form, first, second, seats):
    found = read(form=form, **seats)
    assert found.lists == LISTS
    assert found.of_courses("block") == {"Oak": first, "Elm": first, "Yew": second, "Fir": second}
    assert found.project.rules.one_per_block


def test_one_question_a_block(read):
    found = read(form=survey("Student ID|Monday choice|Tuesday choice", lambda c: c[::2]), seats=SEATS)
    assert found.lists == {who: own[:1] for who, own in LISTS.items()}
    assert found.project.rules.one_per_block


def test_a_course_in_two_blocks_becomes_two_and_its_bars_and_ranking_hold_for_both(read):
    found = read(
        form=survey(f"Student ID|{DAYS}").replace("Yew", "Oak"),
        seats=SEATS.replace("\nYew|1", ""),
        pins="Student|Course|Rule\nb2|Oak|bar",
        rankings="Course|Rank 1|Rank 2\nOak|c3|a1\nElm|b2|a1",
    )
    both = ["Oak (Monday)", "Oak (Tuesday)"]
    assert found.lists["a1"][0] == " = ".join(both)
    assert [found.of_courses("name", "capacity", "block")[own] for own in both] == [
        "Oak/2/Monday",
        "Oak/2/Tuesday",
    ]
    assert [pin.course for pin in found.project.pins] == both
    assert [r.course for r in found.project.rankings if r.students == ("c3", "a1")] == both
    assert "the same one twice" in found.account


def test_a_list_with_a_row_for_each_block_keeps_each_ones_seats(read):
    seats = "Course|Day|Capacity\nOak|Mon|2\nElm|Mon|3\nOak|Tue|7\nFir|Tue|4"
    found = read(form=survey(f"Student ID|{DAYS}").replace("Yew", "Oak"), seats=seats)
    assert found.of_courses("capacity") == {"Oak (Mon)": "2", "Elm": "3", "Oak (Tue)": "7", "Fir": "4"}
    assert found.lists["b2"] == ["Elm = Fir", "Oak (Mon) = Oak (Tue)"]


def test_a_second_response_replaces_every_block(read):
    found = read(form=survey(f"Student ID|{DAYS}") + "\na1|Elm", seats=SEATS)
    assert found.lists == LISTS | {"a1": ["Elm"]}


def test_late_responses_find_the_courses_that_were_doubled(read):
    form = survey(f"Student ID|{DAYS}").replace("Yew", "Oak")
    found = read(form=form, late=f"Student ID|{DAYS}\nd4|Elm|Oak|Oak|Fir", seats=SEATS)
    assert found.lists["d4"] == ["Elm = Oak (Tuesday)", "Oak (Monday) = Fir"]


def test_sets_that_name_no_part_of_a_timetable_are_asked_about(read):
    asked = read(
        form=survey("Student ID|Sport choice 1|Sport choice 2|Art choice 1|Art choice 2"), seats=SEATS
    )
    assert asked.answered("second set", "from each set").lists == LISTS
    only = asked.answered("second set", "Art choice 1")
    assert (only.lists["a1"], only.project.rules.one_per_block) == (["Yew", "Fir"], False)


def test_sets_whose_headers_say_nothing_are_offered_as_blocks(read):
    asked = read(form=survey("Student ID|Red_1|Red_2|Blue_1|Blue_2"), seats=SEATS)
    assert asked.answered("second set", "from each set").lists == LISTS


def test_a_day_of_the_students_own_makes_no_blocks(read):
    assert not read(form=with_column(PLAIN, "Day", "Mon", "Tue", "Mon", "Tue")).project.rules.one_per_block


def test_a_grid_whose_ranks_start_again_with_each_period(read):
    header = "Name|" + "|".join(f"{period} {tree}" for period in ("P1", "P2") for tree in TREES)
    found = read("--best", "low", form=table(header, [[*row, *row[::-1]] for row in RANKS], NAMES))
    assert found.lists["Ann"][0] == "P1 Oak = P2 Ash"
    assert found.of_courses("block")["P2 Elm"] == "P2"
    assert found.project.rules.one_per_block


def test_blocks_keep_the_names_that_the_course_list_gives(read):
    header = "ID|" + "|".join(f"Elective {block} - Choice {n}" for block in "AB" for n in (1, 2))
    seats = table("Course|Block|Seats", [(f"Elective {block}", 5) for block in "AABB"], TREES)
    found = read(form=table(header, [TREES, ["Elm", "Oak", "Ash", "Yew"]] * 2), seats=seats)
    assert found.answered("second set", "one course from each").of_courses("block")["Yew"] == "Elective B"


def test_a_row_a_choice_whose_ranks_start_again_in_each_zone(read):
    zones = {"North": TREES[:2], "South": TREES[2:]}
    rows = [
        f"{name}|{zone}|{rank}|{tree}"
        for n, name in enumerate(NAMES)
        for zone, trees in zones.items()
        for rank, tree in enumerate(trees[:: (-1) ** n], start=1)
    ]
    found = read(form="\n".join(["Name|Zone|Rank|Workshop", *rows])).answered('each "Zone"', "Yes")
    assert (list(found.lists), found.lists["Bea"]) == (NAMES, ["Elm = Ash", "Oak = Yew"])
    assert found.of_courses("block") == {tree: zone for zone, trees in zones.items() for tree in trees}
    assert found.project.rules.one_per_block
