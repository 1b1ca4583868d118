"""A pandapower net, connected as its `topology` module has it."""

import json
import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._models.elements import Elements
from decrema._models.grid import Amounts, Flags, Grid, Nodes, kinds_left_out
from decrema._models.parsed import ParsedNetwork
from decrema._support.messages import counted

Tables = Callable[[str], Elements]

_FROM_TO = ("from_bus", "to_bus")
# In the order of `create_nxgraph`: the end columns, and the `et` of the switches at the ends.
_BRANCHES = {
    "line": (_FROM_TO, "l"),
    "impedance": (_FROM_TO, None),
    "tcsc": (_FROM_TO, None),
    "dcline": (_FROM_TO, None),
    "trafo": (("hv_bus", "lv_bus"), "t"),
}
_WINDINGS = ("hv_bus", "mv_bus", "lv_bus")


def parse_net(table_named: Tables, leave_out: Any = None) -> ParsedNetwork:
    """Edges are labelled `(table, index)`."""
    tables = cache(table_named)
    unwanted = kinds_left_out(leave_out, [*_BRANCHES, "trafo3w", "switch"])
    buses = tables("bus")
    grid = Grid(buses, dead=~buses.flags("in_service", True))
    _add_branches(grid, tables, unwanted)
    _add_loads(grid, tables)
    courses = {("line", line): points for line, points in _shapes(tables, "line").items()}
    parsed = grid.parsed(_sources(grid, tables), "slack", _positions(tables), courses)
    parsed.row_index_names = ["table", "index"]
    return parsed


def _add_branches(grid: Grid, tables: Tables, unwanted: set[str]) -> None:
    switches = tables("switch")
    kinds = switches.values("et")
    if unknown := [row for row, et in enumerate(kinds) if et not in ("b", "l", "t", "t3")]:
        raise switches.error(unknown[0], "et", "is not b, l, t or t3")
    opened = switches.where(~switches.flags("closed", True))

    def opened_at(et: str) -> list[tuple[Any, Any]]:
        own = opened.where(opened.equals("et", et))
        grid.at(own, "bus")
        elements = zip(own.values("element"), own.values("bus"), strict=True)
        return [pair for pair in elements if isinstance(pair[0], int | float | str)]

    def wanted(name: str, table: Elements) -> tuple[Elements, list[Any]]:
        if name in unwanted:
            grid.note_left_out(len(table), f"{name} row")
            table = Elements(name)
        return table, [(name, index) for index in table.positions()]

    for name, (ends, et) in _BRANCHES.items():
        table, labels = wanted(name, tables(name))
        cut = {element for element, _ in opened_at(et)} if et else set()
        on = table.flags("in_service", True) & _not_in(table.index, cut)
        grid.add_branches(labels, grid.at(table, ends[0]), grid.at(table, ends[1]), on)
        grid.note_circuits(table, "parallel")

    table, labels = wanted("trafo3w", tables("trafo3w"))
    cut, on = set(opened_at("t3")), table.flags("in_service", True)
    grid.add_stars(
        labels,
        [grid.at(table, end) for end in _WINDINGS],
        [on & _not_in(zip(table.index, table.values(end), strict=True), cut) for end in _WINDINGS],
    )

    table, labels = wanted("switch", switches.where(switches.equals("et", "b")))
    grid.add_branches(
        labels, grid.at(table, "bus"), grid.at(table, "element"), table.flags("closed", True)
    )
    if count := len(tables("line_dc")):
        grid.notes.append(f"left out {counted(count, 'row')} of line_dc, as create_nxgraph does")


def _not_in(keys: Any, unwanted: set[Any]) -> Flags:
    return np.array([key not in unwanted for key in keys], dtype=bool)


def _running(tables: Tables, name: str) -> Elements:
    return tables(name).where(tables(name).flags("in_service", True))


def _megawatts(table: Elements, column: str) -> Amounts:
    """Before version 2, powers were in kW."""
    in_kw = column.replace("_mw", "_kw")
    return table.numbers(in_kw) / 1000 if in_kw in table.columns else table.numbers(column)


def _add_loads(grid: Grid, tables: Tables) -> None:
    for name, columns in ("load", ["p_mw"]), ("asymmetric_load", ["p_a_mw", "p_b_mw", "p_c_mw"]):
        table = _running(tables, name)
        for column in columns:
            amounts = _megawatts(table, column) * table.numbers("scaling", 1)
            grid.add_loads(grid.at(table, "bus"), amounts)
    if others := [name for name in ("motor", "ward", "xward") if len(_running(tables, name))]:
        grid.notes.append(f"the weights leave out the demand in {', '.join(others)}")


def _sources(grid: Grid, tables: Tables) -> dict[str, list[Nodes]]:
    """Adds their capacities: the limit where there is one, else the set point unless a slack."""
    buses, slack = {}, []
    for name in "ext_grid", "gen", "sgen":
        table = _running(tables, name)
        buses[name], is_slack = grid.at(table, "bus"), table.flags("slack", name == "ext_grid")
        slack.append(buses[name][is_slack])
        # Before version 2, generation was negative.
        sign, limit = (-1, "min_p_mw") if "p_kw" in tables("load").columns else (1, "max_p_mw")
        most = sign * _megawatts(table, limit)
        given = sign * _megawatts(table, "p_mw") * table.numbers("scaling", 1)
        most = np.where(np.isnan(most), np.where(is_slack, math.inf, given), most)
        grid.add_capacities(buses[name], most)
    converters = _running(tables, "vsc")
    slack.append(grid.at(converters, "bus")[converters.equals("control_mode_ac", "slack")])
    grid.add_capacities(slack[-1], np.full(len(slack[-1]), math.inf))
    return {"slack": slack, "generators": [*slack, buses["gen"]], "sgens": [buses["sgen"]]}


def _positions(tables: Tables) -> NDArray[np.float64]:
    old = tables("bus_geodata")
    places = dict(zip(old.index, zip(old.numbers("x"), old.numbers("y"), strict=True), strict=True))
    places |= {bus: points[0] for bus, points in _shapes(tables, "bus").items()}
    return np.array([places.get(bus, (math.nan,) * 2) for bus in tables("bus").index]).reshape(
        -1, 2
    )


def _shapes(tables: Tables, name: str) -> dict[Any, NDArray[np.float64]]:
    """The points of each row: in the GeoJSON of `geo`, or before version 3 in a table apart."""
    shapes = {}
    for table, column in (tables(f"{name}_geodata"), "coords"), (tables(name), "geo"):
        for label, shape in zip(table.index, table.values(column, required=False), strict=True):
            try:
                while isinstance(shape, str):  # a workbook has it as JSON twice over
                    shape = json.loads(shape)
                shape = shape["coordinates"] if isinstance(shape, dict) else shape
                points = np.array(shape, dtype=np.float64, ndmin=2)[:, :2]
            except (TypeError, ValueError, KeyError, OverflowError, RecursionError):
                continue  # a drawing changes no answer
            fits = points.shape[1:] == (2,) and np.isfinite(points).all()
            if fits and len(points) >= (2 if name == "line" else 1):
                shapes[label] = points
    return shapes
