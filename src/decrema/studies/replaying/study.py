"""Applies failures and repairs in order, and records the state of the network after each."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from decrema._support.arguments import checked_count
from decrema._support.quiet import quietly
from decrema.errors import DecremaError
from decrema.io._tables.failures import FailureReader, Failures
from decrema.io._tables.names import Names
from decrema.studies._shared.networks import IndexedNetwork, network_of
from decrema.studies._shared.player import Player
from decrema.studies._shared.ties import Reread, can_be_reread, reread_of
from decrema.studies._workers.tasks import Progress, checked_progress
from decrema.studies.replaying.result import Replay, result_of
from decrema.studies.replaying.watching import watched_items, watches_of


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

    If reading left inactive edges out, `data` is read again with `include_inactive="removed"`,
    and that network is studied if a row switches one in. For a `Network`, `reread` may be a
    function that reads it so.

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
    progress = checked_progress(progress)
    network = network_of(data, sources, weights, encoding)
    max_listed = checked_count(max_listed, "max_listed", 0)
    watched = watched_items(watch)
    watches = watches_of(names := Names(network), watched)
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
                watches = watches_of(names, watched)
        reader = reader_of(names)
        failures, notes = reader.read_table(failures, encoding, sort), reader.notes
    player = Player(IndexedNetwork.of(names.network, division), watches)
    player.play(failures, progress)
    return result_of(names.network, player, failures, notes, max_listed)


def _switches_in(reader: FailureReader, table: Any, encoding: str | None, sort: bool) -> bool:
    """Whether the table needs the inactive edges of the reader's network, or may."""
    inactive = reader.names.network.inactive
    if inactive is None:
        return False
    if not can_be_reread(table):
        return True
    try:
        with quietly():
            failures = reader.read_table(table, encoding, sort)
    except DecremaError:
        return reader.has_actions
    return bool(inactive[failures.index[~failures.is_node & failures.is_repair]].any())
