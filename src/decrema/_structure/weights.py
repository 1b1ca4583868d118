"""A weight for each node index, from any form of `weights=`."""

from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.arrays import as_list
from decrema._support.messages import shown
from decrema._support.network_fields import checked_amounts
from decrema._support.node_labels import find_label, frozen_labels
from decrema._support.warn import warn
from decrema.errors import InvalidInput, NodeNotFound
from decrema.network import Network


def resolve_weights(weights: Any, data: Any, network: Network) -> NDArray[np.float64] | None:
    """`network` was made from `data`, which has the attributes. None stands for no weights."""
    weights = bool(weights) if isinstance(weights, np.bool_) else weights
    if weights is None or weights is False:
        return None
    if weights is True:
        if network.weights is None:
            raise InvalidInput("this network has no weights of its own: give one for each node")
        if network.weights_caveat:
            warn(network.weights_caveat)
        return network.weights
    if isinstance(weights, str):
        weights = node_attribute(data, weights)
    if hasattr(weights, "columns"):
        raise InvalidInput("weights must be one column of a table, not the whole table")
    if hasattr(weights, "items"):
        weights = _by_index(weights.items(), network)
    elif not hasattr(weights, "__array__"):
        items = as_list(weights, "weights")
        if items and all(isinstance(item, tuple) and len(item) == 2 for item in items):
            # Such as networkx's `degree`, and its `nodes(data=...)`, which has None where missing.
            weights = _by_index(((v, w) for v, w in items if w is not None), network)
        elif isinstance(weights, Set):
            raise InvalidInput("weights must have an order or labels, which a set has not")
        else:
            weights = items
    return checked_amounts(weights, "weights", network.num_nodes)


def node_attribute(data: Any, name: str) -> dict[Any, Any]:
    """Its value by label, for those nodes of a networkx, igraph or rustworkx graph that have it."""
    records: Any = ()
    if hasattr(data, "vertex_attributes"):
        records = enumerate(vertex.attributes() for vertex in data.vs)
    elif hasattr(data, "get_node_data"):
        records = zip(data.node_indices(), data.nodes(), strict=True)
    elif hasattr(data, "adjlist_outer_dict_factory"):
        records = data.nodes(data=True)
    values = {
        node: record[name]
        for node, record in records
        if isinstance(record, Mapping) and record.get(name) is not None
    }
    if not values:
        raise InvalidInput(f"no node of this {type(data).__name__} has an attribute {shown(name)}")
    return values


def _by_index(by_label: Iterable[tuple[Any, Any]], network: Network) -> NDArray[np.float64]:
    nodes = frozen_labels(network.nodes)
    weights, is_given = np.zeros(len(nodes)), np.zeros(len(nodes), dtype=np.bool_)
    for label, weight in by_label:
        if (index := find_label(nodes, label)) is None:
            raise NodeNotFound(f"there is a weight for {shown(label)}, which is not a node")
        if is_given[index]:
            raise InvalidInput(f"node {shown(label)} has several weights: add them up first")
        try:
            is_real = not isinstance(weight, str | bytes | np.complexfloating)
            weights[index] = float(weight) if is_real else np.nan
        except (TypeError, ValueError, OverflowError):
            weights[index] = np.nan
        if not np.isfinite(weights[index]):
            raise InvalidInput(
                f"the weight of node {shown(label)} must be a finite number, not {shown(weight)}"
            )
        is_given[index] = True
    return weights
