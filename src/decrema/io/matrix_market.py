"""Matrix Market: the entries of a sparse square matrix, or the non-zeros of a dense one."""

import re

import numpy as np
from numpy.typing import NDArray

from decrema.io import cells
from decrema.io.draft import Draft
from decrema.io.source import Source
from decrema.messages import counted, shown

_DIALECT = cells.Dialect("", "%")
_BANNER = re.compile(
    rb"\s*%%?MatrixMarket[ \t]+matrix[ \t]+(coordinate|array)[ \t]+"
    rb"(pattern|real|double|integer|unsigned-integer|complex)[ \t]+"
    rb"(general|symmetric|skew-symmetric|hermitian)\b",
    re.IGNORECASE,
)


def parse(source: Source) -> Draft:
    banner = _BANNER.match(source.data)
    if not banner:
        raise source.error("expected '%%MatrixMarket matrix LAYOUT FIELD SYMMETRY'", 1)
    layout, field, symmetry = (word.decode().lower() for word in banner.groups())
    sparse = layout == "coordinate"
    header = next(cells.rows(source, _DIALECT), None)
    if header is None or len(header.cells) != 2 + sparse:
        line = header.line if header else source.last_line
        raise source.error(f"expected the size, 'ROWS COLUMNS{' ENTRIES' * sparse}'", line)
    size, num_columns, *entries = cells.header_counts(source, header.cells, header.line)
    if size != num_columns:
        cause = f"an adjacency matrix is square, and this one is {size} by {num_columns}"
        raise source.error(cause, header.line)

    num_values = {"pattern": 1 - sparse, "complex": 2}.get(field, 1)
    body = cells.block(source, _DIALECT, header.end, range(2 * sparse + num_values))
    if sparse:
        edges = cells.node_indices(source, body, body.codes[:, :2], body.lines, size)
        cells.doubt_last_row(source, body)
        source.compare_count(entries[0], len(body), "entries", header.line)
    else:
        edges = _dense_places(source, body, size, symmetry)
    if num_values:
        zero = (body.numbers(body.codes[:, -num_values:]) == 0).all(axis=1)
        if not sparse:
            edges = edges[~zero]
        elif zero.any():
            count = counted(int(zero.sum()), "stored zero")
            source.doubt(f"took {count} as edges, as SciPy does", int(body.lines[zero.argmax()]))
    return Draft(range(1, size + 1), edges, directed=True)


def _dense_places(source: Source, body: cells.Block, size: int, symmetry: str) -> NDArray[np.int32]:
    """The row and column of each value: by columns, and from the diagonal down if symmetric."""
    below = int(symmetry == "skew-symmetric")
    expected = size * size if symmetry == "general" else size * (size + 1 - 2 * below) // 2
    if len(body) != expected:
        cause = f"this matrix needs {expected:,} values, one on each line, and has {len(body):,}"
        raise source.error(cause, source.last_line)
    unreadable = np.isnan(body.numbers(body.codes[:, 0]))
    if unreadable.any():
        row = unreadable.argmax()
        cause = f"{shown(body.text(body.codes[row, 0]))} is not a finite number"
        raise source.error(cause, int(body.lines[row]))
    if symmetry == "general":
        columns, rows = np.indices((size, size)).reshape(2, -1)
    else:
        columns, rows = np.triu_indices(size, below)
    return np.column_stack([rows, columns]).astype(np.int32)
