import os
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from tests.support.files import COURSES, STUDENTS, write_book
from tests.support.reference import ROOT


@pytest.fixture
def ccq(tmp_path):
    book = write_book(tmp_path / "in.xlsx", Students=STUDENTS, Courses=COURSES)
    start = [sys.executable, "-m", "ccq_desktop.cli"]
    return lambda command, *flags, **streams: subprocess.run(
        [*start, command, book, *flags], cwd=ROOT, **streams
    )


@pytest.fixture
def unread():
    """Both streams go to a pipe whose reader has left."""
    reader, writer = os.pipe()
    os.close(reader)
    yield {"stdout": writer, "stderr": writer}
    os.close(writer)


@pytest.mark.parametrize(("command", "flag"), [("solve", "--method"), ("compare", "--methods")])
def test_the_file_is_written_though_nobody_reads(ccq, unread, tmp_path, command, flag):
    assert ccq(command, flag, "minmax", "--out", tmp_path / "r.xlsx", **unread).returncode == 0
    assert openpyxl.load_workbook(tmp_path / "r.xlsx").sheetnames


def test_a_failed_save_is_still_a_failure_when_nobody_reads(ccq, unread, tmp_path):
    assert ccq("solve", "--method", "minmax", "--out", tmp_path / "no" / "r.csv", **unread).returncode == 2


@pytest.mark.skipif(sys.platform != "linux", reason="It needs /dev/full")
def test_output_lost_to_a_full_disk_is_an_error(ccq, tmp_path):
    with Path("/dev/full").open("wb") as full:
        done = ccq(
            "solve", "--method", "minmax", "--out", tmp_path / "r.csv", stdout=full, stderr=subprocess.PIPE
        )
    assert (done.returncode, (tmp_path / "r.csv").exists()) == (2, True)
    assert done.stderr.splitlines()[-1].startswith(b"error: The output could not be written. No space")
