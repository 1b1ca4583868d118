"""The stored form of a graph: what it is and what has happened to it, not how it lies in memory.

Every version of it must open in every later release. Arrays go as little-endian bytes, so that the
form does not depend on NumPy's.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from decrema._support.node_labels import find_label, frozen_labels
from decrema._support.versions import corrupt, fields_of
from decrema.network import Network

VERSION = 2

_SINCE_1 = ("network", "division", "oracle", "removed_edges", "removed_nodes")
_SINCE_2 = ("added_nodes", "added_edges", "weights", "sources")


class Contents(NamedTuple):
    """The logical state of a graph. What is None is absent: no removals, weights or supply."""

    added_nodes: list[Any]
    edges: NDArray[np.int32]  # the network's, and then the added ones
    removed_edges: NDArray[np.bool_] | None  # in their own right
    removed_nodes: NDArray[np.bool_] | None
    weights: NDArray[np.float64] | None
    sources: NDArray[np.int32] | None  # distinct node indices


class Snapshot(NamedTuple):
    """A graph's contents, with the network and the options that it was built from."""

    network: Network
    division: Any
    oracle: str
    contents: Contents


def to_state(snapshot: Snapshot) -> dict[str, Any]:
    """What to pickle."""
    network, division, oracle, contents = snapshot
    weights, sources = contents.weights, contents.sources
    assert contents.removed_edges is not None
    assert contents.removed_nodes is not None
    return {
        "version": VERSION,
        "network": network,
        "division": division,
        "oracle": oracle,
        "removed_edges": np.packbits(contents.removed_edges).tobytes(),
        "removed_nodes": np.packbits(contents.removed_nodes).tobytes(),
        "added_nodes": contents.added_nodes,
        "added_edges": contents.edges[network.num_edges :].astype("<i4").tobytes(),
        "weights": None if weights is None else weights.astype("<f8").tobytes(),
        "sources": None if sources is None else sources.astype("<i4").tobytes(),
    }


def from_state(state: Any, has_supply: bool) -> Snapshot:
    """The inverse of `to_state`. A state that it could not have made is refused."""
    parts = fields_of("graph", state, VERSION, _SINCE_1)
    network = parts["network"]
    if not isinstance(network, Network):
        raise corrupt("graph", "it holds no network")
    if state["version"] == 1:
        contents = _from_version_1(network, parts, has_supply)
    else:
        contents = _from_version_2(network, parts | fields_of("graph", state, VERSION, _SINCE_2))
    if has_supply != (contents.sources is not None):
        raise corrupt("graph", "it has no sources" if has_supply else "it has sources")
    return Snapshot(network, parts["division"], parts["oracle"], contents)


def _from_version_1(network: Network, parts: dict[str, Any], has_supply: bool) -> Contents:
    """It flags every absent edge. Those of a removed node count as having gone with it."""
    absent = _bits(parts["removed_edges"], network.num_edges, "removed_edges")
    removed_nodes = _bits(parts["removed_nodes"], network.num_nodes, "removed_nodes")
    lacks_an_end = removed_nodes[network.edges].any(axis=1)
    if (lacks_an_end & ~absent).any():
        raise corrupt("graph", "a removed node still has an edge")
    sources = None
    if has_supply and network.sources is not None:
        nodes = frozen_labels(network.nodes)
        sources = np.array([find_label(nodes, each) for each in network.sources], dtype=np.int32)
    return Contents([], network.edges, absent & ~lacks_an_end, removed_nodes, None, sources)


def _from_version_2(network: Network, parts: dict[str, Any]) -> Contents:
    added = parts["added_nodes"]
    if not isinstance(added, list) or (added and not _are_new(added, network)):
        raise corrupt("graph", "added_nodes must be new labels")
    num_nodes = network.num_nodes + len(added)
    ends = _node_indices(parts["added_edges"], 2, num_nodes, "added_edges").reshape(-1, 2)
    edges = np.concatenate([network.edges, ends]) if len(ends) else network.edges
    weights, sources = parts["weights"], parts["sources"]
    if weights is not None:
        if not isinstance(weights, bytes) or len(weights) != 8 * num_nodes:
            raise _misfit("weights")
        weights = np.frombuffer(weights, "<f8").astype(np.float64)
    return Contents(
        added,
        edges,
        _bits(parts["removed_edges"], len(edges), "removed_edges"),
        _bits(parts["removed_nodes"], num_nodes, "removed_nodes"),
        weights,
        None if sources is None else _node_indices(sources, 1, num_nodes, "sources"),
    )


def _are_new(labels: list[Any], network: Network) -> bool:
    try:
        distinct = set(labels)
    except TypeError:
        return False
    return len(distinct) == len(labels) and distinct.isdisjoint(network.nodes)


def _misfit(name: str) -> Exception:
    return corrupt("graph", f"{name} does not fit the network")


def _node_indices(stored: Any, columns: int, num_nodes: int, name: str) -> NDArray[np.int32]:
    if not isinstance(stored, bytes) or len(stored) % (4 * columns):
        raise _misfit(name)
    indices = np.frombuffer(stored, "<i4").astype(np.int32)
    if ((indices < 0) | (indices >= num_nodes)).any():
        raise _misfit(name)
    return indices


def _bits(packed: Any, count: int, name: str) -> NDArray[np.bool_]:
    if not isinstance(packed, bytes) or len(packed) != (count + 7) // 8:
        raise _misfit(name)
    return np.unpackbits(np.frombuffer(packed, dtype=np.uint8), count=count).view(np.bool_)
