"""Tables of positions."""

import numpy as np
import pytest

from decrema import InvalidInput, Network
from decrema.studies import with_positions

PATH = Network(range(1, 4), [(0, 1), (1, 2)])


@pytest.mark.parametrize(
    "text",
    [
        "1,5,6\n2,,\n3,7.5,8\n9,0,0\n",
        "Latitude;Bus;Longitude\n6;1;5\n8;3;7,5\n",
        "c coordinates\np aux sp co 3\nv 1 5 6\nv 3 7.5 8\n",
    ],
)
def test_positions_from_a_table(text, tmp_path):
    (tmp_path / "places").write_text(text)
    positions = with_positions(PATH, tmp_path / "places").positions
    np.testing.assert_array_equal(positions, [[5, 6], [np.nan] * 2, [7.5, 8]])


@pytest.mark.parametrize(
    ("text", "message"), [("1,5,6\n2,x,1\n", "line 2: expected a node"), ("8,1,1\n", "no row")]
)
def test_bad_positions_are_refused(text, message, tmp_path):
    (tmp_path / "places").write_text(text)
    with pytest.raises(InvalidInput, match=message):
        with_positions(PATH, tmp_path / "places")


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        *(("1,200.25", 1200.25), ("1.200,25", 1200.25), ("-1 200,25", -1200.25)),
        *(("5,400,300", 5_400_300), ("1,200", 1.2), ("\u22123.5", -3.5)),
    ],
)
def test_numbers_as_spreadsheets_show_them(cell, value, tmp_path):
    (tmp_path / "places").write_text(f"node;x;y\n1;{cell};0\n2;NaN;n/a\n", "utf-8")
    positions = with_positions(PATH, tmp_path / "places").positions
    np.testing.assert_array_equal(positions[:2], [[value, 0], [np.nan] * 2])
