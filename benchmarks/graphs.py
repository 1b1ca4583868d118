"""The graphs that are measured, their orders of removal, and what a pass is."""

import functools
from dataclasses import dataclass
from typing import Any

import igraph
import numpy as np
from numpy.typing import NDArray

from benchmarks import networks
from benchmarks.timing import Prepared, medians
from decrema import DecrementalGraph, Network, generators


@dataclass
class Case:
    """A graph, and an order in which to remove its edges."""

    name: str
    num_nodes: int
    edges: NDArray[np.int32]
    order: NDArray[np.intp]

    def build(self, **options: Any) -> DecrementalGraph:
        return DecrementalGraph(self.edges, num_nodes=self.num_nodes, **options)

    def timed_pass(self) -> Prepared:
        """It follows two others back to back, so that it finds the graph in the cache."""
        call = igraph.Graph(self.num_nodes, self.edges).articulation_points
        return Prepared(lambda: (call(), call()), lambda _: call())

    @functools.cached_property
    def one_pass(self) -> float:
        """In seconds, where it cannot take turns with what it is compared to."""
        return medians(self.timed_pass(), rounds=15)[0]

    def per_edge(self, seconds: float) -> float:
        """In microseconds."""
        return 1e6 * seconds / len(self.edges)


def in_random_order(name: str, num_nodes: int, edges: NDArray[np.int32]) -> Case:
    return Case(name, num_nodes, edges, np.random.default_rng(0).permutation(len(edges)))


def with_both_ids(name: str, network: Network) -> tuple[Case, Case]:
    """The listed order of removal: with the ids as they come, and with all of them shuffled."""
    edges = generators.shuffle_nodes(network).edges
    places = np.random.default_rng(1).permutation(len(edges))
    return (
        Case(name, network.num_nodes, network.edges, np.arange(len(edges))),
        Case(name, network.num_nodes, edges[places], np.argsort(places)),
    )


def load(name: str) -> Case:
    """A network that `networks.read` knows, or its stand-in, in random order."""
    (name,) = networks.available(name)
    network = networks.read(name)
    return in_random_order(name, network.num_nodes, network.edges)
