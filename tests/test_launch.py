import importlib.util
import subprocess
import sys

import pytest

from tests.support.reference import ROOT


@pytest.fixture
def launch(tmp_path, monkeypatch):
    """The launcher, with its commands recorded and not run."""
    spec = importlib.util.spec_from_file_location("launch", ROOT / "packaging" / "launch.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.ENVIRONMENT, module.PYTHON, module.calls = tmp_path, module.Path(sys.executable), []
    monkeypatch.setattr(
        "subprocess.call", lambda command, **_: module.calls.append(list(map(str, command))) or 0
    )
    return module


def test_it_installs_once_and_adds_what_the_tests_need(launch):
    for extras in (set(), set(), {"test"}, set(), {"test"}):
        launch.install(extras)
    assert [call[2] if call[2] == "venv" else call[-1] for call in launch.calls] == ["venv", ".", ".[test]"]


def test_setting_up_the_window_compiles_the_first_kit_once(launch, monkeypatch):
    monkeypatch.setattr(launch, "require_qt", lambda on_screen: None)
    monkeypatch.setattr(launch, "run_module", lambda name, _: launch.calls.append([name]))
    launch.main([])
    launch.main([])
    assert ["compile_kit" in call[-1] for call in launch.calls[2:]] == [True, False, False]


def test_further_arguments_go_to_ccq(launch, capfd):
    assert launch.main(["solve", "missing.xlsx"]) == 2
    assert "There is no such file" in capfd.readouterr().err


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack these")
def test_it_says_what_to_do_without_a_display_or_qts_libraries(launch, monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    with pytest.raises(SystemExit, match=r"(?s)There is no display.*launch\.py solve"):
        launch.main([])
    failed = subprocess.CompletedProcess(
        [], 1, "", "ImportError: libEGL.so.1: cannot open shared object file"
    )
    monkeypatch.setattr("subprocess.run", lambda *_, **__: failed)
    with pytest.raises(SystemExit, match=r"(?s)libEGL\.so\.1.*apt install libegl1"):
        launch.main([])
