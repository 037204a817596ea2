"""The parts of the builds that need no Windows. `launch.py windows` tries the whole."""

import importlib
import os
import shutil
import subprocess
import sys

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from PySide6.QtCore import QBuffer, QByteArray
from PySide6.QtGui import QImageReader

from ccq_desktop.solvers.compiling import warmup
from tests.support.reference import ROOT


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "packaging")
    return importlib.import_module


@pytest.fixture
def binaries(script, monkeypatch, tmp_path):
    """Makes stand-ins for DLLs, whose text names the DLLs that they load."""
    monkeypatch.setattr(script("windows_runtime"), "_imports", lambda path: set(path.read_text().split()))

    def make(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)

    return make


def test_the_icon_has_every_size(script):
    launchers, buffer = script("windows_launchers"), QBuffer()
    buffer.setData(QByteArray(launchers.icon()))
    reader, sizes = QImageReader(buffer, b"ico"), []
    for number in range(reader.imageCount()):
        reader.jumpToImage(number)
        picture = reader.read()
        sizes.append(picture.width())
        assert picture.pixelColor(sizes[-1] // 2, sizes[-1] * 3 // 4).name() == "#ffffff"
    assert tuple(sizes) == launchers.ICON_SIZES


def test_the_shipped_versions_are_within_our_ranges(script):
    runtime = script("windows_runtime")
    lines = [line.split("==") for line in runtime.VERSIONS.read_text().splitlines() if "==" in line]
    pinned = {canonicalize_name(name): version for name, version in lines}
    for wanted in map(Requirement, runtime.requirements()):
        assert pinned.get(canonicalize_name(wanted.name), "0") in wanted.specifier, f"Pin {wanted.name}"


def test_a_library_that_only_windows_needs_is_missed(script, binaries, tmp_path):
    needs = [
        "only-windows; sys_platform == 'win32'",
        "only-linux; sys_platform == 'linux'",
        "x; extra == 'all'",
    ]
    binaries({"a-1.dist-info/METADATA": "Name: a\n" + "".join(f"Requires-Dist: {need}\n" for need in needs)})
    assert script("windows_runtime").missing_packages(tmp_path) == ["only-windows, for a"]


def test_a_dll_that_only_another_package_brings_is_missed(script, binaries, tmp_path):
    binaries({"lib/numba/a.pyd": "kernel32.dll msvcp140.dll", "lib/PySide6/msvcp140.dll": ""})
    (missing,) = script("windows_runtime").missing_dlls(tmp_path)
    assert missing.startswith("msvcp140.dll, for lib")
    binaries({"msvcp140.dll": ""})
    assert not script("windows_runtime").missing_dlls(tmp_path)


def test_trimming_qt_keeps_what_the_used_modules_load(script, binaries, tmp_path, monkeypatch):
    runtime = script("windows_runtime")
    monkeypatch.setattr(runtime, "qt_modules", lambda: ["QtGui"])
    monkeypatch.setattr(runtime, "_QT_PLUGINS", ())
    used = {"__init__.py": "", "QtGui.pyd": "qt6gui.dll", "Qt6Gui.dll": "qt6core.dll", "Qt6Core.dll": ""}
    binaries(used | {"Qt6Network.dll": "qt6core.dll", "qml/plugin.dll": "qt6network.dll"})
    runtime._trim_qt(tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == set(used)


@pytest.mark.skipif(not shutil.which("makensis"), reason="NSIS is not installed")
def test_the_installer_compiles(script, binaries, tmp_path, monkeypatch, capfd):
    build = script("build_windows")
    binaries({"CCQ Desktop/ccq-desktop.exe": "", "launchers/icon.ico": ""})
    (tmp_path / "launchers" / "icon.ico").write_bytes(script("windows_launchers").icon())
    for name, path in {"FOLDER": "CCQ Desktop", "INSTALLER": "ccq-setup.exe", "SCRATCH": ""}.items():
        monkeypatch.setattr(build, name, tmp_path / path)
    build.make_installer("makensis")
    assert "warning" not in capfd.readouterr().out
    assert b'level="asInvoker"' in (tmp_path / "ccq-setup.exe").read_bytes()


def test_the_self_test_passes(tmp_path):
    warmup.begin_all().join()
    command = [sys.executable, "-m", "ccq_desktop.gui", "--self-test", tmp_path]
    status = subprocess.call(command, cwd=ROOT, env=os.environ | {"QT_QPA_PLATFORM": "offscreen"})
    report = (tmp_path / "self-test.txt").read_text(encoding="utf-8")
    assert (status, report.split()[-1]) == (0, "passed"), report
