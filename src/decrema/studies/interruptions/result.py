"""The reliability indices of a system, of its nodes and of the elements that cause the losses."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._stored.results import StoredResult
from decrema._structure.frames import ElementTables, HasFrames
from decrema.io._tables.names import Names
from decrema.network import Network
from decrema.studies._shared import by_element
from decrema.studies._shared.networks import Table, basis_of, sizes_of
from decrema.studies._shared.statistics import Estimate, estimate_columns
from decrema.studies._shared.summarized import Summarized


@dataclass(frozen=True, eq=False, repr=False)
class Reliability(StoredResult, Summarized, HasFrames):
    """What `reliability` measured. Each index is an `Estimate`, and is for one year.

    Attributes:
        network: the network, with the sources and the weights that were used.
        years, runs, seed, standby: as they were given.
        num_events: the failures and repairs of all the runs.
        saifi: interruptions of the mean customer.
        saidi: hours that the mean customer is without supply.
        caidi: hours that an interruption lasts, `saidi / saifi`. NaN if there was none.
        asai: the share of the time that the mean customer is supplied.
        unserved: weight times hours without supply. Without weights, each node weighs 1.
        nodes: those five for each node alone, by their names, as arrays by node index.
        elements: the parts of the system's `saifi`, `saidi` and `unserved` that each element
            causes. The arrays have the edges by id, and then the nodes by index.
        failure_rate, repair_time: what was used, for each element in that order.
        customers: the customers at each node index.
        notes: how the tables were read, and what to bear in mind.
        shortfall: demand times hours that its own island cannot meet, or whose node is down. None
            unless the weights are the network's own, and it has capacities.
    """

    network: Network
    years: float
    runs: int
    seed: int
    standby: bool
    num_events: int
    saifi: Estimate
    saidi: Estimate
    caidi: Estimate
    asai: Estimate
    unserved: Estimate
    nodes: dict[str, Estimate]
    elements: dict[str, Estimate]
    failure_rate: NDArray[np.float64]
    repair_time: NDArray[np.float64]
    customers: NDArray[np.float64]
    notes: tuple[str, ...]
    shortfall: Estimate | None = None

    @property
    def causes(self) -> "Causes":
        """The ranking of the elements, as a result of its own for `write_table`. Constant time."""
        return Causes(self.network, self)

    def summary(self) -> dict[str, Any]:
        """The settings, and each index with the ends of its interval. None stands for NaN."""
        summary: dict[str, Any] = sizes_of(self.network)
        summary |= {name: getattr(self, name) for name in ("years", "runs", "seed", "standby")}
        summary |= {"customers": float(self.customers.sum()), "num_events": self.num_events}
        for name in "saifi", "saidi", "caidi", "asai", "unserved", "shortfall":
            if estimate := getattr(self, name):
                summary |= estimate_columns(name, estimate)
        return summary | basis_of(self.network)

    def table(self, limit: int | None = None) -> Table:
        """The indices of every node, or of the first `limit`, worst first. Sorts the nodes.

        The worst has the most `unserved` if there are weights, and else the most customer hours.
        """
        order = self._worst_nodes()[:limit]
        table: Table = {
            "rank": list(range(1, len(order) + 1)),
            "node": Names(self.network).nodes.take(order),
            "customers": self.customers[order].tolist(),
        }
        if self.network.weights is not None:
            table["weight"] = self.network.weights[order].tolist()
        return table | _columns(self.nodes, order)

    def _worst_nodes(self) -> NDArray[np.int64]:
        hours, weights = self.nodes["saidi"].mean, self.network.weights
        return np.lexsort((-hours, -hours * (self.customers if weights is None else weights)))

    def _element_tables(self) -> ElementTables:
        tables, num_edges = by_element.of_intact(self.network), self.network.num_edges
        tables.nodes["customers"] = self.customers
        for name, estimate in self.nodes.items():
            tables.nodes.update(zip((name, f"{name}_low", f"{name}_high"), estimate, strict=True))
        caused = {f"caused_{name}": estimate.mean for name, estimate in self.elements.items()}
        used = {"failure_rate": self.failure_rate, "repair_time": self.repair_time}
        for name, values in (used | caused).items():
            tables.edges[name], tables.nodes[name] = np.split(values, [num_edges])
        return tables


@dataclass(frozen=True, eq=False, repr=False)
class Causes(Summarized):
    """The edges and nodes whose failures began an interruption. `Reliability.causes` gives it."""

    network: Network
    result: Reliability

    def summary(self) -> dict[str, Any]:
        """That of the result."""
        return self.result.summary()

    def table(self, limit: int | None = None) -> Table:
        """Each one's part of the system's indices, or the first `limit`, worst first. Sorts them.

        The worst has the most `unserved` if there are weights, and else the most `saidi`.
        """
        result, order = self.result, self.ranking()[:limit]
        is_node = order >= self.network.num_edges
        return {
            "rank": list(range(1, len(order) + 1)),
            **Names(self.network).columns(is_node, order - is_node * self.network.num_edges),
            "failure_rate": result.failure_rate[order].tolist(),
            "repair_time": result.repair_time[order].tolist(),
            **_columns(result.elements, order),
        }

    def ranking(self) -> NDArray[np.int64]:
        """The rows of `table`, as positions in `Reliability.elements`. Costs a sort."""
        saifi, saidi, unserved = (own.mean for own in self.result.elements.values())
        causes = np.flatnonzero((saifi != 0) | (saidi != 0) | (unserved != 0))
        keys = saifi, saidi, saidi if self.network.weights is None else unserved
        return causes[np.lexsort([-key[causes] for key in keys])]

    def _element_tables(self) -> ElementTables:
        return self.result._element_tables()


def _columns(estimates: dict[str, Estimate], rows: NDArray[np.int64]) -> Table:
    table: Table = {}
    for name, estimate in estimates.items():
        table |= estimate_columns(name, Estimate(*(part[rows] for part in estimate)))
    return table
