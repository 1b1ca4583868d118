"""What a reader is told of a result: headline numbers, stories and short tables.

The terminal and the HTML page show the same digest.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from decrema.network import Network
from decrema.studies import Estimate

TITLES = {
    "num_components": "Components",
    "largest_component_size": "Largest component",
    "num_bridges": "Bridges",
    "num_articulation_points": "Articulation points",
    "num_supplied": "Supplied nodes",
    "largest_component_share": "Largest component",
    "supplied_share": "Supplied nodes",
}


@dataclass(frozen=True)
class Listing:
    """The first rows of a table, as text."""

    title: str
    columns: dict[str, list[Any]]
    left_out: int = 0
    empty: str = ""  # said in place of a table with no rows
    # For each row, what the map should show: a "step", or a "node" or an "edge" by index.
    targets: list[tuple[str, int]] | None = None

    def rows(self) -> list[list[str]]:
        """The cells, row by row."""
        return [list(map(shown, row)) for row in zip(*self.columns.values(), strict=True)]

    def numeric(self) -> list[bool]:
        """For each column, whether it is aligned to the right."""
        columns = self.columns.values()
        return [all(isinstance(cell, int | float | Figure) for cell in each) for each in columns]


@dataclass(frozen=True)
class Digest:
    """A title, headline numbers by their names, and tables."""

    title: str
    headlines: dict[str, str]
    listings: list[Listing]

    def heading(self, name: str | None) -> str:
        """The title, after the name of the network if it has one."""
        return f"{name}: {self.title.lower()}" if name else self.title


class Figure(str):
    """A number that is formatted already."""


def shown(value: Any) -> str:
    """A cell as text, with thousands marked. Labels are made text before they get here."""
    if isinstance(value, int) and not isinstance(value, bool):
        return f"{value:,}"
    return "" if value is None else str(value)


def size_headlines(network: Network) -> dict[str, str]:
    sizes = {"Nodes": shown(network.num_nodes), "Edges": shown(network.num_edges)}
    return sizes | {"Sources": shown(len(network.sources))} if network.sources else sizes


def with_interval(estimate: Estimate) -> str:
    margin = max(estimate.high - estimate.mean, estimate.mean - estimate.low)
    return f"{estimate.mean:.4f}" + ("" if np.isnan(margin) else f" \u00b1 {margin:.4f}")
