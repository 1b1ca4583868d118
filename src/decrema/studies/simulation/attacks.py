"""The order in which an adversary removes nodes, who looks at the network after each removal."""

import heapq
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from decrema.graph import DecrementalGraph


class _Remaining:
    """The degrees of the nodes that remain. Loops do not count."""

    def __init__(self, num_nodes: int, edges: NDArray[np.int32]) -> None:
        proper = edges[edges[:, 0] != edges[:, 1]]
        tails, heads = proper.ravel(), proper[:, ::-1].ravel()
        degrees = np.bincount(tails, minlength=num_nodes)
        self._heads = heads[np.argsort(tails, kind="stable")].tolist()
        self._starts = [0, *np.cumsum(degrees).tolist()]
        self.degree: list[int] = degrees.tolist()  # -1 once removed

    def remove(self, node: int) -> None:
        degree = self.degree
        degree[node] = -1
        for other in self._heads[self._starts[node] : self._starts[node + 1]]:
            if degree[other] >= 0:
                degree[other] -= 1

    def hubs(self, random: "np.random.Generator") -> Iterator[int]:
        """A random node of the highest degree, each time. Remove it before asking for the next."""
        degree = self.degree
        waiting: list[list[int]] = [[] for _ in range(max(degree, default=0) + 1)]
        for node, own in enumerate(degree):
            waiting[own].append(node)
        # Degrees only fall, so a node waits at or above its degree, and moves down when met.
        while waiting:
            candidates = waiting.pop()
            for node in random.permutation(candidates).tolist() if candidates else ():
                if degree[node] == len(waiting):
                    yield node
                elif degree[node] >= 0:
                    waiting[degree[node]].append(node)


def by_degree(
    num_nodes: int, edges: NDArray[np.int32], random: "np.random.Generator"
) -> Iterator[int]:
    """Every node, each of the highest degree when its turn comes; ties fall at random."""
    remaining = _Remaining(num_nodes, edges)
    for node in remaining.hubs(random):
        remaining.remove(node)
        yield node


def articulation_points_first(
    graph: DecrementalGraph, edges: NDArray[np.int32], random: "np.random.Generator"
) -> Iterator[int]:
    """Every node: the articulation point of the highest degree, or if there is none, any such node.

    The graph must have all its nodes, labelled by index, and just these edges left. Each node is
    removed from it before it is given.
    """
    remaining = _Remaining(graph.num_nodes, edges)
    degree = remaining.degree
    hubs = remaining.hubs(random)
    luck = random.permutation(graph.num_nodes).tolist()
    # Holds every articulation point, at or above its degree, and some former ones.
    queue = [(-degree[node], luck[node], node) for node in graph.articulation_points()]
    heapq.heapify(queue)
    while graph.num_nodes:
        if graph.num_articulation_points:
            negated, _, node = heapq.heappop(queue)
            if degree[node] < 0 or not graph.is_articulation_point(node):
                continue
            if degree[node] < -negated:
                heapq.heappush(queue, (-degree[node], luck[node], node))
                continue
        else:
            node = next(hubs)
        with graph.changes() as changed:
            graph.remove_node(node)
        remaining.remove(node)
        for point in changed.new_articulation_points:
            heapq.heappush(queue, (-degree[point], luck[point], point))
        yield node
