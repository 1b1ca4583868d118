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

_STEPS_PER_BATCH = 1 << 16
_WORTH_AN_ARRAY_CALL = 16


@dataclass
class NodesByStep:
    """`self[step]` lists node indices in ascending order. Steps count from 1."""

    nodes: "array[int]" = field(default_factory=partial(array, "i"))
    ends: "array[int]" = field(default_factory=partial(array, "q", [0]))

    def append(self, nodes: Sequence[int]) -> None:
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
        self._holders: dict[str, Any] = {}  # of each amount
        if is_weighted and self.supply is not None:
            self._holders["supplied_weight"] = self.supply
        elif is_weighted:
            self._holders |= dict.fromkeys(("connected_weight", "cut_off_weight"), self._pieces)
        if indexed.balance is not None:
            self._holders["shortfall"] = self.graph
        self._counts = array("q")
        self._amounts = {
            name: array("d", [getattr(holder, name)]) for name, holder in self._holders.items()
        }
        for watch in watches:
            watch.look(self.graph, self.supply, 0)

    def trace(self, after_step: int = 0) -> NDArray[np.void]:
        """The counts after each later step."""
        fields = np.dtype([(name, np.int64) for name in self.start])
        return np.array(self._counts[after_step * len(self.start) :], np.int64).view(fields)

    def amounts(self, from_step: int = 0) -> dict[str, NDArray[np.float64]]:
        """Each sum of weights at that step, and after each later one."""
        return {name: np.array(own[from_step:]) for name, own in self._amounts.items()}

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
            if self.follows or watches or is_repeat or len(indices) < _WORTH_AN_ARRAY_CALL:
                changes = zip(repeat(is_node), indices.tolist(), repairs.tolist())
                self._step_through([None] * len(indices) if is_repeat else list(changes), watches)
            else:
                trace = self.graph.trace_nodes
                if not is_node:
                    trace = partial(self.graph.trace_edges, allow_removed_ends=True)
                self._counts.frombytes(trace(indices, restore=repairs).tobytes())
                self.step += len(indices)
            if progress:
                progress(batch.stop, len(failures))

    def _step_through(
        self, changes: Sequence[tuple[bool, int, bool] | None], watches: list[Watch]
    ) -> None:
        graph, supply, counts = self.graph, self.supply, attrgetter(*COUNTS)
        amounts = [(self._amounts[name], own, name) for name, own in self._holders.items()]
        for change in changes:
            lost, regained = self._change(*change) if change else ((), ())
            self.step += 1
            self._counts.extend(counts(graph))
            if supply is not None:
                self._counts.append(supply.num_supplied)
            for values, holder, name in amounts:
                values.append(getattr(holder, name))
            if self.follows:
                self.lost.append(lost)
                self.regained.append(regained)
            for watch in watches:
                watch.look(graph, supply, self.step)

    def _change(
        self, is_node: bool, index: int, is_repair: bool
    ) -> tuple[Sequence[int], Sequence[int]]:
        """Who lost supply by it, and who regained it. A node counts itself."""
        graph, supply, pieces = self.graph, self.supply, self._pieces
        if pieces is None:
            _apply(graph, is_node, index, is_repair)
            if supply is None:
                return (), ()
            goes_too = is_node and supply.supplied(index)
            nodes = _apply(supply, is_node, index, is_repair)
            return (
                ((), nodes) if is_repair else (sorted([*nodes, index]) if goes_too else nodes, ())
            )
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
            return (), ()
        return pieces.after(self._edges[index].tolist())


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
