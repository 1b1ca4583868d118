"""Nested divisions of a graph's edges into regions, and the `division=` option that picks one."""

import operator
import os
from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import pairwise
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from decrema import _division
from decrema._core import MAX_NODES
from decrema._stored.division_file import MAGIC, GraphSummary, decode, encode
from decrema._support.files import whole_file
from decrema._support.messages import shown
from decrema._support.nesting import Nesting, as_nesting, count_regions, regions_by_edge
from decrema.errors import InvalidInput
from decrema.inputs import as_network

_Int32s: TypeAlias = NDArray[np.int32]

MAX_LEVELS = 4
LEAF_SIZE = 64  # The most nodes that the core keeps as bit masks.

# The policy of "auto". An incidence is a pair of a boundary node and a region that touches it.
AUTO_SIZES = (LEAF_SIZE, 16_384, 1_000_000)
AUTO_MIN_REGIONS = 3  # A level above the leaves is tried on this many times its size in nodes.
AUTO_MAX_INCIDENCES_PER_NODE = 1.0  # Leaves with more are dropped, for a single cell.
AUTO_MAX_INCIDENCES_TO_NEST = 0.75  # Above leaves with more, a level costs more than it saves.
AUTO_MAX_FORECAST = 2.0  # Leaves are not even made above this forecast, which reads up to 2x high.
AUTO_MAX_SHARE_OF_INCIDENCES = 0.35  # A level that keeps more of those below it is dropped.
AUTO_THIN_INCIDENCES_PER_NODE = 0.075  # Rings and ladders have fewer; real networks have more.
AUTO_THIN_SIZE = 1024  # The second level of a thin graph that is too small for the usual one.


class _Graph(NamedTuple):
    num_nodes: int
    edges: _Int32s


class Division:
    """Nested partitions of a graph's edges into regions, fine to coarse.

    A node that edges of two regions touch is on the *boundary* of both. A graph takes a division
    as its `division=`, which affects its speed and never an answer.

    Args:
        regions: a (levels, m) array of non-negative integers, each edge's region at each of up
            to 4 levels. Edges that share a region must share one at every later level.
        data: the graph, with `num_nodes` and `opposite` as for `DecrementalGraph`. If given,
            `stats` describes it and any other graph refuses the division. Otherwise the
            division fits every graph with m edges.

    Takes linear time, plus a sort of the regions, and of the labels if they are far above m.

    >>> Division([[0, 0, 7, 7]], [(0, 1), (1, 2), (2, 3), (3, 0)]).stats()
    [{'regions': 2, 'r': 3, 's': 2, 'boundary_share': 0.5}]
    """

    def __init__(
        self,
        regions: ArrayLike,
        data: Any = None,
        *,
        num_nodes: int | None = None,
        opposite: str = "auto",
    ) -> None:
        self._regions = _checked_regions(regions)
        self._nesting = as_nesting(self._regions)
        self._graph: _Graph | GraphSummary | None = None
        if data is not None:
            graph = _as_graph(data, num_nodes, opposite)
            self._check_fit(graph)
            self._graph = graph

    @property
    def regions(self) -> NDArray[np.integer[Any]]:
        """A read-only (levels, m) array, fine to coarse: each edge's region. Constant time."""
        return self._regions.view()

    def stats(
        self, data: Any = None, *, num_nodes: int | None = None, opposite: str = "auto"
    ) -> list[dict[str, Any]]:
        """For each level, fine to coarse, a dict that describes it. Linear time.

        `regions` is their number, `r` the most nodes in one, `s` the most boundary nodes in one,
        and `boundary_share` the share of all nodes that are on a boundary. The last three need
        the graph: for a division made without it, they are None unless `data` gives it here.

        >>> Division([[0, 0, 1]]).stats([("a", "b"), ("b", "c"), ("c", "d")])
        [{'regions': 2, 'r': 3, 's': 1, 'boundary_share': 0.25}]
        """
        if data is None:
            summary = self._summary()
        else:
            graph = _as_graph(data, num_nodes, opposite)
            self._check_fit(graph)
            summary = _summarize(graph, self._nesting)
        rows: list[dict[str, Any]] = []
        for level, labels in enumerate(self._nesting):
            r = s = share = None
            if summary is not None:
                r, s, on_boundary = summary.levels[level]
                share = on_boundary / max(summary.num_nodes, 1)
            rows.append({"regions": count_regions(labels), "r": r, "s": s, "boundary_share": share})
        return rows

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the division to a file, whole or not at all, for `load`. Linear time.

        The file holds a fingerprint of the graph, where that is known, but not the graph.
        """
        stored = self.__getstate__()
        with whole_file(path) as file:
            file.write(stored)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Division":
        """Read what `save` wrote, in this or any earlier release. Linear time.

        Nothing in the file is executed. A damaged one raises `InvalidInput`.
        """
        with Path(path).open("rb") as file:
            stored = file.read(len(MAGIC))
            if stored == MAGIC:
                stored += file.read()
        division = cls.__new__(cls)
        try:
            division.__setstate__(stored)
        except InvalidInput as error:
            raise InvalidInput(f"{os.fspath(path)}: {error}") from None
        return division

    def __getstate__(self) -> bytes:
        return encode(self._regions, self._summary())

    def __setstate__(self, stored: bytes) -> None:
        regions, summary = decode(stored)
        Division.__init__(self, regions)
        self._graph = summary

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Division):
            return NotImplemented
        return np.array_equal(self._regions, other._regions)

    def __hash__(self) -> int:
        return hash(self._regions.tobytes())

    def __repr__(self) -> str:
        counts = ", ".join(str(count_regions(labels)) for labels in self._nesting)
        return f"<Division: {self._regions.shape[1]} edges, regions by level [{counts}]>"

    def _summary(self) -> GraphSummary | None:
        if isinstance(graph := self._graph, _Graph):
            self._graph = graph = _summarize(graph, self._nesting)
        return graph

    def _check_fit(self, graph: _Graph) -> None:
        if (covered := self._regions.shape[1]) != len(graph.edges):
            raise InvalidInput(
                f"the division does not fit the graph: it has regions for {covered} edges, and "
                f"the graph has {len(graph.edges)} edges"
            )
        if (own := self._graph) is None:
            return
        expected = _division.fingerprint(*own) if isinstance(own, _Graph) else own.fingerprint
        if expected != _division.fingerprint(*graph):
            raise InvalidInput(
                "the division does not fit the graph: it was made for other edges, or for these "
                "in another order. To use it anyway, pass Division(division.regions)"
            )

    def _nesting_for(self, graph: _Graph) -> Nesting:
        """The nesting, with each edge in the region of the first edge parallel to it."""
        self._check_fit(graph)
        if not self._nesting:
            return []
        first = _division.first_parallel(*graph)
        if np.array_equal(self._nesting[0][first], self._nesting[0]):
            return list(self._nesting)
        return as_nesting(self._regions[:, first])


def divide(
    data: Any,
    sizes: Iterable[int] = (64, 4096),
    *,
    num_nodes: int | None = None,
    opposite: str = "auto",
) -> Division:
    """Divide a graph's edges into nested regions with small boundaries, in linear time.

    A region of level i touches at most `sizes[i]` nodes. There may be up to 4 sizes, fine to
    coarse, from 2 up. Every graph gets such a division, and the same one each time. `data`,
    `num_nodes` and `opposite` are as for `DecrementalGraph`.

    >>> bow_tie = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)]
    >>> divide(bow_tie, sizes=(3, 5)).regions
    array([[0, 0, 0, 1, 1, 1],
           [0, 0, 0, 0, 0, 0]], dtype=int32)
    """
    checked = _checked_sizes(sizes, "sizes must be region sizes such as (64, 4096)")
    graph = _as_graph(data, num_nodes, opposite)
    division = Division.__new__(Division)
    division._graph = graph
    division._nesting = _divide(graph, checked)
    division._regions = np.empty((len(checked), len(graph.edges)), dtype=np.int32)
    for row, labels in zip(division._regions, regions_by_edge(division._nesting), strict=True):
        row[:] = labels
    division._regions.flags.writeable = False
    return division


def nest(
    num_nodes: int,
    edges: _Int32s,
    division: Literal["auto"] | Iterable[int] | Division | None,
    *,
    hub_neighbours: ArrayLike | None = None,
) -> Nesting:
    """Check the option `division=`, and turn it into the core's `nesting`.

    With k distinct `hub_neighbours`, the result covers 2k more rows: from each of them in turn,
    two parallel edges to a new node, the hub. The graph is divided without it.
    """
    graph = _Graph(num_nodes, edges)
    neighbours = np.asarray([] if hub_neighbours is None else hub_neighbours, dtype=np.intp)
    leaf_size = LEAF_SIZE - bool(len(neighbours))
    if division is None:
        return []
    if isinstance(division, Division):
        nesting = division._nesting_for(graph)
    elif isinstance(division, str) and division == "auto":
        nesting = _divide_automatically(graph, leaf_size)
    else:
        sizes = _checked_sizes(
            division, 'division must be "auto", None, region sizes such as (64, 4096) or a Division'
        )
        nesting = _divide(graph, [leaf_size if size == LEAF_SIZE else size for size in sizes])
    if nesting and len(neighbours):
        # A neighbour may have been added after a given division was made.
        whole = _Graph(max(num_nodes, int(neighbours.max()) + 1), edges)
        nesting = _with_hub(whole, nesting, neighbours)
    return nesting if nesting and len(nesting[0]) else []


def _divide_automatically(graph: _Graph, leaf_size: int) -> Nesting:
    """The levels that pay for themselves, judged by the boundaries that they got."""
    touched = min(graph.num_nodes, 2 * len(graph.edges))
    sizes = [leaf_size, *(size for size in AUTO_SIZES[1:] if touched >= AUTO_MIN_REGIONS * size)]
    levels = _division.divide(*graph, sizes, give_up_above=AUTO_MAX_FORECAST)
    if not levels:
        return []
    (leaves, incidences), *upper = levels
    if incidences > AUTO_MAX_INCIDENCES_PER_NODE * touched:
        return []
    # One removal can break a long cycle into as many blocks as its cell has leaves.
    is_thin = incidences <= AUTO_THIN_INCIDENCES_PER_NODE * touched and len(graph.edges) >= touched
    if is_thin and not upper and touched >= AUTO_MIN_REGIONS * AUTO_THIN_SIZE:
        (leaves, incidences), *upper = _division.divide(*graph, [leaf_size, AUTO_THIN_SIZE])
    nesting = [leaves]
    if incidences > AUTO_MAX_INCIDENCES_TO_NEST * touched:
        return nesting
    for labels, fewer in upper:
        if not incidences or fewer > AUTO_MAX_SHARE_OF_INCIDENCES * incidences:
            break
        nesting.append(labels)
        incidences = fewer
    return nesting


def _divide(graph: _Graph, sizes: Sequence[int]) -> Nesting:
    return [labels for labels, _ in _division.divide(*graph, sizes)] if sizes else []


def _with_hub(graph: _Graph, nesting: Nesting, neighbours: NDArray[np.intp]) -> Nesting:
    """Add each neighbour's two edges to a region that holds it, or else to a fresh one."""
    finest, *upper = nesting
    full = _division.measure(*graph, finest)[0] == LEAF_SIZE
    wanted = np.zeros(graph.num_nodes, dtype=np.bool_)
    wanted[neighbours] = True
    ends = graph.edges.ravel()
    places = np.flatnonzero(wanted[ends])
    places = places[~full[finest[places // 2]]]
    home = np.full(graph.num_nodes, -1, dtype=np.int32)
    home[ends[places]] = finest[places // 2]
    regions = home[neighbours]

    homeless = np.flatnonzero(regions < 0)
    fresh = np.arange(len(homeless), dtype=np.int32) // (LEAF_SIZE - 1)
    regions[homeless] = len(full) + fresh
    result = [np.concatenate([finest, np.repeat(regions, 2)])]
    for labels in upper:
        # Fresh regions share only the hub, so they gather in fresh regions above.
        fresh = np.arange(count_regions(fresh), dtype=np.int32) // LEAF_SIZE
        result.append(np.concatenate([labels, count_regions(labels) + fresh]))
    return result


def _as_graph(data: Any, num_nodes: int | None, opposite: str) -> _Graph:
    network = as_network(data, num_nodes=num_nodes, opposite=opposite)
    return _Graph(len(network.nodes), network.edges)


def _summarize(graph: _Graph, nesting: Nesting) -> GraphSummary:
    levels = []
    for labels in regions_by_edge(nesting):
        nodes, boundary, on_boundary = _division.measure(*graph, labels)
        levels.append((int(nodes.max(initial=0)), int(boundary.max(initial=0)), on_boundary))
    return GraphSummary(_division.fingerprint(*graph), graph.num_nodes, levels)


def _checked_sizes(given: Any, expected: str) -> list[int]:
    refusal = InvalidInput(f"{expected}, not {shown(given)}")
    if isinstance(given, str | bytes | Set | Mapping):
        raise refusal
    sizes: list[int] = []
    try:
        for size in given:
            sizes.append(operator.index(size))
            if len(sizes) > MAX_LEVELS:
                break
    except TypeError:
        raise refusal from None
    if len(sizes) > MAX_LEVELS:
        raise InvalidInput(
            f"a division has at most {MAX_LEVELS} levels, so {shown(given)} are too many "
            "region sizes. For each edge's region, pass Division(regions)"
        )
    if sizes and min(sizes) < 2:
        raise InvalidInput(f"a division's region sizes must be at least 2, not {shown(min(sizes))}")
    if any(fine > coarse for fine, coarse in pairwise(sizes)):
        raise InvalidInput(
            f"a division's region sizes go from fine to coarse, but {shown(tuple(sizes))} decreases"
        )
    return [min(size, MAX_NODES) for size in sizes]


def _checked_regions(given: ArrayLike) -> NDArray[np.integer[Any]]:
    """A read-only copy, in the first of int32, int64 and uint64 that holds the labels."""
    expected = "regions must be a (levels, m) array of integers"
    try:
        regions = np.asarray(given)
    except (TypeError, ValueError):
        raise InvalidInput(f"{expected}, with levels of equal length") from None
    if regions.ndim not in (1, 2) or (regions.size and regions.dtype.kind not in "iu"):
        raise InvalidInput(f"{expected}, not {regions.dtype} of shape {regions.shape}")
    regions = np.atleast_2d(regions)
    if len(regions) > MAX_LEVELS:
        raise InvalidInput(
            f"{expected}, with at most {MAX_LEVELS} levels, not of shape {regions.shape}"
        )
    if regions.size and regions.min() < 0:
        level, edge = np.argwhere(regions < 0)[0]
        raise InvalidInput(
            f"regions must not be negative, but edge {edge} has {regions[level, edge]} "
            f"at level {level}"
        )
    bits = int(regions.max()).bit_length() if regions.size else 0
    copy = np.array(regions, "i4" if bits < 32 else "i8" if bits < 64 else "u8", order="C")
    copy.flags.writeable = False
    return copy
