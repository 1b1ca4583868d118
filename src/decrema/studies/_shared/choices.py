"""The sources and the weights that a user chose for a study, put into its network."""

import dataclasses
import os
from collections.abc import Iterable
from typing import Any

import numpy as np

from decrema._structure.weights import resolve_weights
from decrema._support.messages import counted, option, option_name
from decrema.errors import InvalidInput, NodeNotFound
from decrema.io._tables.amounts import read_weights
from decrema.io._tables.names import Names
from decrema.io._tables.opening import is_table
from decrema.network import Network


def with_sources(network: Network, sources: Iterable[Any] | str) -> Network:
    """Each source is a node's label or its text, or else the name of a kind, as in "tanks"."""
    if isinstance(sources, str) and network.source_kinds:
        return with_kinds(network, [sources])
    if isinstance(sources, str) or not isinstance(sources, Iterable):
        raise InvalidInput(f"sources must be a list of nodes, not {sources!r}")
    names, labels, kinds = Names(network), [], []
    own = [kind.lower() for kind in network.source_kinds or ()]
    for source in sources:
        try:
            labels.append(network.nodes[names.node(source)])
        except NodeNotFound as error:
            name = str(source).strip().lower()
            if name not in own and f"{name}s" not in own:
                offer = f" (the kinds of source are {', '.join(own)})" if own else ""
                raise NodeNotFound(f"{option_name('source')}: {error}{offer}") from None
            kinds.append(name)
    if kinds:
        return with_kinds(network, kinds, labels)
    return dataclasses.replace(network, sources=labels or None)


def with_kinds(network: Network, kinds: list[str], others: Iterable[Any] = ()) -> Network:
    """Only these kinds of source, and those other nodes. A note says so."""
    chosen = network.with_source_kinds(*kinds)
    note = f"took {counted(len(chosen.sources or ()), 'source')} of the kind "
    notes = (*network.notes, note + " or ".join(chosen.used_source_kinds))
    return dataclasses.replace(chosen, sources=[*(chosen.sources or ()), *others], notes=notes)


def with_weights(network: Network, data: Any, weights: Any, encoding: str | None) -> Network:
    """With the weights that are to be used, and so with none for None. `data` has the attributes.

    The unit, the caveat and the capacities go with the network's own weights, and with no others.
    """
    if weights is True and network.weights is None:
        raise InvalidInput(
            "this network has no weights of its own: "
            f"give a table of node and weight with {option('weights')}"
        )
    notes: list[str] = []
    if is_table(weights) and not _is_attribute(weights, data):
        weights, notes = read_weights(network, weights, encoding=encoding)
    chosen = resolve_weights(weights, data, network)
    with np.errstate(over="ignore"):
        if chosen is not None and np.isinf(np.abs(chosen).sum()):
            raise InvalidInput("the weights are too large to be added up: scale them down")
    if weights is True or (chosen is network.weights is network.capacities is None):
        return network
    dropped: dict[str, Any] = dict.fromkeys(("capacities", "weight_unit", "weights_caveat"))
    return dataclasses.replace(network, weights=chosen, notes=(*network.notes, *notes), **dropped)


def _is_attribute(weights: Any, data: Any) -> bool:
    """A bare word that is no file, beside a graph that is none either."""
    if not isinstance(weights, str) or isinstance(data, str | os.PathLike):
        return False
    return not (os.path.exists(weights) or os.path.splitext(weights)[1])
