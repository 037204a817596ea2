"""The names of docs/python.md do what they did in the release."""

import inspect
import json
from decimal import Decimal
from pathlib import Path

import pytest

import ccq_desktop
from tests.release import held, observe

CALLS, OFFERED = observe.recorded("calls"), observe.recorded("offered")


def test_names_and_arguments():
    assert set(OFFERED["names"]) <= set(ccq_desktop.__all__)
    assert all(getattr(ccq_desktop, name) for name in OFFERED["names"])
    assert set(OFFERED["solve"]) <= set(inspect.signature(ccq_desktop.solve).parameters)
    assert isinstance(ccq_desktop.__version__, str)


@pytest.mark.parametrize("case", CALLS)
def test_solve(case):
    files, keywords = json.loads(case)
    was = held.of_facts(CALLS[case], keywords.get("method", "minsum"), "costs" not in keywords)
    assert held.differences(was, observe.call(files, keywords)) == []


def test_a_budget_may_be_a_decimal():
    was = observe.recorded("commands")["solve standard.xlsx --budget 250.5 --format json"]["json"]
    cohort = ccq_desktop.read(Path("standard.xlsx"))
    solution = ccq_desktop.solve(cohort=cohort, method="budget", budget=Decimal("250.5"))
    assert solution.total_cost == Decimal(str(was["total_cost"]))


def test_the_example_can_be_solved_and_explained():
    cohort = ccq_desktop.example()
    solution = ccq_desktop.solve(cohort, method="stable")
    assert isinstance(cohort, ccq_desktop.Cohort)
    assert isinstance(solution, ccq_desktop.Solution)
    assert solution.explain(next(iter(solution.assignment))).strip()


def test_explain_names_the_course():
    solution = ccq_desktop.solve(ccq_desktop.read("standard.xlsx"), method="stable")
    assert "Biology" in solution.explain(student_id="007")
    with pytest.raises(KeyError):
        solution.explain("nobody")


@pytest.mark.parametrize("name", ["out.xlsx", "out.csv", "out.ccq"])
def test_save_writes_what_the_command_did(name):
    line = f"solve standard.xlsx --method minmax --out {name}"
    ccq_desktop.solve(ccq_desktop.read("standard.xlsx"), method="minmax").save(path=name)
    was = held.of_command(line, observe.recorded("commands")[line])["file"]
    assert held.differences(was, observe.written(Path(name))) == []


def test_bad_input_raises_input_error():
    with pytest.raises(ccq_desktop.InputError, match="MUS"):
        ccq_desktop.read("unknown-course.xlsx")
    cohort = ccq_desktop.read("standard.xlsx")
    with pytest.raises(ccq_desktop.InputError, match="fastest"):
        ccq_desktop.solve(cohort, method="fastest")
    with pytest.raises(ccq_desktop.InputError):
        ccq_desktop.solve(cohort, method="stable").save("standard.xlsx")
