"""Which features are out of service, by the rules for the columns of a table."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema.io._tables import statuses
from decrema.io._tables.from_pandas import text_of
from decrema.io._tables.sample import SAMPLE_ROWS, Sample
from decrema.io._tables.table import Table
from decrema.io._text.scanning import Dialect, Place, Row
from decrema.io._text.source import Source

# From a column's position and a number of features, or None for all, their values.
Values = Callable[[int, int | None], Sequence[Any]]


def inactive_features(source: Source, names: list[str], values: Values) -> NDArray[np.bool_] | None:
    """A flag for each feature, if an attribute is a status."""
    heads = (map(text_of, values(column, SAMPLE_ROWS)) for column in range(len(names)))
    top, *rows = (
        Row(list(fields), Place(line=1), Place(line=1))
        for fields in [names, *zip(*heads, strict=True)]
    )
    sample = Sample(source, Dialect(",", ""), Place(), [top, *rows], has_names=True)
    table = Table(sample, names, top, rows, Place(), [])

    def distinct(column: int) -> statuses.Distinct:
        texts: dict[str, int] = {}
        places = [texts.setdefault(text_of(value), len(texts)) for value in values(column, None)]
        return list(texts), np.array(places, dtype=np.intp)

    out_by_column = statuses.inactive_rows(table, statuses.status_columns(table, ()), distinct)
    if not out_by_column:
        return None
    source.notes.append(f"the status is in {' and '.join(map(table.describe, out_by_column))}")
    return reduce(np.logical_or, out_by_column.values())
