"""Collects a power grid from its tables of buses, branches, loads and generators."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._models.elements import Elements
from decrema._models.parsed import ParsedNetwork
from decrema._support.messages import counted, option_name, shown
from decrema._support.polylines import Polylines
from decrema.errors import InvalidInput

Nodes = NDArray[np.int32]
Flags = NDArray[np.bool_]
Amounts = NDArray[np.float64]


class Grid:
    """The nodes are the buses, and then the centres of stars. Amounts are in MW."""

    def __init__(self, buses: Elements, dead: Flags | None = None) -> None:
        self.notes: list[str] = []
        self.position_of = buses.positions()
        self._nodes = list(buses.index)
        self._num_buses = len(buses)
        self._dead = np.zeros(len(buses), dtype=bool) if dead is None else dead
        self._labels: list[Any] = []
        self._edges = [np.empty((0, 2), dtype=np.int32)]
        self._in_service = [np.empty(0, dtype=bool)]
        self._loads, self._capacities = np.zeros(len(buses)), np.zeros(len(buses))

    def at(self, table: Elements, column: str) -> Nodes:
        """The bus that each row names."""
        return table.refer(column, self.position_of)

    def add_branches(self, labels: Iterable[Any], tails: Nodes, heads: Nodes, on: Flags) -> None:
        self._labels += labels
        self._edges.append(np.column_stack([tails, heads]))
        self._in_service.append(on)

    def add_stars(self, labels: list[Any], ends: Sequence[Nodes], on: Sequence[Flags]) -> None:
        """For each label, a node of that name and an edge of that name to each of its ends."""
        centres = np.arange(len(labels), dtype=np.int32) + len(self._nodes)
        self._nodes += labels
        self.add_branches(
            (label for label in labels for _ in ends),
            np.column_stack(ends).ravel(),
            centres.repeat(len(ends)),
            np.column_stack(on).ravel(),
        )
        if labels:
            stars = counted(len(labels), "three-winding transformer")
            self.notes.append(f"made {stars} a star, around a node with the transformer's label")

    def add_loads(self, buses: Nodes, amounts: Amounts) -> None:
        np.add.at(self._loads, buses, amounts)

    def add_capacities(self, buses: Nodes, amounts: Amounts) -> None:
        """Infinity is a source without a limit."""
        np.add.at(self._capacities, buses, amounts)

    def note_left_out(self, count: int, noun: str) -> None:
        if count:
            self.notes.append(f"left out {counted(count, noun)}")

    def note_circuits(self, table: Elements, column: str) -> None:
        if several := int((table.numbers(column, 1) > 1).sum()):
            self.notes.append(
                f"{column} is above 1 in {counted(several, 'row')} of {table.name}, and each "
                "such row is one edge"
            )

    def parsed(
        self,
        source_kinds: Mapping[str, Sequence[Nodes]],
        default_kind: str,
        positions: NDArray[np.float64] | None = None,
        courses: Mapping[Any, Any] | None = None,
    ) -> ParsedNetwork:
        """`positions` are those of the buses, and `courses` the points of some edges, by label."""
        edges, extra = np.concatenate(self._edges), len(self._nodes) - self._num_buses
        kinds = {
            kind: [
                self._nodes[bus] for bus in np.concatenate(buses).tolist() if not self._dead[bus]
            ]
            for kind, buses in source_kinds.items()
        }
        dead = np.pad(self._dead, (0, extra))
        parsed = ParsedNetwork(
            self._nodes,
            edges,
            identifies_edges=True,
            edge_labels=self._labels,
            sources=kinds[default_kind],
            positions=None if positions is None else self._with_centres(positions, edges),
            inactive=~np.concatenate(self._in_service) | dead[edges].any(axis=1),
            source_kinds=kinds,
            geometry=Polylines.of(map(courses.get, self._labels)) if courses else None,
            dead_nodes=dead,
            centres=np.arange(len(dead)) >= self._num_buses,
            notes=self.notes,
        )
        loads, capacities = np.pad(self._loads, (0, extra)), np.pad(self._capacities, (0, extra))
        if not np.isfinite(loads).all():
            self.notes.append("there are no weights, since not every load is a number")
            return parsed
        parsed.weights, parsed.weight_unit = loads, "MW"
        if not np.isnan(capacities).any():
            # Sums must be finite, and a source without a limit can give no more than is asked for.
            demand = loads[(loads > 0) & ~dead].sum()
            parsed.capacities = np.where(np.isinf(capacities), demand, capacities)
        return parsed

    def _with_centres(self, of_buses: NDArray[np.float64], edges: Nodes) -> NDArray[np.float64]:
        """The centre of a star lies amid its buses."""
        of_buses = np.where(np.isfinite(of_buses), of_buses, np.nan)
        spokes = edges[edges[:, 1] >= self._num_buses]
        centres = np.zeros((len(self._nodes) - self._num_buses, 2))
        np.add.at(centres, spokes[:, 1] - self._num_buses, of_buses[spokes[:, 0]])
        return np.vstack([of_buses, centres / np.bincount(spokes[:, 1] - self._num_buses)[:, None]])


def kinds_left_out(given: Any, kinds: Collection[str]) -> set[str]:
    """The kinds of branch that `leave_out=` names, in any letter case and perhaps in the plural."""
    names = [] if given is None else given if isinstance(given, list | tuple | set) else [given]
    spellings = {kind.lower() + ending: kind for kind in kinds for ending in ("", "s", "es")}
    for name in names:
        if str(name).lower() not in spellings:
            raise InvalidInput(
                f"{option_name('leave_out')} takes {', '.join(kinds)}, not {shown(name)}"
            )
    return {spellings[str(name).lower()] for name in names}
