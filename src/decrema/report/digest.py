"""What a reader is told of a result: the finding, headline numbers, stories and short tables.

The terminal and the HTML page show the same digest.
"""

from dataclasses import dataclass, field
from math import fsum
from typing import Any, Self

import numpy as np

from decrema._support.messages import counted
from decrema.network import Network

ROWS_ON_A_PAGE = 5000
TITLES = {
    "num_components": "Components",
    "largest_component_size": "Largest component",
    "num_bridges": "Bridges",
    "num_articulation_points": "Articulation points",
    "num_supplied": "Supplied nodes",
    "largest_component_share": "Largest component",
    "supplied_share": "Supplied nodes",
    "second_largest_component_share": "Second largest",
    "supplied_weight": "Supplied weight",
    "heaviest_component_weight": "Heaviest component",
    "connected_weight": "Connected weight",
    "cut_off_weight": "Cut off weight",
    "shortfall": "Shortfall",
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
    state: str = ""  # of the network, that the rows describe
    bar: str = ""  # the column that is also drawn as a bar
    subject: str = ""  # the column that names a row, if it is not the first with text
    page_columns: dict[str, list[Any]] = field(default_factory=dict)  # too wide for a terminal
    foremost: tuple[str, ...] = ()  # the numbers that must be in sight where room is short
    heads: list[int] | None = None  # for each row, the row that it is folded into, or itself

    def rows(self) -> list[list[str]]:
        """The cells, row by row."""
        return [list(map(cell_text, row)) for row in zip(*self.columns.values(), strict=True)]

    def foremost_first(self) -> dict[str, list[Any]]:
        """The columns, with the foremost after the subject, or else after the first."""
        names = [name for name in self.columns if name not in self.foremost]
        after = names.index(self.subject) + 1 if self.subject else 1
        names[after:after] = self.foremost
        return {name: self.columns[name] for name in names}

    def numeric(self) -> list[bool]:
        """For each column, whether it is aligned to the right."""
        columns = self.columns.values()
        return [all(isinstance(cell, int | float | Figure) for cell in each) for each in columns]


@dataclass(frozen=True)
class Digest:
    """A title, headline numbers by their names, tables, and what is worst in a sentence."""

    title: str
    headlines: dict[str, str]
    listings: list[Listing]
    finding: str = ""
    page_listings: list[Listing] | None = None  # in their place, since a page has more room

    def heading(self, name: str | None) -> str:
        """The title, after the name of the network if it has one."""
        return f"{name}: {self.title.lower()}" if name else self.title


class Abridged(str):
    """The start of a long text. A page has room for the `whole`."""

    whole: str

    @classmethod
    def of(cls, start: str, whole: str) -> Self:
        abridged = cls(start)
        abridged.whole = whole
        return abridged


class Figure(str):
    """A number that is formatted already. A page sorts by the `exact` one, and downloads it."""

    exact: float | None = None

    @classmethod
    def of(cls, value: float, style: str | None = None) -> Self:
        """In that format, or else as an `amount`."""
        figure = cls(amount(value) if style is None else format(value, style))
        figure.exact = float(f"{value:.12g}")
        return figure


def amount(value: float, unit: str | None = None) -> str:
    """To three digits, but with all of those before the point, and never with an exponent."""
    if abs(value) >= 100:
        digits = f"{value:,.0f}"
    else:
        digits = np.format_float_positional(value + 0.0, 3, fractional=False, trim="-")
    return f"{digits} {unit}" if unit else digits


def exceeds(value: float, limit: float) -> bool:
    """By more than the rounding of sums that were taken in different orders."""
    return bool(value > limit + 1e-9 * max(abs(value), abs(limit)))


def percentage(part: float, whole: float) -> str:
    """Such as "1.3%". Only none is 0%, and only all is 100%."""
    share = 100 * part / whole
    if 0 < share < 0.1:
        return "under 0.1%"
    return "over 99.9%" if 99.9 < share < 100 else f"{share:.1f}".removesuffix(".0") + "%"


def loss(network: Network, nodes: int, weight: float | None = None) -> str:
    """So many nodes, or their weight, in the user's unit and as a share of the whole."""
    if weight is None or network.weights is None:
        share = percentage(nodes, network.num_nodes)
        return f"{nodes:,} of {counted(network.num_nodes, 'node')} ({share})"
    total = fsum(network.weights)
    share = f" ({percentage(weight, total)} of the total)" if 0 <= weight <= total > 0 else ""
    return f"{weighed(network, weight)}{share} at {counted(nodes, 'node')}"


def weighed(network: Network, weight: float) -> str:
    """Such as "12 MW", or "a weight of 12" where the unit is unknown."""
    return "a weight of " * (not network.weight_unit) + amount(weight, network.weight_unit)


def weight_title(network: Network, what: str) -> str:
    """The name of a column of weights, such as "Cut off (MW)"."""
    return f"{what.removesuffix(' weight')} ({network.weight_unit or 'weight'})"


def unit_over_time(unit: str, time: str) -> str:
    """Such as "MWh", or "GPM \u00d7 hours"."""
    return f"{unit}h" if unit.endswith("W") and time == "hours" else f"{unit} \u00d7 {time}"


def loss_columns(network: Network, table: dict[str, list[Any]]) -> dict[str, list[Any]]:
    """What the rows of a ranking cut off. The first column is the one that they rank by."""
    if network.weights is None:
        return {"Cut off": table["cut_off"]}
    titles = {"cut_off_weight": "Cut off", "shortfall": "Shortfall"}
    weights = {
        weight_title(network, title): list(map(Figure.of, table[name]))
        for name, title in titles.items()
        if name in table
    }
    return weights | {"Nodes cut off": table["cut_off"]}


def origin_of(network: Network) -> str:
    """What nodes are cut off from."""
    return "every source" if network.sources else "the largest remaining part"


def cell_text(value: Any) -> str:
    """A cell as text, with thousands marked. Labels are made text before they get here."""
    if isinstance(value, int) and not isinstance(value, bool):
        return f"{value:,}"
    return "" if value is None else str(value)


def size_headlines(network: Network) -> dict[str, str]:
    sizes = {"Nodes": cell_text(network.num_nodes), "Edges": cell_text(network.num_edges)}
    if network.sources:
        sizes["Sources"] = cell_text(len(network.sources))
    if network.weights is not None:
        sizes["Total weight"] = amount(fsum(network.weights), network.weight_unit)
    return sizes
