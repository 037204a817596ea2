import random

import pytest
from hypothesis import assume, given

from ccq_desktop.model.problems import InputError
from ccq_desktop.model.result import Result
from ccq_desktop.model.settings import Settings
from ccq_desktop.runs.allocate import WrongResultError, allocate
from ccq_desktop.runs.moves import effect, make_move, preview_move
from tests.support import brute
from tests.support.cohorts import cohort, pricings, random_cohort, seeds

TWO = cohort({"a": "X Y", "b": "X Y"}, {"X": ("", 5, 1), "Y": 1}, {"X": "a b"})


@pytest.mark.parametrize(
    ("result", "fault"),
    [
        (Result(allocation=(1, 0)), "unfair"),
        (Result(allocation=(0, 0)), "over its limit"),
        (Result(allocation=(0, 1), proven=True, lower_bound=2), "proof that does not match"),
        (Result(allocation=(1, 1), lower_bound=3), "below its bound"),
    ],
)
def test_a_wrong_result_is_withheld(monkeypatch, result, fault):
    monkeypatch.setattr("ccq_desktop.solvers.search.minsum.solve", lambda *_: result)
    with pytest.raises(WrongResultError, match=fault):
        allocate(TWO, Settings())


@pytest.mark.parametrize(
    "settings",
    [Settings(method="best"), Settings(time_limit=0), Settings(costs="median"), Settings(method="budget"),
     Settings(budget="5"), Settings(method="stable", round_two="keep"), Settings(pricing="free")],
)  # fmt: skip
def test_bad_settings_come_with_a_remedy(settings):
    with pytest.raises(InputError) as raised:
        allocate(TWO, settings)
    assert raised.value.problems[0].remedy


@given(seeds, pricings)
def test_the_preview_of_a_move_equals_making_it(seed, pricing):
    draw = random.Random(seed)
    settings = Settings(pricing=pricing, round_two=draw.choice((None, None, "keep")))
    run = allocate(random_cohort(seed, students=12), settings)
    student, course = draw.randrange(len(run.instance.students)), draw.randrange(len(run.instance.courses))
    try:
        preview = preview_move(run, student, course)
    except InputError:
        assume(False)
    moved = make_move(run, student, course, "asked for by the dean")
    instance, seats = moved.instance, moved.result.allocation
    order = instance.priorities.order(range(len(seats)), instance.own_lists[course])
    above = [s for s in order[: order.index(student)] if s not in instance.pins]
    assert preview == effect(run, moved.check, student, course)
    assert preview.cost_change == brute.cost(instance, seats) - brute.cost(
        run.instance, run.result.allocation
    )
    assert list(preview.complaints) == [s for s in above if brute.prefers(instance, s, course, seats[s])]
    assert not moved.check.envy
    assert moved.project.log[-1].reason == "asked for by the dean"
    assert allocate(moved.project, Settings()).result.allocation[student] == course
