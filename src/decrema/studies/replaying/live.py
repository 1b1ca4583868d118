"""A replay that answers each line of a stream as it comes."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from decrema._support.arguments import checked_count
from decrema._support.messages import counted
from decrema._support.quiet import quietly
from decrema.io._tables.events import FAIL, action_of
from decrema.io._tables.failures import FailureReader, Failures, Row
from decrema.io._tables.names import Names
from decrema.io._tables.times import Time
from decrema.network import Network
from decrema.studies._shared.networks import IndexedNetwork, network_of
from decrema.studies._shared.player import Player
from decrema.studies._shared.ties import Reread, reread_of
from decrema.studies.replaying.result import Replay, joined_labels, result_of
from decrema.studies.replaying.watching import watched_items, watches_of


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
        self._watched = watched_items(watch)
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
        reader, player, before = self._reader, self._player, self._player.step
        kept = self._lines if self._reread else []
        kept.append("")  # a refused line keeps only its number
        rows, times = reader.read_line(line)
        kept[-1] = line
        if not rows:
            return None
        player.play(failures := Failures.from_rows(rows, times))
        self._rows += rows
        self._times += times
        latest = result_of(reader.names.network, player, failures, [], self._max_listed, before)
        table = latest._table(reader.names, before + 1)
        if len(rows) > 1 and player.follows:  # the parts of one element, such as windings
            for name in "lost", "regained":
                steps = range(before + 1, player.step + 1)
                nodes = sorted(node for step in steps for node in getattr(player, name)[step])
                table[f"num_{name}"] = [len(nodes)]
                table[name] = [joined_labels(reader.names, nodes[: self._max_listed])]
        return {name: column[-1] for name, column in table.items()}

    def result(self) -> Replay:
        """Everything so far, in time proportional to the steps and the nodes that they moved."""
        failures = Failures.from_rows(self._rows, self._times)
        network, notes = self._reader.names.network, self.notes.copy()
        result = result_of(network, self._player, failures, notes, self._max_listed)
        copies: dict[str, Any] = {"watches": [watch.copy() for watch in self.watches]}
        if result.lost is not None and result.regained is not None:
            copies |= {"lost": result.lost.copy(), "regained": result.regained.copy()}
        return replace(result, **copies)

    def __repr__(self) -> str:
        return f"<LiveReplay after {counted(self._player.step, 'step')}>"

    def _start(self, network: Network, division: Any) -> None:
        names = Names(network)
        self._reader = self._reader_of(names)
        self._player = Player(
            IndexedNetwork.of(network, division), watches_of(names, self._watched)
        )
        self._rows: list[Row] = []
        self._times: list[Time | None] = []
        self.watches, self.notes = self._player.watches, self._reader.notes

    def _start_again(self, network: Network) -> None:
        lines, self._lines, self._reread = self._lines, [], None
        self._start(network, "auto")
        with quietly():
            for line in lines:
                self.feed(line)

    def _may_repair(self, line: str) -> bool:
        header = self._reader.header
        if header and (header.state is not None or header.action is not None):
            return True
        words = re.findall(r"[^\W\d_]+", line) + re.split(r"\s*[,;|\t]\s*", line.strip())
        return any(action_of(word) not in (None, FAIL) for word in words)
