"""The stored form of a graph: what it is and what has been removed, not how it lies in memory.

Every version of it must open in every later release.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from decrema._support.versions import corrupt, fields_of
from decrema.network import Network

VERSION = 1


class Snapshot(NamedTuple):
    """The logical state of a graph, with the options that it was built with."""

    network: Network
    division: Any
    oracle: str
    removed_edges: NDArray[np.bool_]
    removed_nodes: NDArray[np.bool_]


def to_state(snapshot: Snapshot) -> dict[str, Any]:
    """What to pickle. Arrays go as bytes, so that the form does not depend on NumPy's."""
    state = snapshot._asdict()
    for name in "removed_edges", "removed_nodes":
        state[name] = np.packbits(state[name]).tobytes()
    return state | {"version": VERSION}


def from_state(state: Any) -> Snapshot:
    """The inverse of `to_state`. A state that it could not have made is refused."""
    state = fields_of("graph", state, VERSION, Snapshot._fields)
    network = state["network"]
    if not isinstance(network, Network):
        raise corrupt("graph", "it holds no network")
    removed_edges = _bits(state["removed_edges"], network.num_edges, "removed_edges")
    removed_nodes = _bits(state["removed_nodes"], network.num_nodes, "removed_nodes")
    if removed_nodes[network.edges[~removed_edges]].any():
        raise corrupt("graph", "a removed node still has an edge")
    return Snapshot(network, state["division"], state["oracle"], removed_edges, removed_nodes)


def _bits(packed: Any, count: int, name: str) -> NDArray[np.bool_]:
    if not isinstance(packed, bytes) or len(packed) != (count + 7) // 8:
        raise corrupt("graph", f"{name} does not fit the network")
    return np.unpackbits(np.frombuffer(packed, dtype=np.uint8), count=count).view(np.bool_)
