"""A WNTR model from the records of its `to_dict`: the same network as from its EPANET file."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from decrema._models.elements import Elements
from decrema._models.parsed import ParsedNetwork
from decrema._support.messages import shown
from decrema._support.polylines import Polylines
from decrema.errors import InvalidInput

Record = Mapping[str, Any]

NODE_TYPES = ("Junction", "Reservoir", "Tank")
LINK_TYPES = ("Pipe", "Pump", "Valve")

_GALLON, _FOOT, _DAY = 0.003785411784, 0.3048, 86_400
# Each of EPANET's units of flow, in the cubic metres a second that WNTR holds.
_FLOW_UNITS = {
    "CFS": _FOOT**3,
    "GPM": _GALLON / 60,
    "MGD": 1e6 * _GALLON / _DAY,
    "IMGD": 1e6 * 0.00454609 / _DAY,
    "AFD": 43_560 * _FOOT**3 / _DAY,
    "LPS": 1e-3,
    "LPM": 1e-3 / 60,
    "MLD": 1e3 / _DAY,
    "CMH": 1 / 3600,
    "CMD": 1 / _DAY,
    "CMS": 1.0,
}
_IS_CLOSED = {"closed": True, "0": True} | dict.fromkeys(
    ("open", "opened", "active", "cv", "1", "2", "3", "none"), False
)


def parse_records(
    nodes: Sequence[Record], links: Sequence[Record], hydraulic: Record | None
) -> ParsedNetwork:
    """Every link is an edge of its own, by name. Without `hydraulic` options, nothing weighs."""
    node_table = _table("node", nodes, "node_type")
    link_table = _table("link", links, "start_node_name", "end_node_name", "initial_status")
    link_table.positions()
    position_of = node_table.positions()
    ends = [link_table.refer(f"{end}_node_name", position_of) for end in ("start", "end")]
    types = node_table.values("node_type")
    if strange := [row for row, own in enumerate(types) if own not in NODE_TYPES]:
        raise node_table.error(strange[0], "node_type", f"is not {' or '.join(NODE_TYPES)}")
    typed = list(zip(node_table.index, types, strict=True))

    positions = np.array([_point(node.get("coordinates")) for node in nodes]).reshape(-1, 2)
    if (at_origin := ~positions.any(axis=1)).sum() > 1:  # WNTR's default
        positions[at_origin] = math.nan
    parsed = ParsedNetwork(
        node_table.index,
        np.column_stack(ends),
        identifies_edges=True,
        edge_labels=link_table.index,
        sources=[name for name, own in typed if own != "Junction"],
        positions=positions,
        inactive=np.array([_is_closed(link_table, *each) for each in enumerate(links)], dtype=bool),
        source_kinds={
            f"{kind.lower()}s": [name for name, own in typed if own == kind]
            for kind in NODE_TYPES[1:]
        },
    )
    if any(link.get("vertices") for link in links):
        parsed.geometry = Polylines.of(map(_course, links, positions[parsed.edges].tolist()))
    if hydraulic is not None:
        _add_demands(parsed, nodes, hydraulic)
    parsed.notes.append("pumps and check valves count both ways")
    return parsed


def _table(name: str, records: Sequence[Record], *keys: str) -> Elements:
    columns = {key: [record.get(key) for record in records] for key in keys}
    return Elements(name, [record.get("name") for record in records], columns)


def _is_closed(table: Elements, row: int, link: Record) -> bool:
    """At the start of a simulation: controls are not applied."""
    is_closed = _IS_CLOSED.get(str(link.get("initial_status")).lower())
    if is_closed is None:
        raise table.error(row, "initial_status", "is not Open, Closed or Active")
    setting = link.get("initial_setting")
    speed = link.get("base_speed") if setting is None else setting
    return is_closed or (link.get("link_type") == "Pump" and speed == 0)


def _add_demands(parsed: ParsedNetwork, nodes: Sequence[Record], hydraulic: Record) -> None:
    unit = str(hydraulic.get("inpfile_units")).upper()
    parsed.weight_unit = unit = unit if unit in _FLOW_UNITS else "CMS"
    parsed.weights = np.zeros(len(nodes))
    for row, node in enumerate(nodes):
        try:
            listed = node.get("demand_timeseries_list") or [{"base_val": node.get("base_demand")}]
            demand = math.fsum(each["base_val"] or 0 for each in listed)
            demand *= hydraulic.get("demand_multiplier", 1) / _FLOW_UNITS[unit]
        except (TypeError, ValueError, KeyError, OverflowError):
            demand = math.nan
        if not math.isfinite(demand):
            raise InvalidInput(f"node {shown(node.get('name'))}: its demand is not a number")
        # Twelve digits drop what the change of unit, there and back, has added.
        parsed.weights[row] = float(f"{demand:.12g}")


def _point(given: Any) -> tuple[float, float]:
    try:
        x, y = map(float, given)
    except (TypeError, ValueError, OverflowError):
        return math.nan, math.nan
    return (x, y) if math.isfinite(x) and math.isfinite(y) else (math.nan, math.nan)


def _course(link: Record, ends: list[list[float]]) -> Any:
    bends = link.get("vertices")
    points = [ends[0], *map(_point, bends if isinstance(bends, list) else ()), ends[1]]
    return points if np.isfinite(points).all() else None
