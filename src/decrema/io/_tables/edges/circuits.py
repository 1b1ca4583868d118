"""A row that stands for several parallel circuits."""

import dataclasses
import re
from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from decrema._models.parsed import ParsedNetwork
from decrema._support.arguments import check_size
from decrema._support.messages import counted, option
from decrema.io._tables.cells.column_names import simplified
from decrema.io._tables.layout.table import Table

Counts = NDArray[np.int64] | None  # for each row

_PARALLEL = r"(parallel(lines|circuits|cables|systems|pipes)?|circuits|ckts|stromkreise)"
_NAME = re.compile(
    rf"(n|no|nr|num|number|count)?(of)?{_PARALLEL}|(circuit|parallel)count|(n|num|number)(of)?lines"
    "|multiplicity|(anzahl)?systeme"
)
_MOST = 100  # more is no count of circuits, and a small file must not become a huge network


def find_column(table: Table, ends: Collection[int]) -> int | None:
    wanted = table.source.options.circuits
    if isinstance(wanted, str):
        return table.position(wanted)
    names = enumerate(map(simplified, table.names))
    return next((i for i, name in names if _NAME.fullmatch(name) and i not in ends), None)


def counts(table: Table, column: int, numbers: NDArray[np.float64]) -> Counts:
    """The circuits of each row, if the caller wants an edge for each. If not, a note."""
    source, name = table.source, table.describe(column)
    several = counted(int((numbers >= 2).sum()), "row")
    if not source.options.circuits:
        if (numbers >= 2).any():
            source.notes.append(
                f"the column {name} gives parallel circuits to {several}, each read as one edge; "
                f"{option('circuits', True)} makes each circuit an edge"
            )
        return None
    if (is_wrong := (numbers < 0) | (numbers > _MOST)).any():
        raise source.error(
            f"the column {name} has {numbers[is_wrong][0]:g}, where a number of circuits from 0 to "
            f"{_MOST} belongs"
        )
    source.notes.append(
        f"made each circuit an edge, in {several} with several by the column {name}"
    )
    # A part of a circuit, by which models scale a line's rating, is no second route.
    return np.where(numbers == 0, 0, np.fmax(np.floor(numbers), 1)).astype(np.int64)


def as_edges(parsed: ParsedNetwork, circuits: Counts) -> ParsedNetwork:
    """An edge for each circuit, under the name of its row. A row with none is out of service."""
    if circuits is None:
        return parsed
    if not circuits.all():
        parsed.inactive = (circuits == 0) | (False if parsed.inactive is None else parsed.inactive)
    copies = np.maximum(circuits, 1)
    check_size(num_edges=int(copies.sum()))
    rows = np.repeat(np.arange(len(copies)), copies)
    arrays = (
        (name, getattr(parsed, name)) for name in ("edges", "lengths", "inactive", "unpaired")
    )
    taken = {name: values[rows] for name, values in arrays if values is not None}
    if (labels := parsed.edge_labels) is not None:
        taken["edge_labels"] = [labels[row] for row in rows.tolist()]
    return dataclasses.replace(parsed, rows=rows, **taken)
