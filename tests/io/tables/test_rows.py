"""Rows of any table, and of a stream."""

import gzip

import pytest
from support.tables import read_rows, reader_for


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.txt", "1 2\n\n# note\n7\n", [(1, ["1", "2"]), (4, ["7"])]),
        ("a.txt", "a;b;;\n;;\n;c\n", [(1, ["a", "b"]), (3, ["", "c"])]),
        ("a.csv", 'x\n"a\nb",c\nd\n', [(1, ["x"]), (2, ["a\nb", "c"]), (4, ["d"])]),
        ("a.csv", "Old Ash\nElm\n", [(1, ["Old Ash"]), (2, ["Elm"])]),
        ("a.csv", '"Ash, Old"\nElm\n', [(1, ["Ash, Old"]), (2, ["Elm"])]),
        ("a.csv", "1 2\n3 4\n", [(1, ["1", "2"]), (2, ["3", "4"])]),
        ("a.csv", "sep=;\n007;\n", [(2, ["007"])]),
        ("a.csv", "", []),
    ],
)
def test_read_rows(write, name, text, expected):
    assert list(read_rows(write(text, name))) == expected
    assert list(read_rows(write(gzip.compress(text.encode("utf-16")), name + ".gz"))) == expected


def split_line(line):
    rows = reader_for().sample_line(line, "").rows
    return rows[0].fields if rows else []


def test_split_line():
    lines = ["1 2\r\n", "a; b c", '"a b" c', "7,", "# a, b", "\n"]
    assert list(map(split_line, lines)) == [["1", "2"], ["a", "b c"], ["a b", "c"], ["7"], [], []]


@pytest.mark.parametrize("name", ["failures.csv", "failures.txt"])
@pytest.mark.parametrize("error", ["#N/A", "#DIV/0!", "#REF!"])
def test_a_spreadsheets_error_is_a_row_and_no_comment(tmp_path, name, error):
    (tmp_path / name).write_text(f"#remark\n1\n{error}\n2\n")
    assert list(read_rows(tmp_path / name)) == [(2, ["1"]), (3, [error]), (4, ["2"])]
