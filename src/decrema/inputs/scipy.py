"""SciPy's sparse matrices."""

from typing import Any

import numpy as np

from decrema._models.parsed import ParsedNetwork
from decrema._support.arguments import check_size
from decrema._support.messages import counted
from decrema._support.repeats import sum_repeats
from decrema._support.warn import warn
from decrema.errors import InvalidInput
from decrema.inputs.pairs import from_indices


def parse(matrix: Any) -> ParsedNetwork:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InvalidInput(f"an adjacency matrix must be square, not of shape {matrix.shape}")
    check_size(matrix.shape[0], matrix.nnz)
    entries = matrix.tocoo()
    ends, values = np.column_stack((entries.row, entries.col)), entries.data
    # A COO matrix may repeat an entry, and so may a compressed one that is built from its arrays.
    if summed := sum_repeats(ends, values):
        rows, values = summed
        warn(
            f"the matrix has {counted(len(ends) - len(rows), 'repeat')} of an earlier entry. As in "
            "SciPy they add up to one entry: pass the pairs themselves if they are parallel edges, "
            "or call sum_duplicates() if they are not"
        )
        ends = ends[rows]
    zero = values == 0
    if zero.any() and matrix.format != "bsr":  # whose blocks are padded with zeros
        warn(
            f"left out the matrix's stored zeros, {zero.sum():,} in all. Give them another value "
            "if they are edges, or call eliminate_zeros() if they are not"
        )
    return ParsedNetwork(*from_indices(ends[~zero], matrix.shape[0]), directed=True)
