"""One module for each format. Each declares a `FORMAT`, and is found without being listed.

All are loaded to recognise a file, so a module imports what is slow to load only when it parses.
"""

from importlib import import_module
from pkgutil import iter_modules

from decrema.io._format import Format

# `FORMATS` was released in this order. Any other format follows, by its module's name.
_RELEASED = (
    *("table", "xlsx", "parquet", "dimacs", "metis", "matrix-market"),
    *("graphml", "gml", "matpower", "epanet", "json", "geojson"),
)


def _declared() -> dict[str, Format]:
    modules = (module.name for module in iter_modules(__path__) if module.name[0] != "_")
    formats = (import_module(f"{__name__}.{module}").FORMAT for module in modules)
    by_name = {format.name: format for format in formats}
    return {name: by_name[name] for name in _RELEASED} | by_name


BY_NAME = _declared()
