"""Which module of this package reads an object. None of the other libraries is imported here.

Each module has `parse(data, **options)`, and lists in `OPTIONS` the keywords that it takes.
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

# The library's module, its class, and our module. The first that fits is taken.
_READERS = (
    ("geopandas", "GeoDataFrame", "geopandas"),
    ("geopandas", "GeoSeries", "geopandas"),
    ("pandas", "DataFrame", "pandas"),
    ("pandapower.auxiliary", "pandapowerNet", "pandapower"),
    ("pypsa", "Network", "pypsa"),
    ("pypowsybl.network", "Network", "powsybl"),
    ("wntr.network.model", "WaterNetworkModel", "wntr"),
    ("networkx", "Graph", "networkx"),
    ("igraph", "Graph", "igraph"),
    ("rustworkx", "PyGraph", "rustworkx"),
    ("rustworkx", "PyDiGraph", "rustworkx"),
    ("scipy.sparse", "sparray", "scipy"),
    ("scipy.sparse", "spmatrix", "scipy"),
)


def reader_of(data: Any) -> ModuleType | None:
    """The module for another library's object; None for any other kind of data."""
    for library, name, reader in _READERS:
        # An object of a library can exist only if the library has been imported.
        if isinstance(data, getattr(sys.modules.get(library), name, ())):
            return import_module(f"decrema.inputs.{reader}")
    return None
