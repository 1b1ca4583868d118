"""The rule for opposite arcs, against a row-by-row twin."""

import math
import warnings
from collections import Counter

import numpy as np
import pytest

from decrema import DecremaWarning, InvalidInput
from decrema._support.opposite import opposite_pairs


def kept(rows, opposite="auto", directed=False, identifies_edges=False, lengths=None):
    edges = np.array(rows, dtype=np.int32).reshape(-1, 2)
    pairs = opposite_pairs(
        edges, opposite, directed=directed, identifies_edges=identifies_edges, lengths=lengths
    )
    assert (edges[pairs[:, 0]] == edges[pairs[:, 1], ::-1]).all()
    return sorted(set(range(len(edges))) - set(pairs[:, 1].tolist()))


def merged_row_by_row(rows, lengths):
    waiting, keep = Counter(), []
    for row, ((u, v), length) in enumerate(zip(rows, map(str, lengths), strict=True)):
        if u != v and waiting[v, u, length]:
            waiting[v, u, length] -= 1
        else:
            waiting[u, v, length] += 1
            keep.append(row)
    return keep


@pytest.mark.parametrize("seed", range(4))
def test_random_arcs(seed):
    rng = np.random.default_rng(seed)
    for _ in range(150):
        rows = rng.integers(rng.integers(1, 6), size=(rng.integers(14), 2)).tolist()
        lengths = rng.choice([1.0, 2.5, math.nan], len(rows))
        merged = merged_row_by_row(rows, [0] * len(rows))
        assert kept(rows, "merge") == kept(rows, directed=True) == merged
        assert kept(rows, "merge", lengths=lengths) == merged_row_by_row(rows, lengths)
        everything = list(range(len(rows)))
        assert kept(rows, "keep", directed=True) == kept(rows, identifies_edges=True) == everything

        has_reverse = [[v, u] in rows for u, v in rows if u != v]
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            assert kept(rows) == (merged if all(has_reverse) else everything)
        assert len(caught) == (any(has_reverse) and not all(has_reverse))


def test_warning_names_the_option_and_points_at_the_caller():
    with pytest.warns(DecremaWarning, match='2 of 3 rows.*opposite="merge"') as caught:
        kept([(0, 1), (1, 0), (1, 2)])
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("lengths", "count"),
    [
        ((10.0001, 10.0002), 1),
        ((10.001, 10.002), 2),
        ((1.2345 - 1e-13, 1.2345 + 1e-13), 1),
        ((1e308, 1e308), 1),
        ((1.0, math.nan), 2),
    ],
)
def test_lengths_agree_to_three_decimals(lengths, count):
    assert len(kept([(0, 1), (1, 0)], "merge", lengths=lengths)) == count


def test_largest_indices_stay_apart():
    top = 2**31 - 1
    assert kept([(top, top - 1), (top - 1, top), (0, top), (top, 1)], "merge") == [0, 2, 3]


@pytest.mark.parametrize("option", ["Merge", None, True, ["keep"]])
def test_unknown_option(option):
    with pytest.raises(InvalidInput, match="opposite must be"):
        kept([], option)


def test_node_indices_too_large_to_sort_with_their_rows():
    arcs = np.random.default_rng(0).integers(0, 9, (300, 2))
    small, large = (
        opposite_pairs(arcs + shift, "merge", directed=True, identifies_edges=False)
        for shift in (0, 2**28 - 9)
    )
    assert len(small) > 50
    assert small.tolist() == large.tolist()
