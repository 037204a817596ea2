"""The files of two other tools load with their rules, and keeping today's capacities keeps each of them.

The rules are counted straight from the files.
"""

import csv
from collections import Counter
from dataclasses import replace

import openpyxl
import pytest

from ccq_desktop.files.layouts.reading import Correction, Use
from ccq_desktop.model.settings import Settings
from ccq_desktop.runs.allocate import allocate
from tests.support.files import errors, project_of
from tests.support.reference import DATA, needs_data

pytestmark = [needs_data, pytest.mark.parametrize("ties", ["lottery", "best"])]


def placed(project, ties):
    run = allocate(replace(project, rules=replace(project.rules, ties=ties)), Settings(method="stable"))
    return {student: course for student, course in run.assignment.items() if course}


@pytest.mark.parametrize("path", sorted(DATA.glob("peers/pdn/*.xlsx")), ids=lambda path: path.stem)
def test_pdn_project_allocation(path, ties):
    book = {sheet.title: [row for row in sheet.values if any(row)] for sheet in openpyxl.load_workbook(path)}
    got = placed(project_of(path), ties)
    assert got.keys() == {row[0] for row in book["Student_preferences"][1:]}
    loads, projects = Counter(got.values()), book["Projects"][1:]
    assert all(loads[name] <= seats for name, seats, *_ in projects)
    for name, most_projects, most_students, *_ in book["Supervisors"][1:]:
        own = [loads[row[0]] for row in projects if row[2] == name and loads[row[0]]]
        assert most_projects is None or len(own) <= most_projects
        assert most_students is None or sum(own) <= most_students
    head, *rows = book.get("Eligibility", [()])
    assert all(row[head.index(got[row[0]])] for row in rows)


def test_agesc(ties):
    paths = sorted(DATA.glob("peers/agesc/*.csv"))
    students, subjects = (list(csv.reader(path.read_text("utf-8-sig").splitlines()))[1:] for path in paths)
    assert ["settled in advance" in error for error in errors(*paths)] == [True]
    yes = Correction(columns={"attribue": Use.PIN})
    got = placed(project_of(*paths, correct=lambda sheets: {sheets[0]: yes}), ties)
    in_advance = {row[0]: row[-1] for row in students if row[-1] not in ("", "0")}
    assert len(in_advance) == 3
    assert in_advance.items() <= got.items()
    loads = Counter(got.values())
    assert len(got) > 40
    assert all(not loads[own] or int(least) <= loads[own] <= int(most) for own, *_, most, least in subjects)
