"""Tables that give numbers to nodes or edges: weights, positions, rates and times."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import counted
from decrema.io._tables.amounts.of_elements import ElementReader
from decrema.io._tables.amounts.of_nodes import NodeReader
from decrema.io._tables.amounts.quantities import (
    CUSTOMERS,
    FAILURE_RATE,
    REPAIR_TIME,
    WEIGHT,
    Quantity,
)
from decrema.io._tables.amounts.reader import Amounts
from decrema.io._tables.names import CLOSELY, Names, quoted
from decrema.network import Network

__all__ = ["CUSTOMERS", "FAILURE_RATE", "REPAIR_TIME", "WEIGHT", "Quantity"]


def read_weights(
    network: Network, data: Any, quantity: Quantity = WEIGHT, *, encoding: str | None = None
) -> tuple[NDArray[np.float64], list[str]]:
    """The weight at each node index, 0 where the table gives none, and notes on how it was read."""
    reader = NodeReader(Names(network), [quantity])
    amounts = reader.read(data, encoding)
    if amounts.strangers:
        line, [label] = amounts.strangers[0]
        reader.warn(
            line,
            f"left out {counted(len(amounts.strangers), 'row')} for want of a node, from "
            f"{quoted(label)}{reader.names.nodes.hint(label, 'node')}",
        )
    weights = amounts.nodes[:, 0]
    given = f"{quantity.name} for {np.isfinite(weights).sum():,} of {len(weights):,} nodes"
    return np.nan_to_num(weights), [*amounts.notes, given]


def read_node_amounts(
    network: Network, data: Any, quantities: Sequence[Quantity], *, encoding: str | None = None
) -> Amounts:
    """From a table of nodes, which may have more than the network."""
    reader = NodeReader(Names(network), quantities)
    amounts = reader.read(data, encoding)
    for line, [label] in amounts.strangers[:20]:
        match = reader.names.nodes.near_match(label, CLOSELY)
        if match and np.isnan(amounts.nodes[reader.names.nodes.find(match)]).all():
            reader.warn(line, f"left out {quoted(label)}, which is no node; is it {match!r}?")
            break
    return amounts


def read_amounts(
    network: Network,
    data: Any,
    quantities: Sequence[Quantity],
    *,
    kind: str | None = None,
    encoding: str | None = None,
) -> Amounts:
    """From a table whose rows name edges or nodes as failures do. An unknown name is an error.

    Two ends stand for all the parallel edges between them, unless each has a row of its own.
    """
    return ElementReader(Names(network), quantities, kind).read(data, encoding)
