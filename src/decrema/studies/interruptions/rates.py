"""How often each element fails and how long its repair takes, in whatever form the user has them.

The elements are the edges, by id, and then the nodes, by index.
"""

from collections.abc import Mapping
from functools import cache
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import counted, option_name, shown
from decrema._support.warn import warn
from decrema.errors import DecremaError, EdgeNotFound, InvalidInput, NodeNotFound
from decrema.io._tables.amounts import FAILURE_RATE, REPAIR_TIME, Quantity, read_amounts
from decrema.io._tables.names import Names
from decrema.io._tables.opening import is_table
from decrema.io._tables.outages import OutageFinder
from decrema.network import Network
from decrema.studies._shared.networks import IndexedNetwork
from decrema.studies._shared.ties import Reread, can_be_reread

LARGEST = 1e12  # so that no product of a rate, a time and the years overflows

_Floats = NDArray[np.float64]


class Rates(NamedTuple):
    """By element. One that never fails has 0 for both."""

    failure_rate: _Floats
    repair_time: _Floats
    notes: list[str]


def rates_of(
    network: Network,
    options: Mapping[str, Any],
    left_out: NDArray[np.integer[Any]],
    encoding: str | None,
    reread: Reread | None,
) -> Rates:
    """From the options of `reliability`, by their names. The edges `left_out` never fail."""
    gathering = _Gathering(network, encoding, reread)
    if options["rates"] is not None:
        gathering.take(options["rates"], "rates", [FAILURE_RATE, REPAIR_TIME], options["kind"])
    elif options["failure_rate"] is None and options["node_failure_rate"] is None:
        raise InvalidInput(
            f"give {option_name('failure_rate')} and {option_name('repair_time')}, "
            f"or a table of both as {option_name('rates')}"
        )
    for quantity, name in (FAILURE_RATE, "failure_rate"), (REPAIR_TIME, "repair_time"):
        gathering.take(options[f"node_{name}"], f"node_{name}", [quantity], "nodes")
        gathering.take(options[name], name, [quantity], options["kind"])
    rate, time = gathering.values[FAILURE_RATE.name], gathering.values[REPAIR_TIME.name]
    if _is_number(options["repair_time"]):
        time[np.isnan(time)] = options["repair_time"]

    rate[left_out] = 0
    lacking = np.flatnonzero(np.isnan(rate[: network.num_edges]))
    if 0 < len(lacking) < network.num_edges - len(left_out):
        first = gathering.describe(lacking[0])
        warn(f"{counted(len(lacking), 'edge')} without a failure rate will never fail: {first}")
    elif len(lacking):
        gathering.notes.append("no edge has a failure rate, so none fails")
    fails = rate > 0
    if len(lacking := np.flatnonzero(fails & np.isnan(time))):
        name = option_name("repair_time" if lacking[0] < network.num_edges else "node_repair_time")
        raise InvalidInput(
            f"{gathering.describe(lacking[0])} can fail, but has no repair time: give {name}"
        )
    return Rates(np.where(fails, rate, 0), np.where(fails, time, 0), gathering.notes)


def checked_number(value: Any, name: str) -> float:
    """The value as a float, if it lies from 0 to `LARGEST`."""
    if not _is_number(value) or not 0 <= value <= LARGEST:
        raise InvalidInput(
            f"{option_name(name)} must be a number from 0 to {LARGEST:g}, not {shown(value)}"
        )
    return float(value)


class _Gathering:
    """NaN where nothing has been given. What is given first counts."""

    def __init__(self, network: Network, encoding: str | None, reread: Reread | None) -> None:
        self.network, self.encoding, self.names = network, encoding, Names(network)
        self._reread = reread and cache(reread)
        size = network.num_edges + network.num_nodes
        self.values = {each.name: np.full(size, np.nan) for each in (FAILURE_RATE, REPAIR_TIME)}
        self.notes: list[str] = []

    def describe(self, element: Any) -> str:
        is_node = element >= self.network.num_edges
        return self.names.describe(is_node, int(element - is_node * self.network.num_edges))

    def take(self, given: Any, name: str, quantities: list[Quantity], kind: str | None) -> None:
        """What does not fit the network may fit the model, with the edges that were left out."""
        try:
            return self._take(given, name, quantities, kind)
        except DecremaError as error:
            if not (self._reread and can_be_reread(given)):
                raise
            refusal = error
        whole = _Gathering(self._reread(), self.encoding, None)
        try:
            whole._take(given, name, quantities, kind)
        except DecremaError as error:
            raise error if isinstance(refusal, EdgeNotFound | NodeNotFound) else refusal from None
        edges = IndexedNetwork.of(whole.network).active
        nodes = np.array(list(map(whole.names.nodes.find, self.network.nodes)))
        elements = np.concatenate([edges, whole.network.num_edges + nodes])
        for quantity in quantities:
            self._fill(quantity, 0, whole.values[quantity.name][elements], name)
        self._note(*whole.notes, "passed over the numbers of the edges that were left out")

    def _note(self, *notes: str) -> None:
        self.notes += [note for note in notes if note not in self.notes]

    def _take(self, given: Any, name: str, quantities: list[Quantity], kind: str | None) -> None:
        if given is None:
            return
        if is_table(given) or len(quantities) > 1:
            return self._take_table(given, quantities, kind)
        of_nodes = name.startswith("node")
        first = self.network.num_edges * of_nodes
        count = self.network.num_nodes if of_nodes else self.network.num_edges
        if _is_number(given):
            values = np.full(count, checked_number(given, name))
        elif hasattr(given, "items") and not self._is_unlabelled(given, of_nodes):
            values = self._by_label(given, name, of_nodes, count)
        else:
            values = _numbers(given, name)
            if values.shape != (count,):
                raise InvalidInput(
                    f"{name} must be one number, or one for each of the "
                    f"{counted(count, 'node' if of_nodes else 'edge')}, not {shown(given)}"
                )
            if np.isnan(values).any():
                which = self.describe(first + np.isnan(values).argmax())
                raise InvalidInput(f"{name} has no number for {which}")
        self._fill(quantities[0], first, values, name)

    def _take_table(self, table: Any, quantities: list[Quantity], kind: str | None) -> None:
        amounts = read_amounts(self.network, table, quantities, kind=kind, encoding=self.encoding)
        origin = "the table" if hasattr(table, "columns") else str(table)
        columns = np.concatenate([amounts.edges, amounts.nodes]).T
        for quantity, values in zip(quantities, columns, strict=True):
            self._fill(quantity, 0, values, origin)
        edges, nodes = (int((~np.isnan(own[:, 0])).sum()) for own in (amounts.edges, amounts.nodes))
        given = f"{quantities[0].name} for {counted(edges, 'edge')} and {counted(nodes, 'node')}"
        self._note(*amounts.notes, given)

    def _fill(self, quantity: Quantity, first: int, values: _Floats, origin: str) -> None:
        if len(wrong := np.flatnonzero((values < 0) | (values > LARGEST))):
            raise InvalidInput(
                f"{origin}: the {quantity.name} of {self.describe(first + wrong[0])} must be "
                f"from 0 to {LARGEST:g}, not {values[wrong[0]]:g}"
            )
        own = self.values[quantity.name][first : first + len(values)]
        np.copyto(own, values, where=np.isnan(own))

    def _is_unlabelled(self, given: Any, of_nodes: bool) -> bool:
        """Whether it is a Series whose index only counts, and which has an entry for each edge."""
        network = self.network
        return (
            not of_nodes
            and _counts_from_0(given)
            and len(given) == network.num_edges
            and network.row_index is None
        )

    def _by_label(self, given: Any, name: str, of_nodes: bool, count: int) -> _Floats:
        labels = list(given.keys())
        numbers = _numbers([value for _, value in given.items()], name)
        if numbers.ndim != 1:
            raise InvalidInput(f"{name} must have one number for each label")
        if of_nodes:
            owners = [[self.names.node(label)] for label in labels]
        else:
            owners = self._edges_of_rows(given, labels) or list(map(self._edges_of, labels))
        values = [np.nan] * count
        for indices, number in zip(owners, numbers.tolist(), strict=True):
            for index in indices if number == number else ():
                if values[index] == values[index] != number:
                    which = self.names.describe(of_nodes, index)
                    raise InvalidInput(f"{name} has two different numbers for {which}")
                values[index] = number
        return np.array(values)

    def _edges_of_rows(self, given: Any, labels: list[Any]) -> list[list[int]] | None:
        """For a column of the table that the network came from, left-out rows and all."""
        network = self.network
        rows = network.edge_rows
        rows = np.arange(network.num_edges)[:, None] if rows is None else rows
        if network.row_index is None:
            is_column = _counts_from_0(given) and len(labels) > rows.max(initial=0)
            is_column &= network.edge_rows is not None
        else:
            is_column = hasattr(given, "index") and labels == list(network.row_index)
        if not is_column:
            return None
        edges: list[list[int]] = [[] for _ in labels]
        for edge, place in np.argwhere(rows >= 0).tolist():
            edges[rows[edge, place]].append(edge)
        return edges

    def _edges_of(self, label: Any) -> list[int]:
        try:
            return list(self.network.edge_ids([label]).tolist())
        except EdgeNotFound:
            return list(OutageFinder(self.names).outage(label, "edges").choices)


def _is_number(value: Any) -> bool:
    value = value.item() if getattr(value, "shape", None) == () else value
    return isinstance(value, Real) and not isinstance(value, bool)


def _counts_from_0(given: Any) -> bool:
    index = getattr(given, "index", None)
    return (getattr(index, "start", None), getattr(index, "step", None)) == (0, 1)


def _numbers(given: Any, name: str) -> _Floats:
    try:
        return np.array(given, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InvalidInput(f"{name} must hold numbers, not {shown(given)}") from None
