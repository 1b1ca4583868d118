"""Follows one pair of nodes through a replay, and records each change between them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from decrema.graph import DecrementalGraph
from decrema.io._tables.names import Names
from decrema.studies._shared.networks import Table

_BICONNECTED = (True, None, None)


@dataclass(frozen=True)
class Event:
    """How a watched pair stands from a step on. Step 0 is the start.

    `node` and `edge` are what the first of the pair hangs on: the index of the nearest node and
    the id of the nearest edge that separate the two, or None.
    """

    step: int
    connected: bool
    node: int | None
    edge: int | None
    text: str

    @property
    def two_edge_connected(self) -> bool:
        """No one edge separates the pair."""
        return self.connected and self.edge is None

    @property
    def biconnected(self) -> bool:
        """No one edge and no third node separates the pair."""
        return self.two_edge_connected and self.node is None


class Watch:
    """The node indices `u` and `v` of a watched pair, and its `events` so far."""

    def __init__(self, names: Names, u: int, v: int) -> None:
        self.u, self.v = u, v
        self.events: list[Event] = []
        self._names = names
        self._state: tuple[bool, Any, Any] | None = None

    @property
    def lost_second_route_at(self) -> int | None:
        """The first step after which the pair was not biconnected."""
        return next((event.step for event in self.events if not event.biconnected), None)

    @property
    def cut_at(self) -> int | None:
        """The first step after which the pair was not connected."""
        return None if self.events[-1].connected else self.events[-1].step

    def look(self, graph: DecrementalGraph, step: int) -> bool:
        """Records an event if the pair's state has changed, and tells whether it has."""
        u, v = self.u, self.v
        if self._state is _BICONNECTED and graph.biconnected(u, v):
            return False
        node, bridge = graph.nearest_articulation_point(u, v), graph.nearest_bridge(u, v)
        state = node is not None or bridge is not None or graph.connected(u, v), node, bridge
        if state == self._state:
            return False
        self._state = _BICONNECTED if state == _BICONNECTED else state
        connected = state[0]
        edge = None if bridge is None else int(graph.nearest_bridge_many([(u, v)])[0])
        self.events.append(Event(step, connected, node, edge, self._tell(graph, node, edge)))
        return True

    def highlights(self, limit: int | None) -> list[Event]:
        """Up to `limit` events, and never fewer than the start, the turning point and the end."""
        events = self.events
        if limit is None or len(events) <= max(limit, 3):
            return events
        return events[:2] + events[2 - max(limit, 3) :]

    def copy(self) -> "Watch":
        """The story so far, which later steps leave alone."""
        other = Watch(self._names, self.u, self.v)
        other.events = self.events.copy()
        return other

    def summary(self) -> dict[str, Any]:
        """The pair's story, in labels."""
        labels = self._names.nodes.labels
        return {
            "pair": [labels[self.u], labels[self.v]],
            "lost_second_route_at": self.lost_second_route_at,
            "cut_at": self.cut_at,
            "events": [{"step": event.step, "text": event.text} for event in self.events],
        }

    def columns(self, steps: range) -> Table:
        """The answers to the five queries after each of the steps."""
        events, names = self.events, self._names
        if events[-1].step <= steps.start:
            events = events[-1:]
        answers: Table = {
            "connected": [event.connected for event in events],
            "two_edge_connected": [event.two_edge_connected for event in events],
            "biconnected": [event.biconnected for event in events],
            "nearest_articulation_point": [
                None if event.node is None else names.nodes.labels[event.node] for event in events
            ],
            "nearest_bridge": [
                None if event.edge is None else names.describe_edge(event.edge) for event in events
            ],
        }
        starts = [event.step for event in events]
        current = np.searchsorted(starts, np.arange(steps.start, steps.stop), side="right") - 1
        return {name: np.fromiter(own, object)[current].tolist() for name, own in answers.items()}

    def _tell(self, graph: DecrementalGraph, node: int | None, edge: int | None) -> str:
        names, labels = self._names, self._names.nodes.labels
        pair = f"{labels[self.u]} and {labels[self.v]}"
        if not graph.connected(self.u, self.v):
            failed = [labels[end] for end in (self.u, self.v) if not graph.has_node(end)]
            reason = f": {failed[0]} itself failed" if failed else ""
            return f"{pair} were cut apart{reason}" if self.events else f"{pair} are not connected"
        hinges = [] if node is None else [names.describe(True, node)]
        hinges += [] if edge is None else [names.describe(False, edge)]
        if not hinges:
            return f"{pair} have two independent routes"
        hang = f"hang on {' and '.join(hinges)}"
        if not self.events:
            return f"{pair} have no second route: they {hang}"
        if self.events[-1].biconnected:
            return f"{pair} lost their second route: they {hang}"
        return f"{pair} now {hang}"
