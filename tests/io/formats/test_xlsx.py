"""Excel workbooks."""

import io
import sys
import zipfile

import pytest
from support.tables import read_rows

from decrema import read
from decrema.studies import replay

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


RING = [["from", "to"], [1, 2], [2, 3], [3, 1]]
SPUR = [["hv_bus", "lv_bus", "in_service"], [3, 4, True], [1, 4, False]]
JOINED = [(1, 2), (2, 3), (3, 1), (3, 4)]


def test_sheets_of_lines_and_transformers_make_one_network(load, pairs):
    data = workbook(
        Buses=[["bus", "kv"], [1, 20]], Lines=RING, Transformers=SPUR, Switches=RING[:1]
    )
    assert pairs(data) == pairs(data, sheet=["lines", "transformers"]) == JOINED
    failed = replay(load(data), ["trafo 0", "line 0"]).table()
    assert failed["edge"] == [("Transformers", 0), ("Lines", 0)]
    assert pairs(workbook(line=RING, trafo=RING[:2])) == [*JOINED[:3], (1, 2)]
    assert pairs(workbook(line=RING, pump=[["u", "v"], [3, "T"]]))[2:] == [("3", "1"), ("3", "T")]


def test_names_are_kept_apart_by_sheet_only_where_they_clash(load):
    lines = [["name", "from", "to"], ["A", 1, 2]]
    assert load(workbook(line=lines, pump=[lines[0], ["B", 2, 3]])).edge_labels == ["A", "B"]
    clash = load(workbook(line=lines, pump=[lines[0], ["A", 2, 3]]))
    assert replay(clash, ["pump A"]).table()["edge"] == [("pump", "A")]


@pytest.mark.parametrize(
    ("sheets", "warns", "count"),
    [
        ({"North": RING, "South": SPUR}, "as one network", 4),
        ({"Lines 2020": RING, "Lines 2030": [*RING, [3, 4]]}, "and not 'Lines 2030'", 3),
        ({"Outages": SPUR, "Grid": RING}, "and not 'Outages'", 3),
        ({"Lines": RING, "Planned lines": SPUR}, "and not 'Planned lines'", 3),
        ({"Lines": RING, "Transformers": [["OS", "US"], [3, 4]]}, "not read 'Transformers'", 3),
    ],
)
def test_sheets_that_may_not_belong(load, sheets, warns, count):
    assert load(workbook(**sheets), warns=warns).num_edges == count


def test_outages_come_from_their_own_sheet(write):
    path = write(workbook(Lines=RING, Outages=RING[::2]))
    assert replay(read(path, sheet="Lines"), path).failures.index.tolist() == [1]


def test_empty_cells_far_to_the_right_are_padding(pairs):
    padding = b"".join(b'<row r="%d"><c r="XFD%d"/></row>' % (i, i) for i in range(5, 3005))
    assert (
        pairs(edited(workbook(Lines=RING), b"</sheetData>", padding + b"</sheetData>"))
        == JOINED[:3]
    )
