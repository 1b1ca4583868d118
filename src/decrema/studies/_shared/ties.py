"""Brings back the out-of-service edges that reading left out, for a table that names one."""

import dataclasses
import os
from collections.abc import Callable
from functools import partial
from typing import Any

from decrema._support.messages import KEEPS_SUCH_EDGES
from decrema._support.quiet import quietly
from decrema.inputs import as_network
from decrema.io import read
from decrema.network import Network

Reread = Callable[[], Network]  # gives the network with `include_inactive="removed"`


def reread_of(data: Any, network: Network, given: Reread | None) -> Reread | None:
    """What gives the study's network with those edges. None if there are none, or it cannot."""
    if not note_on_left_out(network):
        return None
    if given is None and isinstance(data, str | os.PathLike):
        given = partial(read, data, include_inactive="removed") if can_be_reread(data) else None
    elif given is None and not isinstance(data, Network):
        given = partial(as_network, data, include_inactive="removed")
    return given and partial(_with_ties, network, given)


def can_be_reread(data: Any) -> bool:
    """A pipe cannot."""
    return not isinstance(data, str | os.PathLike) or os.path.isfile(data) or os.path.isdir(data)


def note_on_left_out(network: Network) -> str | None:
    """The reader's note that it left such edges out, if it did."""
    return next(filter(_tells_of_left_out, network.notes), None)


def _with_ties(network: Network, reread: Reread) -> Network:
    """The sources and the weights stay as the study chose them."""
    with quietly():
        whole = reread()
    kept = [note for note in whole.notes if note.endswith("removed at the start")]
    notes = (*(note for note in network.notes if not _tells_of_left_out(note)), *kept)
    own: dict[str, Any] = {"notes": notes, "sources": network.sources}
    own |= {"weight_unit": network.weight_unit, "weights_caveat": network.weights_caveat}
    for name in "weights", "capacities":
        own[name] = values = getattr(network, name)
        if values is not None and whole.num_nodes != network.num_nodes:
            by_label = dict(zip(network.nodes, values.tolist(), strict=True))
            own[name] = [by_label.get(label, 0.0) for label in whole.nodes]
    return dataclasses.replace(whole, **own)


def _tells_of_left_out(note: str) -> bool:
    return note.endswith(KEEPS_SUCH_EDGES)
