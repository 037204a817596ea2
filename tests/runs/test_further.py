from dataclasses import replace

import pytest
from hypothesis import assume, given, settings

from ccq_desktop.model.generators.synthetic import synthetic_project
from ccq_desktop.model.problems import InputError
from ccq_desktop.model.result import StoppedError
from ccq_desktop.model.settings import Settings
from ccq_desktop.runs.allocate import allocate
from ccq_desktop.runs.further import can_go_on, keep_looking
from ccq_desktop.solvers.compiling import warmup
from tests.support.cohorts import random_cohort, seeds
from tests.support.mixes import mixed_cohort

ASKED = [Settings(), Settings(method="minmax"), Settings(method="stable"), Settings(method="budget", budget="3"),
         Settings(round_two="no-worse")]  # fmt: skip


@pytest.fixture(autouse=True, scope="module")
def _ready():
    warmup.begin_all().join()


def at_once():
    return True


def reached(run):
    cost = run.check.max_cost if run.settings.method == "minmax" else run.check.total_cost
    return run.check.placed, run.check.seats, cost


def unproven(run):
    return replace(run, result=replace(run.result, proven=False, choices_proven=False))


@pytest.mark.parametrize("asked", ASKED)
@settings(max_examples=25)
@given(seed=seeds)
def test_going_on_from_a_stopped_search_reaches_what_a_whole_one_does(asked, seed):
    project = (mixed_cohort if seed % 3 else random_cohort)(seed, students=9)
    project = replace(project, rules=replace(project.rules, seat_choiceless=seed % 5 == 0))
    try:
        whole, stopped = allocate(project, asked), allocate(project, asked, stop=at_once)
    except (InputError, StoppedError):
        assume(False)
    assume(whole.result.proven)
    assert not can_go_on(whole)
    if can_go_on(stopped):
        further = keep_looking(stopped, 60)
        assert further.result.proven
        assert (further.settings.earlier, further.settings) == (None, stopped.settings)
        if stopped.settings == whole.settings:  # Stop also cuts short a first round
            assert further.result.lower_bound == whole.result.lower_bound


@pytest.mark.parametrize("ties", ["lottery", "best"])
@pytest.mark.parametrize("asked", [Settings(), Settings(method="budget", budget="12")])
def test_the_solvers_start_from_the_earlier_result(asked, ties):
    project = synthetic_project(90, 8, 3, seed=3)
    students = tuple(s._replace(score=str(at % 4)) for at, s in enumerate(project.students))
    project = replace(project, students=students, rankings=(), rules=replace(project.rules, ties=ties))
    asked = replace(asked, costs="unit", pricing="extra-seats")
    best = allocate(project, asked)
    assert reached(allocate(project, asked, stop=at_once)) != reached(best)
    again = allocate(project, replace(asked, earlier=unproven(best).result), stop=at_once)
    assert (reached(again), again.result.lower_bound) == (reached(best), best.result.lower_bound)


def test_the_new_run_says_what_it_went_on_from():
    stopped = allocate(
        synthetic_project(90, 8, 3, seed=3), Settings(costs="linear", pricing="every-seat"), stop=at_once
    )
    same = keep_looking(stopped, 60, stop=at_once)
    assert same.result.notes == ("The search went on from an earlier result, and found no better.",)
    better = keep_looking(same, 60)
    assert better.check.total_cost < stopped.check.total_cost
    assert better.result.notes[0].endswith(f"which cost {stopped.check.total_cost:,}.")
    assert better.result.seconds > same.result.seconds > stopped.result.seconds
