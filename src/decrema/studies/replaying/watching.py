"""From what the user asked to watch to the watches, and from those to columns."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from decrema._support.messages import option, option_name
from decrema.errors import InvalidInput, NodeNotFound
from decrema.io._tables.names import Names
from decrema.studies._shared.networks import Table
from decrema.studies._shared.watch import Watch

_SEVERAL = (tuple, list, range, np.ndarray)


def watched_items(watch: Iterable[Any]) -> list[Sequence[Any]]:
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


def watches_of(names: Names, watched: list[Sequence[Any]]) -> list[Watch]:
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


def watch_columns(watches: list[Watch], steps: range) -> Table:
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
