"""Gives a network the positions of its nodes from a table of their own."""

import dataclasses
import os
from math import isnan

import numpy as np

from decrema.errors import InvalidInput
from decrema.io._tables.names import Labels, quoted
from decrema.io._tables.rows import read_rows
from decrema.io._tables.thousands import shown_number
from decrema.network import Network

_AXIS_WORDS = (("x", "lon", "lng", "long", "longitude"), ("y", "lat", "latitude"))
_UNKNOWN = ("", "nan", "na", "n/a", "#n/a", "null", "none")


def with_positions(
    network: Network, path: str | os.PathLike[str], *, encoding: str | None = None
) -> Network:
    """The network with positions from a table of node, x and y, or from a DIMACS `.co` file.

    A header may give the columns in another order, as x and y or as longitude and latitude. Rows
    of other nodes are left out, and counted in a note. Takes linear time.
    """
    find = Labels(network.nodes).find_single
    positions = np.full((network.num_nodes, 2), np.nan)
    columns, strangers, started = [0, 1, 2], 0, False
    for line, fields in read_rows(path, encoding=encoding):
        if fields[0] in ("c", "p") and find(fields[0]) < 0:
            continue
        fields = fields[1:] if fields[0] == "v" and len(fields) == 4 else fields
        label, *texts = (fields[column] if column < len(fields) else "" for column in columns)
        if all(text.casefold() in _UNKNOWN for text in texts) and find(label) >= 0:
            continue  # its place is unknown
        x, y = map(shown_number, texts)
        if isnan(x) or isnan(y):
            if not started and find(label) < 0:
                columns = _columns(fields) or columns
                continue
            raise InvalidInput(
                f"{os.fspath(path)}, line {line}: expected a node, x and y, "
                f"not {quoted(', '.join(fields))}"
            )
        started = True
        if (node := find(label)) >= 0:
            positions[node] = x, y
        strangers += node < 0
    placed = int(np.isfinite(positions[:, 0]).sum())
    if not placed:
        raise InvalidInput(
            f"{os.fspath(path)}: no row gives a node of the network, its x and its y"
        )
    note = f"positions for {placed:,} of {network.num_nodes:,} nodes"
    note += f"; {strangers:,} rows name no node" * bool(strangers)
    # The network's own lines and coordinate system belong to the positions that are replaced.
    notes = (*network.notes, note)
    return dataclasses.replace(network, positions=positions, notes=notes, crs=None, geometry=None)


def _columns(header: list[str]) -> list[int] | None:
    words = [field.casefold() for field in header]
    axes = [words.index(word) for choices in _AXIS_WORDS for word in choices if word in words]
    others = [column for column in range(len(words)) if column not in axes]
    return [others[0], *axes] if len(axes) == 2 and others else None
