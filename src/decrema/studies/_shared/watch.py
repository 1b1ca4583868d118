"""Follows a pair of nodes through a replay, or a node against the sources, and records changes."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from decrema.graph import DecrementalGraph
from decrema.io._tables.names import Names
from decrema.studies._shared.networks import Table
from decrema.supply import SupplyNetwork

_BICONNECTED = (True, None, None)
_OF_SUPPLY = {
    "supplied": "connected",
    "critical_node": "nearest_articulation_point",
    "critical_edge": "nearest_bridge",
}


@dataclass(frozen=True)
class Event:
    """How a watched pair stands from a step on. Step 0 is the start.

    `node` and `edge` are what the first of the pair hangs on: the index of the nearest node and
    the id of the nearest edge that separate the two, or None. For a single node, the
    sources together are the other of the pair.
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
    """The node indices `u` and `v` of a watched pair, and its `events` so far.

    `v` is None where `u` is watched against the sources.
    """

    def __init__(self, names: Names, u: int, v: int | None) -> None:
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
        return next((event.step for event in self.events if not event.connected), None)

    @property
    def title(self) -> str:
        """Who is watched, in words."""
        labels = self._names.nodes.labels
        return f"{labels[self.u]}" + ("" if self.v is None else f" and {labels[self.v]}")

    def look(self, graph: DecrementalGraph, supply: SupplyNetwork | None, step: int) -> None:
        """Records an event if the state has changed."""
        u, v = self.u, self.v
        if v is None:
            assert supply is not None
            state = supply.supplied(u), supply.critical_node(u), supply.critical_edge(u)
        elif self._state is _BICONNECTED and graph.biconnected(u, v):
            return
        else:
            node, bridge = graph.nearest_articulation_point(u, v), graph.nearest_bridge(u, v)
            state = node is not None or bridge is not None or graph.connected(u, v), node, bridge
        if state == self._state:
            return
        self._state = _BICONNECTED if state == _BICONNECTED else state
        connected, node, bridge = state
        edge = None if bridge is None else int(graph.nearest_bridge_many([bridge])[0])
        if not connected:
            text = self._tell_of_cut(graph)
        elif v is None and supply is not None and supply.is_source(u):
            text = f"{self.title} is a source" + ", and is back" * bool(self.events)
        else:
            text = self._tell_of_routes(node, edge)
        self.events.append(Event(step, connected, node, edge, text))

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
        u, v = self.u, self.v
        return {
            **({"node": labels[u]} if v is None else {"pair": [labels[u], labels[v]]}),
            "lost_second_route_at": self.lost_second_route_at,
            "cut_at": self.cut_at,
            "events": [{"step": event.step, "text": event.text} for event in self.events],
        }

    def columns(self, steps: range) -> Table:
        """The answers to the five queries, or to three about supply, after each of the steps."""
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
        if self.v is None:
            answers = {name: answers[twin] for name, twin in _OF_SUPPLY.items()}
        starts = [event.step for event in events]
        current = np.searchsorted(starts, np.arange(steps.start, steps.stop), side="right") - 1
        return {name: np.fromiter(own, object)[current].tolist() for name, own in answers.items()}

    def _tell_of_cut(self, graph: DecrementalGraph) -> str:
        if not self.events:
            return self.title + (" has no supply" if self.v is None else " are not connected")
        ends = [self.u] if self.v is None else [self.u, self.v]
        failed = [self._names.nodes.labels[end] for end in ends if not graph.has_node(end)]
        reason = f": {failed[0]} itself failed" if failed else ""
        return self.title + (" lost supply" if self.v is None else " were cut apart") + reason

    def _tell_of_routes(self, node: int | None, edge: int | None) -> str:
        who, last = self.title, self.events[-1] if self.events else None
        is_alone = self.v is None
        have, hang = ("has", "hangs") if is_alone else ("have", "hang")
        they, their = ("it", "its") if is_alone else ("they", "their")
        hinges = [] if node is None else [self._names.describe(True, node)]
        hinges += [] if edge is None else [self._names.describe(False, edge)]
        routes = f"{have} two independent routes" + " to the sources" * is_alone
        state = f"{hang} on {' and '.join(hinges)}" if hinges else routes
        if last is None:
            return f"{who} {have} no second route: {they} {state}" if hinges else f"{who} {state}"
        if not last.connected:
            return f"{who} {'regained supply' if is_alone else 'were joined'}: {they} {state}"
        if last.biconnected:
            return f"{who} lost {their} second route: {they} {state}"
        return f"{who} now {state}"
