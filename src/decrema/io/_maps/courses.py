"""Lines on a map whose ends are named in columns: the lines then only say where things are."""

import numpy as np

from decrema._support.messages import option
from decrema._support.polylines import Polylines
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.source import Source


def add_courses(source: Source, parsed: ParsedNetwork, courses: Polylines) -> None:
    """Each edge gets its course, and each node the point at which most of its lines end."""
    parsed.geometry = courses
    drawn = np.flatnonzero(courses.sizes)
    if not len(drawn):
        return
    nodes = parsed.edges[drawn]
    ends = np.column_stack([courses.starts[drawn], courses.starts[drawn + 1] - 1])
    tips = courses.points[ends] @ np.array([1, 1j])

    # A line may be drawn against the order of its columns, so both its tips stand for each end.
    distinct, tip_numbers = np.unique(tips, return_inverse=True)
    tip_numbers = tip_numbers.reshape(-1, 2)
    ballots = nodes.astype(np.int64) * len(distinct) + np.stack([tip_numbers, tip_numbers[:, ::-1]])
    _, ballot_numbers, votes = np.unique(ballots, return_inverse=True, return_counts=True)
    support = votes[ballot_numbers].reshape(2, -1, 2)
    is_reversed = support[1].sum(axis=1) > support[0].sum(axis=1)
    tips = np.where(is_reversed[:, np.newaxis], tips[:, ::-1], tips)
    order = np.argsort(np.where(is_reversed[:, np.newaxis], support[1], support[0]).ravel())
    places = np.full(len(parsed.nodes), complex(np.nan, np.nan))
    places[nodes.ravel()[order]] = tips.ravel()[order]
    parsed.positions = np.column_stack([places.real, places.imag])

    spans = abs(tips[:, 0] - tips[:, 1])
    astray = int(
        (abs(places[nodes] - tips).max(axis=1) > np.maximum(spans, np.median(spans))).sum()
    )
    by_name, by_place = (nodes.size - len(each) for each in (np.unique(nodes), distinct))
    if 4 * astray > max(len(drawn), 16):
        finding = f"{astray:,} of {len(drawn):,} lines end far from the others with the same node"
    elif by_place >= max(2 * by_name, 2):
        finding = "most lines that meet on the map have no node in common"
    else:
        return
    if source.options.columns is None:
        source.warn(
            f"{finding}, so these columns may not name the ends. {option('join', 'shared')} goes "
            "by the geometry"
        )
