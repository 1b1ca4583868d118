"""Every kind of `data` that decrema accepts, turned into a Network."""

import dataclasses
import os
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.arguments import check_size, checked_count
from decrema._support.node_labels import NodeLabels
from decrema._support.opposite import check_option, rows_to_keep
from decrema.errors import InvalidInput
from decrema.inputs.libraries import Arcs, from_library
from decrema.inputs.pairs import from_indices, from_labels
from decrema.network import Network


def as_network(data: Any, *, num_nodes: int | None = None, opposite: str = "auto") -> Network:
    """The nodes and edges of `data`, as `DecrementalGraph` and `SupplyNetwork` will see them.

    | `data` | Nodes | Edge ids |
    |---|---|---|
    | pairs of integers, with `num_nodes=n` | 0 to n - 1 | row numbers |
    | pairs of labels | integers ascending; other labels in order of appearance | row numbers |
    | networkx graph | its nodes, in its order | the order of `edges` |
    | igraph or rustworkx graph | its node indices, not names or payloads | its edge order |
    | SciPy sparse matrix | row numbers | the order of its entries other than zero |
    | pandas DataFrame | as for pairs, from the two end columns | row numbers |
    | `Network` | its own | its own |

    A DataFrame's end columns are found by their usual names (source and target, from and to, u
    and v, from_bus and to_bus and the like), or else are the first two. An array may have any
    integer type and any strides, or hold floats that are whole.

    `opposite="merge"` makes one edge of u->v and v->u, unless they have a `length` that differs
    in the first three decimals; ids then count the rows that are left. `"keep"` takes every row
    as an edge. `"auto"` merges in directed graphs, in matrices, and in a DataFrame whose every row
    has its reverse; it warns about a DataFrame in which only some have.

    `data` is never changed, and later changes to it have no effect. Takes linear time, plus a
    sort where integer labels are far apart or arcs are paired.

    >>> network = as_network([("b", "a"), ("a", "b"), ("a", "c")], opposite="merge")
    >>> list(network.nodes), network.edges.tolist()
    (['b', 'a', 'c'], [[0, 1], [1, 2]])
    """
    check_option(opposite)
    if num_nodes is not None:
        num_nodes = checked_count(num_nodes, "num_nodes", 0)
        check_size(num_nodes)
    if isinstance(data, Network):
        check_size(data.num_nodes, data.num_edges)
        network = _merged(data) if opposite == "merge" else data
    else:
        arcs = _read_arcs(data, num_nodes)
        keep = rows_to_keep(
            arcs.edges,
            opposite,
            directed=arcs.directed,
            identifies_edges=arcs.identifies_edges,
            lengths=arcs.lengths,
        )
        network = _adopt(arcs.nodes, arcs.edges if keep is None else arcs.edges[keep])
    if num_nodes not in (None, network.num_nodes):
        raise InvalidInput(
            f"num_nodes is {num_nodes}, but this {type(data).__name__} has its own "
            f"{network.num_nodes} nodes: leave num_nodes out"
        )
    return network


def _read_arcs(data: Any, num_nodes: int | None) -> Arcs:
    if isinstance(data, str | os.PathLike):
        raise InvalidInput(f"expected a graph, not a file name: use decrema.read({str(data)!r})")
    arcs = from_library(data, num_nodes)
    if arcs is not None:
        return arcs
    return Arcs(*(from_labels(data) if num_nodes is None else from_indices(data, num_nodes)))


def _merged(network: Network) -> Network:
    keep = rows_to_keep(network.edges, "merge", directed=True, identifies_edges=False)
    if keep is None:
        return network
    labels = network.edge_labels
    kept_labels = None if labels is None else [labels[row] for row in keep.tolist()]
    return dataclasses.replace(network, edges=network.edges[keep], edge_labels=kept_labels)


def _adopt(nodes: range | NodeLabels, edges: NDArray[np.int32]) -> Network:
    """A Network of parts that are checked and new. Its constructor would check and copy again."""
    edges.flags.writeable = False
    network = object.__new__(Network)
    vars(network).update(nodes=nodes, edges=edges)
    return network
