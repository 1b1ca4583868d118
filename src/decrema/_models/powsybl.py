"""A pypowsybl network, in its bus-breaker view. pypowsybl is not imported here."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._models.elements import Elements
from decrema._models.grid import Flags, Grid, Nodes, kinds_left_out
from decrema._models.parsed import ParsedNetwork

_BRANCHES = {"line": "lines", "transformer": "2_windings_transformers"}


def parse_network(network: Any, leave_out: Any = None) -> ParsedNetwork:
    """Nodes and edges are labelled by PowSyBl's ids."""
    unwanted = kinds_left_out(leave_out, [*_BRANCHES, "switch"])

    def table(name: str) -> Elements:
        return Elements.of_frame(name, getattr(network, f"get_{name}")(all_attributes=True))

    def wanted(kind: str, own: Elements) -> Elements:
        if kind not in unwanted:
            return own
        grid.note_left_out(len(own), f"{kind} row")
        return Elements(own.name)

    buses = table("bus_breaker_view_buses")
    grid = Grid(buses)
    for kind, name in _BRANCHES.items():
        own = wanted(kind, table(name))
        _add_branches(grid, own, _terminals(grid, own, "1"), _terminals(grid, own, "2"))

    # A tie line is two halves, each at a bus of its own.
    noun = "boundary" if hasattr(network, "get_boundary_lines") else "dangling"
    halves, ties = table(f"{noun}_lines"), wanted("line", table("tie_lines"))
    at, on = _terminals(grid, halves)
    first, second = (ties.refer(f"{noun}_line{side}_id", halves.positions()) for side in "12")
    _add_branches(grid, ties, (at[first], on[first]), (at[second], on[second]))
    grid.note_left_out(int((~halves.flags("paired", False)).sum()), "unpaired boundary line")
    grid.note_left_out(len(table("hvdc_lines")), "DC line")

    own = wanted("transformer", table("3_windings_transformers"))
    ends, ons = zip(*(_terminals(grid, own, side) for side in "123"), strict=True)
    # A winding that reaches no bus stays out, and is drawn to the bus of another.
    some = np.max(ends, axis=0)
    kept = some >= 0
    grid.add_stars(
        list(own.where(kept).index),
        [np.where(end < 0, some, end)[kept] for end in ends],
        [each[kept] for each in ons],
    )

    own = table("switches")
    own = wanted("switch", own.where(own.flags("retained", True)))  # the rest are within buses
    (tails, _), (heads, _) = (_terminals(grid, own, side) for side in "12")
    _add_branches(grid, own, (tails, ~own.flags("open", False)), (heads, heads >= 0))

    own = table("loads")
    at, on = _terminals(grid, own)
    grid.add_loads(at[on], own.numbers("p0")[on])
    own = table("generators")
    at, on = _terminals(grid, own)
    grid.add_capacities(at[on], np.where((most := own.numbers("max_p")[on]) > 1e30, np.inf, most))
    slack = set(network.get_extensions("slackTerminal")["bus_id"])
    is_slack = np.array([bus in slack for bus in own.values("bus_id")], dtype=bool)
    kinds = {"slack": [at[on & is_slack]], "generators": [at[on]]}
    parsed = grid.parsed(kinds, "generators", positions := _positions(network, buses))
    parsed.crs = None if np.isnan(positions).all() else "EPSG:4326"
    return parsed


def _terminals(grid: Grid, table: Elements, side: str = "") -> tuple[Nodes, Flags]:
    """The bus of each row, or -1 if open switches leave it none, and whether it is connected."""
    ids = table.values(f"bus_breaker_bus{side}_id")
    at = np.array([grid.position_of.get(bus, -1) for bus in ids], dtype=np.int32)
    return at, table.flags(f"connected{side}", True) & (at >= 0)


def _add_branches(grid: Grid, table: Elements, *ends: tuple[Nodes, Flags]) -> None:
    (tails, tail_on), (heads, head_on) = ends
    kept = (tails >= 0) & (heads >= 0)
    grid.note_left_out(int((~kept).sum()), "disconnected branch end")
    grid.add_branches(table.where(kept).index, tails[kept], heads[kept], (tail_on & head_on)[kept])


def _positions(network: Any, buses: Elements) -> NDArray[np.float64]:
    """A bus lies at its substation."""
    places = network.get_extensions("substationPosition")[["longitude", "latitude"]]
    substations = network.get_voltage_levels()["substation_id"]
    own = places.reindex(substations.reindex(buses.values("voltage_level_id")))
    return np.asarray(own, dtype=np.float64)
