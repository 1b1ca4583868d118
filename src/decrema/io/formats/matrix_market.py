"""Matrix Market: the entries of a sparse square matrix, or the non-zeros of a dense one."""

import re

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import counted, shown
from decrema._support.repeats import sum_repeats
from decrema.io._format import Format, opens_with
from decrema.io._parsed import ParsedNetwork
from decrema.io._text import scanning
from decrema.io._text.source import Source

_DIALECT = scanning.Dialect("", "%")
_BANNER = re.compile(
    rb"\s*%%?MatrixMarket[ \t]+matrix[ \t]+(coordinate|array)[ \t]+"
    rb"(pattern|real|double|integer|unsigned-integer|complex)[ \t]+"
    rb"(general|symmetric|skew-symmetric|hermitian)\b",
    re.IGNORECASE,
)
_NOT_FINITE = [sign + word for sign in ("", "+", "-") for word in ("inf", "infinity", "nan")]
_OPENING = rb"\s*+%%?MatrixMarket\b"


def parse(source: Source) -> ParsedNetwork:
    banner = _BANNER.match(source.data)
    if not banner:
        raise source.error("expected '%%MatrixMarket matrix LAYOUT FIELD SYMMETRY'", 1)
    layout, field, symmetry = (word.decode().lower() for word in banner.groups())
    sparse = layout == "coordinate"
    header = next(scanning.rows(source, _DIALECT), None)
    if header is None or len(header.fields) != 2 + sparse:
        line = header.line if header else source.last_line
        raise source.error(f"expected the size, 'ROWS COLUMNS{' ENTRIES' * sparse}'", line)
    size, num_columns, *entries = scanning.header_counts(source, header.fields, header.line)
    if size != num_columns:
        cause = f"an adjacency matrix is square, and this one is {size} by {num_columns}"
        raise source.error(cause, header.line)

    num_values = {"pattern": 1 - sparse, "complex": 2}.get(field, 1)
    body = scanning.block(source, _DIALECT, header.end, range(2 * sparse + num_values))
    values = body.numbers(body.codes[:, 2 * sparse :])
    if sparse:
        edges = scanning.node_indices(source, body, body.codes[:, :2], body.lines, size)
        scanning.warn_of_last_row(source, body)
        source.compare_count(entries[0], len(body), "entries", header.line)
        edges = _summed(source, edges, values, body.lines)
    else:
        edges = _dense_places(source, body, size, symmetry)[_dense_edges(source, body, values)]
    return ParsedNetwork(range(1, size + 1), edges, directed=True)


def _summed(
    source: Source, edges: NDArray[np.int32], values: NDArray[np.float64], lines: NDArray[np.uint32]
) -> NDArray[np.int32]:
    """One edge for each place that has entries."""
    if summed := sum_repeats(edges, values):
        rows, values = summed
        first_repeat = int((rows == np.arange(len(rows))).sum())
        source.warn(
            f"found {counted(len(edges) - len(rows), 'repeat')} of an earlier entry. As in SciPy "
            "they add up to one entry, and are no parallel edges",
            int(lines[first_repeat]),
        )
        edges, lines = edges[rows], lines[rows]
    if values.size and (zero := (values == 0).all(axis=1)).any():
        count = counted(int(zero.sum()), "stored zero")
        source.warn(f"took {count} as edges, as SciPy does", int(lines[zero.argmax()]))
    return edges


def _dense_edges(
    source: Source, body: scanning.Block, values: NDArray[np.float64]
) -> NDArray[np.bool_]:
    """Which values stand for an edge. As in scipy.sparse.csgraph, 0, infinity and NaN do not."""
    is_null = np.isnan(values)
    unreadable = ~body.is_among(body.codes[is_null], _NOT_FINITE)
    if unreadable.any():
        row, column = np.argwhere(is_null)[unreadable.argmax()]
        cause = f"{shown(body.text(body.codes[row, column]))} is not a finite number"
        raise source.error(cause, int(body.lines[row]))
    if nulls := int(is_null.any(axis=1).sum()):
        source.notes.append(f"took {counted(nulls, 'infinite or NaN value')} as no edge")
    is_edge: NDArray[np.bool_] = (values != 0).any(axis=1) & ~is_null.any(axis=1)
    return is_edge


def _dense_places(
    source: Source, body: scanning.Block, size: int, symmetry: str
) -> NDArray[np.int32]:
    """The row and column of each value: by columns, and from the diagonal down if symmetric."""
    below = int(symmetry == "skew-symmetric")
    expected = size * size if symmetry == "general" else size * (size + 1 - 2 * below) // 2
    if len(body) != expected:
        cause = f"this matrix needs {expected:,} values, one on each line, and has {len(body):,}"
        raise source.error(cause, source.last_line)
    if symmetry == "general":
        columns, rows = np.indices((size, size)).reshape(2, -1)
    else:
        columns, rows = np.triu_indices(size, below)
    return np.column_stack([rows, columns]).astype(np.int32)


FORMAT = Format(
    "matrix-market",
    parse,
    signature=opens_with(_OPENING),
    # As a table, its line of sizes would pass for an edge.
    resembles=lambda source: source.suffix == ".mtx",
    aliases=("mtx",),
)
