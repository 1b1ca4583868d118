"""The network that a graph was built from, brought up to date with the graph. Linear time."""

import dataclasses
from collections.abc import Sequence
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._stored.graph_state import Contents
from decrema._structure.growth import GrownEdgeLabels
from decrema._support.polylines import Polylines
from decrema.network import Network


def present_network(given: Network, contents: Contents) -> Network:
    """See `to_network`."""
    assert contents.removed_nodes is not None
    added = contents.added_nodes
    nodes = [*given.nodes, *added] if added else given.nodes
    own = _amounts(given, contents.weights, len(added))
    if contents.sources is not None:
        own["sources"] = [nodes[v] for v in contents.sources.tolist()]
    if np.any(contents.removed_edges) or given.inactive is not None:
        own["inactive"] = contents.removed_edges
    network = dataclasses.replace(grown_network(given, nodes, contents.edges), **own)

    stays = ~contents.removed_nodes
    ids = np.flatnonzero(stays[contents.edges].all(axis=1))
    if not stays.all():
        network = _part(network, stays, ids)
    known = GrownEdgeLabels(given, len(contents.edges))
    labels = list(map(list(known).__getitem__, ids.tolist()))
    is_labelled = list(network.edge_keys) == labels
    return network if is_labelled else dataclasses.replace(network, edge_labels=labels)


def _amounts(given: Network, weights: NDArray[np.float64] | None, added: int) -> dict[str, Any]:
    """Other weights than the network's own may be in another unit, or net of the capacities."""
    own: dict[str, Any] = {
        name: np.pad(amounts, (0, added))
        for name in ("weights", "capacities")
        if (amounts := getattr(given, name)) is not None
    }
    if weights is None:
        return own
    if given.weights is None or not np.array_equal(weights[: given.num_nodes], given.weights):
        own = dict.fromkeys(("capacities", "weight_unit", "weights_caveat"))
    return own | {"weights": weights}


def _part(network: Network, stays: NDArray[np.bool_], ids: NDArray[np.intp]) -> Network:
    """Those nodes, and the edges with those ids, which are all that join them."""
    nodes = list(compress(network.nodes, stays))
    remains = set(nodes).__contains__
    own: dict[str, Any] = {
        name: column[ids if name == "inactive" else stays]
        for name in ("positions", "weights", "capacities", "inactive")
        if (column := getattr(network, name)) is not None
    }
    if network.sources is not None:
        own["sources"] = list(filter(remains, network.sources))
    if (kinds := network.source_kinds) is not None:
        own["source_kinds"] = {kind: list(filter(remains, kinds[kind])) for kind in kinds}
    if network.geometry is not None:
        own["geometry"] = network.geometry.take(ids)
    if (labels := network.edge_labels) is not None:
        own["edge_labels"] = [labels[edge] for edge in ids.tolist()]
    edges = (np.cumsum(stays) - 1)[network.edges[ids]]
    rows = _rows(network)[ids]
    return dataclasses.replace(network, nodes=nodes, edges=edges, edge_rows=rows, **own)


def _rows(network: Network) -> NDArray[np.int64]:
    if network.edge_rows is not None:
        return network.edge_rows
    return np.column_stack([np.arange(network.num_edges), np.full(network.num_edges, -1)])


def grown_network(network: Network, nodes: Sequence[Any], edges: NDArray[np.int32]) -> Network:
    """With these nodes and edges, which begin with its own. It keeps no amounts or flags."""
    more_nodes, more = len(nodes) - network.num_nodes, len(edges) - network.num_edges
    if not more_nodes and not more:
        return network
    keys = GrownEdgeLabels(network, len(edges))[network.num_edges :]
    own: dict[str, Any] = dict.fromkeys(("weights", "capacities", "inactive"))
    if network.positions is not None:
        own["positions"] = np.vstack([network.positions, np.full((more_nodes, 2), np.nan)])
    if (lines := network.geometry) is not None:
        own["geometry"] = Polylines(lines.points, np.append(lines.sizes, np.zeros(more)))
    if network.edge_labels is not None:
        own["edge_labels"] = [*network.edge_labels, *keys]
    rows = _rows(network)
    # The added edges get rows after the last that any edge has.
    first = int(rows.max(initial=-1)) + 1
    added = np.full((more, rows.shape[1]), -1)
    added[:, 0] = np.arange(first, first + more)
    own["edge_rows"] = np.vstack([rows, added])
    for name in "row_labels", "row_index":
        if (by_row := getattr(network, name)) is not None:
            own[name] = [*by_row[:first], *keys]
    if not any(name in own for name in ("edge_labels", "row_labels", "row_index")):
        own["row_labels"] = [*range(first), *keys]
    return dataclasses.replace(network, nodes=nodes, edges=edges, **own)
