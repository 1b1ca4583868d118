"""The parts of a graph that no change touches, and starting the core from them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from decrema import _core
from decrema._stored.graph_state import Contents
from decrema._support.arguments import check_size
from decrema._support.arrays import read_only
from decrema._support.messages import shown
from decrema._support.nesting import Nesting
from decrema._support.node_labels import NodeLabels, frozen_labels, labels_for_core
from decrema.division import MAX_LEVELS, Division, nest
from decrema.errors import InvalidInput
from decrema.network import Network

DivisionOption: TypeAlias = Literal["auto"] | Iterable[int] | Division | None


class BuildPlan(NamedTuple):
    """The network as it was given, without additions, and the options. Copies share it."""

    network: Network
    nodes: range | NodeLabels
    edges: NDArray[np.int32]
    division: DivisionOption
    oracle: str

    @classmethod
    def of(cls, network: Network, division: DivisionOption, oracle: str) -> BuildPlan:
        """The division is checked when the core starts."""
        if not isinstance(oracle, str) or oracle not in ("search", "dynamic"):
            raise InvalidInput(f'oracle must be "search" or "dynamic", not {shown(oracle)}')
        if isinstance(division, Iterator):
            division = tuple(islice(division, MAX_LEVELS + 1))
        nodes, edges = frozen_labels(network.nodes), read_only(network.edges)
        return cls(network, nodes, edges, division, oracle)

    def start(self, graph: _core.Graph[Any], contents: Contents) -> BuildPlan:
        """Divide the network and build the graph. Returns the plan to keep."""
        division, sources = self.division, contents.sources
        added = contents.added_nodes
        nodes = NodeLabels([*self.nodes, *added]) if added else self.nodes
        if sources is not None:
            check_size(len(nodes) + 1, len(contents.edges) + 2 * len(sources))
        is_given = isinstance(division, Division)
        divided = self.edges if is_given else contents.edges
        nesting = _divide(division, len(self.nodes if is_given else nodes), divided, sources)
        if not isinstance(division, str | Division | None):
            division = tuple(map(int, division))  # it is kept, and a list could change
        graph._start(
            len(nodes),
            contents.edges,
            nesting,
            self.oracle == "dynamic",
            labels_for_core(nodes),
            contents.removed_edges,
            contents.removed_nodes,
            contents.weights,
            sources,
            len(contents.edges) - len(divided),
            None if is_given or division is None else partial(_divide, division),
        )
        return self._replace(division=division)


def _divide(
    division: DivisionOption,
    num_nodes: int,
    edges: NDArray[np.int32],
    sources: NDArray[np.int32] | None,
) -> Nesting:
    return nest(num_nodes, edges, division, hub_neighbours=sources)
