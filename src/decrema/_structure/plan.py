"""The parts of a graph that removals never change. Copies of the graph share them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from decrema._support.arguments import check_size
from decrema._support.arrays import read_only
from decrema._support.messages import shown
from decrema._support.node_labels import NodeLabels, frozen_labels
from decrema.division import MAX_LEVELS, Division, nest
from decrema.errors import InvalidInput
from decrema.network import Network

DivisionOption: TypeAlias = Literal["auto"] | Iterable[int] | Division | None


class BuildPlan(NamedTuple):
    """Nodes, edges, the options as given, and the nested regions that they led to."""

    nodes: range | NodeLabels
    edges: NDArray[np.int32]
    division: DivisionOption
    oracle: str
    nesting: Sequence[NDArray[np.int32]]


def plan_build(
    network: Network,
    division: DivisionOption,
    oracle: str,
    *,
    hub_neighbours: NDArray[np.int32] | None = None,
) -> BuildPlan:
    """Check the options and divide the network.

    With `hub_neighbours`, a last node is added, with two parallel edges to each of them.
    """
    if not isinstance(oracle, str) or oracle not in ("search", "dynamic"):
        raise InvalidInput(f'oracle must be "search" or "dynamic", not {shown(oracle)}')
    if isinstance(division, Iterator):
        division = tuple(islice(division, MAX_LEVELS + 1))
    nodes, edges = frozen_labels(network.nodes), network.edges
    nesting = nest(len(nodes), edges, division, hub_neighbours=hub_neighbours)
    if not isinstance(division, str | Division | None):
        division = tuple(map(int, division))  # it is kept for pickles, and a list could change
    if hub_neighbours is not None:
        check_size(len(nodes) + 1, len(edges) + 2 * len(hub_neighbours))
        spokes = np.full((2 * len(hub_neighbours), 2), len(nodes), dtype=np.int32)
        spokes[:, 0] = np.repeat(hub_neighbours, 2)
        nodes, edges = _with_hub(nodes), np.concatenate([edges, spokes])
    return BuildPlan(nodes, read_only(edges), division, oracle, nesting)


def _with_hub(nodes: range | NodeLabels) -> range | NodeLabels:
    if isinstance(nodes, range):
        return range(nodes.start, nodes.start + len(nodes) + 1)
    hub: Any = object()
    return NodeLabels([*nodes, hub])
