"""An ordinary messy file gives the clean result, or a message that names the cause."""

import datetime
import random
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.styles import Font

from ccq_desktop.files.importing import memory
from ccq_desktop.files.importing.recognise import recognise
from ccq_desktop.files.layouts.reading import Correction, Use
from ccq_desktop.files.loading import read_all
from ccq_desktop.files.project_file import save_work
from ccq_desktop.model.problems import InputError
from ccq_desktop.runs.work import Work
from tests.support.cohorts import seeds
from tests.support.files import (
    COURSES,
    STUDENTS,
    choices_of,
    convert,
    errors,
    imported,
    needs_libreoffice,
    project_of,
    write_book,
    write_csv,
)

CLEAN = {"007": ["BIO", "ART"], "008": ["BIO", "ART"], "009": ["BIO"]}


@pytest.fixture
def text(tmp_path):
    def write(content, name="survey.csv", encoding="utf-8"):
        (tmp_path / name).write_text(content, encoding=encoding, newline="")
        return tmp_path / name

    return write


@pytest.fixture
def courses(tmp_path):
    return write_csv(tmp_path / "courses.csv", COURSES)


@pytest.mark.parametrize(
    "content",
    [
        "Electives 2026\n\nTerm:,Autumn\n,ID,,Choice 1,Choice 2\n\n,007,,BIO,ART\n,008,,BIO,ART\n,,,,\n,009,,BIO\n",
        "id,first choice,second choice\n 007 ,\xa0bio ,Art\n008,biology,ART\n009,BIOLOGY,-\n",
        "ID,Choice 1,Choice 2\n007,1. Biology,2. Art\n008,BIO - Biology,Art (ART)\n009,3) BIO,none\n",
        "ID,Choice 2,Choice 1\n007,ART,BIO\n008,ART,BIO\n009,,BIO\nExported on 3 May\n",
        "ID,Choices,\n,1st,2nd\n007,BIO,ART\n008,BIO,ART\n009,BIO,\n",
        "ID,Rank these,\n,Biology,Art\n007,1,5\n008,2,3\n009,4,\n",
        "ID,Choice 1,Choice 2\n007,BIO,ART\nID,Choice 1,Choice 2\n008,BIO,ART\n009,,BIO\n",
        'sep=;\r\nID;Choice 1;Choice 2\r\n="007";BIO;ART\r\n\'008;BIO;ART\r\n009;BIO\r\n',
        "Rank [Art],Rank [Biology],Student number\n2,1,007\n2,1,008\n,1,009\n",
        "Art - Text,Art,Username,Biology - Text,Biology,Note\n,,,,,x\nb,1,007,a,2\nb,1,008,a,2\n,,009,a,2\n",
        "ID,Score,Choice 1,Choice 2\n007,1,BIO,ART\n008,n/a,BIO,ART\n009,3,BIO\nTotal,4\n",
        "007,BIO,ART\n008,BIO,ART\n009,BIO\n",
        "Student,Course,Rank\n007,BIO,1\n,ART,2\n008,ART,9\n,BIO,3\n009,BIO,1\n",
        "Student|Course\n007|BIO\n007|ART\n008|BIO\n008|ART\n009|BIO\n",
        'ID,Score: Biology,Score: Art\n007,5,4\n008,"2,5",1\n009,3,0\n',
        "Student,Choice 1,Choice 2\r007,ART,BIO\r008,BIO,ART\r009,BIO\r007,BIO,ART\r",
    ],
)
def test_mess_gives_the_clean_result(text, courses, content):
    assert choices_of(text(content), courses) == CLEAN


def test_a_messy_workbook_gives_the_clean_result(tmp_path):
    def mess(book):
        sheet = book["students "]
        sheet.merge_cells("A1:E1")
        sheet["A1048576"].font = Font(bold=True)
        sheet["A5"] = 8
        sheet["A5"].number_format = "000"
        book["Old"].sheet_state = "hidden"

    students = [
        ["Choices for the autumn"],
        [],
        [" student  id", "NAME", "score", "choice1", "Choice 2"],
        *STUDENTS[1:],
    ]
    sheets = {
        "Notes": [["Ask Pat about rooms"]],
        "Old": [*STUDENTS[:1], ["1", "", 1, "X"]],
        "students ": students,
    }
    assert choices_of(write_book(tmp_path / "a.xlsx", mess, **sheets, COURSES=COURSES)) == CLEAN


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("utf-8-sig", "Zoë"), ("utf-16", "Zoë"), ("utf-16-le", "Zoë"), ("utf-16-be", "Zoë"), ("cp1252", "Zoë Müller"),
     ("cp1251", "Екатерина Смирнова и Александр Иванов")],
)  # fmt: skip
def test_encodings(text, encoding, name):
    assert project_of(text(f"ID,Name,Choice 1\n1,{name},BIO\n", encoding=encoding)).students[0].name == name


def test_a_judged_code_page_is_reported_and_can_be_corrected(text):
    path = text("ID,Name,Choice 1\n1,Dvořák,BIO\n", encoding="cp1250")
    assert any("how its letters are encoded" in problem.message for problem in imported(path).problems())
    assert project_of(path, encoding="cp1250").students[0].name == "Dvořák"


def test_marks_join_despite_lost_zeros_and_decimal_commas(text, courses):
    survey = text("ID,Choice 1,Choice 2\n7.0,BIO,ART\n8.0,BIO,ART\n9.0,BIO\n")
    marks = text("Nr;Schnitt\n007;1,125\n008;60,5\n009;1.200\n044;3\n", "marks.csv")
    result = imported(survey, courses, marks)
    assert [(s.id, s.score) for s in result.project.students] == [
        ("007", "1.125"),
        ("008", "60,5"),
        ("009", "1200"),
    ]
    assert "Skipped 1 row (5): no student with this ID has made choices" in result.accounts[2].lines()


def test_marks_join_by_email(text, courses):
    survey = text("Email,Student number,Choice 1\nA@x.edu,1,BIO\nb@x.edu,2,ART\n")
    marks = text("Mail,Name,Grade\nb@x.edu,Bo,7\na@x.edu,Ann,9\n", "marks.csv")
    assert [s[:3] for s in project_of(survey, courses, marks).students] == [
        ("1", "Ann", "9"),
        ("2", "Bo", "7"),
    ]


@pytest.mark.parametrize(
    ("early", "late"),
    [("2026/09/14 9:00:00 AM", "2026/09/14 1:00:00 PM"), ("30.09.2026 10:00", "01.10.2026 09:00"),
     ("9/30/26 10:00", "10/1/26 9:00")],
)  # fmt: skip
def test_the_latest_response_stands_wherever_it_is(text, courses, early, late):
    survey = text(f"Timestamp,Student ID,Choice 1\n{late},1,ART\n{early},1,BIO\n{early},2,BIO\n")
    assert choices_of(survey, courses) == {"1": ["ART"], "2": ["BIO"]}
    assert "has 2 responses" in imported(survey, courses).problems()[0].message


def test_a_near_miss_is_offered_and_not_applied(text):
    courses = text("Course,Capacity\nBio 101,5\nArt,5\n", "courses.csv")
    for survey, place in (("ID,Choice 1,Choice 2\n1,Art,Bio 110\n2,Art,Bio 101\n", "C2"),
                          ("ID,Rank [Art],Rank [Bio 101],Rank [Bio 110]\n1,1,2,3\n", "D2")):  # fmt: skip
        (error,) = errors(text(survey), courses)
        assert error.startswith(
            f'survey.csv, cell {place}: There is no course "Bio 110". Did you mean "Bio 101"?'
        )


def test_the_direction_of_a_bare_scale_is_asked(text, courses):
    survey = text("ID,Biology,Art\n1,1,2\n2,2,1\n")
    assert "whether 1 is the best" in errors(survey, courses)[0]
    answered = choices_of(survey, courses, correct=lambda sheets: {sheets[0]: Correction(high_is_best=True)})
    assert answered == {"1": ["ART", "BIO"], "2": ["BIO", "ART"]}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('ID,Choice 1\n1,"BIO\n2,ART\n3,ART\n', "row 2: A quotation mark opens"),
        ("ID,Choice 1\n1.23457E+18,BIO\n2,ART\n", 'cell A2: "1.23457E+18" was stored as a number'),
        ("ID,Choice 1\n1-2,BIO\n01-Mar,ART\n", 'cell A3: This cell is the date "01-Mar"'),
        ("ID,Rank [Biology],Rank [Art]\n1,1,2\n2,2,keen\n3,1,2\n", 'cell C3: "keen" is not a rank'),
        ("ID;Score;Choice 1\n1;1.200;BIO\n2;980;ART\n", 'cell B2: "1.200" could mean 1200 or 1,200'),
        (
            "ID,Main choice 1,Main choice 2,Spare choice 1,Spare choice 2\n1,BIO,ART,ART,BIO\n",
            "second set",
        ),
        ("\n,,\n", "This file is empty"),
    ],
)
def test_what_cannot_be_read_is_named(text, courses, content, message):
    try:
        found = errors(text(content), courses)
    except InputError as error:
        found = [str(error)]
    assert message in found[0]


def test_a_placeholder_is_no_cost_and_a_stray_byte_no_code_page(text, courses):
    assert (
        'The cost "n/a" is not'
        in errors(text("ID,Choice 1\n1,A\n"), text("Course,Seats,Cost\nA,1,n/a\n", "c.csv"))[0]
    )
    courses.write_bytes("Course\nÉconomie\nÉtudes\n".encode() + b"Art\xff\n")
    with pytest.raises(InputError, match="line 4: The file is Unicode"):
        imported(courses)


def faulty_book(path):
    students = [
        STUDENTS[0],
        [datetime.date(2026, 3, 1), "", 1, "BIO"],
        ["2", "", "=NA()", "BIO"],
        ["3", "", 1, "#REF!"],
    ]
    return write_book(path, Students=students, Courses=COURSES)


def test_dates_formulas_and_error_cells_are_named(tmp_path):
    assert [error.partition(". ")[0] for error in sorted(errors(faulty_book(tmp_path / "a.xlsx")))] == [
        'a.xlsx, Students!A2: This cell is the date "2026-03-01"',
        "a.xlsx, Students!C3: This cell is a formula with no stored value",
        "a.xlsx, Students!D4: This cell holds the error #REF!",
    ]


@needs_libreoffice
@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_workbooks_saved_by_libreoffice(tmp_path, kind):
    def as_typed(book):
        book["Students"]["A3"], book["Students"]["C2"], book["Students"]["E4"] = 8, "=7*10", '=""'
        book["Students"]["A3"].number_format = "000"

    plain = write_book(tmp_path / "plain.xlsx", Students=STUDENTS, Courses=COURSES)
    typed = write_book(tmp_path / "typed.xlsx", as_typed, Students=STUDENTS, Courses=COURSES)
    good, bad = convert([typed, faulty_book(tmp_path / "bad.xlsx")], kind, tmp_path / "out")
    assert project_of(good) == project_of(plain)
    assert [error.split("!")[1][:21] for error in sorted(errors(bad))[:2]] == [
        "A2: This cell is the ",
        "C3: This cell holds t",
    ]


def test_a_password_is_named(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(
        b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le")
    )
    with pytest.raises(InputError, match="protected by a password"):
        imported(tmp_path / "a.xlsx")


def test_sizes_past_the_limits_are_refused(tmp_path, text, monkeypatch):
    with pytest.raises(InputError, match="50,001 students, and the most is 50,000"):
        imported(text("Student ID,Choice 1\n" + "".join(f"S{n},A\n" for n in range(50_001))))
    with pytest.raises(InputError, match="5,001 courses"):
        imported(
            text("ID,Choice 1\n1,C1\n"),
            text("Course,Capacity\n" + "".join(f"C{n},1\n" for n in range(5001)), "c.csv"),
        )
    order = ",".join(map(str, range(1, 51)))
    with pytest.raises(InputError, match="ranked pairs or more, and the most is 2,000,000"):
        imported(text(f"# ALTERNATIVE NAME 1: a\n45000: {order}\n", "a.soi"))
    monkeypatch.setattr("ccq_desktop.files.formats.workbooks.MOST_BYTES", 10**6)
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(3 * 10**6))
    with pytest.raises(InputError, match="This holds 3 MB"):
        imported(tmp_path / "a.xlsx")


def test_late_responses_merge_by_id(tmp_path, text):
    save_work(
        tmp_path / "a.ccq",
        Work(project_of(write_book(tmp_path / "a.xlsx", Students=STUDENTS, Courses=COURSES))),
    )
    merged = project_of(tmp_path / "a.ccq", text("Student number,First choice\n9,Art\n010,Biology\n"))
    assert [s[:4] for s in merged.students[2:]] == [("009", "Cy", "50", ("ART",)), ("010", "", "", ("BIO",))]


def test_corrections_are_recalled_for_next_terms_courses(text):
    def readings(content):
        return recognise(read_all([text(content)]))

    autumn = readings("Login,Mail,Q [A],Q [B]\nx,x@a,1,2\n")
    correction = Correction(columns={"Mail": Use.ID}, high_is_best=True)
    memory.remember(autumn, {autumn[0].view.sheet: correction})
    assert list(memory.recall(readings("Login,Mail,Q [C],Q [D],Q [E]\ny,y@a,1,2,3\n")).values()) == [
        correction
    ]
    assert memory.recall(readings("ID,Choice 1\n1,A\n")) == {}


FORMATS = {
    "a.txt": "@PartitionA\nr1, r2 (1), r3 ;\n@End\n@PartitionB\nh1 (0, 2), h2 ;\n@End\n@PreferenceListsA\n"
    "r1 : (h1, h2) ;\nr2 : h2, h1 ;\n@End\n@PreferenceListsB\nh1 : r2, r1 ;\nh2 : r1 ;\n@End\n",
    "b.txt": "3 2\n1 (1 2)\n2 2 1\n3\n1 2 2 1\n2 1 1\n",
    "c.toi": "# NUMBER VOTERS: 3\n# ALTERNATIVE NAME 1: One\n# ALTERNATIVE NAME 2: Two\n1: {1,2}\n1: 2,1\n1:\n",
    "d.soi": "2\n1,One\n2,Two\n3,3,3\n1,{1,2}\n1,2,1\n1,\n",
}


@pytest.mark.parametrize("name", FORMATS)
def test_research_formats(text, name):
    lists = [
        [cell.replace("h", "") for cell in own] for own in choices_of(text(FORMATS[name], name)).values()
    ]
    assert lists == [["1 = 2"], ["2", "1"], []]


SURVEYS = {
    "e.csv": 'Time,ID,Q [A],Q [B]\n2026-01-01 10:00,1,1st,2nd\n2026-01-01 11:00,1,2nd,"1st"\n',
    "f.csv": "Student,Course,Rank\n1,A,1\n1,B,2\n2,A,1\n",
    "g.csv": 'ID,Ranking,Score\n1,"A;B",3\n2,B;A;,4\n',
    "h.csv": "Ann,Bo,Cy\nA,B,A\nB,A\n",
    "i.csv": "Course,Capacity,Cost\nA,1,2\nB,3,4\n",
}


@given(seeds, st.lists(st.sampled_from([*FORMATS, *SURVEYS, "j.xlsx"]), min_size=1, max_size=3, unique=True))
def test_damaged_input_gives_a_report_and_never_another_exception(tmp_path_factory, seed, names):
    draw, folder = random.Random(seed), tmp_path_factory.mktemp("damaged")
    for name in names:
        if name.endswith(".xlsx"):
            data = bytearray(write_book(folder / name, Students=STUDENTS, Courses=COURSES).read_bytes())
        else:
            data = bytearray((FORMATS | SURVEYS)[name].encode())
        for _ in range(draw.randint(0, 5)):
            at = draw.randrange(len(data) + 1)
            junk = draw.choice(
                (b"", b"\n", b",", b";", b'"', b"(", b"=", b"\xff", b"\0", b"9" * 30, "²".encode(), b" ")
            )
            data[at : at + draw.choice((0, 1, 1, 9, 999))] = junk
        (folder / name).write_bytes(data)
    with suppress(InputError):
        assert all(problem.message for problem in imported(*(folder / name for name in names)).problems())
