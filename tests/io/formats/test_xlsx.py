"""Excel workbooks."""

import io
import sys
import zipfile

import pytest
from support.tables import read_rows

openpyxl = pytest.importorskip("openpyxl")
LINES = [["Lines"], [], [None, "km", "To", "From"], [None, 1.5, 2.0, 1], [], [None, 2, 3, "2"]]


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def edited(data, old, new):
    with (
        zipfile.ZipFile(io.BytesIO(data)) as given,
        zipfile.ZipFile(out := io.BytesIO(), "w") as to,
    ):
        for name in given.namelist():
            to.writestr(name, given.read(name).replace(old, new))
    return out.getvalue()


def test_finds_the_sheet_of_edges(load, pairs):
    data = workbook(Nodes=[["id", "name"], [1, "a"]], Lines=LINES)
    assert pairs(data) == [(1, 2), (2, 3)]
    assert load(data).format == "xlsx"
    assert pairs(edited(data, b'ref="A1:D6"', b'ref="A1:A1"')) == [(1, 2), (2, 3)]


def test_several_sheets_of_edges(pairs, refused):
    data = workbook(Lines=LINES, Cables=[["u", "v"], ["007", 'a,"b"']])
    assert pairs(data, warns="sheet=") == [(1, 2), (2, 3)]
    assert pairs(data, sheet="cables") == pairs(data, sheet=2) == [("007", 'a,"b"')]
    refused(data, None, "no sheet 'x' among", sheet="x")


def test_rows_keep_their_numbers(refused, write):
    data = workbook(Lines=[*LINES, [None, "two\nlines", 4, 3], [None, 1, 5]])
    refused(data, 8, "lacks an end")
    assert [line for line, _ in read_rows(write(data))] == [1, 3, 4, 6, 7, 8]


def test_refuses(refused, monkeypatch):
    data = workbook(Lines=LINES)
    refused(data[:-30], None, "cut short")
    refused(workbook(), None, "empty")
    refused(edited(data, b"<sheetData>", b"<sheetData"), None, "damaged")
    refused(edited(data, b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'), None, "entit")
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    refused(data, None, "pip install openpyxl")
