"""The ranked outcomes of a screening."""

from dataclasses import dataclass
from typing import Any

from decrema._stored.results import StoredResult
from decrema._structure.frames import ElementTables, HasFrames
from decrema.graph import COUNTS
from decrema.io._tables.names import Names
from decrema.network import Network
from decrema.studies._shared import by_element
from decrema.studies._shared.networks import Table, basis_of, sizes_of
from decrema.studies._shared.summarized import Summarized
from decrema.studies.screening.outcomes import Outcome


@dataclass(frozen=True, eq=False, repr=False)
class Screening(StoredResult, Summarized, HasFrames):
    """What `screen` found.

    Attributes:
        network: the network, with the sources and the weights that were used.
        outcomes: worst first; all of them, or the `top` that were asked for.
        sets_by_cut_off: for each number of nodes, how many of all the sets cut off that many.
        notes: what had to be decided about the table of contingencies.
        minimal: whether only minimal sets were kept and counted.
    """

    network: Network
    outcomes: list[Outcome]
    sets_by_cut_off: dict[int, int]
    notes: list[str]
    minimal: bool = False

    def _element_tables(self) -> ElementTables:
        return by_element.of_outcomes(self.network, self.outcomes)

    def summary(self) -> dict[str, Any]:
        """How many sets were tried, how many cut nodes off, and the most that one did."""
        sets = self.sets_by_cut_off
        summary: dict[str, Any] = sizes_of(self.network) | {
            "num_sets": sum(sets.values()),
            "num_sets_that_cut_off": sum(sets.values()) - sets.get(0, 0),
            "worst_cut_off": max(sets, default=0),
        }
        if self.network.weights is not None:
            summary["worst_cut_off_weight"] = max(self.table(1)["cut_off_weight"], default=0.0)
        return summary | ({"minimal": True} if self.minimal else {}) | basis_of(self.network)

    def table(self, limit: int | None = None) -> Table:
        """The outcomes as columns, or the first `limit` of them."""
        names, outcomes = Names(self.network), self.outcomes[:limit]

        def outages(outcome: Outcome) -> str:
            nodes = [names.describe(True, node) for node in outcome.nodes]
            return "; ".join(nodes + [names.describe(False, edge) for edge in outcome.edges])

        def who(outcome: Outcome) -> str | None:
            listed = [str(self.network.nodes[node]) for node in outcome.cut_off_nodes]
            return "; ".join(listed + ["..."] * (outcome.cut_off > len(listed))) or None

        def columns(*names: str) -> Table:
            return {name: [getattr(outcome, name) for outcome in outcomes] for name in names}

        has_sources, weights = bool(self.network.sources), []
        if self.network.weights is not None:
            weights = ["cut_off_weight", *["supplied_weight"] * has_sources]
            weights += ["shortfall"] * (self.network.capacities is not None)
        return {
            "rank": list(range(1, len(outcomes) + 1)),
            "contingency": [outcome.name for outcome in outcomes],
            "outages": list(map(outages, outcomes)),
            **columns("cut_off", *COUNTS, *["num_supplied"] * has_sources),
            "cut_off_nodes": list(map(who, outcomes)),
            **columns(*weights),
        }
