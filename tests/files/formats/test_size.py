"""A huge file is refused before all of it is read, and a long one within the limits is not."""

import random

import pytest

from ccq_desktop.files import size
from ccq_desktop.files.formats import read
from ccq_desktop.files.formats.read import read_sheets
from ccq_desktop.model.problems import InputError
from tests.support.files import convert, needs_libreoffice, write_book, write_csv


@pytest.fixture(autouse=True)
def scaled_down(monkeypatch):
    for name, most in (
        ("MOST_STUDENTS", 200),
        ("MOST_COURSES", 20),
        ("LONG_SHEET", 832),
        ("MOST_FILLED", 20_000),
    ):
        monkeypatch.setattr(size, name, most)


def students(count, choices=3):
    draw = random.Random(1)
    return [
        [f"S{n}", draw.randrange(50), *draw.sample("ABCDEFGHIJKLMNOPQRST", choices)] for n in range(count)
    ]


def pairs(count, choices=10):
    return [
        [row[0], course, rank] for row in students(count, choices) for rank, course in enumerate(row[2:], 1)
    ]


@pytest.mark.parametrize(
    "kind", ["csv", "xlsx", *(pytest.param(k, marks=needs_libreoffice) for k in ("xls", "ods"))]
)
def test_too_many_rows_or_cells_are_refused_early_in_every_format(tmp_path, kind):
    tables = {"long": students(2000), "wide": [list(range(1, 101))] * 800}
    if kind == "csv":
        paths = [write_csv(tmp_path / f"{name}.csv", rows) for name, rows in tables.items()]
    else:
        paths = [write_book(tmp_path / f"{name}.xlsx", Students=rows) for name, rows in tables.items()]
        paths = paths if kind == "xlsx" else convert(paths, kind, tmp_path / "out")
    for path, message in zip(paths, ("There are 832 rows or more", "filled cells or more"), strict=True):
        with pytest.raises(InputError, match=message):
            read_sheets(path)


@pytest.mark.parametrize("kind", ["xlsx", pytest.param("ods", marks=needs_libreoffice)])
def test_a_large_workbook_is_counted_first_and_so_refused_sooner(tmp_path, monkeypatch, kind):
    monkeypatch.setattr(f"ccq_desktop.files.formats.{kind}.WORTH_COUNTING", 0)
    path = write_book(tmp_path / "a.xlsx", Marks=students(600), Pairs=pairs(200), Students=students(2000))
    with pytest.raises(InputError, match="Students: There are 512 rows or more"):
        read_sheets(path if kind == "xlsx" else convert([path], kind, tmp_path / "out")[0])


@pytest.mark.parametrize(
    "rows",
    [
        pairs(200),
        sorted(pairs(200), key=lambda row: row[1]),
        [[n, *row] for n, row in enumerate(pairs(200))],
        [[row[0] if row[2] == 1 else "", *row[1:]] for row in pairs(200)],
        pairs(200) + pairs(50),
    ],
    ids=["by student", "by course", "numbered", "named once", "answered twice"],
)
def test_a_row_a_choice_may_be_long(tmp_path, rows):
    assert len(read_sheets(write_csv(tmp_path / "a.csv", rows))[0].rows) == len(rows)


@pytest.mark.parametrize("rows", [pairs(1000, 3), [["S1", "A"]] * 2000, [[n] for n in range(2000)]])
def test_other_long_sheets_are_refused(tmp_path, rows):
    with pytest.raises(InputError, match="rows or more"):
        read_sheets(write_csv(tmp_path / "a.csv", rows))


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.csv", "1,A\n" * 2_100_000, "2,100,000 lines"),
        ("a.txt", "@PartitionA\n" + "r : h ;\n" * 60_000, "60,000 students and courses"),
        ("a.txt", "60000 1\n" + "1 1\n" * 60_001, "60,001 students and courses"),
        ("a.soi", "1: 1\n" * 120_000, "lines or more"),
    ],
    ids=["csv", "GraphMatching", "algmatch", "PrefLib"],
)
def test_text_is_counted_before_it_is_parsed(tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=message):
        read_sheets(tmp_path / name)


def test_a_huge_text_is_not_opened_and_a_full_memory_is_named(tmp_path, monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(read, "MOST_PLAIN_BYTES", 10**6)
    with pytest.raises(InputError, match="This holds 2 MB, and the most is 1 MB"):
        read_sheets(write_csv(tmp_path / "a.csv", [["x" * 2_000_000]]))
    monkeypatch.setattr(read, "read_xlsx", exhausted)
    with pytest.raises(InputError, match="too large for this computer's memory"):
        read_sheets(write_book(tmp_path / "a.xlsx", Students=[["ID"]]))
