"""The page's pictures, each drawn from the rows of one section."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from benchmarks.page import Row


def draw(section: str, rows: list[Row], folder: Path) -> Path | None:
    """Write the section's picture, if it has one."""
    if section not in _PICTURES:
        return None
    figure = Figure(figsize=(7.5, 4), layout="constrained")
    axes = figure.subplots()
    axes.spines[["top", "right"]].set_visible(False)
    _PICTURES[section](axes, rows)
    folder.mkdir(exist_ok=True)
    path = folder / f"bench-{section}.png"
    figure.savefig(path, dpi=90, metadata={"Software": None})
    return path


def _changes(axes: Axes, rows: list[Row]) -> None:
    places = np.arange(len(rows))
    for offset, column in enumerate(("loop", "churn", "teardown"), -1):
        axes.barh(places + 0.28 * offset, [row[column] for row in rows], 0.28, label=column)
    axes.set_yticks(places, [row["graph"] for row in rows])
    axes.invert_yaxis()
    axes.set_xlabel("as many changes as there are edges, in static passes")
    axes.legend(frameon=False)


def _peers(axes: Axes, rows: list[Row]) -> None:
    rows = [row for row in rows if row["µs per removal"]]
    colours = ["C0" if row["method"].startswith("decrema") else "C7" for row in rows]
    times = [row["µs per removal"] for row in rows]
    axes.scatter(times, [row["method"] for row in rows], 70, colours, zorder=2)
    axes.set(xscale="log", xlabel="µs per removal")
    axes.invert_yaxis()
    axes.grid(color="0.9")


_PICTURES = {"changes": _changes, "peers": _peers}
