"""Makes dist/ccq-desktop, the Linux or macOS folder that needs no Python or network, and then tries it."""

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

from notices import add_licences

from ccq_desktop.version import VERSION

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
FOLDER = ROOT / "dist" / "ccq-desktop"


def main() -> int:
    command = [
        sys.executable,
        "-m",
        "PyInstaller",
        "--noconfirm",
        "--log-level",
        "WARN",
        str(HERE / "ccq.spec"),
    ]
    subprocess.run(command, cwd=ROOT, check=True)
    kernels = [ROOT / "build" / "kernels", FOLDER / "_internal" / "ccq_desktop" / "_bundled" / "kernels"]
    subprocess.run([sys.executable, HERE / "ship_kernels.py", *kernels], check=True)
    places = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    terms = next(path for place in places if (path := place / "LICENSE.txt").exists())
    add_licences(FOLDER / "licences", platform.python_version(), terms, libraries())
    (FOLDER / "version.txt").write_text(VERSION, encoding="ascii")
    if sys.platform == "linux":
        add_system_licences(FOLDER / "licences" / "system")
        shutil.copytree(HERE / "linux", FOLDER, dirs_exist_ok=True)
        shutil.copy(ROOT / "resources" / "icon.svg", FOLDER / "ccq-desktop.svg")
    return subprocess.call([sys.executable, HERE / "smoke.py", "frozen"])


def add_system_licences(folder: Path) -> None:
    """Those of the machine's own libraries that the build took in. A library from a wheel is there as a link."""
    names = [f"*/{path.name}" for path in (FOLDER / "_internal").glob("*.so*") if not path.is_symlink()]
    if not shutil.which("dpkg-query"):
        print(f"Before you pass this build on, add the licences of the system's libraries to {folder}.")
        return
    owners = subprocess.run(["dpkg-query", "--search", *names], capture_output=True, text=True, check=False)
    folder.mkdir()
    for package in set(re.findall(r"^([\w.+-]+):", owners.stdout, re.MULTILINE)):
        if (terms := Path("/usr/share/doc", package, "copyright")).exists():
            shutil.copy(terms, folder / f"{package}.txt")


def libraries() -> list[metadata.Distribution]:
    """All that the app requires, however indirectly, and PyInstaller for its bootloader."""
    found, waiting = {"pyinstaller": metadata.distribution("pyinstaller")}, ["ccq-desktop"]
    while waiting:
        for requirement in metadata.requires(waiting.pop()) or ():
            name = re.split(r"[^\w.-]", requirement)[0].lower().replace("_", "-")
            if (
                "extra ==" not in requirement
                and name not in found
                and list(metadata.distributions(name=name))
            ):
                found[name] = metadata.distribution(name)
                waiting.append(name)
    return [found[name] for name in sorted(found)]


if __name__ == "__main__":
    raise SystemExit(main())
