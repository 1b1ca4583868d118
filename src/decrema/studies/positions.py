"""Gives a network the positions of its nodes from a table of their own."""

import dataclasses
import os
import re
import unicodedata
from math import isnan

import numpy as np

from decrema.errors import InvalidInput
from decrema.io.labels import number
from decrema.io.rows import read_rows
from decrema.network import Network
from decrema.studies.names import Labels, quoted

_AXIS_WORDS = (("x", "lon", "lng", "long", "longitude"), ("y", "lat", "latitude"))
_UNKNOWN = ("", "nan", "na", "n/a", "#n/a", "null", "none")
_WITH_THOUSANDS = re.compile(r"(-?[0-9]{1,3}([.,' ])[0-9]{3}(?:\2[0-9]{3})*+)(?!\2)([.,][0-9]+)?")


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
    for line, cells in read_rows(path, encoding=encoding):
        if cells[0] in ("c", "p") and find(cells[0]) < 0:
            continue
        cells = cells[1:] if cells[0] == "v" and len(cells) == 4 else cells
        label, *texts = (cells[column] if column < len(cells) else "" for column in columns)
        if all(text.casefold() in _UNKNOWN for text in texts) and find(label) >= 0:
            continue  # its place is unknown
        x, y = map(_coordinate, texts)
        if isnan(x) or isnan(y):
            if not started and find(label) < 0:
                columns = _columns(cells) or columns
                continue
            raise InvalidInput(
                f"{os.fspath(path)}, line {line}: expected a node, x and y, "
                f"not {quoted(', '.join(cells))}"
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
    return dataclasses.replace(network, positions=positions, notes=(*network.notes, note))


def _coordinate(text: str) -> float:
    """A number, also as spreadsheets show it: 512,300.25 or 512.300,25, or with a long minus."""
    if not isnan(value := number(text)):
        return value
    text = unicodedata.normalize("NFKC", text).replace("\u2212", "-")
    if parts := _WITH_THOUSANDS.fullmatch(text):
        text = parts[1].replace(parts[2], "") + (parts[3] or "")
    return number(text)


def _columns(header: list[str]) -> list[int] | None:
    words = [cell.casefold() for cell in header]
    axes = [words.index(word) for choices in _AXIS_WORDS for word in choices if word in words]
    others = [column for column in range(len(words)) if column not in axes]
    return [others[0], *axes] if len(axes) == 2 and others else None
