"""Who is cut off in a network without sources, while things fail and are repaired."""

from fractions import Fraction
from heapq import heappop, heappush

import numpy as np
from numpy.typing import NDArray

from decrema.graph import DecrementalGraph


class MainPieces:
    """Follows the largest piece of each component of the start. A node outside it is cut off.

    At a tie, the piece that was the largest stays so; of new pieces, that of the earliest end.
    Components that a repair joins count as one from then on. The graph is labelled by index.
    """

    def __init__(self, graph: DecrementalGraph, weights: NDArray[np.float64] | None) -> None:
        self._graph, self._weights = graph, weights
        self._home: list[int] = graph.component_labels().tolist()
        self._joined_to: dict[int, int] = {}
        self._main: dict[int, int] = {}  # a node of each home's main piece, once that has changed
        self._pieces: dict[int, list[tuple[int, int]]] = {}  # heaps of (-size, node), some stale
        self._outside: set[int] = set()  # the nodes that are cut off or have failed
        self._connected_weight = self._remaining_weight = self._weight_of(list(graph))

    @property
    def connected_weight(self) -> float:
        """Of the nodes in main pieces."""
        return float(self._connected_weight)

    @property
    def cut_off_weight(self) -> float:
        """Of the other nodes that remain."""
        return float(self._remaining_weight - self._connected_weight)

    def after(self, ends: list[int], node: int | None = None) -> tuple[list[int], list[int]]:
        """The nodes that left a main piece, and those that entered one.

        Call it when an edge has split or joined pieces, with its ends; and when a `node` has failed
        or returned, with its neighbours. Costs the edges of those nodes, and a heap's steps.
        """
        graph, outside = self._graph, self._outside
        size = graph.component_size
        lost: list[int] = []
        regained: list[int] = []
        if node is not None:
            ends = [*ends, node]
            is_back = graph.has_node(node)
            self._remaining_weight += self._weight_of([node]) * (1 if is_back else -1)
            if not is_back and node not in outside:
                outside.add(node)
                lost.append(node)
        home, mains = self._join_homes(ends)
        known = [each for each in (*ends, *mains) if graph.has_node(each)]
        pieces = self._pieces.setdefault(home, [])
        for each in known:
            heappush(pieces, (-size(each), each))
        while pieces and size(pieces[0][1]) != -pieces[0][0]:
            heappop(pieces)
        if pieces:
            main = max((*(each for each in known if each not in outside), pieces[0][1]), key=size)
            self._main[home] = main
            for each in (*known, main):
                if (is_main := graph.connected(each, main)) == (each in outside):
                    (regained if is_main else lost).extend(self._cross_over(each))
        self._connected_weight += self._weight_of(regained) - self._weight_of(lost)
        return sorted(lost), sorted(regained)

    def _join_homes(self, ends: list[int]) -> tuple[int, list[int]]:
        """The one home of them all from now on, and the main nodes of the former ones."""
        homes = list(dict.fromkeys(map(self._home_of, ends)))
        home = max(homes, key=lambda each: len(self._pieces.get(each, ())))
        for other in homes:
            if other != home:
                self._joined_to[other] = home
                for piece in self._pieces.pop(other, ()):
                    heappush(self._pieces[home], piece)
        return home, [self._main.pop(each) for each in homes if each in self._main]

    def _home_of(self, node: int) -> int:
        home = self._home[node]
        while home in self._joined_to:
            home = self._joined_to[home]
        self._home[node] = home
        return home

    def _cross_over(self, node: int) -> list[int]:
        """Moves the node to the other side, with all of its own side that it reaches."""
        outside = self._outside
        if node not in outside:
            piece = self._graph.component(node) - outside
            outside |= piece
            return list(piece)
        outside.remove(node)
        reached = [node]
        for each in reached:
            further = outside.intersection(self._graph.neighbors(each))
            outside -= further
            reached += further
        return reached

    def _weight_of(self, nodes: list[int]) -> Fraction | int:
        """Exact, so that no sum drifts."""
        if self._weights is None or not nodes:
            return 0
        return sum(map(Fraction, self._weights[nodes].tolist()))
