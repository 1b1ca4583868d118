"""Gives a network the positions of its nodes from a table of their own."""

import dataclasses
from typing import Any

import numpy as np

from decrema.io._tables.amounts import read_node_amounts
from decrema.io._tables.amounts.quantities import X, Y
from decrema.network import Network


def with_positions(network: Network, path: Any, *, encoding: str | None = None) -> Network:
    """The network with positions from a table of node, x and y, or from a DIMACS `.co` file.

    `path` may be a DataFrame too. A header may give the columns in another order and among others,
    as x and y or as longitude and latitude. Rows of other nodes are left out, and counted in a
    note. Takes linear time.
    """
    amounts = read_node_amounts(network, path, (X, Y), encoding=encoding)
    note = (
        f"positions for {np.isfinite(amounts.nodes[:, 0]).sum():,} of {network.num_nodes:,} nodes"
    )
    note += f"; {len(amounts.strangers):,} rows name no node" * bool(amounts.strangers)
    notes = (*network.notes, *amounts.notes, note)
    # The network's own lines and coordinate system belong to the positions that are replaced.
    return dataclasses.replace(
        network, positions=amounts.nodes, notes=notes, crs=None, geometry=None
    )
