"""Parquet."""

import io
import math
import sys

import pytest

from decrema.studies import replay

arrow = pytest.importorskip("pyarrow")
parquet = pytest.importorskip("pyarrow.parquet")


def stored(**columns):
    parquet.write_table(arrow.table(columns), file := io.BytesIO())
    return file.getvalue()


def test_columns_of_any_type(pairs):
    data = stored(shape=[b"\xff", b"\0"], tags=[[1], []], u=[2**62, 5], v=[5.0, 1e15])
    assert pairs(data) == [(2**62, 5), (5, 10**15)]
    names = arrow.array(["007", 'a,"b"']).dictionary_encode()
    assert pairs(stored(left=names, right=["7", "NA"])) == [("007", "7"), ('a,"b"', "NA")]


def test_numbered_columns_are_no_row_of_a_table_of_failures(write):
    path = write(stored(**{"0": [2], "1": [3]}))
    assert replay([(0, 1), (1, 2), (2, 3)], path).failures.index.tolist() == [2]


def test_refuses(refused, monkeypatch):
    refused(stored(u=[1, 2], v=[2.0, math.nan]), 3, "lacks an end")
    refused(stored(u=[1, None], v=[2, 3]), 3, "lacks an end")
    refused(stored(u=[[0, 1]], v=[[1, 1]]), None, "no column holds numbers or text")
    data = stored(u=[1], v=[2])
    refused(data[:-5], None, "cut short")
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    refused(data, None, "pip install pyarrow")
