"""A DataFrame with one edge in each row."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._models.parsed import ParsedNetwork
from decrema._support.arguments import check_size
from decrema._support.arrays import refuse_first
from decrema._support.warn import warn
from decrema.errors import InvalidInput
from decrema.inputs.pairs import from_indices, from_labels, lengths_of

OPTIONS = ("num_nodes",)


def parse(frame: Any, num_nodes: int | None = None) -> ParsedNetwork:
    from decrema.io._tables.column_names import find, find_ends  # its patterns take time to compile

    check_size(num_edges=len(frame))
    # The levels of the index count too: that is where osmnx keeps u and v.
    names = [str(name) for name in [*frame.columns, *frame.index.names]]

    def column(position: int) -> Any:
        width = frame.shape[1]
        if position < width:
            return frame.iloc[:, position]
        return frame.index.get_level_values(position - width)

    named = find_ends(names)
    if not named and frame.shape[1] < 2:
        raise InvalidInput(f"a DataFrame needs two end columns, but has {list(frame.columns)}")
    if named and named.rivals:
        chosen, other = ([names[i] for i in pair] for pair in (named.columns, named.rivals))
        warn(f"took {chosen} as the ends, though {other} could be. Pass only the two to settle it")
    positions = named.columns if named else (0, 1)
    columns = [column(position) for position in positions]

    tails, heads = (np.asarray(end) for end in columns)
    if tails.dtype != heads.dtype or tails.dtype.kind not in "iuf":
        # A common NumPy type could round large ids, or turn numbers into text.
        tails, heads = (_exact_objects(end) for end in columns)
    ends = np.column_stack((tails, heads))
    missing = np.column_stack([np.asarray(end.isna()) for end in columns])
    refuse_first(ends, missing, f"the end columns {[end.name for end in columns]} must be filled")
    nodes, edges = from_labels(ends) if num_nodes is None else from_indices(ends, num_nodes)
    length = find(names, ["length"], besides=positions)
    lengths = None if length is None else lengths_of(column(length))
    return ParsedNetwork(nodes, edges, lengths=lengths)


def _exact_objects(column: Any) -> NDArray[np.object_]:
    values = column.tolist()
    if column.dtype.kind == "f":
        values = [int(v) if isinstance(v, float) and v.is_integer() else v for v in values]
    return np.fromiter(values, dtype=object, count=len(values))
