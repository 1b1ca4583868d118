"""A DataFrame with one edge in each row. It means what the same table means as a file."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._models.parsed import ParsedNetwork
from decrema._support.arguments import check_size
from decrema._support.arrays import refuse_first
from decrema._support.messages import counted, option, shown
from decrema.errors import InvalidInput
from decrema.inputs.pairs import NodesAndEdges, from_indices, from_labels
from decrema.io._tables.cells.column_names import as_written, find_ends
from decrema.io._tables.cells.lookalikes import find_lookalikes
from decrema.io._tables.edges.checks import refuse_other_structures
from decrema.io._tables.edges.circuits import as_edges
from decrema.io._tables.edges.end_columns import Pair
from decrema.io._tables.edges.reader import read_edges
from decrema.io._tables.layout.from_pandas import FrameSample, distinct_texts
from decrema.io._tables.layout.options import table_options
from decrema.io._tables.layout.statuses import Distinct
from decrema.io._tables.layout.table import Table, leaves_out_footer
from decrema.io._text.source import Options
from decrema.io._text.values import is_integer, number, text_of, whole_number

OPTIONS = ("num_nodes", "columns", "header", "status", "circuits")


def parse(frame: Any, num_nodes: int | None = None, **options: Any) -> ParsedNetwork:
    check_size(num_edges=len(frame))
    sample = FrameSample.of(frame, Options(**table_options(**options)))
    source, index = sample.source, frame.index
    if len(sample.columns) < 2:
        raise InvalidInput(f"a DataFrame needs two end columns, but has {list(frame.columns)}")
    if not options.get("columns") and _is_labelled_matrix(frame):
        raise source.error(
            "this looks like an adjacency matrix. If its rows are edges, name the end columns "
            f"with {option('columns')}"
        )
    bodies: list[_FrameBody] = []

    def body_of(table: Table, ends: Pair, others: list[int]) -> _FrameBody:
        bodies.append(_FrameBody(table, sample.columns, ends, num_nodes))
        return bodies[0]

    parsed, counts = read_edges(sample, body_of)
    parsed.notes, parsed.warnings = source.notes, source.warnings
    # Results go back by the frame's own index, so numbers in a column can only be labels.
    numbers, is_range = parsed.row_index, hasattr(index, "step")
    own = range(index.start, index.stop, index.step) if is_range else index.tolist()
    if (
        parsed.edge_labels is None
        and numbers not in (None, own)
        and list(numbers or ()) != list(own)
    ):
        parsed.edge_labels = numbers
    parsed.row_index, parsed.row_index_names = own, list(index.names)
    parsed = as_edges(parsed, counts)
    if bodies[0].rows is not None:
        parsed.rows = bodies[0].rows if parsed.rows is None else bodies[0].rows[parsed.rows]
    return parsed


class _FrameBody:
    """The `Body` of a DataFrame. Labels stay the objects that they are."""

    def __init__(self, table: Table, columns: list[Any], ends: Pair, num_nodes: int | None) -> None:
        self._table, self._ends, self._num_nodes = table, ends, num_nodes
        if max(ends) >= len(columns):
            raise table.source.error(f"there is no column {max(ends)} among its {len(columns)}")
        self._columns = columns
        self.rows = self._rows_of_edges()  # None for all

    def __len__(self) -> int:
        return len(self._columns[0] if self.rows is None else self.rows)

    def nodes_and_edges(self) -> NodesAndEdges:
        columns = list(map(self._column, self._ends))
        tails, heads = map(np.asarray, columns)
        if tails.dtype != heads.dtype or tails.dtype.kind not in "iuf":
            # A common NumPy type could round large ids, or turn numbers into text.
            tails, heads = map(_exact_objects, columns)
        ends = np.column_stack((tails, heads))
        missing = np.column_stack(list(map(_is_missing, columns)))
        names = [end.name for end in columns]
        refuse_first(ends, missing, f"the end columns {names} must be filled")
        if len(ends):
            refuse_other_structures(self._table, self._ends, len(ends))
        if self._num_nodes is not None:
            return from_indices(ends, self._num_nodes)
        nodes, edges = from_labels(ends)
        if ends.dtype == object:
            nodes, edges = self._with_text_checked(nodes, edges)
        self._warn_of_first_edge(nodes)
        return nodes, edges

    def distinct(self, column: int) -> Distinct:
        return distinct_texts(self._column(column))

    def numbers(self, column: int) -> NDArray[np.float64]:
        try:
            return np.array(self._column(column), dtype=np.float64)
        except (TypeError, ValueError, OverflowError):
            texts, places = self.distinct(column)
            return np.array(list(map(number, texts)))[places]

    def labels(self, column: int) -> Sequence[Any] | None:
        values = self._column(column)
        if values.isna().any():
            return None
        if values.dtype.kind == "i" and (np.diff(values.to_numpy(np.int64)) == 1).all():
            return range(int(values.iloc[0]), int(values.iloc[-1]) + 1)
        labels = _exact_objects(values).tolist()
        are_plain = set(map(type, labels)) <= {int, float, str, tuple} and "" not in labels
        return labels if are_plain else None

    def last_row(self) -> tuple[int, list[str]]:
        row = len(self) - 1 if self.rows is None else int(self.rows[-1])
        return row, [text_of(self._columns[column].iloc[row]) for column in (*self._ends, 0)]

    def _column(self, column: int) -> Any:
        if column >= len(self._columns):
            raise self._table.source.error(f"there is no column {column}")
        return self._columns[column] if self.rows is None else self._columns[column].iloc[self.rows]

    def _rows_of_edges(self) -> NDArray[np.intp] | None:
        """Without a title, types, empty rows and repeats of the header, which a file may bring."""
        table, ends = self._table, [self._columns[end] for end in self._ends]
        is_edge = np.arange(len(ends[0])) >= table.start.line
        if (is_empty := _is_missing(ends[0])).any():
            is_edge &= ~np.all([is_empty, *map(_is_missing, self._columns)], axis=0)
        if len(is_edge) > 1 and any(_is_missing(end)[-1] for end in ends):
            is_edge[-1] &= not leaves_out_footer(table.source, text_of(self._columns[0].iloc[-1]))
        named = find_ends(table.names)
        if named and not named.could_be_labels and all(end.dtype.kind == "O" for end in ends):
            names = list(map(table.name, self._ends))
            first, second = (np.asarray(e.isin([n])) for e, n in zip(ends, names, strict=True))
            if (first & is_edge).any() and np.array_equal(first, second):
                count = counted(int((first & is_edge).sum()), "repeat")
                table.source.notes.append(f"left out {count} of the header")
                is_edge &= ~first
        return None if is_edge.all() else np.flatnonzero(is_edge)

    def _with_text_checked(self, nodes: Any, edges: NDArray[np.int32]) -> NodesAndEdges:
        source = self._table.source
        texts = [node for node in nodes if isinstance(node, str)]
        if 0 < len(texts) < len(nodes):
            numbers = {text: n for text in texts if (n := whole_number(text.strip())) is not None}
            twin = next((text for text, n in numbers.items() if n in nodes), None)
            if twin is not None and len(numbers) < len(texts):
                # One word in a column makes pandas read all its numbers as text.
                source.notes.append("took whole numbers that are stored as text for numbers")
                labels = np.fromiter((numbers.get(node, node) for node in nodes), dtype=object)
                return self._with_text_checked(*from_labels(labels[edges]))
            if twin is not None:
                source.warn(
                    f"the number {numbers[twin]} and the text {shown(twin)} were read as two "
                    "nodes. Give both end columns one type if they are one"
                )
        if twin_text := find_lookalikes(texts, "node"):
            source.warn(twin_text[1])
        return nodes, edges

    def _warn_of_first_edge(self, nodes: Any) -> None:
        """pandas takes the first row of a file for a header, unless it is told not to."""
        table = self._table
        options = table.source.options
        names = [as_written(text_of(self._columns[end].name)) for end in self._ends]
        if not all(names) or find_ends(table.names) or options.columns or options.header:
            return
        if all(map(is_integer, names)):
            are_text = all(isinstance(self._columns[end].name, str) for end in self._ends)
            is_edge = are_text and names != ["0", "1"]
        else:
            is_edge = not isinstance(nodes, range) and any(name in nodes for name in names)
        if is_edge:
            table.source.warn(
                f"the column names {' and '.join(map(shown, names))} are like nodes. If they are "
                "an edge, let pandas read the file with header=None"
            )


def _is_labelled_matrix(frame: Any) -> bool:
    """Whether its rows and columns have the same labels, other than those that pandas gives."""
    is_square = frame.shape[0] == frame.shape[1] and not hasattr(frame.index, "step")
    if not is_square or hasattr(frame.columns, "step"):
        return False
    return set(map(text_of, frame.index)) == set(map(text_of, frame.columns))


def _is_missing(column: Any) -> NDArray[np.bool_]:
    return np.asarray(column.array.isna())


def _exact_objects(column: Any) -> NDArray[np.object_]:
    values = column.tolist()
    if column.dtype.kind == "f":
        values = [int(v) if isinstance(v, float) and v.is_integer() else v for v in values]
    return np.fromiter(values, dtype=object, count=len(values))
