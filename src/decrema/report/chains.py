"""Groups weak points that lie one behind the other along a branch.

A weak point hangs on the nearest one on its way to the sources or, without sources, to the middle
of its component. A chain runs outwards, and at a fork goes on with the worst of the branches.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema.graph import DecrementalGraph
from decrema.network import Network
from decrema.studies import Inspection
from decrema.studies._shared.networks import source_indices

_Ints = NDArray[np.integer[Any]]
_NONE = -1


def chain_heads(result: Inspection, limit: int | None = None) -> list[int]:
    """For each of the first weak points, the place of the first of its chain. Linear time."""
    is_node, index = result.is_node[:limit], result.index[:limit]
    if not result.cut_off[:limit].any():
        return list(range(len(index)))
    place = {code: at for at, code in enumerate((2 * index + is_node).tolist())}
    next_out: dict[int, int] = {}
    for at, inner in enumerate(_hung_on(result, is_node, index).tolist()):
        if inner in place and result.cut_off[at]:  # one that only raises the shortfall stands alone
            next_out.setdefault(place[inner], at)
    heads = list(range(len(index)))
    for start in set(next_out) - set(next_out.values()):
        chain = [start]
        while chain[-1] in next_out:
            chain.append(next_out[chain[-1]])
        head = min(chain)
        for member in chain:
            heads[member] = head
    return heads


def _hung_on(result: Inspection, is_node: NDArray[np.bool_], index: _Ints) -> _Ints:
    """What each hangs on, as 2 * edge id or 2 * node index + 1, or negative for nothing."""
    network = result.network
    edges, hub = network.edges, network.num_nodes
    roots = source_indices(network) or _middles(result)
    spokes = np.array([(root, hub) for root in roots] * 2, dtype=np.int32).reshape(-1, 2)
    graph = _in_service(network, spokes)

    def towards_hub(query: Any, nodes: _Ints) -> _Ints:
        found: _Ints = query(np.column_stack([nodes, np.full(len(nodes), hub)])).astype(np.int64)
        return found

    nodes, ids = index[is_node], index[~is_node]
    first_is_outer = towards_hub(graph.nearest_bridge_many, edges[ids, 0]) == ids
    bridge = towards_hub(graph.nearest_bridge_many, nodes)
    is_on_bridge = (bridge != _NONE) & (edges[bridge] == nodes[:, np.newaxis]).any(axis=1)
    point = towards_hub(graph.nearest_articulation_point_many, nodes)

    hung, outer = np.empty((2, len(index)), dtype=np.int64)
    hung[is_node], outer[is_node] = np.where(is_on_bridge, 2 * bridge, 2 * point + 1), nodes
    hung[~is_node] = 2 * edges[ids, first_is_outer.astype(int)].astype(np.int64) + 1
    outer[~is_node] = edges[ids, (~first_is_outer).astype(int)]
    if not network.sources:
        hung[_is_in_largest_piece(graph, roots, hung, outer)] = _NONE
    return hung


def _in_service(network: Network, spokes: _Ints) -> DecrementalGraph:
    """The network with one more node. An inactive edge is a loop, so that the ids stay."""
    edges = network.edges
    if network.inactive is not None:
        edges = np.where(network.inactive[:, np.newaxis], edges[:, :1], edges)
    return DecrementalGraph(np.vstack([edges, spokes]), num_nodes=network.num_nodes + 1)


def _middles(result: Inspection) -> list[int]:
    """Of each component, the node that cuts off the most: it leaves the smallest largest piece."""
    network, counts = result.network, result.cut_off[result.is_node]
    worst_first = result.index[result.is_node][np.argsort(-counts, kind="stable")]
    component = _in_service(network, network.edges[:0]).component_labels()
    firsts = np.unique(component[worst_first], return_index=True)[1]
    middles: list[int] = worst_first[firsts].tolist()
    return middles


def _is_in_largest_piece(
    graph: DecrementalGraph, middles: list[int], hung: _Ints, outer: _Ints
) -> NDArray[np.bool_]:
    """Which of those that hang on a middle node are in the piece that its loss does not cut off."""
    stays = np.zeros(len(hung), dtype=bool)
    neighbours = {
        2 * middle + 1: graph.edges[graph.incident_edge_ids(middle)].ravel().tolist()
        for middle in middles
    }
    graph.remove_nodes_from([*middles, len(graph.nodes) - 1])
    largest = {code: max(own, key=graph.component_size) for code, own in neighbours.items()}
    for at, (code, node) in enumerate(zip(hung.tolist(), outer.tolist(), strict=True)):
        stays[at] = code in largest and graph.connected(node, largest[code])
    return stays
