"""Nested regions in the form that the core takes, to and from each edge's region at each level."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from decrema._support.node_labels import number_integers
from decrema.errors import InvalidInput

_Int32s: TypeAlias = NDArray[np.int32]
# Each edge's finest region, and then for each further level the region there of each region of the
# level before: dense from 0 and non-decreasing. Empty for a single cell.
Nesting: TypeAlias = list[_Int32s]


def count_regions(labels: _Int32s) -> int:
    """The number of regions, of labels that are dense from 0."""
    return int(labels.max(initial=-1)) + 1


def regions_by_edge(nesting: Nesting) -> Iterable[_Int32s]:
    """Each edge's region, level by level."""
    for level, labels in enumerate(nesting):
        for finer in reversed(nesting[:level]):
            labels = labels[finer]
        yield labels


def as_nesting(regions: NDArray[np.integer[Any]]) -> Nesting:
    """Number the regions from the top down: by the region above, and then by their own label."""
    nesting: Nesting = []
    for level in reversed(range(len(regions))):
        _, rank = number_integers(regions[level])
        if not nesting:
            nesting = [rank]
            continue
        above = nesting[0]
        witness = np.empty(count_regions(rank), dtype=np.intp)
        witness[rank] = np.arange(len(rank))
        parent = above[witness]
        if (astray := parent[rank] != above).any():
            edge = int(astray.argmax())
            other = witness[rank[edge]]
            raise InvalidInput(
                f"the regions do not nest: edges {edge} and {other} share region "
                f"{regions[level, edge]} at level {level}, but at level {level + 1} they are in "
                f"regions {regions[level + 1, edge]} and {regions[level + 1, other]}"
            )
        order = np.argsort(parent, kind="stable")
        number = np.empty(len(order), dtype=np.int32)
        number[order] = np.arange(len(order))
        nesting[:1] = number[rank], parent[order]
    return nesting
