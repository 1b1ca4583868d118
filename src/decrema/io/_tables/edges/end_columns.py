"""Which two columns hold the ends of the edges: by the caller's word, their names or their values.

Ends share their values and are seldom equal in one row. An id does not repeat.
"""

import re
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import option, option_name, shown
from decrema.io._tables.cells.column_names import find_ends, kind_identified, lone_end, words_in
from decrema.io._tables.edges.header import first_two
from decrema.io._tables.layout.table import Table
from decrema.io._text.scanning import EMPTY
from decrema.io._text.values import is_number

Pair = tuple[int, int]

_FRACTION = re.compile(r"-?[0-9]*+[.,]0*+[1-9][0-9]*+([eE].*)?")
_MOST_COLUMNS = 12
# Shares of values in common, as `_Values.likeness` gives them.
_SOME, _MOST = 0.2, 0.5
_ROWS_BEYOND_CHANCE = 20
_FEW_VALUES = 10  # as small weights have


def find_end_columns(table: Table) -> Pair:
    source, line = table.source, table.top.line
    if source.options.columns:
        first, second = map(table.position, source.options.columns)
        if first == second:
            raise source.error(f"{option_name('columns')} names the same column twice", line)
        return first, second
    if named := find_ends(table.names):
        if named.rivals:
            chosen, other = (
                [table.names[i] for i in pair] for pair in (named.columns, named.rivals)
            )
            source.warn(
                f"took {shown(chosen)} as the ends, though {shown(other)} could be. "
                f"Pass {option('columns')} to settle it",
                line,
            )
        return named.columns
    usual = first_two(table.names or (table.rows or [table.top])[0].fields)
    if lone := lone_end(table.names):
        return _with_partner(table, table.names.index(lone), usual)
    return _by_values(table, usual)


def is_star(table: Table, ends: Pair) -> bool:
    """Whether one node meets many others of its sort, as far as the first rows show."""
    hubs, others = sorted(map(table.first_values, ends), key=lambda values: len(set(values)))
    is_alike = is_number(hubs[0]) == is_number(others[0])
    return is_alike and len(set(hubs)) == 1 and len(set(others)) == len(others)


def is_fraction(text: str) -> bool:
    return _FRACTION.fullmatch(text) is not None


def _may_be_label(text: str) -> bool:
    return text[:1] not in ("", "{") and not is_fraction(text)


class _Values:
    """The columns that could hold labels, over the first rows."""

    def __init__(self, table: Table, certain: Pair) -> None:
        width = min(len(table.rows[0].fields) if table.rows else 0, certain[0] + _MOST_COLUMNS)
        self.columns = [
            column
            for column in range(certain[0], width)
            if column in certain or all(map(_may_be_label, table.first_values(column)))
        ]
        self._table = table
        self._codes: dict[int, NDArray[np.int64]] = {}
        self._distinct: dict[int, NDArray[np.int64]] = {}

    def load(self) -> int:
        """Returns the number of rows that are compared."""
        codes = self._table.sample.codes(self._table.start, self.columns)
        self._codes = dict(zip(self.columns, codes.T, strict=True))
        self._distinct = {c: np.unique(each[each != EMPTY]) for c, each in self._codes.items()}
        return len(codes)

    def num_distinct(self, column: int) -> int:
        return len(self._distinct[column])

    def never_repeats(self, column: int) -> bool:
        return self.num_distinct(column) == len(self._codes[column])

    def loops(self, pair: Pair) -> float:
        return float(np.mean(self._codes[pair[0]] == self._codes[pair[1]]))

    def likeness(self, pair: Pair) -> float:
        """The share of the two columns' values that both have, less for rows that are loops."""
        first, second = (self._distinct[column] for column in pair)
        shared = len(np.intersect1d(first, second, assume_unique=True))
        if min(len(first), len(second)) < 2:
            return 0
        return shared / (len(first) + len(second) - shared) * (1 - self.loops(pair))


def _by_values(table: Table, usual: Pair) -> Pair:
    """The first two columns, unless another pair is much more like the ends of edges."""
    values = _Values(table, usual)
    if len(values.columns) < 3 or _plainly_ends(table, usual):
        return usual
    count, first = values.load(), usual[0]
    may_be_id = values.never_repeats(first)
    is_called_id = _is_called_id(table, first)
    pairs = [pair for pair in combinations(values.columns, 2) if pair != usual]
    if may_be_id and (is_called_id or values.likeness(usual)):
        pairs = [pair for pair in pairs if first not in pair]
    # Of two pairs that are much alike, the one that stands together, and earlier.
    rival = max(pairs, key=lambda pair: values.likeness(pair) / (1 + 0.1 * (2 * pair[1] - pair[0])))
    own, other = values.likeness(usual), values.likeness(rival)
    if may_be_id and _are_named_alike(table, rival) and (other or is_called_id):
        return rival
    if may_be_id and is_called_id and (other >= _SOME or (other and not own)):
        return rival
    if own:
        has_loops = values.loops(usual) >= values.loops(rival) + _SOME
        is_likelier = count >= _ROWS_BEYOND_CHANCE and other >= max(_MOST, own - 0.1)
        is_likelier &= min(map(values.num_distinct, rival)) > _FEW_VALUES
        is_other = other >= _SOME and (has_loops or (may_be_id and is_likelier))
    elif is_star(table, usual):
        is_next = rival[0] == first + 1 + _is_called_id(table, first + 1) == rival[1] - 1
        is_other = is_next and not values.loops(rival) and other >= _MOST and count > 2
    else:
        is_other = other >= _SOME and count > 2
    columns = table.describe(*rival)
    if is_other:
        table.source.warn(
            f"took the columns {columns} as the ends, since they share their values"
            f"{' and the first seems to number the rows' * may_be_id}. "
            f"Pass {option('columns', rival)} if that is right, or {option('columns', usual)} "
            "if not",
            table.rows[0].line,
        )
        return rival
    if may_be_id and other >= _MOST and count > 3:
        table.source.warn(
            f"took the first two columns as the ends, though the columns {columns} share their "
            "values too, as where the first numbers the rows or in adjacency lists. "
            f"Pass {option('columns', usual)} if that is right, or {option('columns', rival)} "
            "if not",
            table.rows[0].line,
        )
    return usual


def _is_called_id(table: Table, column: int) -> bool:
    return bool(table.names) and kind_identified(table.name(column)) in ("edges", "rows")


def _plainly_ends(table: Table, pair: Pair) -> bool:
    """Whether the first rows settle it, as they do for most lists of weighted edges."""
    tails, heads = map(table.first_values, pair)
    loops = sum(map(str.__eq__, tails, heads))
    shared = set(tails) & set(heads)
    return len(set(tails)) < len(tails) and len(shared) > 2 * loops and len(shared) > 2


def _are_named_alike(table: Table, pair: Pair) -> bool:
    """As "Near bus" and "Far bus" are."""
    first, second = (set(words_in(table.name(column))) for column in pair)
    return any(kind_identified(word) == "nodes" for word in first & second)


def _with_partner(table: Table, lone: int, usual: Pair) -> Pair:
    """The column that is named as an end, and the one that shares its values."""
    values = _Values(table, (0, lone))
    pairs = [(min(lone, c), max(lone, c)) for c in values.columns if c != lone]
    if lone in values.columns and pairs and values.load():
        best = max(pairs, key=values.likeness)
        if values.likeness(best) >= _SOME:
            return best
    message = (
        f"the column {table.describe(lone)} holds one end of each edge, but none of "
        f"{shown(table.names)} is known as the other: name both with {option('columns')}"
    )
    if not (table.sample.has_names and lone in usual):
        raise table.source.error(message, table.top.line)
    table.source.warn(f"{message}. The first two were taken", table.top.line)
    return usual
