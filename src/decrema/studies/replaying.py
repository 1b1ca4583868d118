"""Applies failures and repairs in order, and records the state of the network after each."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._stored.results import StoredResult
from decrema._structure.frames import ElementTables, HasFrames
from decrema._support.arguments import checked_count
from decrema._support.messages import option, option_name
from decrema._support.quiet import quietly
from decrema.errors import DecremaError, InvalidInput, NodeNotFound
from decrema.io._tables.events import FAIL, REPAIR, action_of
from decrema.io._tables.failures import FailureReader, Failures, Row
from decrema.io._tables.names import Names
from decrema.io._tables.times import Time, plain_time
from decrema.network import Network
from decrema.studies._shared import by_element
from decrema.studies._shared.networks import IndexedNetwork, Table, basis_of, network_of, sizes_of
from decrema.studies._shared.player import NodesByStep, Player
from decrema.studies._shared.resilience import Resilience
from decrema.studies._shared.summarized import Summarized
from decrema.studies._shared.ties import Reread, can_be_reread, reread_of
from decrema.studies._shared.watch import Watch
from decrema.studies._workers.tasks import Progress

_SEVERAL = (tuple, list, range, np.ndarray)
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
        table |= _watch_columns(self.watches, steps)
        table["action"] = np.array([FAIL, REPAIR], object)[failures.is_repair * 1].tolist()
        table["time"] = list(map(plain_time, self.times)) if self.times else [None] * len(steps)
        table |= {name: own[1:].tolist() for name, own in self.amounts.items()}
        if self.lost is not None and self.regained is not None:
            counts, lost = _listed(names, self.lost, steps, self.max_listed)
            gains, regained = _listed(names, self.regained, steps, self.max_listed)
            table |= {"num_lost": counts, "num_regained": gains, "lost": lost, "regained": regained}
        return table


def replay(
    data: Any,
    failures: Any,
    *,
    watch: Iterable[Any] = (),
    sources: Iterable[Any] | None = None,
    weights: Any = None,
    kind: str | None = None,
    allow_repeats: bool = False,
    open_means: str | None = None,
    sort: bool = False,
    max_listed: int = 20,
    encoding: str | None = None,
    division: Any = "auto",
    reread: Reread | None = None,
    progress: Progress | None = None,
) -> Replay:
    """Applies failures and repairs in order, and records the state after each.

    `data` is a file's path or any graph. `failures` is the path of a table, a DataFrame, or an
    iterable of node pairs, edge labels and nodes; a row may have a time and an action, as
    `(5, "P1", "repair")` has. `kind` ("pairs", "edges" or "nodes") settles what a bare label is,
    `open_means` ("fail" or "repair") what "open" does, and `encoding` is the tables' code page if
    it is not Unicode. Rows keep their order, unless `sort` puts them in that of their times.
    Every row is checked before the first is applied. What has happened already is an error, or
    with `allow_repeats` a step that changes nothing. `weights` are as for `inspect`.

    If a row switches in an edge that reading left out as inactive, `data` is read again with
    `include_inactive="removed"`. For a `Network`, `reread` may be a function that does so.

    Each item of `watch` is a pair of nodes, or one node to follow against the sources. A step
    costs one change, the nodes that lose or regain supply by it, and up to three constant-time
    queries for each item of `watch`.

    >>> ring = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")]
    >>> result = replay(ring, [("a", "b"), "d"], watch=[("a", "c")])
    >>> result.trace["num_bridges"].tolist(), result.watches[0].cut_at
    ([3, 1], 2)
    >>> storm = [(0, "b", "fail"), (2, "d", "fail"), (5, "b", "repair"), (6, "d", "repair")]
    >>> result = replay(ring, storm, sources=["a"])
    >>> result.table()["lost"], result.resilience.loss
    (['b', 'c; d', None, None], 12.0)
    """
    network = network_of(data, sources, weights, encoding)
    max_listed = checked_count(max_listed, "max_listed", 0)
    watched = _watched(watch)
    watches = _watches(names := Names(network), watched)
    reader_of = partial(
        FailureReader,
        origin="failure",
        kind=kind,
        allow_repeats=allow_repeats,
        open_means=open_means,
    )
    notes: list[str] = []
    if not isinstance(failures, Failures):
        if reread := reread_of(data, network, reread):
            failures = list(failures) if isinstance(failures, Iterator) else failures
            if _switches_in(trial := reader_of(Names(reread())), failures, encoding, sort):
                names, division = trial.names, "auto"
                watches = _watches(names, watched)
        reader = reader_of(names)
        failures, notes = reader.read_table(failures, encoding, sort), reader.notes
    player = Player(IndexedNetwork.of(names.network, division), watches)
    player.play(failures, progress)
    return _result(names.network, player, failures, notes, max_listed)


class LiveReplay:
    """A replay that is told one failure or repair at a time, as a line of a table. See `replay`.

    `columns` names the fields of a row, and `watches` and `notes` are as in a `Replay`. A line
    that is refused changes nothing, and the replay can go on. Starting takes linear time. If
    reading left inactive edges out, the first line that may be a repair starts it once more.

    >>> live = LiveReplay([(1, 2), (2, 3), (3, 1)])
    >>> live.feed("from,to"), live.feed("1,2")["num_bridges"]
    (None, 2)
    """

    def __init__(
        self,
        data: Any,
        *,
        watch: Iterable[Any] = (),
        sources: Iterable[Any] | None = None,
        weights: Any = None,
        kind: str | None = None,
        allow_repeats: bool = False,
        open_means: str | None = None,
        max_listed: int = 20,
        encoding: str | None = None,
        division: Any = "auto",
        reread: Reread | None = None,
    ) -> None:
        network = network_of(data, sources, weights, encoding)
        self._max_listed = checked_count(max_listed, "max_listed", 0)
        self._watched = _watched(watch)
        self._reader_of: Callable[[Names], FailureReader] = partial(
            FailureReader,
            origin="line",
            kind=kind,
            allow_repeats=allow_repeats,
            open_means=open_means,
        )
        self._reread = reread_of(data, network, reread)
        self._lines: list[str] = []  # kept while it may have to start again
        self._start(network, division)
        self.columns = list(self.result().table())

    def feed(self, line: str) -> dict[str, Any] | None:
        """Applies a line's step and returns its row; None for a header, comment or blank.

        Costs what a step of `replay` does.
        """
        if self._reread and self._may_repair(line):
            self._start_again(self._reread())
        elif self._reread:
            self._lines.append(line)
        reader, player, before = self._reader, self._player, self._player.step
        rows, times = reader.read_line(line)
        if not rows:
            return None
        player.play(failures := Failures.from_rows(rows, times))
        self._rows += rows
        self._times += times
        latest = _result(reader.names.network, player, failures, [], self._max_listed, before)
        table = latest._table(reader.names, before + 1)
        if len(rows) > 1 and player.follows:  # the parts of one element, such as windings
            for name in "lost", "regained":
                steps = range(before + 1, player.step + 1)
                nodes = sorted(node for step in steps for node in getattr(player, name)[step])
                table[f"num_{name}"] = [len(nodes)]
                table[name] = [_named(reader.names, nodes[: self._max_listed])]
        return {name: column[-1] for name, column in table.items()}

    def result(self) -> Replay:
        """Everything so far, in time proportional to the steps and the nodes that they moved."""
        failures = Failures.from_rows(self._rows, self._times)
        network, notes = self._reader.names.network, self.notes.copy()
        result = _result(network, self._player, failures, notes, self._max_listed)
        copies: dict[str, Any] = {"watches": [watch.copy() for watch in self.watches]}
        if result.lost is not None and result.regained is not None:
            copies |= {"lost": result.lost.copy(), "regained": result.regained.copy()}
        return replace(result, **copies)

    def _start(self, network: Network, division: Any) -> None:
        names = Names(network)
        self._reader = self._reader_of(names)
        self._player = Player(IndexedNetwork.of(network, division), _watches(names, self._watched))
        self._rows: list[Row] = []
        self._times: list[Time | None] = []
        self.watches, self.notes = self._player.watches, self._reader.notes

    def _start_again(self, network: Network) -> None:
        lines, self._lines, self._reread = self._lines, [], None
        self._start(network, "auto")
        with quietly():
            for line in lines:
                with suppress(DecremaError):
                    self.feed(line)

    def _may_repair(self, line: str) -> bool:
        header = self._reader.header
        if header and (header.state is not None or header.action is not None):
            return True
        words = re.findall(r"[^\W\d_]+", line) + re.split(r"\s*[,;|\t]\s*", line.strip())
        return any(action_of(word) not in (None, FAIL) for word in words)


def _result(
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


def _switches_in(reader: FailureReader, table: Any, encoding: str | None, sort: bool) -> bool:
    """Whether the table needs the inactive edges of the reader's network, or may."""
    inactive = reader.names.network.inactive
    if inactive is None:
        return False
    if isinstance(table, str | os.PathLike) and not can_be_reread(table):
        return True
    try:
        with quietly():
            failures = reader.read_table(table, encoding, sort)
    except DecremaError:
        return reader.has_actions
    return bool(inactive[failures.index[~failures.is_node & failures.is_repair]].any())


def _watched(watch: Iterable[Any]) -> list[Sequence[Any]]:
    """Each item as one node or two."""
    if isinstance(watch, str) or not isinstance(watch, Iterable):
        raise InvalidInput(f"watch must be a list of pairs of nodes, or of nodes, not {watch!r}")
    items = list(watch)
    if len(items) == 2 and not any(isinstance(item, _SEVERAL) for item in items):
        u, v = items
        raise InvalidInput(
            f"watch must be a list of pairs of nodes: write {[(u, v)]} for the pair, or "
            f"{[(u,), (v,)]} to follow each against the sources"
        )
    watched = [list(item) if isinstance(item, _SEVERAL) else [item] for item in items]
    for item in watched:
        if len(item) not in (1, 2):
            raise InvalidInput(f"watch must be a list of pairs of nodes, and {item!r} is no pair")
    return list(watched)


def _watches(names: Names, watched: list[Sequence[Any]]) -> list[Watch]:
    watches, flag = [], option_name("watch")
    for item in watched:
        try:
            u, *other = map(names.node, item)
        except NodeNotFound as error:
            raise NodeNotFound(f"{flag}: {error}") from None
        if other == [u]:
            raise InvalidInput(f"{flag} needs two different nodes, not {item[0]!r} twice")
        if not other and not names.network.sources:
            raise InvalidInput(
                f"{flag} requires 2 nodes, since there are no sources to follow {item[0]!r} "
                f"against; {option('sources')} names them"
            )
        watches.append(Watch(names, u, other[0] if other else None))
    return watches


def _watch_columns(watches: list[Watch], steps: range) -> Table:
    table: Table = {}
    told: list[str | None] = [None] * len(steps)
    for number, watch in enumerate(watches, 1):
        suffix = f"_{number}" if number > 1 else ""
        table |= {name + suffix: column for name, column in watch.columns(steps).items()}
        for event in watch.events[-len(steps) :]:
            if event.step in steps:
                row = event.step - steps.start
                told[row] = "; ".join(filter(None, [told[row], event.text]))
    return table | {"event": told} if watches else table


def _listed(
    names: Names, moved: NodesByStep, steps: range, limit: int
) -> tuple[list[int], list[str | None]]:
    """For each step, how many nodes there are, and the first few by name."""
    ends = moved.ends[steps.start - 1 : steps.stop]
    counts = np.diff(ends)
    named: list[str | None] = [None] * len(steps)
    for row in np.flatnonzero(counts).tolist():
        named[row] = _named(names, moved.nodes[ends[row] : min(ends[row] + limit, ends[row + 1])])
    return counts.tolist(), named


def _named(names: Names, nodes: Sequence[int]) -> str | None:
    return "; ".join(str(names.nodes.labels[node]) for node in nodes) or None
