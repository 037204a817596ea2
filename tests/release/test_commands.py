"""`ccq` gives what it gave in the release."""

import re

import pytest

from tests.release import held, observe

COMMANDS = observe.recorded("commands")
FLAGS = observe.recorded("offered")["flags"]


@pytest.mark.parametrize("line", COMMANDS)
def test_command(line):
    was, today = COMMANDS[line], observe.command(line)
    assert held.differences(held.of_command(line, was), today) == [], today.get("error")
    if "csv" in was and not line.startswith("compare"):  # a program may take these columns by position
        assert list(today["csv"])[: len(was["csv"])] == list(was["csv"])


@pytest.mark.parametrize("name", FLAGS)
def test_each_command_keeps_its_flags(name):
    assert set(FLAGS[name]) <= set(re.findall(r"--?[\w-]+", observe.command(f"{name} --help")["summary"]))


def test_the_example_can_be_written_and_solved():
    assert observe.command("example --out example.xlsx")["exit"] == 0
    assert observe.command("solve example.xlsx --method stable --format json")["json"]["placed"] > 0


def test_generate_keeps_its_defaults():
    given = observe.command("generate --students 500 --courses 20 --choices 5 --seed 0 --out given.xlsx")
    assert observe.command("generate --out default.xlsx")["file"] == given["file"]
