"""Which features are out of service, by the rules for the columns of a table."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema.io._tables.layout import statuses
from decrema.io._tables.layout.sample import SAMPLE_ROWS, Sample
from decrema.io._tables.layout.table import Table
from decrema.io._text.scanning import Dialect, Place, Row
from decrema.io._text.source import Source
from decrema.io._text.values import text_of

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
    columns = statuses.status_columns(table, ())
    return statuses.inactive_rows(
        table, columns, lambda column: statuses.distinct_of(values(column, None))
    )[0]
