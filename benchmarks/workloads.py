"""Loop, churn, teardown and restoring: the calls that are timed."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from benchmarks.graphs import Case
from benchmarks.timing import Prepared
from decrema import DecrementalGraph

SHARE_OUT = 0.05


class Teardown:
    """A call that divides, builds and removes every edge. It keeps the counted work per edge."""

    def __init__(self, case: Case, **options: Any) -> None:
        self.case, self.options = case, options
        self.work = 0.0
        self.levels = 0

    def __call__(self) -> DecrementalGraph:
        graph = self.case.build(**self.options)
        self.remove_all(graph)
        if graph.num_components != self.case.num_nodes:
            raise RuntimeError(f"the teardown of {self.case.name} left nodes connected")
        stats = graph.stats()
        self.work, self.levels = stats["work"] / len(self.case.edges), stats["levels"]
        return graph

    def remove_all(self, graph: DecrementalGraph) -> None:
        graph.trace_edges(self.case.order)


class Loop(Teardown):
    """The same from Python, reading a count after each removal."""

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self.ids = case.order.tolist()

    def remove_all(self, graph: DecrementalGraph) -> None:
        for edge in self.ids:
            graph.remove_edge_by_id(edge)
            _ = graph.num_bridges


class LoopByEnds(Teardown):
    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self.pairs = case.edges[case.order].tolist()

    def remove_all(self, graph: DecrementalGraph) -> None:
        for u, v in self.pairs:
            graph.remove_edge(u, v)
            _ = graph.num_bridges


def restoring(case: Case) -> Prepared:
    """Every edge returns after a teardown, in another random order."""
    order = np.random.default_rng(2).permutation(len(case.edges))
    return Prepared(Teardown(case), lambda graph: graph.trace_edges(order, restore=True))


class Churn:
    """A graph with a share of its edges out. In turn, a random edge fails and one returns."""

    def __init__(self, case: Case) -> None:
        self.case = case
        count = max(1, round(SHARE_OUT * len(case.edges)))
        self.failed, self.sound = case.order[:count].tolist(), case.order[count:].tolist()
        self.graph = case.build()
        self.graph.remove_edges_by_id(self.failed)
        self._rng = np.random.default_rng(3)

    def draw(self, count: int) -> NDArray[np.intp]:
        """The edges of the next events, to be given to `run`. An odd count is rounded up."""
        failed, sound, ids = self.failed, self.sound, []
        pairs = (count + 1) // 2
        failing = self._rng.integers(len(sound), size=pairs).tolist()
        returning = self._rng.integers(len(failed), size=pairs).tolist()
        for i, j in zip(failing, returning, strict=True):
            sound[i], failed[j] = failed[j], sound[i]
            ids += failed[j], sound[i]
        return np.array(ids)

    def run(self, ids: NDArray[np.intp]) -> None:
        self.graph.trace_edges(ids, restore=np.tile([False, True], len(ids) // 2))

    def timed(self) -> Prepared:
        """As many events as the graph has edges."""
        return Prepared(lambda: self.draw(len(self.case.edges)), self.run)

    def go_on(self, events: int) -> None:
        for done in range(0, events, 1_000_000):
            self.run(self.draw(min(1_000_000, events - done)))
