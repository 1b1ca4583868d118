"""SciPy's sparse matrices."""

from typing import Any

import numpy as np

from decrema._models.parsed import ParsedNetwork
from decrema._support.arguments import check_size
from decrema._support.warn import warn
from decrema.errors import InvalidInput
from decrema.inputs.pairs import from_indices


def parse(matrix: Any) -> ParsedNetwork:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InvalidInput(f"an adjacency matrix must be square, not of shape {matrix.shape}")
    check_size(matrix.shape[0], matrix.nnz)
    entries = matrix.tocoo()
    zero = entries.data == 0
    if zero.any() and matrix.format != "bsr":  # whose blocks are padded with zeros
        warn(
            f"left out the matrix's stored zeros, {zero.sum():,} in all. Give them another value "
            "if they are edges, or call eliminate_zeros() if they are not"
        )
    ends = np.column_stack((entries.row, entries.col))[~zero]
    return ParsedNetwork(*from_indices(ends, matrix.shape[0]), directed=True)
