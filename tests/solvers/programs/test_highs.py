"""HiGHS's process: it ends with Stop and with its parent, and small programs share one."""

import subprocess
import sys
import threading
import time
from pathlib import Path

import pulp
import pytest

from ccq_desktop.model.generators.synthetic import synthetic_project
from ccq_desktop.model.problems import InputError
from ccq_desktop.model.result import ignore, never
from ccq_desktop.model.settings import Settings
from ccq_desktop.runs.allocate import allocate
from ccq_desktop.solvers.programs import worker
from ccq_desktop.solvers.programs.formulations import Program
from ccq_desktop.solvers.programs.highs import run_highs
from ccq_desktop.solvers.shared.clock import Clock
from tests.support.reference import ROOT

HARD = Settings(method="ilp", pricing="every-seat", costs="linear")


def ends_soon(pid):
    if sys.platform == "win32":
        import _winapi

        try:
            return (
                _winapi.WaitForSingleObject(_winapi.OpenProcess(_winapi.SYNCHRONIZE, False, pid), 3000) == 0
            )
        except OSError:
            return True
    for _ in range(150):
        try:
            if Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] == "Z":
                return True
        except OSError:
            return True
        time.sleep(0.02)
    return False


def knapsack(_stop=never, weight=3):
    model = pulp.LpProblem("knapsack", pulp.LpMaximize)
    x, y = (model.add_variable(name, 0, 9, pulp.LpInteger) for name in "xy")
    model += weight * x + 5 * y <= 11
    model.setObjective(4 * x + 7 * y)
    return Program(model, [[x, y]], 1, 7)


def solved(build=knapsack):
    outcome = run_highs(build, Clock(60, ignore, never), "")
    return outcome.optimal and [round(outcome.values[x.index]) for x in outcome.program.seats[0]]


@pytest.fixture(autouse=True)
def used(monkeypatch):
    """The process of each solve so far. The test starts with none kept."""
    worker._end_spare()
    processes, solve = [], worker.Worker.solve
    monkeypatch.setattr(
        worker.Worker, "solve", lambda self, *order: (processes.append(self._process), solve(self, *order))
    )
    return processes


def test_stop_ends_the_process_and_the_thread(used):
    run = allocate(synthetic_project(1500, 80, 6, seed=1), HARD, ignore, lambda: bool(used))
    assert run.result.stopped
    assert used[0].poll() is not None
    for thread in threading.enumerate():
        if thread.name == "highs":
            thread.join(10)
            assert not thread.is_alive()


@pytest.mark.skipif(sys.platform == "darwin", reason="There is no /proc")
def test_the_process_ends_when_its_parent_is_killed():
    script = f"""
from ccq_desktop.model.generators.synthetic import synthetic_project
from ccq_desktop.model.settings import Settings
from ccq_desktop.runs.allocate import allocate
from ccq_desktop.solvers.programs.worker import Worker
solve = Worker.solve
Worker.solve = lambda self, *order: (print(self._process.pid, flush=True), solve(self, *order))
allocate(synthetic_project(1500, 80, 6, seed=1), {HARD!r})
"""
    with subprocess.Popen([sys.executable, "-c", script], cwd=ROOT, stdout=subprocess.PIPE) as parent:
        pid = int(parent.stdout.readline())
        time.sleep(1)  # for HiGHS to be deep in its work
        parent.kill()
    assert ends_soon(pid)


def test_small_programs_share_a_process_which_is_replaced_if_it_dies(used):
    assert solved() == solved() == [2, 1]
    used[0].kill()
    used[0].wait()
    assert solved() == [2, 1]
    assert used[0] is used[1] is not used[2]


def test_a_process_that_dies_at_work_gives_a_message(used):
    with pytest.raises(InputError, match="ended unexpectedly"):
        allocate(synthetic_project(1500, 80, 6, seed=1), HARD, lambda _: used and used[0].kill())


@pytest.mark.parametrize("fault", ["no program", "no start"])
def test_there_is_a_result_where_no_process_can_be_had(monkeypatch, tmp_path, fault):
    if fault == "no program":
        monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    else:
        monkeypatch.setattr(sys, "frozen", True, raising=False)  # Python refuses the frozen program's flag
    assert solved() == [2, 1]
    assert not worker._spare


def test_a_row_that_highs_refuses_is_not_just_left_out():
    assert solved(lambda _: knapsack(weight=10**16)) is False


def test_an_error_in_building_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        solved(lambda _: 1 / 0)
