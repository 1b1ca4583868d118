"""Curves, as data that the HTML page and matplotlib both draw."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema.report.digest import TITLES
from decrema.report.styles import BLACK, BLUE, GREEN, VERMILION

_Numbers = NDArray[Any]
_MOST_POINTS = 1200
# Each curve of a chart has its own dashes as well as its own colour.
_LOOKS = {
    "largest_component": (VERMILION, False),
    "supplied": (GREEN, True),
    "bridges": (BLUE, False),
    "articulation_points": (BLACK, True),
}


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


def two_charts(series: dict[str, Any], title: str, x_label: str, steps: int) -> list[Chart]:
    """How much holds together, and how many single points of failure there are."""
    curves = [
        Curve(TITLES[name], x, y, *look, band)
        for key, look in _LOOKS.items()
        for name, (x, y, band) in series.items()
        if name.removeprefix("num_").startswith(key) and not name.endswith("weight")
    ]
    return [
        Chart(title, x_label, curves[:-2], steps=steps),
        Chart("Single points of failure", x_label, curves[-2:], steps=steps),
    ]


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
