"""`smoke_windows.py ZIP INSTALLER FOLDER` tries the zip and the installer, and leaves the screenshots in FOLDER.

A Windows Python runs it, on Windows or under Wine. Every path has spaces and accents. It installs for the
current user and then uninstalls, so it refuses to run where CCQ Desktop is installed.
"""

import os
import shutil
import struct
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

assert sys.platform == "win32"
sys.path.append(str(Path(__file__).parent))  # the embeddable Python does not add a script's folder

import ctypes  # noqa: E402
import winreg  # noqa: E402

from smoke import try_out  # noqa: E402

ENTRY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\ccq-desktop"
_WINDOWED, _CLOSE, _START_MENU = 2, 0x10, 2  # a subsystem, a message and a folder, as Windows numbers them


def main(archive: Path, installer: Path, evidence: Path) -> None:
    if registered(ENTRY, "InstallLocation"):
        raise SystemExit("CCQ Desktop is installed here, and this would replace it. Uninstall it first.")
    shutil.rmtree(evidence, ignore_errors=True)
    for kind, attempt, file in (("zip", try_zip, archive), ("installer", try_installer, installer)):
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            (home := Path(scratch, "Zoë's home")).mkdir()
            try:
                attempt(file, Path(scratch, "Été à l'école 大学"), home)
            finally:
                shutil.copytree(home, evidence / kind)
        print(f"The {kind} works.")


def try_zip(archive: Path, place: Path, home: Path) -> None:
    shutil.unpack_archive(archive, place)
    try_programs(place / "CCQ Desktop", home)


def try_installer(installer: Path, place: Path, home: Path) -> None:
    install = f'"{installer}" /S /D={place}'  # NSIS takes the rest of the line, without quotes
    subprocess.run(install, check=True)
    try:
        expect(shortcut().exists(), "There is no Start menu entry.")
        try_programs(place, home)
        project = Path(shutil.copy(next(home.glob("*.ccq")), place))
        kept = project.read_bytes()
        os.environ.update(CCQ_HOME=str(home / "data"), CCQ_CACHE=str(home / "cache"))
        double_click(project)
        expect(soon(lambda: window_of(project)), "Double-clicking a project did not open it.")
        expect(subprocess.call(install) == 2, "The installer went ahead while the program was open.")
        ctypes.windll.user32.PostMessageW(window_of(project), _CLOSE, 0, 0)
        expect(soon(lambda: not window_of(project)), "The window did not close.")
        (left_over := place / "_internal" / "older.dll").touch()
        expect(soon(lambda: subprocess.call(install) == 0), "It could not be installed again.")
        expect(not left_over.exists(), "An upgrade left a library of the older version.")
    finally:
        subprocess.run(registered(ENTRY, "QuietUninstallString"), check=True)
        expect(soon(lambda: not registered(ENTRY, "InstallLocation")), "The uninstaller did not finish.")
    expect(list(place.iterdir()) == [project], f"The uninstaller left {[p.name for p in place.iterdir()]}.")
    expect(project.read_bytes() == kept, "The uninstaller changed a project.")
    expect(not shortcut().exists(), "The Start menu entry is still there.")
    expect(not registered(r"Software\Classes\.ccq", ""), "The association is still there.")


def try_programs(folder: Path, home: Path) -> None:
    program = (folder / "ccq-desktop.exe").read_bytes()
    (header,) = struct.unpack_from("<I", program, 0x3C)
    expect(struct.unpack_from("<H", program, header + 92) == (_WINDOWED,), "The program opens a console.")
    icons = ctypes.windll.shell32.ExtractIconExW(str(folder / "ccq-desktop.exe"), -1, None, None, 0)
    expect(icons, "The program has no icon.")
    expect((folder / "licences" / "LGPL-3.txt").exists(), "The licences are missing.")
    try_out(folder, home, build=True)


def double_click(file: Path) -> None:
    if hasattr(ctypes.windll.ntdll, "wine_get_version"):  # whose shell overlooks a user's own associations
        kind = registered(rf"Software\Classes\{file.suffix}", "")
        subprocess.Popen(
            registered(rf"Software\Classes\{kind}\shell\open\command", "").replace("%1", str(file))
        )
    else:
        os.startfile(file)


def registered(key: str, name: str) -> str:
    try:
        with winreg.OpenKey(winreg.HKEY_CURRENT_USER, key) as opened:
            return str(winreg.QueryValueEx(opened, name)[0])
    except FileNotFoundError:
        return ""


def shortcut() -> Path:
    folder = ctypes.create_unicode_buffer(260)
    ctypes.windll.shell32.SHGetFolderPathW(None, _START_MENU, None, 0, folder)
    return Path(folder.value, "CCQ Desktop.lnk")


def window_of(project: Path) -> int:
    return int(ctypes.windll.user32.FindWindowW(None, f"{project.stem} – CCQ Desktop"))


def soon(happened: Callable[[], object], patience: float = 180) -> bool:
    deadline = time.monotonic() + patience
    while not happened():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.5)
    return True


def expect(holds: object, otherwise: str) -> None:
    if not holds:
        raise SystemExit(otherwise)


if __name__ == "__main__":
    main(*(Path(word).resolve() for word in sys.argv[1:]))
