"""The parts of a graph that removals never change. Copies of the graph share them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from decrema._support.arrays import read_only
from decrema._support.messages import shown
from decrema._support.node_labels import NodeLabels, find_label, frozen_labels
from decrema.division import MAX_LEVELS, Division, nest
from decrema.errors import InvalidInput, NodeNotFound
from decrema.network import Network

DivisionOption: TypeAlias = Literal["auto"] | Iterable[int] | Division | None


class BuildPlan(NamedTuple):
    """Nodes, edges, the options as given, and the nested regions that they led to."""

    nodes: range | NodeLabels
    edges: NDArray[np.int32]
    division: DivisionOption
    oracle: str
    nesting: Sequence[NDArray[np.int32]]  # with sources, it has the edges of their hub too
    sources: NDArray[np.int32] | None  # distinct node indices
    network: Network  # as it was given, for its labels, rows and geometry

    def core_arguments(self) -> tuple[Any, ...]:
        """What `_core.Graph` takes, up to the state to start from."""
        nodes = self.nodes
        labels = nodes.start if isinstance(nodes, range) else nodes._tables
        return len(nodes), self.edges, self.nesting, self.oracle == "dynamic", labels


def plan_build(
    network: Network,
    division: DivisionOption,
    oracle: str,
    sources: Iterable[Hashable] | None = None,
) -> BuildPlan:
    """Check the options and divide the network."""
    if not isinstance(oracle, str) or oracle not in ("search", "dynamic"):
        raise InvalidInput(f'oracle must be "search" or "dynamic", not {shown(oracle)}')
    if isinstance(division, Iterator):
        division = tuple(islice(division, MAX_LEVELS + 1))
    nodes, edges = frozen_labels(network.nodes), network.edges
    indices = None if sources is None else _source_indices(nodes, sources)
    nesting = nest(len(nodes), edges, division, hub_neighbours=indices)
    if not isinstance(division, str | Division | None):
        division = tuple(map(int, division))  # it is kept for pickles, and a list could change
    return BuildPlan(nodes, read_only(edges), division, oracle, nesting, indices, network)


def _source_indices(nodes: range | NodeLabels, sources: Iterable[Hashable]) -> NDArray[np.int32]:
    indices: dict[int, None] = {}
    for source in sources:
        if (index := find_label(nodes, source)) is None:
            raise NodeNotFound(f"node {source!r} is not in the graph")
        indices[index] = None
    return np.array(list(indices), dtype=np.int32)
