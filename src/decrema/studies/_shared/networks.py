"""The network under study, with its sources settled, and the structures built on it."""

import dataclasses
import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import option_name
from decrema._support.nesting import regions_by_edge
from decrema.division import Division, nest
from decrema.errors import InvalidInput, NodeNotFound
from decrema.graph import COUNTS, DecrementalGraph
from decrema.inputs import as_network
from decrema.io import read
from decrema.io._tables.labels import Labels
from decrema.io._tables.names import Names
from decrema.network import Network
from decrema.supply import SupplyNetwork

Table = dict[str, list[Any]]  # columns of plain values; None is a blank


def network_of(data: Any, sources: Iterable[Any] | None = None) -> Network:
    """The network in a file or a graph. `sources`, as labels or their text, replace its own."""
    network = read(data) if isinstance(data, str | os.PathLike) else as_network(data)
    if sources is None:
        return network
    if isinstance(sources, str) or not isinstance(sources, Iterable):
        raise InvalidInput(f"sources must be a list of nodes, not {sources!r}")
    names = Names(network)
    try:
        labels = [network.nodes[names.node(source)] for source in sources]
    except NodeNotFound as error:
        raise NodeNotFound(f"{option_name('source')}: {error}") from None
    return dataclasses.replace(network, sources=labels or None)


def source_indices(network: Network) -> list[int]:
    """The node index of each source."""
    return list(map(Labels(network.nodes).find, network.sources or ()))


@dataclass(frozen=True)
class IndexedNetwork:
    """All that a worker needs of a network. The structures label each node by its index."""

    num_nodes: int
    edges: NDArray[np.int32]
    sources: list[int]
    division: Any

    @classmethod
    def of(cls, network: Network, division: Any = "auto") -> "IndexedNetwork":
        """Leaves the labels and positions behind."""
        return cls(network.num_nodes, network.edges, source_indices(network), division)

    def divided(self) -> "IndexedNetwork":
        """With the division made now, so that no worker and no structure makes it again."""
        if self.division is None or isinstance(self.division, Division):
            return self
        nesting = nest(self.num_nodes, self.edges, self.division)
        regions = list(regions_by_edge(nesting))
        return dataclasses.replace(self, division=Division(regions) if regions else None)

    def graph(self) -> DecrementalGraph:
        """A new structure of the whole network."""
        return DecrementalGraph(self.edges, num_nodes=self.num_nodes, division=self.division)

    def supply(self) -> SupplyNetwork | None:
        """A new structure of what is supplied, if there are sources."""
        if not self.sources:
            return None
        return SupplyNetwork(
            self.edges, self.sources, num_nodes=self.num_nodes, division=self.division
        )


def counts_of(graph: DecrementalGraph, supply: SupplyNetwork | None) -> dict[str, int]:
    """The fields of a trace, as they stand, and `num_supplied` if there are sources."""
    counts = {name: getattr(graph, name) for name in COUNTS}
    return counts if supply is None else counts | {"num_supplied": supply.num_supplied}


def sizes_of(network: Network) -> dict[str, int]:
    """What every summary begins with."""
    return {
        "num_nodes": network.num_nodes,
        "num_edges": network.num_edges,
        "num_sources": len(network.sources or ()),
    }
