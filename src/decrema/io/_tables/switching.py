"""What "open" and "closed" do in a network: an open valve carries, and an open breaker does not."""

from decrema.io._tables.events import FAIL, REPAIR
from decrema.network import Network

_GRIDS = ("matpower", "pandapower", "pypsa", "psse", "ucte", "xiidm", "cgmes")
_PIPES_AND_ROADS = ("epanet", "wntr", "osm", "tntp")


def action_of_open(network: Network) -> str | None:
    """`FAIL` or `REPAIR`, if the network's format or its kinds of source tell."""
    family, kinds = (network.format or "").partition("-")[0], network.source_kinds or ()
    if family in _PIPES_AND_ROADS or "reservoirs" in kinds or "tanks" in kinds:
        return REPAIR
    if "slack" in kinds or "generators" in kinds or family in _GRIDS:
        return FAIL
    return None
