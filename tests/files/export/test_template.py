import io
from dataclasses import replace

import openpyxl

from ccq_desktop.files.export.inputs import inputs_workbook, template_workbook
from ccq_desktop.model.tables.columns import Feature
from ccq_desktop.model.tables.rows import COLUMNS, HEADERS, Supervisor, Table
from tests.support.cohorts import cohort

PLAIN = cohort({"a": "X"}, {"X": 1})


def opened(data):
    return openpyxl.load_workbook(io.BytesIO(data))


def headers(sheet, row):
    return tuple(cell.value for cell in sheet[row] if cell.value)


def test_a_workbook_has_only_the_columns_in_use():
    book = opened(inputs_workbook(replace(PLAIN, supervisors=(Supervisor(),))))
    assert (book.sheetnames, headers(book["Courses"], 1)) == (["Students", "Courses"], HEADERS[Table.COURSES])
    course = PLAIN.courses[0]._replace(supervisor="Li", block="007")
    book = opened(inputs_workbook(replace(PLAIN, courses=(course,), supervisors=(Supervisor("Li", "3"),))))
    assert [row[5:] for row in book["Courses"].values] == [("Supervisor", "Block"), ("Li", "007")]
    assert list(book["Supervisors"].values)[1] == ("Li", 3, None, None, None)


def test_the_plain_template_says_how_to_add_each_column():
    book = opened(template_workbook())
    assert (book.sheetnames, headers(book["Courses"], 2)) == (list(Table)[:4], HEADERS[Table.COURSES])
    for table in (Table.STUDENTS, Table.COURSES):
        assert all(c.header in book[table]["A1"].value for c in COLUMNS[table] if c.feature)
    assert all(header in book["Courses"]["A1"].value for header in HEADERS[Table.SUPERVISORS])


def test_the_template_with_every_feature_keeps_within_excels_limits():
    book = opened(template_workbook(set(Feature)))
    assert headers(book["Courses"], 2) == tuple(column.header for column in COLUMNS[Table.COURSES])
    lists = {
        str(rule.sqref).partition("3:")[0]: rule.formula1
        for rule in book["Courses"].data_validations.dataValidation
    }
    assert (lists["G"], lists["J"].partition("!")[0]) == ('"yes,no"', "Supervisors")
    for sheet in (*book, *opened(template_workbook())):
        for rule in sheet.data_validations.dataValidation:
            assert max(len(rule.prompt or ""), len(rule.formula1 or "")) <= 255
            assert len(rule.promptTitle or "") <= 32
