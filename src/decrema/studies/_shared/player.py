"""Applies failures and repairs to the structures, and records the state after each."""

from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise, repeat
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema.errors import EdgeNotFound
from decrema.graph import COUNTS
from decrema.io._tables.failures import Failures
from decrema.studies._shared.main_pieces import MainPieces
from decrema.studies._shared.networks import IndexedNetwork, counts_of
from decrema.studies._shared.watch import Watch
from decrema.studies._workers.tasks import Progress

_STEPS_PER_BATCH = 1 << 12
_WORTH_AN_ARRAY_CALL = 16
_NOBODY = (), ()

_Change = tuple[bool, int, bool]  # whether it is of a node, the index, and whether it is a repair


@dataclass
class NodesByStep:
    """`self[step]` lists node indices in ascending order. Steps count from 1."""

    nodes: "array[int]" = field(default_factory=partial(array, "i"))
    ends: "array[int]" = field(default_factory=partial(array, "q", [0]))

    def append(self, nodes: Sequence[int]) -> None:
        if nodes:
            self.nodes.extend(nodes)
        self.ends.append(len(self.nodes))

    def copy(self) -> "NodesByStep":
        return NodesByStep(self.nodes[:], self.ends[:])

    def __getitem__(self, step: int) -> list[int]:
        if not 0 <= step < len(self.ends):
            raise IndexError(f"there is no step {step}: the last is {len(self.ends) - 1}")
        return self.nodes[self.ends[max(step - 1, 0)] : self.ends[step]].tolist()


class Player:
    """The structures and the watches as the steps so far have left them, and the record of those.

    `lost` and `regained` are kept where there are sources or weights, or if told to `follow`.
    """

    def __init__(
        self, indexed: IndexedNetwork, watches: Sequence[Watch] = (), *, follow: bool = False
    ) -> None:
        indexed = indexed.divided() if indexed.sources else indexed
        self.graph, self.supply = indexed.graph(indexed.balance), indexed.supply()
        self.watches, self.step, self._edges = list(watches), 0, indexed.edges
        self.start = counts_of(self.graph, self.supply)
        self.lost, self.regained = NodesByStep(), NodesByStep()
        is_weighted = indexed.weights is not None
        self.follows = follow or is_weighted or self.supply is not None
        self._pieces = None
        if self.follows and self.supply is None:
            self._pieces = MainPieces(self.graph, indexed.weights)
        self._counts = array("q")
        sums = ("connected_weight", "cut_off_weight") if self._pieces else ("supplied_weight",)
        self._weights = _histories(self._pieces or self.supply, sums * is_weighted)
        self._shortfall = _histories(self.graph, ["shortfall"] * (indexed.balance is not None))
        for watch in watches:
            watch.look(self.graph, self.supply, 0)

    def trace(self, after_step: int = 0) -> NDArray[np.void]:
        """The counts after each later step."""
        counts = np.array(self._counts[after_step * len(COUNTS) :], np.int64)
        counts = counts.reshape(-1, len(COUNTS))
        if self.supply is not None:
            net_gain = np.subtract(self.regained.ends[after_step:], self.lost.ends[after_step:])
            counts = np.column_stack([counts, self.start["num_supplied"] + net_gain[1:]])
        return counts.view([(name, np.int64) for name in self.start])[:, 0]

    def amounts(self, from_step: int = 0) -> dict[str, NDArray[np.float64]]:
        """Each sum of weights at that step, and after each later one."""
        sums = self._weights | self._shortfall
        return {name: np.array(own[from_step:]) for name, own in sums.items()}

    def play(self, failures: Failures, progress: Progress | None = None) -> None:
        """Applies the steps, which must have been checked."""
        has_repairs = bool(failures.is_repair.any())
        for batch in _batches(failures):
            indices, repairs = failures.index[batch], failures.is_repair[batch]
            is_node, is_repeat = (
                bool(failures.is_node[batch.start]),
                failures.is_repeat[batch.start],
            )
            watches = [each for each in self.watches if has_repairs or each.events[-1].connected]
            changes = list(zip(repeat(is_node), indices.tolist(), repairs.tolist()))
            if self._pieces or watches or is_repeat or len(indices) < _WORTH_AN_ARRAY_CALL:
                self._step_through([None] * len(indices) if is_repeat else changes, watches)
            else:
                self._trace_through(is_node, indices, repairs)
                for change in changes if self.supply is not None else ():
                    self._change_supply(*change)
            if progress:
                progress(batch.stop, len(failures))

    def _trace_through(
        self, is_node: bool, indices: NDArray[np.int64], repairs: NDArray[np.bool_]
    ) -> None:
        """The graph's part of the steps, in one array call."""
        trace = self.graph.trace_nodes
        if not is_node:
            trace = partial(self.graph.trace_edges, allow_removed_ends=True)
        rows = trace(indices, restore=repairs, fields=[*COUNTS, *self._shortfall])
        self._counts.frombytes(np.column_stack([rows[name] for name in COUNTS]).tobytes())
        for name, values in self._shortfall.items():
            values.frombytes(rows[name].tobytes())
        self.step += len(indices)

    def _step_through(self, changes: Sequence[_Change | None], watches: list[Watch]) -> None:
        graph, supply, counts = self.graph, self.supply, attrgetter(*COUNTS)
        for change in changes:
            if self._pieces:
                self._record(self._pieces, *self._change_pieces(*change) if change else _NOBODY)
            elif change:
                _apply(graph, *change)
                if supply is not None:
                    self._change_supply(*change)
            elif supply is not None:
                self._record(supply, *_NOBODY)
            self.step += 1
            self._counts.extend(counts(graph))
            for values in self._shortfall.values():
                values.append(graph.shortfall)
            for watch in watches:
                watch.look(graph, supply, self.step)

    def _record(self, holder: Any, lost: Sequence[int], regained: Sequence[int]) -> None:
        self.lost.append(lost)
        self.regained.append(regained)
        for name, values in self._weights.items():
            values.append(getattr(holder, name))

    def _change_supply(self, is_node: bool, index: int, is_repair: bool) -> None:
        """A node that fails is among those that lose supply."""
        supply = self.supply
        goes_too = is_node and supply is not None and supply.supplied(index)
        nodes = _apply(supply, is_node, index, is_repair)
        if is_repair:
            self._record(supply, (), nodes)
        else:
            self._record(supply, sorted([*nodes, index]) if goes_too else nodes, ())

    def _change_pieces(
        self, is_node: bool, index: int, is_repair: bool
    ) -> tuple[Sequence[int], Sequence[int]]:
        graph, pieces = self.graph, self._pieces
        assert pieces is not None
        if is_node:
            if is_repair:
                graph.restore_node(index)
            edges = graph.incident_edge_ids(index)
            if not is_repair:
                graph.remove_node(index)
            return pieces.after(self._edges[edges].ravel().tolist(), index)
        count = graph.num_components
        _apply(graph, is_node, index, is_repair)
        if graph.num_components == count:
            return _NOBODY
        return pieces.after(self._edges[index].tolist())


def _histories(holder: Any, names: Sequence[str]) -> dict[str, "array[float]"]:
    return {name: array("d", [getattr(holder, name)]) for name in names}


def _apply(structure: Any, is_node: bool, index: int, is_repair: bool) -> Any:
    if is_node:
        return structure.restore_node(index) if is_repair else structure.remove_node(index)
    if is_repair:
        return structure.restore_edge_by_id(index)
    try:
        return structure.remove_edge_by_id(index)
    except EdgeNotFound:
        return structure.remove_edges_by_id([index], allow_removed_ends=True)


def _batches(failures: Failures) -> Iterator[slice]:
    """Stretches of nodes only, of edges only or of repeats only."""
    sort = failures.is_node + 2 * failures.is_repeat
    changes = np.flatnonzero(sort[1:] != sort[:-1]) + 1
    cuts = sorted({*changes.tolist(), *range(0, len(sort), _STEPS_PER_BATCH), len(sort)})
    return (slice(first, last) for first, last in pairwise(cuts))
