"""Constant-time connectivity and biconnectivity queries while edges and nodes fail and return."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from decrema import generators
from decrema.division import Division, divide
from decrema.errors import (
    DecremaError,
    DecremaWarning,
    EdgeNotFound,
    GraphUnavailable,
    InvalidInput,
    MissingPackage,
    NodeNotFound,
)
from decrema.graph import DecrementalGraph
from decrema.inputs import as_network
from decrema.network import Network
from decrema.supply import SupplyNetwork, WeakPoint
from decrema.trial import Changes, Trial

if TYPE_CHECKING:
    from decrema.io import read
else:

    def __getattr__(name: str) -> Any:
        # These load on first use, so that `import decrema` stays quick.
        if name == "read":
            return import_module("decrema.io").read
        if name in ("io", "model", "report", "studies"):
            return import_module(f"decrema.{name}")
        raise AttributeError(f"module 'decrema' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__version__ = "0.2.0"

__all__ = [
    "Changes",
    "DecremaError",
    "DecremaWarning",
    "DecrementalGraph",
    "Division",
    "EdgeNotFound",
    "GraphUnavailable",
    "InvalidInput",
    "MissingPackage",
    "Network",
    "NodeNotFound",
    "SupplyNetwork",
    "Trial",
    "WeakPoint",
    "as_network",
    "divide",
    "generators",
    "read",
]
