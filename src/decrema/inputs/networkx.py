"""networkx's graphs. Each edge keeps its `(u, v)` or `(u, v, key)`."""

from typing import Any

from decrema._models.parsed import ParsedNetwork
from decrema._support.arguments import check_size
from decrema._support.node_labels import NodeLabels
from decrema.inputs import osmnx, wntr
from decrema.inputs.pairs import index_pairs, lengths_of


def parse(graph: Any) -> ParsedNetwork:
    check_size(num_nodes=len(graph))
    if graph.is_multigraph() and wntr.made_this(graph):
        return wntr.parse_graph(graph)
    nodes = NodeLabels(list(graph))
    arcs = list(iter(graph.edges))  # the view's own length costs a second pass
    check_size(num_edges=len(arcs))
    edges = index_pairs(nodes, [end for arc in arcs for end in arc[:2]])
    names = ["u", "v", "key"] if graph.is_multigraph() else ["u", "v"]
    parsed = ParsedNetwork(
        nodes, edges, identifies_edges=True, row_index=arcs, row_index_names=names
    )
    if graph.is_directed():
        parsed.directed, parsed.lengths = (
            True,
            lengths_of(row[2] for row in graph.edges(data="length")),
        )
    if graph.is_multigraph() and osmnx.made_this(graph):
        osmnx.add_streets(graph, parsed)
    return parsed
