"""The quick methods: against two other packages (pip install ".[benchmark]"), and as the cohort grows."""

import sys
import warnings
from functools import partial
from itertools import count

from algmatch import HospitalResidentsProblem
from matching.games import HospitalResident

from ccq_desktop.model.generators.synthetic import synthetic_project
from ccq_desktop.model.indexed.build import build_instance
from ccq_desktop.model.result import ignore, never
from ccq_desktop.model.settings import Settings
from ccq_desktop.solvers.methods import METHODS
from ccq_desktop.solvers.shared.baselines import best_for_students
from tests.benchmarks.measure import best_of, judge, row
from tests.support.reference import workbook


def by_matching(instance):
    with warnings.catch_warnings(action="ignore"):
        lists = (dict(enumerate(map(list, side))) for side in (instance.choices, instance.rankings))
        game = HospitalResident.create_from_dictionaries(*lists, dict(enumerate(instance.capacities)))
        seats = {
            student.name: course.name for course, students in game.solve().items() for student in students
        }
    return tuple(map(seats.get, range(len(instance.students))))


def by_algmatch(instance):
    courses = zip(instance.capacities, instance.rankings, strict=True)
    data = {
        "residents": dict(enumerate(map(list, instance.choices))),
        "hospitals": {
            c: {"capacity": seats, "preferences": list(own)} for c, (seats, own) in enumerate(courses)
        },
    }
    seats = HospitalResidentsProblem(dictionary=data, optimised_side="residents").get_stable_matching()[
        "resident_sided"
    ]
    return tuple(int(seats[f"r{s}"][1:]) if seats[f"r{s}"] else None for s in range(len(instance.students)))


def against_the_packages(name):
    """Each starts from the same lists of numbers, and builds its own structures."""
    instance = build_instance(workbook(name))
    ours = best_of(20, lambda: best_for_students(instance))
    for other in (by_matching, by_algmatch):
        assert other(instance) == best_for_students(instance)
        theirs = best_of(3, lambda other=other: other(instance))
        judge(f"{name}, {other.__name__} {theirs:.3f} s over ours {ours:.4f} s", theirs / ours, at_least=20)


def steps(work):
    """The lines, calls and returns of Python that it takes. Unlike time, this ignores the processor's caches."""
    counter = count()

    def trace(*_):
        next(counter)
        return trace

    sys.settrace(trace)
    work()
    sys.settrace(None)
    return next(counter)


def growth(method):
    """The two sizes take turns, so that a busy spell of the machine cannot fall on one alone."""
    cohorts = (synthetic_project(students, students // 50, 5, seed=1) for students in (1000, 10_000))
    instances = [build_instance(cohort, "every-seat", "median:10") for cohort in cohorts]
    runs = [
        partial(METHODS[method].load(instance), instance, Settings(), ignore, never) for instance in instances
    ]
    turns = [[best_of(1, run) for run in runs] for _ in range(25)]
    small, large = map(min, zip(*turns, strict=True))
    row(method, small, large, large / small, steps(runs[1]) / steps(runs[0]))


if __name__ == "__main__":
    sys.setrecursionlimit(100_000)  # `matching` makes deep copies of linked objects
    for number in (1, 2, 3):
        against_the_packages(f"iitm-r{number}.xlsx")
    row("Method", "1,000 students, s", "10,000, s", "Ratio (10 is linear)", "Ratio of steps")
    for name in ("stable", "stable-courses", "minmax", "promote", "open-cheapest", "primal-dual"):
        growth(name)
