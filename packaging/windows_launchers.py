"""The icon, and the two small programs that start Python. Zig compiles for Windows from any system."""

import re
import shutil
import struct
import subprocess
import sys
from pathlib import Path

from PySide6.QtCore import QBuffer, QSize
from PySide6.QtGui import QImageReader, QImageWriter

from ccq_desktop.folders import bundled
from ccq_desktop.version import NAME, VERSION

SOURCES = Path(__file__).resolve().parent / "windows"
NUMBERS = [*re.findall(r"\d+", VERSION)[:3], "0", "0", "0"][:4]  # Windows wants four
ICON_SIZES = (16, 20, 24, 32, 40, 48, 64, 256)


def icon() -> bytes:
    """An .ico, with each size drawn from the SVG. Qt's own writer takes only one."""
    pictures = [_png(size) for size in ICON_SIZES]
    header, offset = struct.pack("<HHH", 0, 1, len(pictures)), 6 + 16 * len(pictures)
    for size, picture in zip(ICON_SIZES, pictures, strict=True):
        header += struct.pack("<BBBBHHII", size % 256, size % 256, 0, 0, 1, 32, len(picture), offset)
        offset += len(picture)
    return header + b"".join(pictures)


def add_launchers(folder: Path, scratch: Path, python_dll: str) -> None:
    """Leaves icon.ico in `scratch`."""
    scratch.mkdir(parents=True, exist_ok=True)
    for source in SOURCES.glob("launcher.*"):
        shutil.copy(source, scratch)
    (scratch / "icon.ico").write_bytes(icon())
    about = {"NAME": f'"{NAME}"', "VERSION": f'"{VERSION}"', "NUMBERS": ",".join(NUMBERS)}
    (scratch / "about.h").write_text(
        "".join(f"#define {k} {v}\n" for k, v in about.items()), encoding="ascii"
    )
    zig = [sys.executable, "-m", "ziglang"]
    subprocess.run(
        [*zig, "rc", "/:auto-includes", "none", "launcher.rc", "launcher.res"], cwd=scratch, check=True
    )
    for program, options in (("ccq-desktop", ["-DWINDOWED", "-Wl,--subsystem,windows"]), ("ccq", [])):
        options += [f'-DPROGRAM=L"{program}"', f'-DPYTHON_DLL=L"{python_dll}"', "-o", f"{program}.exe"]
        target = ["-target", "x86_64-windows-gnu", "-mcpu=baseline", "-municode", "-Os", "-s"]
        subprocess.run([*zig, "cc", *target, "launcher.c", "launcher.res", *options], cwd=scratch, check=True)
        shutil.copy(scratch / f"{program}.exe", folder)


def _png(size: int) -> bytes:
    reader, buffer = QImageReader(str(bundled("resources", "icon.svg"))), QBuffer()
    reader.setScaledSize(QSize(size, size))
    if not QImageWriter(buffer, b"png").write(reader.read()):
        raise SystemExit(f"The icon could not be drawn: {reader.errorString()}")
    return bytes(buffer.data().data())
