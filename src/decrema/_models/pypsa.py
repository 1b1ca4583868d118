"""A PyPSA network: its active lines, transformers and links. PyPSA is not imported here."""

import re
from typing import Any

import numpy as np

from decrema._models.elements import Elements
from decrema._models.grid import Grid, kinds_left_out
from decrema._models.parsed import ParsedNetwork
from decrema._support.messages import counted, option
from decrema.errors import InvalidInput

BRANCHES = {"Line": "lines", "Transformer": "transformers", "Link": "links", "Process": "processes"}


def parse_network(network: Any, leave_out: Any = None) -> ParsedNetwork:
    """Edges are labelled `(component, name)`. A link joins its `bus0` to each of its others."""
    unwanted = kinds_left_out(leave_out, BRANCHES)
    if network.buses.index.nlevels > 1:
        raise InvalidInput("this PyPSA network has scenarios: pass one, from its get_scenario()")

    def table(name: str) -> Elements:
        return Elements.of_frame(name, getattr(network, name, None))

    def running(name: str) -> Elements:
        return (own := table(name)).where(own.flags("active", True))

    buses = table("buses")
    grid = Grid(buses)
    for component, name in BRANCHES.items():
        if component in unwanted:
            grid.note_left_out(len(table(name)), f"{component} row")
        else:
            _add_branches(grid, component, table(name))

    loads, series = running("loads"), network.loads_t["p_set"]
    means = series.mean().reindex(loads.index).to_numpy(np.float64)
    demand = np.where(np.isnan(means), loads.numbers("p_set", 0), means)
    grid.add_loads(grid.at(loads, "bus"), demand * -loads.numbers("sign", -1))
    if len(series) > 1 and not np.isnan(means).all():
        grid.notes.append(f"loads are their means over {counted(len(series), 'snapshot')}")

    generators = running("generators")
    generators = generators.where(generators.numbers("sign", 1) > 0)  # the others consume
    at = grid.at(generators, "bus")
    grid.add_capacities(at, generators.numbers("p_nom", 0) * generators.numbers("sign", 1))
    kinds = {
        "slack": [at[generators.equals("control", "Slack")]],
        "generators": [at],
        "storage": [grid.at(running(name), "bus") for name in ("storage_units", "stores")],
    }
    positions = np.column_stack([buses.numbers("x"), buses.numbers("y")])
    positions[~positions.any(axis=1) & ((~positions.any(axis=1)).sum() > 1)] = np.nan  # the default
    parsed = grid.parsed(kinds, "generators", positions)
    parsed.row_index_names = ["component", "name"]
    if not np.isnan(positions).all() and (crs := getattr(network, "crs", None)):
        parsed.crs = crs.to_string()
    return parsed


def _add_branches(grid: Grid, component: str, table: Elements) -> None:
    ports = [name for name in table.columns if re.fullmatch(r"bus[1-9][0-9]*", str(name))]
    for port in ports if component in ("Link", "Process") else ["bus1"]:
        is_used = [port == "bus1" or bool(bus) for bus in table.values(port)]
        own = table.where(np.array(is_used, dtype=bool))
        labels = [(component, name) for name in own.positions()]
        grid.add_branches(
            labels, grid.at(own, "bus0"), grid.at(own, port), own.flags("active", True)
        )
    grid.note_circuits(table, "num_parallel")
    if component in ("Link", "Process") and len(table):
        grid.notes.append(
            f"{table.name} are counted, {len(table):,} in all, and join their buses both ways; "
            f"{option('leave_out', BRANCHES[component])} leaves them out"
        )
