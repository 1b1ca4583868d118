"""How a division is shown."""

from collections import defaultdict
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import counted
from decrema.report.charts import Chart, at_least, tail_charts
from decrema.report.digest import (
    Digest,
    Figure,
    Listing,
    size_headlines,
)
from decrema.report.drawing import Drawing
from decrema.report.maps import Layers
from decrema.report.styles import REGION_COLORS
from decrema.report.views._view import View
from decrema.studies import DividedNetwork
from decrema.studies._shared.networks import Table, source_indices


def _digest(result: DividedNetwork, limit: int | None) -> Digest:
    table = result.table()
    columns = {
        "Level": table["level"],
        "Size limit": table["size"],
        "Regions": table["regions"],
        "Largest (r)": table["r"],
        "Largest boundary (s)": table["s"],
        "Nodes on a boundary": [Figure.of(share, ".1%") for share in table["boundary_share"]],
    }
    levels = Listing(
        "Levels, fine to coarse", columns, empty="There are none.", state="Of the whole network."
    )
    return Digest("Nested division", size_headlines(result.network), [levels], _finding(table))


def _finding(table: Table) -> str:
    if not table["level"]:
        return "The network is kept as a single cell: no division of it would save time."
    return (
        f"The finest level has {counted(table['regions'][0], 'region')} of at most "
        f"{counted(table['r'][0], 'node')}, and {table['boundary_share'][0]:.1%} of the nodes "
        "lie on a boundary."
    )


def division_frames(
    result: DividedNetwork, drawing: Drawing
) -> tuple[NDArray[np.float64], dict[str, Layers]]:
    """The regions and the patchwork of each level by title, and the points that they refer to."""
    positions = drawing.points
    sources = np.array(source_indices(result.network), dtype=int)
    points, num_points = [positions], len(positions)
    frames: dict[str, Layers] = {}
    if not result.sizes:
        frames["A single cell"] = {"region_0": drawing.lines(slice(None)), "source": sources}
    for level, patchwork in enumerate(result.patchworks()):
        nodes, regions, on_boundary = result.members(level)
        marks = {"boundary": np.unique(nodes[on_boundary]), "source": sources}
        color = _region_colors(nodes, regions)[result.division.regions[level]]
        colored = {f"region_{i}": drawing.lines(color == i) for i in range(len(REGION_COLORS))}
        frames[f"Regions of level {level}"] = colored | marks

        # A square that joins two round nodes is drawn as a line, and a larger one as a star.
        lines: dict[str, list[Any]] = defaultdict(list)
        first_block = num_points
        for square in patchwork.squares:
            rounds: list[Any] = list(square.rounds)
            if len(rounds) > 2:
                lines[square.kind] += [(num_points, node) for node in rounds]
                points.append(positions[rounds].mean(axis=0, keepdims=True))
                num_points += 1
            elif len(rounds) == 2:
                lines[square.kind].append(rounds)
        patches = {f"patch_{kind}": np.array(own) for kind, own in lines.items()}
        blocks = np.arange(first_block, num_points)
        frames[f"Patchwork of level {level}"] = (
            {"backdrop": drawing.lines(slice(None)), "block": blocks} | patches | marks
        )
    return np.vstack(points), frames


def _region_colors(nodes: NDArray[np.int64], regions: NDArray[np.int64]) -> NDArray[np.int64]:
    """A colour for each region, chosen greedily to differ from those of its neighbours."""
    earlier: list[set[int]] = [set() for _ in range(int(regions.max(initial=-1)) + 1)]
    shared = np.flatnonzero(nodes[1:] == nodes[:-1])
    for first, second in zip(regions[shared].tolist(), regions[shared + 1].tolist(), strict=True):
        earlier[second].add(first)
    colors: list[int] = []
    for region, neighbours in enumerate(earlier):
        taken = {colors[other] for other in neighbours}
        choices = [(region + turn) % len(REGION_COLORS) for turn in range(len(REGION_COLORS))]
        colors.append(next((color for color in choices if color not in taken), choices[0]))
    return np.array(colors, dtype=np.int64)


def _charts(result: DividedNetwork) -> list[Chart]:
    found = []
    for level in range(len(result.sizes)):
        _, regions, on_boundary = result.members(level)
        sizes, boundaries = np.bincount(regions), np.bincount(regions[on_boundary])
        curves = [
            at_least("All nodes", *np.unique(sizes, return_counts=True)),
            at_least("Boundary nodes", *np.unique(boundaries, return_counts=True), True),
        ]
        found += tail_charts(
            f"Regions of level {level} with at least so many nodes", "Nodes", curves
        )
    return found


VIEW = View(DividedNetwork, _digest, _charts)
