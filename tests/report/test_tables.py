"""CSV and JSON as other programs read them, and files that are whole or absent."""

import csv
import io
import json
import stat

import pytest

from decrema import InvalidInput
from decrema._support.files import whole_file
from decrema.generators import path
from decrema.report import write_table
from decrema.report.tables import csv_text, json_text
from decrema.studies import inspect


def parsed(table, **dialect):
    return list(csv.reader(io.StringIO("".join(csv_text(table)), newline=""), **dialect))[1:]


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", " =1", "-"])
def test_a_formula_stays_text(text):
    assert parsed({"step": [1, 2], "label": [text, 5]}) == [["1", f"'{text}"], ["2", "5"]]


@pytest.mark.parametrize("text", ['a,"b"', "two\nlines", "a\rb", "100%s", "-12", "x;=1", "Köln"])
@pytest.mark.parametrize("rows", [1, 3])
def test_other_text_is_unchanged(text, rows):
    assert parsed({"step": [7] * rows, "label": [text] * rows}) == [["7", text]] * rows


def test_blanks_truth_and_numbers():
    table = {"a": [None, 1], "b": [True, False], "c": [0.25, -3], "d": [True, 1], "e": [None] * 2}
    assert parsed(table) == [["", "true", "0.25", "true", ""], ["1", "false", "-3", "1", ""]]


def test_json_takes_any_label():
    labels = [(1, 2), float("nan"), frozenset()]
    document = json.loads("".join(json_text({"n": 3}, {"label": labels})))
    assert document == {"n": 3, "rows": [{"label": x} for x in ([1, 2], "nan", "frozenset()")]}
    assert json.loads("".join(json_text({}, {"label": []}))) == {"rows": []}


def test_both_formats_hold_a_long_table(tmp_path):
    result = inspect(path(12_000))
    write_table(result, tmp_path / "weak.CSV")
    write_table(result, tmp_path / "weak.json")
    document = json.loads((tmp_path / "weak.json").read_text())
    with (tmp_path / "weak.CSV").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == document["num_weak_points"] == 11_998 + 11_999
    assert rows == [
        {name: "" if value is None else str(value) for name, value in row.items()}
        for row in document["rows"]
    ]
    with pytest.raises(InvalidInput, match=r"must end in \.csv or \.json"):
        write_table(result, tmp_path / "weak.xls")


def test_an_interrupted_file_leaves_the_old_one(tmp_path):
    target = tmp_path / "out.csv"
    target.write_text("old")

    def interrupted():
        with whole_file(target) as file:
            file.write(b"new")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("out.csv", "old")]


def test_a_replaced_file_keeps_its_mode_and_its_links(tmp_path):
    target, link = tmp_path / "out.csv", tmp_path / "link.csv"
    target.touch(0o600)
    link.symlink_to(target)
    with whole_file(link) as file:
        file.write(b"new")
    assert (target.read_text(), stat.S_IMODE(target.stat().st_mode)) == ("new", 0o600)
    assert link.is_symlink()
