"""The short `repr` and the HTML summary of a study's result."""

from collections.abc import Callable
from inspect import signature
from typing import Any

from decrema._support.summaries import brief, clipped, summary_html
from decrema.graph import COUNTS
from decrema.network import Network

_FACTS_IN_A_REPR = 6
_ROWS_SHOWN = 5
_IN_THE_HEADING = ("num_nodes", "num_edges", "num_sources", "format")
_SETTINGS = ("years", "runs", "seed", "standby", "customers", "num_events")
_DETAILS = (*COUNTS, "num_supplied", "supplied_weight", "cut_off_nodes")  # too wide to show
_INTERVAL_ENDS = ("_low", "_high")
_HINT = "table() has every row and column, and decrema.report.show(result) draws the report here."


class Summarized:
    """Shows a result by its `summary()`. A dataclass must say `repr=False` to inherit that."""

    network: Network
    summary: Callable[..., dict[str, Any]]
    table: Callable[..., dict[str, list[Any]]]

    def __repr__(self) -> str:
        found_first = sorted(self._facts().items(), key=lambda fact: fact[0] in _SETTINGS)
        facts = [f"{name}={value}" for name, value in found_first]
        first = ", ".join(map(clipped, facts[:_FACTS_IN_A_REPR]))
        return f"<{self._heading()}: {first}{', ...' * (len(facts) > _FACTS_IN_A_REPR)}>"

    def _repr_html_(self) -> str:
        is_ranked = "limit" in signature(self.table).parameters
        table = self.table(_ROWS_SHOWN) if is_ranked else {}
        names = [name for name in table if not name.endswith(_INTERVAL_ENDS)]
        worst = {name: table[name] for name in names if name not in _DETAILS}
        return summary_html(self._heading(), self._facts(), worst, [_HINT])

    def _heading(self) -> str:
        return f"{type(self).__name__} of {repr(self.network).removeprefix('<Network: ')[:-1]}"

    def _facts(self) -> dict[str, str]:
        """The single values of the summary. An interval joins its mean, and an end its start."""
        summary = self.summary()
        facts: dict[str, str] = {}
        for name, value in summary.items():
            if name == "end":
                start = summary["start"]
                facts |= {own: f"{brief(start[own])} -> {brief(value[own])}" for own in start}
            elif name == "resilience":
                facts[f"lowest {value['measure']}"] = brief(value["lowest"])
            elif isinstance(value, int | float | str) and name not in _IN_THE_HEADING:
                low, high = summary.get(f"{name}_low"), summary.get(f"{name}_high")
                interval = "" if low is None else f" ({brief(low)} to {brief(high)})"
                facts[name] = (str(value) if name == "seed" else brief(value)) + interval
        return {name: own for name, own in facts.items() if not name.endswith(_INTERVAL_ENDS)}
