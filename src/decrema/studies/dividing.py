"""A network's nested division, with the size, boundary and patch of each region."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

import decrema.division
from decrema._structure.frames import ElementTables, HasFrames
from decrema._support.nesting import regions_by_edge
from decrema.errors import InvalidInput
from decrema.network import Network
from decrema.studies._shared import by_element
from decrema.studies._shared.networks import Table, network_of, sizes_of
from decrema.studies._shared.summarized import Summarized

if TYPE_CHECKING:
    from decrema.model import BicapacitatedGraph

_STATS = ("regions", "r", "s", "boundary_share")


@dataclass(frozen=True, eq=False, repr=False)
class DividedNetwork(Summarized, HasFrames):
    """What `divide` made: the `division` of the `network` into regions of at most `sizes` nodes."""

    network: Network
    sizes: tuple[int, ...]
    division: decrema.division.Division

    def _element_tables(self) -> ElementTables:
        return by_element.of_regions(self.network, self.division.regions)

    def summary(self) -> dict[str, Any]:
        """The size of the network, and the number of levels."""
        return sizes_of(self.network) | {"levels": len(self.sizes)}

    def table(self) -> Table:
        """The fields of `Division.stats`, with a row for each level, finest first. Linear time."""
        stats = self.division.stats()
        columns = {name: [level[name] for level in stats] for name in _STATS}
        return {"level": list(range(len(stats))), "size": list(self.sizes), **columns}

    def members(self, level: int) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.bool_]]:
        """Each node of each region of a level: the node, the region, and whether on its boundary.

        They are sorted by node. Costs a sort of the edges.
        """
        regions = self.division.regions[level]
        keys = np.unique(self.network.edges.astype(np.int64) << 32 | regions[:, np.newaxis])
        nodes = keys >> 32
        return nodes, keys & 0xFFFFFFFF, np.bincount(nodes)[nodes] > 1

    def patchworks(self) -> "list[BicapacitatedGraph]":
        """For each level, its regions' patches stitched together. Round nodes are node indices.

        They come from `decrema.model`, in linear time but in plain Python.
        """
        from decrema.model import Cell, patchwork

        parts: list[Any] = self.network.edges.tolist()  # edges, and then patches
        some_edge = np.arange(len(parts))  # of each part
        patchworks = []
        for level, region_of_edge in enumerate(self.division.regions):
            nodes, regions, on_boundary = self.members(level)
            count = int(regions.max(initial=-1)) + 1
            boundaries = _grouped(nodes[on_boundary].tolist(), regions[on_boundary], count)
            contents = _grouped(parts, region_of_edge[some_edge], count)
            make = Cell.from_patches if level else Cell.from_edges
            parts = [make(*each).patch for each in zip(contents, boundaries, strict=True)]
            patchworks.append(patchwork(parts))
            some_edge = np.unique(region_of_edge, return_index=True)[1]
        return patchworks


def divide(
    data: Any,
    sizes: Iterable[int] | Literal["auto"] = (64, 4096),
    *,
    sources: Iterable[Any] | None = None,
    weights: Any = None,
    encoding: str | None = None,
) -> DividedNetwork:
    """Divides a file's network, or any graph, as `decrema.divide` does, for a table or a drawing.

    With `sizes="auto"` it is the division that a `DecrementalGraph` makes by default, which has no
    level where a single cell is quicker. `sources`, `weights` and `encoding` are as for `inspect`:
    they bear on the report's map and weak points, and not on the regions. Takes linear time.

    >>> bow_tie = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)]
    >>> divide(bow_tie, sizes=[3]).table()
    {'level': [0], 'size': [3], 'regions': [2], 'r': [3], 's': [1], 'boundary_share': [0.2]}
    """
    network = network_of(data, sources, weights, encoding)
    if isinstance(sizes, str) and sizes == "auto":
        return _as_a_graph_divides(network)
    given: Any = tuple(sizes) if isinstance(sizes, Iterator) else sizes
    division = decrema.division.divide(network, given)
    if not len(division.regions):
        raise InvalidInput("sizes must have at least one region size")
    return DividedNetwork(network, tuple(map(int, given)), division)


def _as_a_graph_divides(network: Network) -> DividedNetwork:
    nesting = decrema.division.nest(network.num_nodes, network.edges, "auto")
    regions = np.array(list(regions_by_edge(nesting)), dtype=np.int32)
    division = decrema.division.Division(regions.reshape(len(nesting), network.num_edges), network)
    return DividedNetwork(network, decrema.division.AUTO_SIZES[: len(nesting)], division)


def _grouped(items: list[Any], group_of: NDArray[np.integer[Any]], count: int) -> list[list[Any]]:
    groups: list[list[Any]] = [[] for _ in range(count)]
    for item, group in zip(items, group_of.tolist(), strict=True):
        groups[group].append(item)
    return groups
