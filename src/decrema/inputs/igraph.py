"""igraph's graphs, by node index."""

from typing import Any

from decrema._models.parsed import ParsedNetwork
from decrema._support.arguments import check_size
from decrema.inputs.pairs import numbered_pairs, numbers_or_nan


def parse(graph: Any) -> ParsedNetwork:
    check_size(graph.vcount(), graph.ecount())
    nodes, edges = range(graph.vcount()), numbered_pairs(graph.get_edgelist())
    if not graph.is_directed():
        return ParsedNetwork(nodes, edges, identifies_edges=True)
    lengths = numbers_or_nan(graph.es["length"]) if "length" in graph.edge_attributes() else None
    return ParsedNetwork(nodes, edges, directed=True, lengths=lengths)
