"""The cache is never why there is no result. A toy kit stands for the real ones, which take long to compile."""

import errno
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from ccq_desktop.solvers.compiling import KITS, cache, jit, store, warmup
from tests.support.reference import ROOT

KERNEL = """
from ccq_desktop.solvers.compiling.jit import entry
from ccq_desktop.solvers.toy.sizes import FACTOR

@entry
def scale(x):
    return FACTOR * x
"""
EXERCISE = "from ccq_desktop.solvers.toy.kernels.scale import scale\ndef exercise(): scale(1)"
LAUNCH = """
import json, threading
from ccq_desktop.solvers.compiling import warmup
warmup._SETTLE, ready = 0, warmup.is_compiled("toy")
warmup.begin("toy").join()
[thread.join() for thread in threading.enumerate() if thread.name == "compile"]
from ccq_desktop.solvers.compiling.store import records
from ccq_desktop.solvers.toy.kernels.scale import scale
print(json.dumps([ready, scale(21), *(source for source, names in vars(records["toy"]).items() if names)]))
"""


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    root = tmp_path / "Été à l'école"
    shutil.copytree(ROOT / "ccq_desktop", root / "ccq_desktop", ignore=shutil.ignore_patterns("gui", "*.pyc"))
    toy = root / "ccq_desktop" / "solvers" / "toy"
    (toy / "kernels").mkdir(parents=True)
    for name, text in {"kernels/scale": KERNEL, "exercise": EXERCISE, "sizes": "FACTOR = 2"}.items():
        (toy / f"{name}.py").write_text(text, encoding="utf-8")
    monkeypatch.setenv("CCQ_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(cache, "_SOLVERS", toy.parent)
    monkeypatch.setattr(cache, "folder_name", cache.folder_name.__wrapped__)
    monkeypatch.setitem(store.records, "toy", store.Record())
    return root


def run(root, script, **environment):
    command = [sys.executable, "-c", f"import sys; sys.path.insert(0, {str(root)!a})\n{script}"]
    return subprocess.run(command, env=os.environ | environment, stdout=subprocess.PIPE, check=True).stdout


def double():
    """The same kernel, as a new process would find it."""

    def twice(x):
        return 2 * x

    twice.__module__ = "ccq_desktop.solvers.toy.kernels.twice"
    store.records["toy"] = store.Record()
    return jit.entry(twice)


@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda data: data[: len(data) // 2], lambda data: data[:900] + b"\xff" * 8 + data[908:]],
    ids=["emptied", "cut", "altered"],
)
def test_a_damaged_file_is_compiled_again_and_replaced(checkout, damage):
    assert double()(1) == 2
    cache.list_contents("toy", store.records["toy"].compiled)
    assert warmup.is_compiled("toy")
    (file,) = cache.own_folder("toy").glob("twice-*")
    file.write_bytes(damage(file.read_bytes()))
    assert not warmup.is_compiled("toy")
    assert double()(21) == 42
    assert store.records["toy"] == store.Record(compiled={file.name})
    assert double()(4) == 8
    assert store.records["toy"] == store.Record(own={file.name})


def test_a_whole_file_that_cannot_be_loaded_is_compiled_again(checkout):
    double()(1)
    (file,) = cache.own_folder("toy").iterdir()
    cache.write(file, b"not a pickle")
    assert double()(21) == 42


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EACCES])
def test_a_full_or_denied_disk_is_tried_once_and_left_clean(checkout, monkeypatch, code):
    tries = []

    def refuse(path, _):
        tries.append(path.touch())
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(Path, "write_bytes", refuse)
    assert double()(21) == 42
    assert len(tries) == 1
    assert not cache.can_keep("toy")
    assert not list(cache.own_folder("toy").iterdir())


def test_each_type_of_argument_has_its_own_code(checkout):
    double()(1)
    assert double()(1.25) == 2.5


def test_the_folder_follows_the_code_and_not_its_place_or_time(checkout, monkeypatch):
    before = cache.folder_name("toy")
    moved = shutil.copytree(checkout, checkout.with_name("moved"), copy_function=shutil.copy)
    monkeypatch.setattr(cache, "_SOLVERS", moved / "ccq_desktop" / "solvers")
    assert cache.folder_name("toy") == before
    (cache._SOLVERS / "toy" / "sizes.py").write_text("FACTOR = 3", encoding="utf-8")
    assert cache.folder_name("toy") != before


def test_a_launch_with_nowhere_to_keep_kernels_compiles_them_itself(checkout, tmp_path):
    (tmp_path / "cache").write_text("a file where the folder should be", encoding="utf-8")
    assert json.loads(run(checkout, LAUNCH)) == [False, 42, "compiled"]


def test_a_build_starts_on_its_shipped_kernels_and_then_has_its_own(checkout):
    ship = "from ccq_desktop.solvers.compiling import warmup; warmup.compile_kit('toy')"
    run(checkout, ship, CCQ_CACHE=str(checkout / "kernels"), NUMBA_CPU_NAME=cache.BASELINE)
    assert json.loads(run(checkout, LAUNCH)) == [True, 42, "shipped"]
    assert json.loads(run(checkout, LAUNCH)) == [True, 42, "own"]


@pytest.mark.parametrize("kit", KITS)
def test_each_kit_is_kept_whole(kit):
    warmup.begin(kit).join()
    assert warmup.is_compiled(kit)
