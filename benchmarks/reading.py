"""How long `read` takes beside `pandas.read_csv`."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.graphs import load
from benchmarks.page import Row
from benchmarks.timing import medians
from decrema.io import read


def measure(quick: bool) -> list[Row]:
    case = load("town 500" if quick else "road_NY")
    table = pd.DataFrame(case.edges + 1, columns=["source", "target"])
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.csv")
        for labels, labelled in (
            ("numbers from 1", table),
            ("scattered 11-digit ids", table.astype(np.int64) * 7919 + 10**10),
            ("text", "n" + table.astype(str)),
        ):
            labelled.to_csv(path, index=False)
            ours, theirs = medians(partial(read, path), partial(pd.read_csv, path))
            rows.append(
                {"graph": case.name, "labels": labels, "seconds": ours, "ratio": ours / theirs}
            )
    return rows
