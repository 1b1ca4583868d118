"""The network under study, with its sources settled, and the structures built on it."""

import dataclasses
import os
from collections.abc import Iterable
from dataclasses import dataclass
from math import fsum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.nesting import regions_by_edge
from decrema.division import Division, nest
from decrema.graph import COUNTS, DecrementalGraph
from decrema.inputs import as_network
from decrema.io import read
from decrema.io._tables.labels import Labels
from decrema.network import Network
from decrema.studies._shared.choices import with_sources, with_weights
from decrema.supply import SupplyNetwork

Table = dict[str, list[Any]]  # columns of plain values; None is a blank


def network_of(
    data: Any,
    sources: Iterable[Any] | None = None,
    weights: Any = None,
    encoding: str | None = None,
    *,
    with_ties: bool = False,
) -> Network:
    """The network in a file or a graph, with a study's `sources` and `weights` as its own.

    So a study is weighted exactly where its network has weights. `encoding` is their table's.
    `with_ties` keeps the edges that are out of service, as inactive.
    """
    load = read if isinstance(data, str | os.PathLike) else as_network
    network = load(data, include_inactive="removed" if with_ties else False)
    if sources is not None:
        network = with_sources(network, sources)
    return with_weights(network, data, weights, encoding)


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
    inactive: NDArray[np.bool_] | None = None
    weights: NDArray[np.float64] | None = None
    capacities: NDArray[np.float64] | None = None

    @classmethod
    def of(cls, network: Network, division: Any = "auto") -> "IndexedNetwork":
        """Leaves the labels and positions behind."""
        carried = network.inactive, network.weights, network.capacities
        return cls(network.num_nodes, network.edges, source_indices(network), division, *carried)

    @property
    def active(self) -> NDArray[np.intp]:
        """The ids of the edges that are there at the start."""
        return (
            np.arange(len(self.edges)) if self.inactive is None else np.flatnonzero(~self.inactive)
        )

    @property
    def ties(self) -> NDArray[np.int32]:
        """The ids of the others."""
        return np.flatnonzero(() if self.inactive is None else self.inactive).astype(np.int32)

    @property
    def balance(self) -> NDArray[np.float64] | None:
        """Demand less capacity, where both are known: the weights that give the `shortfall`."""
        if self.weights is None or self.capacities is None:
            return None
        return self.weights - self.capacities

    def divided(self) -> "IndexedNetwork":
        """With the division made now, so that no worker and no structure makes it again."""
        if self.division is None or isinstance(self.division, Division):
            return self
        nesting = nest(self.num_nodes, self.edges, self.division)
        regions = list(regions_by_edge(nesting))
        return dataclasses.replace(self, division=Division(regions) if regions else None)

    def graph(self, weights: NDArray[np.float64] | None = None) -> DecrementalGraph:
        """A new structure of the network as it starts, with `self.weights`, `balance` or none."""
        return DecrementalGraph(self._network(), division=self.division, weights=weights)

    def supply(self) -> SupplyNetwork | None:
        """A new structure of what is supplied, with the weights. None without sources."""
        if not self.sources:
            return None
        return SupplyNetwork(
            self._network(), self.sources, division=self.division, weights=self.weights
        )

    def _network(self) -> Network:
        return Network(range(self.num_nodes), self.edges, inactive=self.inactive)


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


def basis_of(network: Network) -> dict[str, Any]:
    """What every summary ends with: the kinds of source, and the weights, where there are any."""
    basis: dict[str, Any] = {}
    if network.source_kinds:
        basis["source_kinds"] = network.used_source_kinds
    if network.weights is not None:
        basis |= {"total_weight": fsum(network.weights), "weight_unit": network.weight_unit}
    return basis
