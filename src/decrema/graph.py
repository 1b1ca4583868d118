"""DecrementalGraph: the compiled structure, with everything that does not run once per edge."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from decrema import _core
from decrema._structure.base import Structure
from decrema._structure.plan import BuildPlan, DivisionOption
from decrema._structure.traces import COUNTS, GRAPH_FIELDS, checked_fields, run_trace
from decrema._structure.weights import resolve_weights
from decrema._support.arrays import as_edge_ids, as_node_indices
from decrema._support.messages import counted
from decrema.inputs import as_network

__all__ = ["COUNTS", "DecrementalGraph"]


@_core.with_own_methods
class DecrementalGraph(Structure[None]):
    """An undirected multigraph whose answers stay current as edges and nodes go and come.

    Args:
        data: pairs of nodes, an array, a graph of this or another library, or a `Network`.
            See `as_network`, also for `num_nodes` and `opposite`.
        division: `"auto"`; None for a single cell; region sizes from fine to coarse, such as
            `(64, 4096)`; or a `Division`.
        oracle: how the splits of a block are found: `"search"`, or `"dynamic"`, which is far
            slower on ordinary graphs but has a polylogarithmic amortised bound on all.
        weights: a number for each node: a sequence by node index, a mapping or pandas Series by
            label (0 where missing), the name of a node attribute, or True for the `Network`'s
            own. They may be negative. Without them, each node weighs 1.

    Neither `division` nor `oracle` changes an answer. Building takes linear time.

    An edge remains while it is not itself removed and both its ends remain. The edges that a
    `Network` flags as `inactive` start removed. Sums of weights are kept exactly, so the same
    state gives the same bits however it was reached; only what is below 2^-82 of the largest
    weight is rounded away.

    A parallel edge is never a bridge, and a self-loop affects no answer. A removed node stays
    known: every pair query that names it is False or None. `len(g)`, `v in g` and iteration are
    over the remaining nodes. A pickle holds the present state, and is built anew when opened.

    >>> g = DecrementalGraph([("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")])
    >>> g.biconnected("a", "c")
    True
    >>> g.remove_edge("d", "a")
    >>> g.biconnected("a", "c"), g.nearest_articulation_point("a", "c")
    (False, 'b')
    >>> g
    <DecrementalGraph: 4 of 4 nodes, 3 of 4 edges, 1 component>
    >>> g.restore_edge("d", "a")
    >>> g.add_edge("d", "e"), g.bridges()
    (4, [('d', 'e')])
    """

    def __init__(
        self,
        data: Any,
        *,
        num_nodes: int | None = None,
        opposite: str = "auto",
        division: DivisionOption = "auto",
        oracle: str = "search",
        weights: Any = None,
    ) -> None:
        network = as_network(data, num_nodes=num_nodes, opposite=opposite)
        self._build(
            BuildPlan.of(network, division, oracle), resolve_weights(weights, data, network)
        )

    def trace_edges(
        self,
        ids: ArrayLike | Iterable[int],
        *,
        restore: bool | ArrayLike | Iterable[bool] = False,
        fields: Iterable[str] | None = None,
        allow_removed_ends: bool = False,
    ) -> NDArray[np.void]:
        """Remove or restore edges in order, all or none, and return the counts after each.

        `restore` is one flag, or one for each row. An id may recur. `allow_removed_ends` is as for
        `remove_edges_by_id`.

        The result is a structured array. Its `fields` are `num_components`,
        `largest_component_size`, `num_bridges` and `num_articulation_points`, or any of those and
        of `second_largest_component_size`, `num_connected_pairs`, `shortfall`, `num_nodes` and
        `num_edges`. The changes keep them up to date, so a row costs its change and no pass.

        >>> triangle = DecrementalGraph([(0, 1), (1, 2), (2, 0)])
        >>> triangle.trace_edges([0, 1, 0], restore=[False, False, True])["num_bridges"].tolist()
        [2, 1, 2]
        """
        names = COUNTS if fields is None else checked_fields(fields, GRAPH_FIELDS)
        return run_trace(self._trace_edges, as_edge_ids(ids), restore, names, allow_removed_ends)

    def trace_nodes(
        self,
        indices: ArrayLike | Iterable[int],
        *,
        restore: bool | ArrayLike | Iterable[bool] = False,
        fields: Iterable[str] | None = None,
    ) -> NDArray[np.void]:
        """As `trace_edges`, but of nodes, given by index. A row costs its change.

        >>> line = DecrementalGraph([("a", "b"), ("b", "c")])
        >>> line.trace_nodes([1, 0], fields=["num_components", "num_connected_pairs"]).tolist()
        [(2, 0), (1, 0)]
        """
        names = COUNTS if fields is None else checked_fields(fields, GRAPH_FIELDS)
        return run_trace(self._trace_nodes, as_node_indices(indices), restore, names, False)

    def __repr__(self) -> str:
        return (
            f"<{type(self).__name__}: {self.num_nodes:,} of {len(self.nodes):,} nodes, "
            f"{self.num_edges:,} of {len(self.edges):,} edges, "
            f"{counted(self.num_components, 'component')}>"
        )
