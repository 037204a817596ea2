"""The real cohorts and reference answers, which are kept outside the project."""

import csv
import os
from functools import cache
from pathlib import Path

import pytest

from ccq_desktop.files.loading import load

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("CCQ_DATA", ROOT.parent / "shared" / "data"))

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason=f"no reference data in {DATA}; set CCQ_DATA")


def rows(name):
    if not DATA.is_dir():
        return []
    with (DATA / name).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@cache
def workbook(name):
    return load([DATA / "workbooks" / name])[0].project
