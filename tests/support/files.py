"""Writing small input files, and reading them as the app does."""

import csv
import errno
import shutil
import subprocess
from contextlib import contextmanager
from pkgutil import resolve_name

import openpyxl
import pytest

from ccq_desktop.files.loading import load
from ccq_desktop.files.sheet import Sheet

needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")

STUDENTS = [["Student ID", "Name", "Score", "Choice 1", "Choice 2"], ["007", "Ann", 70, "BIO", "ART"],
            ["008", "Bo", 60.5, "BIO", "ART"], ["009", "Cy", 50, "BIO"]]  # fmt: skip
COURSES = [["Course ID", "Name", "Capacity", "Cost per seat", "Limit"], ["BIO", "Biology", 1, 10],
           ["ART", "Art", 1, 2.5, 4]]  # fmt: skip


def write_csv(path, rows, separator=",", encoding="utf-8"):
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=separator).writerows(rows)
    return path


def sheet_of(file, rows):
    """As if it had been read from a file."""
    sheet = Sheet(file)
    for line, row in enumerate(rows, start=1):
        sheet.add(line, row)
    return sheet


def write_book(path, change=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    book.save(path)
    return path


def imported(*paths, **options):
    return load(paths, **options)[1]


def errors(*paths, **options):
    return [str(problem) for problem in imported(*paths, **options).problems() if problem.is_error]


def project_of(*paths, **options):
    assert errors(*paths, **options) == []
    return imported(*paths, **options).project


def choices_of(*paths, **options):
    return {s.id: [cell for cell in s.choices if cell] for s in project_of(*paths, **options).students}


def convert(paths, kind, folder):
    profile = f"-env:UserInstallation={(folder.parent / 'libreoffice').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=180)
    return [folder / f"{path.stem}.{kind}" for path in paths]


@contextmanager
def out_of_reach(folder):
    """Python's calls on anything in the folder fail, as they do on a share that has dropped."""

    def failing(call):
        def instead(path, *more, **named):
            if str(path).startswith(str(folder)):
                raise OSError(errno.ESTALE, "The share has dropped")
            return call(path, *more, **named)

        return instead

    with pytest.MonkeyPatch.context() as patched:
        for name in ("os.stat", "os.lstat", "os.scandir", "os.unlink", "os.path.realpath", "io.open"):
            patched.setattr(name, failing(resolve_name(name)))
        yield
