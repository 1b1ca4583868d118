"""MATPOWER cases, with its three-phase tables and the switches of PowerModels. No code is run."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import counted
from decrema.io import _parsed
from decrema.io._format import HEAD_BYTES, Format
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.source import Source
from decrema.io.formats._matpower_case import SAVECASE, Case, Table

_CASE = rb"^[ \t]*+(function\b[^\n=]*+=|(\w++\.)?(bus|branch|baseMVA)[ \t]*+=[ \t]*+[\[\d])"
# For each table of nodes, the columns of the number and of the type.
_BUSES = {"bus": ("BUS_I", "BUS_TYPE"), "bus3p": ("busid", "type")}
_PV, _REFERENCE, _ISOLATED = 2, 3, 4
# For each table of edges, the column of each end and the table that it refers to, and the columns
# in which 0 takes the edge out.
_EDGES = {
    "branch": ({"F_BUS": "bus", "T_BUS": "bus"}, ("BR_STATUS",)),
    "switch": ({"f_bus": "bus", "t_bus": "bus"}, ("state", "status")),
    "line3p": ({"fbus": "bus3p", "tbus": "bus3p"}, ("status",)),
    "xfmr3p": ({"fbus": "bus3p", "tbus": "bus3p"}, ("status",)),
    "buslink": ({"busid": "bus", "bus3pid": "bus3p"}, ("status",)),
}
_DECIDING = {
    **_BUSES,
    **{name: (*ends, *statuses) for name, (ends, statuses) in _EDGES.items()},
    "gen": ("GEN_BUS", "GEN_STATUS"),
    "gen3p": ("gbus", "status"),
}
_LOADS = {"bus": ("PD",), "load3p": ("ldbus", "status", "Pd1", "Pd2", "Pd3")}
_LEFT_OUT = {
    "dcline": "DC line",
    "branchdc": "DC branch row",
    "convdc": "AC/DC converter",
    "ne_branch": "candidate line",
}
_JOINS_NOTHING = re.compile(r"\w*cost|areas|lc|shunt3p|baseMVA|[ANHlu]|Cw|fparm|z[0lu]|\w+\..*")
_ABOUT_OTHER_ROWS = re.compile(r"bus|gen|branch_|load|storage|ne_")


def parse(source: Source) -> ParsedNetwork:
    return parse_case(Case(source))


def parse_case(case: Case) -> ParsedNetwork:
    source = case.source
    buses = _Buses(case)
    ends, inactive, labels = zip(*(_edges(case, name, buses) for name in _EDGES), strict=True)
    edges = np.concatenate(ends)
    result = ParsedNetwork(
        buses.labels,
        edges,
        identifies_edges=True,
        edge_labels=_chained(labels),
        inactive=np.concatenate(inactive) | buses.isolated[edges].any(axis=1),
    )
    _add_supply(case, buses, result)
    _add_loads(case, buses, result)
    _account_for_tables(case, buses)
    changes = [(case.first_change(name, columns), name) for name, columns in _DECIDING.items()]
    if changes := [change for change in changes if change[0]]:
        line, name = min(changes, key=lambda change: change[0] or 0)
        source.warn(
            f"this code may change the {name} table, and was not run. To include its effect, "
            + SAVECASE,
            line,
        )
    return result


class _Buses:
    """The nodes: the buses, and then the three-phase buses, which are numbered apart from them."""

    def __init__(self, case: Case) -> None:
        self.index: dict[str, dict[int, int]] = {}
        self.labels: list[Any] = []
        types = []
        for name, (number, kind) in _BUSES.items():
            table, first = case.table(name), len(self.labels)
            numbers = table.integers(number).tolist()
            index = _parsed.index_nodes(case.source, numbers, table.lines.__getitem__)
            self.index[name] = {n: first + i for n, i in index.items()} if first else index
            self.labels += [f"{name}_{n}" for n in numbers] if first else numbers
            types.append(table.integers(kind))
        self.types = np.concatenate(types)
        self.isolated = self.types == _ISOLATED

    def of(self, table: Table, column: str, among: str) -> NDArray[np.int32]:
        """The node that each row names in a column."""
        numbers = table.integers(column).tolist()
        try:
            return np.fromiter(map(self.index[among].__getitem__, numbers), np.int32, len(table))
        except KeyError as error:
            [number] = error.args
            cause = f"this {table.name} row names {among} {number}, which is not declared"
            raise table.source.error(cause, table.lines[numbers.index(number)]) from None

    def sums(self, nodes: NDArray[np.int32], values: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.bincount(nodes, values, len(self.labels)).astype(np.float64)


def _edges(
    case: Case, name: str, buses: _Buses
) -> tuple[NDArray[np.int32], NDArray[np.bool_], Sequence[Any]]:
    """The ends of a table's rows, which of them are switched off, and their labels."""
    table, (ends, statuses) = case.table(name), _EDGES[name]
    edges = np.column_stack([buses.of(table, column, among) for column, among in ends.items()])
    is_off = np.any([table.integers(column) == 0 for column in statuses], axis=0)
    rows = range(1, len(table) + 1)
    if name == "branch":
        return edges, is_off, rows
    if rows:
        case.source.notes.append(
            f"the {'three-phase ' * (name != 'switch')}table {name} adds "
            f"{counted(len(rows), 'edge')}, labelled from {name}_1"
        )
    return edges, is_off, [f"{name}_{row}" for row in rows]


def _chained(labels: Sequence[Sequence[Any]]) -> Sequence[Any]:
    return [label for part in labels for label in part] if any(labels[1:]) else labels[0]


def _add_supply(case: Case, buses: _Buses, result: ParsedNetwork) -> None:
    if not case.has("gen") and not case.has("gen3p"):
        return
    gen, gen3p = case.table("gen"), case.table("gen3p")
    at, most = buses.of(gen, "GEN_BUS", "bus"), gen.numbers("PMAX")
    is_on = (gen.integers("GEN_STATUS") > 0) & ~buses.isolated[at]
    is_load = (gen.numbers("PMIN") < 0) & (most == 0)  # as MATPOWER's isload
    if loads := int((is_on & is_load).sum()):
        case.source.notes.append(
            f"took {counted(loads, 'dispatchable load')} as neither a source nor a weight"
        )
    at, most = at[is_on & ~is_load], most[is_on & ~is_load]
    at3p = buses.of(gen3p, "gbus", "bus3p")
    at3p = at3p[(gen3p.integers("status") > 0) & ~buses.isolated[at3p]]
    sources = np.concatenate([at, at3p])
    slack = sources[buses.types[sources] == _REFERENCE]
    if not len(slack):  # as MATPOWER's bustypes, which falls back on the first PV bus
        slack = np.sort(sources[buses.types[sources] == _PV])[:1]
    result.sources = [buses.labels[node] for node in sources.tolist()]
    result.source_kinds = {
        "slack": [buses.labels[node] for node in slack.tolist()],
        "generators": result.sources,
    }
    if not len(at3p) and not np.isnan(most).any():  # three-phase generators have no limit given
        result.capacities = buses.sums(at, most)


def _add_loads(case: Case, buses: _Buses, result: ParsedNetwork) -> None:
    bus, load3p = case.table("bus"), case.table("load3p")
    kilowatts = np.sum([load3p.numbers(f"Pd{phase}") for phase in (1, 2, 3)], axis=0)
    is_on = load3p.integers("status") > 0
    loads = buses.sums(buses.of(load3p, "ldbus", "bus3p")[is_on], kilowatts[is_on] / 1000)
    loads[: len(bus)] = bus.numbers("PD")
    if not np.isfinite(loads).all():
        case.source.notes.append("there are no weights, since not every load is a number")
        result.capacities = None
        return
    result.weights, result.weight_unit = loads, "MW"
    if result.capacities is not None:
        # Sums must be finite, and a generator without a limit can give no more than is asked for.
        unlimited = ~np.isfinite(result.capacities)
        result.capacities[unlimited] = loads[loads > 0].sum()
    changes = filter(None, (case.first_change(name, columns) for name, columns in _LOADS.items()))
    if line := min(changes, default=None):
        result.weight_unit = None
        changed = "rescale or change the loads"
    elif line := case.first_change("gen", ("PMAX", "PMIN")):
        changed = "change the capacities"
    else:
        return
    result.weights_caveat = case.source.located(
        f"this code may {changed}, and was not run, so they are as their table has them. "
        f"To include its effect, {SAVECASE}",
        line,
    )


def _account_for_tables(case: Case, buses: _Buses) -> None:
    """Tell of each table that was not used, and warn if its rows hold pairs of buses."""
    others = []
    for name in case.names:
        if name in _LEFT_OUT:
            case.source.notes.append(f"left out {counted(len(case.table(name)), _LEFT_OUT[name])}")
        elif name not in _DECIDING and name not in _LOADS and not _JOINS_NOTHING.fullmatch(name):
            others.append(name)
    if others:
        more = f" and {len(others) - 10:,} more" * (len(others) > 10)
        case.source.notes.append(f"left out these tables: {', '.join(others[:10])}{more}")
    for name in others:
        if not _ABOUT_OTHER_ROWS.match(name) and _holds_pairs(table := case.table(name), buses):
            case.source.warn(
                f"the table {name} may join buses, and was left out. If it does, add its rows "
                "to the branch table",
                table.lines[0],
            )
            return


def _holds_pairs(table: Table, buses: _Buses) -> bool:
    """Whether it begins with two different buses in each row, or does so after an id."""
    columns = [table.numbers(number).tolist() for number in (1, 2, 3)]
    index = buses.index["bus"]
    return len(table) > 0 and any(
        all(u != v and u in index and v in index for u, v in zip(tails, heads, strict=True))
        for tails, heads in (columns[:2], columns[1:])
    )


def _has_case_statement(source: Source) -> bool:
    head = source.data[:HEAD_BYTES]
    return b"=" in head and bool(re.search(_CASE, head, re.MULTILINE))


FORMAT = Format(
    "matpower",
    parse,
    signature=_has_case_statement,
    suffixes=(".m",),
    priority=-3,  # the title of an EPANET file may look like such a statement
)
