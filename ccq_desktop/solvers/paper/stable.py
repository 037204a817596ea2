"""`stable` and `stable-courses`: keep today's capacities, even if that leaves students out."""

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.result import Report, Result, Stop
from ccq_desktop.model.settings import Settings
from ccq_desktop.solvers.shared.baselines import best_for_courses, best_for_students


def solve(instance: Instance, settings: Settings, progress: Report, stop: Stop) -> Result:
    return Result(allocation=best_for_students(instance))


def solve_for_courses(instance: Instance, settings: Settings, progress: Report, stop: Stop) -> Result:
    return Result(allocation=best_for_courses(instance))
