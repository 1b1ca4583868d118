"""Nodes and edges from other libraries' objects. None of the libraries is imported here."""

import math
import sys
from collections.abc import Callable, Iterable, Mapping
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._models.parsed import ParsedNetwork
from decrema._support.arguments import check_size
from decrema._support.arrays import refuse_first
from decrema._support.node_labels import NodeLabels
from decrema._support.warn import warn
from decrema.errors import InvalidInput
from decrema.inputs.pairs import from_indices, from_labels, index_pairs


def from_library(data: Any, num_nodes: int | None) -> ParsedNetwork | None:
    """The arcs of a graph, sparse matrix or DataFrame; None for any other kind of data."""
    if _is_instance(data, "pandas", "DataFrame"):
        return _from_pandas(data, num_nodes)
    for module, names, convert in _CONVERTERS:
        if _is_instance(data, module, *names):
            return convert(data)
    return None


def _is_instance(data: Any, module: str, *names: str) -> bool:
    # An object of a library can exist only if the library has been imported.
    library = sys.modules.get(module)
    return any(isinstance(data, getattr(library, name, ())) for name in names)


def _from_networkx(graph: Any) -> ParsedNetwork:
    check_size(num_nodes=len(graph))
    nodes = NodeLabels(list(graph))
    rows = list(iter(graph.edges(data="length")))  # the view's own length costs a second pass
    check_size(num_edges=len(rows))
    edges = index_pairs(nodes, [end for row in rows for end in row[:2]])
    if not graph.is_directed():
        return ParsedNetwork(nodes, edges, identifies_edges=True)
    return ParsedNetwork(nodes, edges, directed=True, lengths=_lengths(row[2] for row in rows))


def _from_igraph(graph: Any) -> ParsedNetwork:
    check_size(graph.vcount(), graph.ecount())
    nodes, edges = range(graph.vcount()), _numbered_pairs(graph.get_edgelist())
    if not graph.is_directed():
        return ParsedNetwork(nodes, edges, identifies_edges=True)
    lengths = _lengths(graph.es["length"]) if "length" in graph.edge_attributes() else None
    return ParsedNetwork(nodes, edges, directed=True, lengths=lengths)


def _from_rustworkx(graph: Any) -> ParsedNetwork:
    check_size(graph.num_nodes(), graph.num_edges())
    # Removed nodes leave holes among the indices.
    present = np.sort(np.fromiter(graph.node_indices(), dtype=np.int64))
    edges = _numbered_pairs(graph.edge_list())
    nodes: range | NodeLabels = range(len(present))
    if len(present) and present[-1] != len(present) - 1:
        nodes, edges = NodeLabels(present), np.searchsorted(present, edges).astype(np.int32)
    if not _is_instance(graph, "rustworkx", "PyDiGraph"):
        return ParsedNetwork(nodes, edges, identifies_edges=True)
    lengths = _lengths(p.get("length") if isinstance(p, Mapping) else None for p in graph.edges())
    return ParsedNetwork(nodes, edges, directed=True, lengths=lengths)


def _from_sparse(matrix: Any) -> ParsedNetwork:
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


def _from_pandas(frame: Any, num_nodes: int | None) -> ParsedNetwork:
    from decrema.io._tables.column_names import find, find_ends  # its patterns take time to compile

    check_size(num_edges=len(frame))
    # The levels of the index count too: that is where osmnx keeps u and v.
    names = [str(name) for name in [*frame.columns, *frame.index.names]]

    def column(position: int) -> Any:
        width = frame.shape[1]
        if position < width:
            return frame.iloc[:, position]
        return frame.index.get_level_values(position - width)

    named = find_ends(names)
    if not named and frame.shape[1] < 2:
        raise InvalidInput(f"a DataFrame needs two end columns, but has {list(frame.columns)}")
    if named and named.rivals:
        chosen, other = ([names[i] for i in pair] for pair in (named.columns, named.rivals))
        warn(f"took {chosen} as the ends, though {other} could be. Pass only the two to settle it")
    positions = named.columns if named else (0, 1)
    columns = [column(position) for position in positions]

    tails, heads = (np.asarray(end) for end in columns)
    if tails.dtype != heads.dtype or tails.dtype.kind not in "iuf":
        # A common NumPy type could round large ids, or turn numbers into text.
        tails, heads = (_exact_objects(end) for end in columns)
    ends = np.column_stack((tails, heads))
    missing = np.column_stack([np.asarray(end.isna()) for end in columns])
    refuse_first(ends, missing, f"the end columns {[end.name for end in columns]} must be filled")
    nodes, edges = from_labels(ends) if num_nodes is None else from_indices(ends, num_nodes)
    length = find(names, ["length"], besides=positions)
    lengths = None if length is None else _lengths(column(length))
    return ParsedNetwork(nodes, edges, lengths=lengths)


def _exact_objects(column: Any) -> NDArray[np.object_]:
    values = column.tolist()
    if column.dtype.kind == "f":
        values = [int(v) if isinstance(v, float) and v.is_integer() else v for v in values]
    return np.fromiter(values, dtype=object, count=len(values))


def _numbered_pairs(pairs: Iterable[tuple[int, int]]) -> NDArray[np.int32]:
    return np.fromiter(chain.from_iterable(pairs), dtype=np.int32).reshape(-1, 2)


def _lengths(values: Iterable[Any]) -> NDArray[np.float64]:
    return np.fromiter(map(_number_or_nan, values), dtype=np.float64)


def _number_or_nan(value: Any) -> float:
    try:
        return math.nan if value is None else float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


_CONVERTERS: list[tuple[str, list[str], Callable[[Any], ParsedNetwork]]] = [
    ("networkx", ["Graph"], _from_networkx),
    ("igraph", ["Graph"], _from_igraph),
    ("rustworkx", ["PyGraph", "PyDiGraph"], _from_rustworkx),
    ("scipy.sparse", ["sparray", "spmatrix"], _from_sparse),
]
