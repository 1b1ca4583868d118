"""Draws nodes and edges by how much each matters, in a few classes with round limits."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import floor, log10
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema.network import Network
from decrema.report.digest import amount
from decrema.report.drawing import Drawing
from decrema.report.styles import SEVERITY_COLORS, STYLES, Style

_SHARES_OF_WORST = (1 / 20, 1 / 5, 2 / 3)  # about where the classes meet


@dataclass(frozen=True)
class Shading:
    """A severity for each node index and each edge id. What has none above 0 is drawn plainly."""

    title: str  # such as "Would cut off"
    unit: str
    by_node: NDArray[Any]
    by_edge: NDArray[Any]
    worst: Sequence[int] = ()  # to be named on the map, as 2 * edge id or 2 * node index + 1
    worst_title: str = "Worst"

    @cached_property
    def limits(self) -> list[float]:
        """Where each class but the mildest begins, ascending."""
        values = np.concatenate([self.by_node, self.by_edge])
        values = values[values > 0]
        if not len(values):
            return []
        limits = {_round_down(float(values.max()) * share) for share in _SHARES_OF_WORST}
        return sorted(limit for limit in limits if limit > values.min())

    def layers(self, drawing: Drawing) -> dict[str, NDArray[np.integer[Any]]]:
        """The nodes, and the lines, of each class."""
        layers: dict[str, NDArray[np.integer[Any]]] = {}
        for kind, values in ("edge", self.by_edge), ("node", self.by_node):
            chosen = np.flatnonzero(values > 0)
            grades = np.searchsorted(self.limits, values[chosen], side="right")
            for grade, look in enumerate(self._looks):
                own = chosen[grades == grade]
                layers[f"severe_{kind}_{look}"] = drawing.lines(own) if kind == "edge" else own
        return layers

    def styles(self) -> dict[str, Style]:
        """`STYLES`, with each class under the name of its range."""
        limits = list(map(amount, self.limits))
        names = [*(f"under {limit}" for limit in limits[:1]), *(f"from {at}" for at in limits)]
        labels = [f"{name} {self.unit}".strip() for name in names] or [self.title]
        return STYLES | {
            name: STYLES[name]._replace(label=label)
            for look, label in zip(self._looks, labels, strict=True)
            for name in (f"severe_edge_{look}", f"severe_node_{look}")
        }

    @property
    def _looks(self) -> range:
        """The worst class always has the strongest look."""
        return range(len(SEVERITY_COLORS) - len(self.limits) - 1, len(SEVERITY_COLORS))


def severity_unit(network: Network) -> str:
    """Of what is cut off."""
    return "nodes" if network.weights is None else network.weight_unit or "by weight"


def _round_down(value: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** floor(log10(max(value, 1e-300)))
    return next((factor * power for factor in (5, 2) if factor * power <= value), power)
