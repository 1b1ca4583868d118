"""What each study found, as columns by node index and by edge id."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._structure.frames import ElementTables, state_tables
from decrema.io._tables.failures import Failures
from decrema.network import Network
from decrema.studies._shared.cut_off import IntactNetwork
from decrema.studies._shared.networks import IndexedNetwork
from decrema.studies._shared.player import Player


def of_intact(network: Network) -> ElementTables:
    """The state before anything fails."""
    indexed = IndexedNetwork.of(network, division=None)
    return _state(network, indexed.graph(), indexed.supply())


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
    """The state at the end, and the first step at which each part failed or was cut off."""
    player = Player(IndexedNetwork.of(network), follow=True)
    supply = player.supply
    cut_off = dict.fromkeys([] if supply is None else supply.unsupplied(), 0)
    player.play(failures)
    failed: tuple[dict[int, int], ...] = ({}, {})  # edges, and nodes
    repaired: tuple[dict[int, int], ...] = ({}, {})
    rows = zip(failures.rows(), failures.is_repair.tolist(), strict=True)
    for step, ((is_node, index, is_repeat), is_repair) in enumerate(rows, start=1):
        if is_repair and not is_repeat:
            repaired[is_node][index] = step
        elif not is_repeat:
            failed[is_node].setdefault(index, step)
        for node in player.lost[step]:
            if not (is_node and node == index):
                cut_off.setdefault(node, step)
    tables = _state(network, player.graph, supply)
    tables.nodes["failed_at"] = _sparse(network.num_nodes, failed[True])
    tables.nodes["cut_off_at"] = _sparse(network.num_nodes, cut_off)
    # An edge also goes with an end, unless it was never in service.
    with_ends = np.ma.min(tables.nodes["failed_at"][network.edges], axis=1)
    if network.inactive is not None:
        with_ends[network.inactive] = np.ma.masked
    own = _sparse(network.num_edges, failed[False])
    tables.edges["failed_at"] = np.ma.min(np.ma.stack([own, with_ends]), axis=0)
    if any(repaired):
        tables.nodes["repaired_at"] = _sparse(network.num_nodes, repaired[True])
        tables.edges["repaired_at"] = _sparse(network.num_edges, repaired[False])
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
        if network.weights is not None:
            weights = np.full(len(columns["remains"]), np.nan)
            weights[list(ranks)] = [outcomes[rank - 1].cut_off_weight for rank in ranks.values()]
            columns["worst_cut_off_weight"] = weights

    first: dict[int, int] = {}
    times = np.zeros(network.num_nodes, dtype=np.int64)
    intact = None
    for rank, outcome in enumerate(outcomes, start=1):
        who = outcome.cut_off_nodes
        if len(who) < outcome.cut_off:  # only the first few were kept
            intact = intact or IntactNetwork(IndexedNetwork.of(network).divided())
            who = list(intact.who_is_cut_off(outcome.nodes, outcome.edges))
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


def _state(network: Network, graph: Any, supply: Any) -> ElementTables:
    tables = state_tables(network, graph, supply)
    if network.weights is not None:
        tables.nodes["weight"] = network.weights
    return tables


def _blanks(count: int) -> NDArray[np.int64]:
    blanks: NDArray[np.int64] = np.ma.masked_array(np.zeros(count, dtype=np.int64), mask=True)
    return blanks


def _sparse(count: int, values: dict[int, int]) -> NDArray[np.int64]:
    column = _blanks(count)
    column[list(values)] = list(values.values())
    return column
