"""The licences that a build carries."""

import re
import shutil
from collections.abc import Iterable
from importlib.metadata import Distribution
from pathlib import Path

HERE = Path(__file__).resolve().parent

NOTICE = """CCQ Desktop is under the MIT licence. It includes the libraries below. Their terms are in the folders here.
Qt and PySide6 are used under the LGPL 3, as shared libraries in _internal that you may replace.
Their source is published by The Qt Company, under the version numbers given.
"""


def add_licences(folder: Path, python: str, python_licence: Path, libraries: Iterable[Distribution]) -> None:
    shutil.copytree(HERE / "licences", folder)
    shutil.copy(HERE.parent / "LICENSE", folder / "CCQ Desktop.txt")
    shutil.copy(python_licence, folder / "Python.txt")
    lines = [f"Python {python}: PSF licence"]
    for library in sorted(libraries, key=lambda library: library.name.lower()):
        lines.append(f"{library.name} {library.version}: {_terms(library)}")
        for file in library.files or ():
            is_licence = re.match("LICEN[CS]E|COPYING|NOTICE", file.name, re.IGNORECASE)
            if file.parts[0].endswith("-info") and (is_licence or "licenses" in file.parts):
                target = folder.joinpath(library.name, *file.parts[1:])
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(str(file.locate()), target)
    (folder / "README.txt").write_text("\n".join([NOTICE, *lines, ""]), encoding="utf-8")


def _terms(library: Distribution) -> str:
    about = library.metadata
    classified = [c.rpartition(":: ")[2] for c in about.get_all("Classifier", []) if c.startswith("License")]
    terms = [*about.get_all("License-Expression", []), *classified, *about.get_all("License", [])]
    return str(next(filter(None, terms), "see its folder").splitlines()[0])
