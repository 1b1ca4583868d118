"""rustworkx's graphs, by node index."""

import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from decrema._models.parsed import ParsedNetwork
from decrema._support.arguments import check_size
from decrema._support.node_labels import NodeLabels
from decrema.inputs.pairs import numbered_pairs, numbers_or_nan


def parse(graph: Any) -> ParsedNetwork:
    check_size(graph.num_nodes(), graph.num_edges())
    # Removed nodes leave holes among the indices.
    present = np.sort(np.fromiter(graph.node_indices(), dtype=np.int64))
    edges = numbered_pairs(graph.edge_list())
    nodes: range | NodeLabels = range(len(present))
    if len(present) and present[-1] != len(present) - 1:
        nodes, edges = NodeLabels(present), np.searchsorted(present, edges).astype(np.int32)
    if not isinstance(graph, sys.modules["rustworkx"].PyDiGraph):
        return ParsedNetwork(nodes, edges, identifies_edges=True)
    lengths = numbers_or_nan(
        p.get("length") if isinstance(p, Mapping) else None for p in graph.edges()
    )
    return ParsedNetwork(nodes, edges, directed=True, lengths=lengths)
