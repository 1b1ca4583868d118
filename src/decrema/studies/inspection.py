"""The state of an intact network, and its weak points ranked by what each would cut off."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._structure.frames import ElementTables, HasFrames
from decrema.io._tables.names import Names
from decrema.network import Network
from decrema.studies._shared import by_element
from decrema.studies._shared.cut_off import cut_off_by_each
from decrema.studies._shared.networks import IndexedNetwork, Table, counts_of, network_of, sizes_of
from decrema.studies._shared.summarized import Summarized


@dataclass(frozen=True, eq=False, repr=False)
class Inspection(Summarized, HasFrames):
    """What `inspect` found. The three arrays list the weak points, worst first.

    Attributes:
        network: the network, with the sources that were used.
        counts: components, bridges and so on, named as in `DecrementalGraph.trace_edges`.
        is_node: whether a weak point is a node or an edge.
        index: its node index or edge id.
        cut_off: how many other nodes its loss would cut off.
    """

    network: Network
    counts: dict[str, int]
    is_node: NDArray[np.bool_]
    index: NDArray[np.int64]
    cut_off: NDArray[np.int64]

    def _element_tables(self) -> ElementTables:
        return by_element.of_weak_points(
            self.network, self.is_node, self.index, cut_off=self.cut_off
        )

    def summary(self) -> dict[str, Any]:
        """The headline numbers, and how the network was read."""
        read_as = {"format": self.network.format, "notes": list(self.network.notes)}
        return sizes_of(self.network) | self.counts | {"num_weak_points": len(self.index)} | read_as

    def table(self, limit: int | None = None) -> Table:
        """The weak points as columns, or the first `limit` of them."""
        cut_off = self.cut_off[:limit].tolist()
        which = Names(self.network).columns(self.is_node[:limit], self.index[:limit])
        return {"rank": list(range(1, len(cut_off) + 1)), **which, "cut_off": cut_off}


def inspect(data: Any, *, sources: Iterable[Any] | None = None) -> Inspection:
    """Counts components, bridges and articulation points, and ranks the weak points.

    A weak point is a node or an edge whose loss would cut other nodes off: from every source if
    there are any, and else from the largest part that is left of its own component. `data` is a
    file's path or any graph. Takes linear time, and a sort of the weak points.

    >>> found = inspect([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")]).table()
    >>> found["kind"], found["node"], found["to"], found["cut_off"]
    (['node', 'edge'], ['c', None], [None, 'd'], [1, 1])
    """
    network = network_of(data, sources)
    # Nothing is removed, so one cell is quickest.
    indexed = IndexedNetwork.of(network, division=None)
    graph, supply = indexed.graph(), indexed.supply()
    by_node, by_edge = cut_off_by_each(graph, supply)
    counts = np.concatenate([by_node, by_edge]).astype(np.int64)
    weak = np.flatnonzero(counts)
    weak = weak[np.argsort(-counts[weak], kind="stable")]
    is_node = weak < network.num_nodes
    index = np.where(is_node, weak, weak - network.num_nodes)
    return Inspection(network, counts_of(graph, supply), is_node, index, counts[weak])
