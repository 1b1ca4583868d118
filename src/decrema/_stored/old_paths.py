"""Modules of earlier releases that programs import and pickles name, and where their names are."""

import sys
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from typing import Any

_MOVED = {
    "decrema.report.page": {"write_report": "decrema.report.html.page"},
    "decrema.studies.failures": {"Failures": "decrema.io._tables.failures"},
    "decrema.studies.names": {"Names": "decrema.io._tables.names"},
    "decrema.studies.positions": {"with_positions": "decrema.io._tables.positions"},
    "decrema.studies.statistics": {"Estimate": "decrema.studies._shared.statistics"},
    "decrema.studies.watch": {
        "Event": "decrema.studies._shared.watch",
        "Watch": "decrema.studies._shared.watch",
    },
}


def keep_old_paths(package: str) -> None:
    """Give a package its former modules. Each imports a name only when it is asked for.

    Python imports a package before it looks for a module in it, so a call from `__init__` is
    early enough.
    """
    for path, homes in _MOVED.items():
        parent, _, name = path.rpartition(".")
        if parent == package:
            module = sys.modules[path] = module_from_spec(ModuleSpec(path, None))
            vars(module).update(__all__=list(homes), __getattr__=partial(_moved_name, path))
            setattr(sys.modules[package], name, module)


def _moved_name(path: str, name: str) -> Any:
    if name not in _MOVED[path]:
        raise AttributeError(f"module {path!r} has no attribute {name!r}")
    return getattr(import_module(_MOVED[path][name]), name)
