"""networkx's graphs. Each edge keeps its `(u, v)` or `(u, v, key)`."""

from itertools import chain
from operator import itemgetter
from typing import Any

from decrema._models.parsed import ParsedNetwork
from decrema._support.arguments import check_size
from decrema._support.collector import without_collecting
from decrema._support.node_labels import NodeLabels
from decrema.inputs import osmnx, wntr
from decrema.inputs.pairs import index_pairs, numbers_or_nan


def parse(graph: Any) -> ParsedNetwork:
    check_size(num_nodes=len(graph))
    if graph.is_multigraph() and wntr.made_this(graph):
        return wntr.parse_graph(graph)
    nodes = NodeLabels(list(graph))
    keys = {"keys": True} if graph.is_multigraph() else {}
    with without_collecting():
        rows = list(iter(graph.edges(data="length", **keys)))  # `len` would cost a second pass
        check_size(num_edges=len(rows))
        edges = index_pairs(nodes, list(chain.from_iterable(map(itemgetter(0, 1), rows))))
        arcs = list(map(itemgetter(slice(-1)), rows))
        lengths = numbers_or_nan(map(itemgetter(-1), rows)) if graph.is_directed() else None
        del rows
    parsed = ParsedNetwork(
        nodes,
        edges,
        directed=graph.is_directed(),
        identifies_edges=True,
        lengths=lengths,
        row_index=arcs,
        row_index_names=["u", "v", "key"] if keys else ["u", "v"],
    )
    if graph.is_multigraph() and osmnx.made_this(graph):
        osmnx.add_streets(graph, parsed)
    return parsed
