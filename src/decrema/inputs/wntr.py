"""WNTR's models, and the graphs that it makes of them."""

from typing import Any

from decrema._models.parsed import ParsedNetwork
from decrema._models.wntr import LINK_TYPES, NODE_TYPES, parse_records


def parse(model: Any) -> ParsedNetwork:
    nodes, links = ([own.to_dict() for _, own in each()] for each in (model.nodes, model.links))
    return parse_records(nodes, links, vars(model.options.hydraulic))


def made_this(graph: Any) -> bool:
    """Whether a networkx multigraph is from `to_graph`."""
    return (
        all(_is_among(own, NODE_TYPES) for _, own in graph.nodes(data="type"))
        and all(_is_among(own, LINK_TYPES) for *_, own in graph.edges(data="type"))
        and 0 < len({key for *_, key in graph.edges}) == graph.number_of_edges()
    )


def parse_graph(graph: Any) -> ParsedNetwork:
    """Its arcs are links with a direction of flow, not two-way streets listed twice."""
    nodes = [
        {"name": name, "node_type": own["type"], "coordinates": own.get("pos")}
        for name, own in graph.nodes(data=True)
    ]
    links = [
        {"name": name, "link_type": kind, "start_node_name": u, "end_node_name": v}
        for u, v, name, kind in graph.edges(keys=True, data="type")
    ]
    parsed = parse_records(nodes, links, None)
    parsed.row_index, parsed.row_index_names = list(graph.edges), ["u", "v", "key"]
    parsed.notes.append("WNTR's graph has no demands and no closed links; its model has both")
    return parsed


def _is_among(value: object, types: tuple[str, ...]) -> bool:
    return isinstance(value, str) and value in types
