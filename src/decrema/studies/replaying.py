"""Applies failures in order, and records the state of the network after each."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._structure.frames import ElementTables, HasFrames
from decrema._support.messages import option_name
from decrema.errors import InvalidInput, NodeNotFound
from decrema.graph import COUNTS
from decrema.io._tables.failures import FailureReader, Failures
from decrema.io._tables.names import Names
from decrema.network import Network
from decrema.studies._shared import by_element
from decrema.studies._shared.networks import IndexedNetwork, Table, counts_of, network_of, sizes_of
from decrema.studies._shared.summarized import Summarized
from decrema.studies._shared.watch import Watch
from decrema.studies._workers.tasks import Progress

_STEPS_PER_BATCH = 1 << 16


@dataclass(frozen=True, eq=False, repr=False)
class Replay(Summarized, HasFrames):
    """What `replay` recorded.

    Attributes:
        network: the network, with the sources that were used.
        failures: what failed at each step, by node index or edge id.
        start: the counts before the first failure.
        trace: a structured array of the counts after each step. Its fields are those of
            `DecrementalGraph.trace_edges`, and `num_supplied` where there are sources.
        watches: the story of each watched pair.
        notes: what had to be decided about the table of failures.
    """

    network: Network
    failures: Failures
    start: dict[str, int]
    trace: NDArray[np.void]
    watches: list[Watch]
    notes: list[str]

    @property
    def end(self) -> dict[str, int]:
        """The counts after the last failure. Constant time."""
        last = self.trace[-1].tolist() if len(self.trace) else self.start.values()
        return dict(zip(self.start, last, strict=True))

    def _element_tables(self) -> ElementTables:
        return by_element.of_failures(self.network, self.failures)

    def summary(self) -> dict[str, Any]:
        """The counts at the start and at the end, and the story of each watched pair."""
        return sizes_of(self.network) | {
            "num_steps": len(self.trace),
            "start": self.start,
            "end": self.end,
            "watches": [watch.summary() for watch in self.watches],
        }

    def table(self) -> Table:
        """One row for each step, as columns."""
        return _table(Names(self.network), self.failures, self.trace, self.watches, first_step=1)


def replay(
    data: Any,
    failures: Any,
    *,
    watch: Iterable[Sequence[Any]] = (),
    sources: Iterable[Any] | None = None,
    kind: str | None = None,
    allow_repeats: bool = False,
    encoding: str | None = None,
    division: Any = "auto",
    progress: Progress | None = None,
) -> Replay:
    """Applies failures in order, and records the counts and the watched pairs after each.

    `data` is a file's path or any graph. `failures` is the path of a table, a DataFrame, or an
    iterable of node pairs, edge labels and nodes; `kind` ("pairs", "edges" or "nodes") settles
    what a bare label is, and `encoding` is the table's code page if it is not Unicode. Every
    failure is checked before the first is applied. One that has happened already is an error, or
    with `allow_repeats` a step that changes nothing.

    A step costs one removal, and up to three constant-time queries for each pair in `watch`.

    >>> ring = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")]
    >>> result = replay(ring, [("a", "b"), "d"], watch=[("a", "c")])
    >>> result.trace["num_bridges"].tolist(), result.watches[0].cut_at
    ([3, 1], 2)
    """
    names = Names(network_of(data, sources))
    watches = _watches(names, watch)
    reader = FailureReader(names, kind, allow_repeats, "failure")
    if not isinstance(failures, Failures):
        failures = reader.read_table(failures, encoding)
    player = _Player(IndexedNetwork.of(names.network, division), watches)
    trace = player.play(failures, progress)
    return Replay(names.network, failures, player.start, trace, watches, reader.notes)


class LiveReplay:
    """A replay that is told one failure at a time, as a line of a table. See `replay`.

    `columns` names the fields of a row, and `watches` and `notes` are as in a `Replay`. A line
    that is refused changes nothing, and the replay can go on. Starting takes linear time.

    >>> live = LiveReplay([(1, 2), (2, 3), (3, 1)])
    >>> live.feed("from,to"), live.feed("1,2")["num_bridges"]
    (None, 2)
    """

    def __init__(
        self,
        data: Any,
        *,
        watch: Iterable[Sequence[Any]] = (),
        sources: Iterable[Any] | None = None,
        kind: str | None = None,
        allow_repeats: bool = False,
        division: Any = "auto",
    ) -> None:
        self._names = names = Names(network_of(data, sources))
        self._reader = FailureReader(names, kind, allow_repeats, "line")
        self._player = player = _Player(
            IndexedNetwork.of(names.network, division), _watches(names, watch)
        )
        self._failures: list[tuple[bool, int, bool]] = []
        self._counts: list[tuple[int, ...]] = []
        self.watches, self.notes = player.watches, self._reader.notes
        self.columns = list(self.result().table())

    def feed(self, line: str) -> dict[str, Any] | None:
        """Applies a line's failure and returns its row; None for a header, comment or blank.

        Costs what a step of `replay` does.
        """
        reader, player = self._reader, self._player
        if not (events := reader.feed(line)):
            return None
        failure = reader.failures_of(events)
        trace = player.play(failure, None)
        self._failures += failure.rows()
        self._counts += trace.tolist()
        table = _table(self._names, failure, trace, player.watches, player.step - len(trace) + 1)
        return {name: column[-1] for name, column in table.items()}

    def result(self) -> Replay:
        """Everything so far, in time proportional to the steps."""
        player = self._player
        failures, trace = Failures.from_rows(self._failures), np.array(self._counts, player.fields)
        watches = [watch.copy() for watch in player.watches]
        return Replay(
            self._names.network, failures, player.start, trace, watches, self.notes.copy()
        )


class _Player:
    """The structures, and the watched pairs, as the failures so far have left them."""

    def __init__(self, indexed: IndexedNetwork, watches: list[Watch]) -> None:
        indexed = indexed.divided() if indexed.sources else indexed
        self.graph, self.supply = indexed.graph(), indexed.supply()
        self.start = counts_of(self.graph, self.supply)
        self.fields = np.dtype([(name, np.int64) for name in self.start])
        self.watches = watches
        self.step = 0
        for watch in watches:
            watch.look(self.graph, 0)

    def play(self, failures: Failures, progress: Progress | None) -> NDArray[np.void]:
        """Applies the failures, and returns the counts after each."""
        trace = np.empty((len(failures), len(self.start)), dtype=np.int64)
        for batch in _batches(failures):
            indices, nodes = failures.index[batch], bool(failures.is_node[batch.start])
            if failures.is_repeat[batch.start]:
                trace[batch] = list(counts_of(self.graph, self.supply).values())
            else:
                trace[batch, : len(COUNTS)] = self._trace(indices, nodes)
                if (supply := self.supply) is not None:
                    trace[batch, -1] = (supply.trace_nodes if nodes else supply.trace_edges)(
                        indices
                    )
            self.step += len(indices)
            if progress:
                progress(batch.stop, len(failures))
        return trace.view(self.fields)[:, 0]

    def _trace(self, indices: NDArray[np.int64], nodes: bool) -> NDArray[np.int64]:
        """Goes step by step while a watched pair is connected, and then in one array call."""
        graph = self.graph
        remove = graph.remove_node if nodes else graph.remove_edge_by_id
        counts = attrgetter(*COUNTS)
        connected = [watch for watch in self.watches if watch.cut_at is None]
        stepped: list[int] = []
        for step, index in enumerate(indices.tolist() if connected else (), self.step + 1):
            remove(index)
            stepped += counts(graph)
            for watch in connected:
                if watch.look(graph, step) and watch.cut_at is not None:
                    connected = [other for other in connected if other is not watch]
            if not connected:
                break
        rest = (graph.trace_nodes if nodes else graph.trace_edges)(
            indices[len(stepped) // len(COUNTS) :]
        )
        return np.append(np.array(stepped, np.int64), rest.view(np.int64)).reshape(-1, len(COUNTS))


def _batches(failures: Failures) -> Iterator[slice]:
    """Stretches of nodes only, of edges only or of repeats only."""
    sort = failures.is_node + 2 * failures.is_repeat
    changes = np.flatnonzero(sort[1:] != sort[:-1]) + 1
    cuts = sorted({*changes.tolist(), *range(0, len(sort), _STEPS_PER_BATCH), len(sort)})
    return (slice(first, last) for first, last in pairwise(cuts))


def _watches(names: Names, pairs: Iterable[Sequence[Any]]) -> list[Watch]:
    watches = []
    for pair in pairs:
        if not isinstance(pair, tuple | list | range | np.ndarray) or len(pair) != 2:
            raise InvalidInput(f"watch must be a list of pairs of nodes, and {pair!r} is no pair")
        try:
            u, v = map(names.node, pair)
        except NodeNotFound as error:
            raise NodeNotFound(f"{option_name('watch')}: {error}") from None
        if u == v:
            raise InvalidInput(
                f"{option_name('watch')} needs two different nodes, not {pair[0]!r} twice"
            )
        watches.append(Watch(names, u, v))
    return watches


def _table(
    names: Names, failures: Failures, trace: NDArray[np.void], watches: list[Watch], first_step: int
) -> Table:
    steps = range(first_step, first_step + len(trace))
    table = {"step": list(steps), **names.columns(failures.is_node, failures.index)}
    table |= {name: trace[name].tolist() for name in trace.dtype.names or ()}
    told: list[str | None] = [None] * len(steps)
    for number, watch in enumerate(watches, 1):
        suffix = f"_{number}" if number > 1 else ""
        table |= {name + suffix: column for name, column in watch.columns(steps).items()}
        for event in watch.events[-len(steps) :]:
            if event.step in steps:
                row = event.step - first_step
                told[row] = "; ".join(filter(None, [told[row], event.text]))
    return table | {"event": told} if watches else table
