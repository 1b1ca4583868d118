"""Every kind of `data` that decrema accepts, turned into a Network."""

import dataclasses
import os
from collections.abc import Sequence
from typing import Any

import numpy as np

from decrema import _core
from decrema._models.parsed import (
    IncludeInactive,
    ParsedNetwork,
    assemble,
    checked_include_inactive,
)
from decrema._support.arguments import check_size, checked_count
from decrema._support.node_labels import NodeLabels
from decrema._support.opposite import check_option
from decrema._support.warn import warn
from decrema.errors import InvalidInput
from decrema.inputs.libraries import reader_of
from decrema.inputs.pairs import from_indices, from_labels
from decrema.network import Network


def as_network(
    data: Any,
    *,
    num_nodes: int | None = None,
    opposite: str = "auto",
    include_inactive: IncludeInactive = False,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    status: str | bool | None = None,
    circuits: bool | str = False,
    snap: float | None = None,
    join: str | None = None,
    leave_out: str | Sequence[str] | None = None,
) -> Network:
    """The nodes and edges of `data`, as `DecrementalGraph` and `SupplyNetwork` will see them.

    | `data` | Nodes | Edge ids |
    |---|---|---|
    | pairs of integers, with `num_nodes=n` | 0 to n - 1 | row numbers |
    | pairs of labels | integers ascending; other labels in order of appearance | row numbers |
    | networkx graph | its nodes, in its order | the order of `edges` |
    | igraph or rustworkx graph | its node indices, not names or payloads | its edge order |
    | SciPy sparse matrix | row numbers | the order of its entries other than zero |
    | pandas DataFrame | as for pairs, from the two end columns | row numbers |
    | GeoDataFrame | from the columns that name the ends, else where lines meet | by row |
    | pandapower, PyPSA, pypowsybl or WNTR model | its buses or nodes | by table, then by row |
    | `Network` | its own | its own |
    | `DecrementalGraph` or `SupplyNetwork` | as in its `to_network()` | likewise |

    The page on models has the rules for those, for osmnx, and for `snap`, `join` and `leave_out`.

    A DataFrame means what the same table means as a file, and `columns`, `status`, `circuits` and
    `include_inactive` are as for `read`. Its end columns are found by their usual names (source
    and target, from_bus and to_bus and the like), else by their values, else are the first two.
    Rows that are out of service are left out. `header=True` takes the first row for the names where
    pandas has only numbered the columns, and `header=False` ignores all names. An array may have
    any integer type and any strides, or hold floats that are whole.

    `opposite="merge"` makes one edge of u->v and v->u, `"keep"` two, and `"auto"` decides by the
    data. The page on files has the rule.

    `data` is never changed, and later changes to it have no effect. Takes linear time, plus a
    sort where integer labels are far apart or arcs are paired.

    >>> network = as_network([("b", "a"), ("a", "b"), ("a", "c")], opposite="merge")
    >>> list(network.nodes), network.edges.tolist()
    (['b', 'a', 'c'], [[0, 1], [1, 2]])
    """
    check_option(opposite)
    include_inactive = checked_include_inactive(include_inactive)
    if num_nodes is not None:
        num_nodes = checked_count(num_nodes, "num_nodes", 0)
        check_size(num_nodes)
    given: dict[str, Any] = {"columns": columns, "status": status, "circuits": circuits or None}
    given |= {"header": header, "snap": snap, "join": join, "leave_out": leave_out}
    options = {name: value for name, value in given.items() if value is not None}
    for name in options:
        if name not in getattr(reader_of(data), "OPTIONS", ()):
            raise InvalidInput(f"{name}= does not apply to a {type(data).__name__}")
    if isinstance(data, _core.Graph):
        data = data.to_network()  # type: ignore[attr-defined]
    if isinstance(data, Network):
        check_size(data.num_nodes, data.num_edges)
        network = _merged(data) if opposite == "merge" else data
        if include_inactive is True and network.inactive is not None:
            network = dataclasses.replace(network, inactive=None)
    else:
        parsed = _parse(data, num_nodes, options)
        is_checked = isinstance(parsed.nodes, range | NodeLabels)
        network = assemble(parsed, opposite, include_inactive, is_checked=is_checked)
        for message in parsed.warnings:
            warn(message)
    if num_nodes not in (None, network.num_nodes):
        raise InvalidInput(
            f"num_nodes is {num_nodes}, but this {type(data).__name__} has its own "
            f"{network.num_nodes} nodes: leave num_nodes out"
        )
    return network


def _parse(data: Any, num_nodes: int | None, options: dict[str, Any]) -> ParsedNetwork:
    if isinstance(data, str | os.PathLike):
        raise InvalidInput(f"expected a graph, not a file name: use decrema.read({str(data)!r})")
    if reader := reader_of(data):
        if "num_nodes" in getattr(reader, "OPTIONS", ()):
            options["num_nodes"] = num_nodes
        parsed: ParsedNetwork = reader.parse(data, **options)
        return parsed
    nodes, edges = from_labels(data) if num_nodes is None else from_indices(data, num_nodes)
    return ParsedNetwork(nodes, edges, identifies_edges=True)


def _merged(network: Network) -> Network:
    """The network with its opposite arcs paired. An edge keeps two of its rows at most."""
    rows = network.edge_rows
    parsed = ParsedNetwork(network.nodes, network.edges, inactive=network.inactive)
    places = assemble(parsed, "merge", "removed").edge_rows
    if places is None:
        return network
    kept = places[:, 0]
    if rows is not None:
        places = np.column_stack(
            [rows[kept, 0], np.where(places[:, 1] < 0, rows[kept, 1], rows[places[:, 1], 0])]
        )
    labels, geometry, inactive = network.edge_labels, network.geometry, network.inactive
    return dataclasses.replace(
        network,
        edges=network.edges[kept],
        edge_labels=None if labels is None else [labels[edge] for edge in kept.tolist()],
        inactive=None if inactive is None else inactive[kept],
        geometry=None if geometry is None else geometry.take(kept),
        edge_rows=places,
        row_labels=labels if rows is None else network.row_labels,
    )
