"""Curves, as data that the HTML page and matplotlib both draw."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema.network import Network
from decrema.report.digest import TITLES, weight_title
from decrema.report.styles import BLACK, BLUE, GREEN, PURPLE, VERMILION

_Numbers = NDArray[Any]
_MOST_POINTS = 1200
# For each chart, its curves in order. Each has its own dashes as well as its own colour.
_WEIGHTS = {
    "supplied_weight": (GREEN, False),
    "connected_weight": (GREEN, False),
    "heaviest_component_weight": (GREEN, False),
}
_SHORTFALL = {"shortfall": (VERMILION, False)}
_SIZES = {
    "largest_component_size": (VERMILION, False),
    "largest_component_share": (VERMILION, False),
    "num_supplied": (GREEN, True),
    "supplied_share": (GREEN, True),
    "second_largest_component_share": (PURPLE, False),
}
_SINGLE_POINTS = {"num_bridges": (BLUE, False), "num_articulation_points": (BLACK, True)}


@dataclass(frozen=True)
class Curve:
    """A line, and perhaps a band around it."""

    label: str
    x: _Numbers
    y: _Numbers
    color: str
    dashed: bool = False
    band: tuple[_Numbers, _Numbers] | None = None


@dataclass(frozen=True)
class Chart:
    """Curves on one pair of axes. `steps` is the map's number of steps, if x runs over them."""

    title: str
    x_label: str
    curves: list[Curve]
    logarithmic: bool = False
    steps: int = 0
    is_close: bool = False  # y covers only its own range, so that a small loss shows


def series_charts(
    network: Network,
    series: dict[str, Any],
    title: str,
    x_label: str,
    steps: int,
    is_close: bool = False,
) -> list[Chart]:
    """How much holds together, by weight and by nodes, and the single points of failure.

    `series` has x, y and a band or None, by the name of the count.
    """
    charts = []
    for heading, looks in (
        (weight_title(network, "Demand" if network.weight_unit else "Total"), _WEIGHTS),
        (weight_title(network, "Demand that its island cannot meet"), _SHORTFALL),
        (title, _SIZES),
        ("Single points of failure", _SINGLE_POINTS),
    ):
        curves = [
            Curve(TITLES[name], series[name][0], series[name][1], color, dashed, series[name][2])
            for name, (color, dashed) in looks.items()
            if name in series
        ]
        if curves:
            charts.append(Chart(heading, x_label, curves, steps=steps, is_close=is_close))
    return charts


def staircase(x: _Numbers, y: _Numbers) -> tuple[_Numbers, _Numbers]:
    """The corners of a curve on which each y holds until the next x."""
    return x.repeat(2)[1:], y.repeat(2)[:-1]


def at_least(label: str, values: _Numbers, counts: _Numbers, second: bool = False) -> Curve:
    """A staircase: for each positive number, how many of the ascending values reach it."""
    values, counts = values[values > 0], counts[values > 0]
    x = np.concatenate([[min(1, values[0])], values.repeat(2)[:-1]]) if len(values) else values
    y = np.cumsum(counts[::-1])[::-1].repeat(2)
    return Curve(label, x, y, BLUE if second else VERMILION, dashed=second)


def tail_charts(title: str, x_label: str, curves: list[Curve]) -> list[Chart]:
    drawn = [curve for curve in curves if len(curve.x)]
    return [Chart(title, x_label, drawn, logarithmic=True)] if drawn else []


def telling_points(values: _Numbers) -> NDArray[np.intp]:
    """Few enough positions to draw, among them the highest and lowest of each stretch."""
    if len(values) <= _MOST_POINTS:
        return np.arange(len(values))
    width = -(-2 * len(values) // _MOST_POINTS)
    stretches = np.pad(values, (0, -len(values) % width), mode="edge").reshape(-1, width)
    firsts = np.arange(len(stretches)) * width
    extremes = [firsts + stretches.argmin(axis=1), firsts + stretches.argmax(axis=1)]
    return np.unique(np.concatenate([*extremes, [0, len(values) - 1]]))
