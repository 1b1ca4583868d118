"""What sets of outages do by weight, and which are minimal, from the definitions alone."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import numpy as np
from support.scenarios import Aftermath

from decrema.network import Network

WEIGHTS = ([0, 1, 2], [-2, -1, 0, 1, 3], [0.1, 0.2, 0.3, -0.3, 0.7], [1e16, -1e16, 1, 0.5, 0])


def varied_network(seed, *, sources, most_nodes=12):
    """Trees with chords, rings and random multigraphs, with loads, capacities and open switches."""
    random = np.random.default_rng(seed)
    n = int(random.integers(3, most_nodes))
    reach = (1, 3, n)[seed % 3]
    edges = [(v, int(random.integers(max(0, v - reach), v))) for v in range(1, n)]
    edges = [edge for edge in edges if random.random() > 0.15 * (seed % 5 == 0)]
    edges += random.integers(n, size=(int(random.integers(2, n + 1)), 2)).tolist()
    edges = random.permutation(n)[random.permutation(edges)]
    chosen = random.permutation(n)[: random.integers(1, 4)]
    capacities = np.zeros(n)
    capacities[chosen] = random.integers(6, size=len(chosen))
    network = Network(
        range(n),
        edges,
        sources=chosen.tolist() if sources else None,
        weights=random.choice(WEIGHTS[seed // 3 % 4], n),
        capacities=capacities,
    )
    if seed % 7 == 0 and len(edges) > 4:
        network = replace(network, inactive=np.arange(len(edges)) % 4 == 1)
    return network


def elements(network, kind):
    if kind == "nodes":
        return list(range(network.num_nodes))
    return [e for e in range(network.num_edges) if e not in _inactive(network)]


def _inactive(network):
    return [] if network.inactive is None else np.flatnonzero(network.inactive).tolist()


class Definitions:
    def __init__(self, network, kind):
        self.network, self.kind, self._known = network, kind, {}
        self.intact = self.after(())

    def after(self, members):
        if members not in self._known:
            nodes, edges = (members, ()) if self.kind == "nodes" else ((), members)
            edges = [*edges, *_inactive(self.network)]
            self._known[members] = Aftermath(self.network, nodes, edges)
        return self._known[members]

    def cut_off(self, members):
        after = self.after(members)
        if self.network.sources:
            return self.intact.supplied - after.supplied - after.nodes
        lost, ends = members, self.network.edges.tolist()
        if self.kind == "nodes":
            active = elements(self.network, "edges")
            lost = [e for v in members for e in active if v in ends[e]]
        in_order = [end for e in lost for end in ends[e]]
        cut_off = set()
        for whole in self.intact.parts:
            pieces = [part for end in in_order for part in after.parts if end in part & whole]
            if pieces:
                cut_off |= whole - after.nodes - max(pieces, key=len)
        return cut_off

    def is_minimal(self, members):
        parts = (part for size in range(1, len(members)) for part in combinations(members, size))
        return bool(self.cut_off(members).difference(*map(self.cut_off, parts)))

    def weight(self, nodes):
        return float(sum(Fraction(self.network.weights[node]) for node in nodes))

    def shortfall(self, members):
        balance = self.network.weights - self.network.capacities
        sums = (sum(Fraction(balance[node]) for node in part) for part in self.after(members).parts)
        return float(sum(max(own, 0) for own in sums))
