"""What each study found, as columns by node index and by edge id."""

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._structure.frames import ElementTables, state_tables
from decrema.graph import DecrementalGraph
from decrema.io._tables.failures import Failures
from decrema.network import Network
from decrema.studies._shared.cut_off import IntactNetwork
from decrema.studies._shared.networks import IndexedNetwork


def of_intact(network: Network) -> ElementTables:
    """The state before anything fails."""
    indexed = IndexedNetwork.of(network, division=None)
    return state_tables(network, indexed.graph(), indexed.supply())


def of_weak_points(
    network: Network, is_node: NDArray[np.bool_], index: NDArray[np.int64], **ranked: NDArray[Any]
) -> ElementTables:
    """The intact state, and the columns of a ranking, with 0 for what is no weak point."""
    tables = of_intact(network)
    for columns, chosen in (tables.nodes, is_node), (tables.edges, ~is_node):
        count = len(columns["remains"])
        for name, values in ranked.items():
            columns[name] = np.zeros(count, values.dtype)
            columns[name][index[chosen]] = values[chosen]
        columns["rank"] = _blanks(count)
        columns["rank"][index[chosen]] = np.flatnonzero(chosen) + 1
    return tables


def of_failures(network: Network, failures: Failures) -> ElementTables:
    """The state after the failures, and the step at which each part failed or was cut off."""
    indexed = IndexedNetwork.of(network).divided()
    graph, supply = indexed.graph(), indexed.supply()
    largest = _LargestPieces(graph)
    node_failed: dict[int, int] = {}
    edge_failed: dict[int, int] = {}
    cut_off = dict.fromkeys([] if supply is None else supply.unsupplied(), 0)
    ends = network.edges.tolist()
    for step, (is_node, index, is_repeat) in enumerate(failures.rows(), start=1):
        if is_repeat:
            continue
        if is_node:
            node_failed.setdefault(index, step)
            lost = graph.incident_edge_ids(index).tolist()
            graph.remove_node(index)
        else:
            lost = [index]
            graph.remove_edge_by_id(index)
        for edge in lost:
            edge_failed.setdefault(edge, step)
        if supply is not None:
            newly = supply.remove_node(index) if is_node else supply.remove_edge_by_id(index)
        elif is_node or not graph.connected(*ends[index]):
            touched = [end for edge in lost for end in ends[edge]]
            newly = largest.newly_parted(touched or [index])
        else:
            continue
        for node in newly:
            cut_off.setdefault(node, step)
    tables = state_tables(network, graph, supply)
    tables.nodes["failed_at"] = _sparse(network.num_nodes, node_failed)
    tables.nodes["cut_off_at"] = _sparse(network.num_nodes, cut_off)
    tables.edges["failed_at"] = _sparse(network.num_edges, edge_failed)
    return tables


def of_outcomes(network: Network, outcomes: Sequence[Any]) -> ElementTables:
    """The intact state, and each part's share in the sets of outages, which are worst first."""
    tables = of_intact(network)
    for columns, part in (tables.nodes, "nodes"), (tables.edges, "edges"):
        ranks: dict[int, int] = {}
        for rank, outcome in enumerate(outcomes, start=1):
            for member in getattr(outcome, part):
                ranks.setdefault(member, rank)
        worst = {member: outcomes[rank - 1].cut_off for member, rank in ranks.items()}
        columns["worst_rank"] = _sparse(len(columns["remains"]), ranks)
        columns["worst_cut_off"] = _sparse(len(columns["remains"]), worst)

    first: dict[int, int] = {}
    times = np.zeros(network.num_nodes, dtype=np.int64)
    intact = None
    for rank, outcome in enumerate(outcomes, start=1):
        who = outcome.cut_off_nodes
        if len(who) < outcome.cut_off:  # only the first few were kept
            intact = intact or IntactNetwork(IndexedNetwork.of(network).divided())
            who = list(intact.after(outcome.nodes, outcome.edges, lambda _: None)[1])
        if who:
            times[who] += 1
        for node in who:
            first.setdefault(node, rank)
    tables.nodes["times_cut_off"] = times
    tables.nodes["cut_off_by_rank"] = _sparse(network.num_nodes, first)
    return tables


def of_regions(network: Network, regions: NDArray[Any]) -> ElementTables:
    """The region of each edge at each level, and the nodes that two regions share."""
    tables = ElementTables(network, {}, {})
    for level, own in enumerate(regions):
        tables.edges[f"region_{level}"] = own
        some = np.empty(network.num_nodes, dtype=own.dtype)
        some[network.edges] = own[:, np.newaxis]
        shared = network.edges[some[network.edges] != own[:, np.newaxis]]
        tables.nodes[f"on_boundary_{level}"] = np.bincount(shared, minlength=len(some)) > 0
    return tables


class _LargestPieces:
    """Follows the largest piece of each component while it falls apart, and tells who leaves it.

    At a tie, the piece that was the largest stays so; of new pieces, that of the earliest end.
    """

    def __init__(self, graph: DecrementalGraph) -> None:
        self._graph = graph
        self._component = graph.component_labels().tolist()
        self._parted: set[int] = set()
        self._main: dict[int, int] = {}  # for each component, a node that has never been parted
        self._others: dict[int, list[tuple[int, int]]] = {}  # heaps of (-size, node), some stale

    def newly_parted(self, ends: list[int]) -> list[int]:
        """Call it after each failure that splits or shrinks a piece, with the lost edges' ends."""
        graph, component = self._graph, self._component[ends[0]]
        if ends[0] not in self._parted:
            self._main[component] = max(ends, key=graph.component_size)
        main = self._main[component]
        others = self._others.setdefault(component, [])
        newly: list[int] = []
        for end in ends:
            if graph.has_node(end) and not graph.connected(end, main):
                heappush(others, (-graph.component_size(end), end))
                newly += self._part(end)
        while others and graph.component_size(others[0][1]) != -others[0][0]:
            heappop(others)
        if others and -others[0][0] > graph.component_size(main):
            newly += self._part(main)
        return newly

    def _part(self, node: int) -> set[int]:
        piece = set() if node in self._parted else self._graph.component(node)
        self._parted |= piece
        return piece


def _blanks(count: int) -> NDArray[np.int64]:
    blanks: NDArray[np.int64] = np.ma.masked_array(np.zeros(count, dtype=np.int64), mask=True)
    return blanks


def _sparse(count: int, values: dict[int, int]) -> NDArray[np.int64]:
    column = _blanks(count)
    column[list(values)] = list(values.values())
    return column
