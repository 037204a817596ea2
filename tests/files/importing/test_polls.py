"""Grids whose headers repeat under the days that tell them apart, as in a timetable or a poll of dates."""

import pytest

from tests.support.importing import NAMES, ORDERS, RANKS, TREES, table

TIMES = ["9:00 AM – 11:00 AM", "1:00 PM – 3:00 PM"]
SLOTS = [f"{day} {time}" for day in ("Mon 3", "Tue 4") for time in TIMES]


def poll(yes, maybe):
    rows = [[{1: yes, 2: maybe}.get(rank, "") for rank in ranks] for ranks in RANKS]
    top = ['Poll "Tutorials"', "|May 2027", "|Mon 3||Tue 4", "|" + "|".join(TIMES * 2)]
    return "\n".join([*top, table("", rows, NAMES), "Count|3:4:5|3:2:7|3:3:6|3:3:6", "", "Comments"])


@pytest.mark.parametrize("yes", ["OK", "Yes"])
def test_each_time_of_a_poll_is_a_course_and_brackets_mean_if_need_be(read, yes):
    found = read(form=poll(yes, f"({yes})")).answered(f"{yes} > ({yes})", "Yes")
    chosen = [[SLOTS[TREES.index(tree)] for tree in order[:2]] for order in ORDERS]
    assert found.lists == dict(zip(NAMES, chosen, strict=True))
    assert found.of_courses("block") == dict.fromkeys(SLOTS, "")


@pytest.mark.parametrize("seats", [{}, {"seats": table("Course|Capacity", [[3]] * 4, TREES)}])
def test_courses_that_repeat_under_days_are_in_blocks(read, seats):
    rows = [[*ranks, *ranks[::-1]] for ranks in RANKS]
    form = "|Monday||||Tuesday\n" + table("|".join(["Name", *TREES, *TREES]), rows, NAMES)
    found = read("--best", "low", form=form, **seats)
    assert found.lists["Ann"][0] == "Oak (Monday) = Ash (Tuesday)"
    assert len(found.project.courses) == 8
