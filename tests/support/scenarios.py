"""Small random networks, and what outages do to them according to igraph."""

import os
import signal
import threading
from collections import Counter
from pathlib import Path

import igraph
import numpy as np

from decrema.network import Network


def random_network(seed, *, sources=False, max_nodes=14):
    """A multigraph with loops, parallel edges and often several components, labelled from 10."""
    random = np.random.default_rng(seed)
    n = int(random.integers(3, max_nodes))
    edges = random.integers(n, size=(int(random.integers(3, 2 * n)), 2))
    chosen = (10 + random.permutation(n)[:2]).tolist() if sources else None
    return Network(range(10, 10 + n), edges, sources=chosen, positions=random.random((n, 2)))


class Aftermath:
    """A network without some node indices and edge ids, worked out from scratch."""

    def __init__(self, network, nodes=(), edges=()):
        self.network, self.nodes = network, set(nodes)
        kept = ~np.isin(network.edges, list(nodes)).any(axis=1)
        kept[list(edges)] = False
        self.graph = igraph.Graph(network.num_nodes, network.edges[kept].tolist())
        parts = map(set, self.graph.connected_components())
        self.parts = [part for part in parts if not part & self.nodes]
        labels = set(network.sources or ())
        sources = {index for index, label in enumerate(network.nodes) if label in labels}
        self.supplied = set().union(*(part for part in self.parts if part & sources))

    def counts(self):
        counts = {
            "num_components": len(self.parts),
            "largest_component_size": max(map(len, self.parts), default=0),
            "num_bridges": len(self.graph.bridges()),
            "num_articulation_points": len(self.graph.articulation_points()),
        }
        return counts | {"num_supplied": len(self.supplied)} if self.network.sources else counts

    def connected(self, u, v):
        return any({u, v} <= part for part in self.parts)

    def num_cut_off(self, intact):
        if self.network.sources:
            return len(intact.supplied - self.supplied - self.nodes)
        pieces = ([len(own) for own in self.parts if own <= part] for part in intact.parts)
        return sum(sum(sizes) - max(sizes, default=0) for sizes in pieces)


class CountedStudy:
    """A study that squares its tasks, and logs which worker unpacked or built it."""

    def __init__(self, log):
        self.log = log

    def __setstate__(self, state):
        vars(self).update(state)
        self._record("unpacked")

    def __call__(self):
        self._record("built")
        return lambda task: task * task

    def _record(self, what):
        with Path(self.log).open("a") as file:
            file.write(f"{what} {os.getpid()} {threading.get_ident()}\n")

    def times(self, what):
        """For each worker, how often."""
        lines = Path(self.log).read_text().splitlines()
        return Counter(line for line in lines if line.startswith(what))


def fatal_study():
    return lambda task: os._exit(9)


def interrupted_study():
    return lambda task: signal.raise_signal(signal.SIGINT) or task
