"""The record of a replay, and its table."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._stored.results import StoredResult
from decrema._structure.frames import ElementTables, HasFrames
from decrema.io._tables.events import FAIL, REPAIR
from decrema.io._tables.failures import Failures
from decrema.io._tables.names import Names
from decrema.io._tables.times import Time, plain_time
from decrema.network import Network
from decrema.studies._shared import by_element
from decrema.studies._shared.networks import Table, basis_of, sizes_of
from decrema.studies._shared.player import NodesByStep, Player
from decrema.studies._shared.summarized import Summarized
from decrema.studies._shared.watch import Watch
from decrema.studies.replaying.resilience import Resilience
from decrema.studies.replaying.watching import watch_columns

_MEASURES = ("supplied_weight", "connected_weight", "num_supplied", "largest_component_size")


@dataclass(frozen=True, eq=False, repr=False)
class Replay(StoredResult, Summarized, HasFrames):
    """What `replay` recorded.

    Attributes:
        network: the network, with the sources and weights that were used.
        failures: what failed or was repaired at each step, by node index or edge id.
        start: the counts before the first step.
        trace: a structured array of the counts after each step. Its fields are those of
            `DecrementalGraph.trace_edges`, and `num_supplied` where there are sources.
        watches: the story of each watched pair or node.
        notes: what had to be decided about the table of failures.
        amounts: with weights, each sum at the start and after each step: `supplied_weight`, or
            without sources `connected_weight` and `cut_off_weight`; with capacities, `shortfall`.
        lost, regained: `lost[step]` has the indices of the nodes that lost supply at that step,
            from 1, and a failed node is among them. Without sources they left the largest piece
            of their component. Both are None with neither sources nor weights.
        max_listed: how many of those nodes the table names for a step.
    """

    network: Network
    failures: Failures
    start: dict[str, int]
    trace: NDArray[np.void]
    watches: list[Watch]
    notes: list[str]
    amounts: dict[str, NDArray[np.float64]] = field(default_factory=dict)
    lost: NodesByStep | None = None
    regained: NodesByStep | None = None
    max_listed: int = 20

    @property
    def end(self) -> dict[str, int]:
        """The counts after the last step. Constant time."""
        last = self.trace[-1].tolist() if len(self.trace) else self.start.values()
        return dict(zip(self.start, last, strict=True))

    @property
    def times(self) -> list[Time | None] | None:
        """The time of each step as it was given, or None if no step has one. Constant time."""
        return self.failures.times

    @cached_property
    def resilience(self) -> Resilience:
        """The supplied weight or nodes over time, and the loss under that curve. Linear time.

        Without sources it is of the connected weight, or of the largest component.
        """
        name = next(name for name in _MEASURES if name in self.amounts or name in self.start)
        if (levels := self.amounts.get(name)) is None:
            levels = np.append(self.start[name], self.trace[name])
        return Resilience.of(name, levels, self.times)

    def _element_tables(self) -> ElementTables:
        return by_element.of_failures(self.network, self.failures)

    def summary(self) -> dict[str, Any]:
        """The state at the start and at the end, each watch's story, and the loss. Linear time."""
        amounts = self.amounts.items()
        summary = sizes_of(self.network) | {
            "num_steps": len(self.trace),
            "start": self.start | {name: float(own[0]) for name, own in amounts},
            "end": self.end | {name: float(own[-1]) for name, own in amounts},
            "watches": [watch.summary() for watch in self.watches],
            "num_repairs": int(self.failures.is_repair.sum()),
            "resilience": self.resilience.summary(),
        }
        return summary | basis_of(self.network)

    def table(self) -> Table:
        """One row for each step, as columns."""
        return self._table(Names(self.network), first_step=1)

    def _table(self, names: Names, first_step: int) -> Table:
        failures, trace = self.failures, self.trace
        steps = range(first_step, first_step + len(trace))
        table = {"step": list(steps), **names.columns(failures.is_node, failures.index)}
        table |= {name: trace[name].tolist() for name in trace.dtype.names or ()}
        table |= watch_columns(self.watches, steps)
        table["action"] = np.array([FAIL, REPAIR], object)[failures.is_repair * 1].tolist()
        table["time"] = list(map(plain_time, self.times)) if self.times else [None] * len(steps)
        table |= {name: own[1:].tolist() for name, own in self.amounts.items()}
        if self.lost is not None and self.regained is not None:
            counts, lost = _listed(names, self.lost, steps, self.max_listed)
            gains, regained = _listed(names, self.regained, steps, self.max_listed)
            table |= {"num_lost": counts, "num_regained": gains, "lost": lost, "regained": regained}
        return table


def result_of(
    network: Network,
    player: Player,
    failures: Failures,
    notes: list[str],
    max_listed: int,
    after_step: int = 0,
) -> Replay:
    lost, regained = (player.lost, player.regained) if player.follows else (None, None)
    trace, amounts = player.trace(after_step), player.amounts(after_step)
    return Replay(
        network,
        failures,
        player.start,
        trace,
        player.watches,
        notes,
        amounts,
        lost,
        regained,
        max_listed,
    )


def _listed(
    names: Names, moved: NodesByStep, steps: range, limit: int
) -> tuple[list[int], list[str | None]]:
    """For each step, how many nodes there are, and the first few by name."""
    ends = moved.ends[steps.start - 1 : steps.stop]
    counts = np.diff(ends)
    named: list[str | None] = [None] * len(steps)
    for row in np.flatnonzero(counts).tolist():
        named[row] = joined_labels(
            names, moved.nodes[ends[row] : min(ends[row] + limit, ends[row + 1])]
        )
    return counts.tolist(), named


def joined_labels(names: Names, nodes: Sequence[int]) -> str | None:
    return "; ".join(str(names.nodes.labels[node]) for node in nodes) or None
