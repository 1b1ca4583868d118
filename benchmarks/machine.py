"""The machine and the versions that were measured."""

import datetime
import os
import platform
import re
from importlib.metadata import version
from pathlib import Path

import decrema
from benchmarks.page import Row

LIBRARIES = ("numpy", "igraph", "networkx", "rustworkx", "networkit", "pymetis", "pandas")


def measure(quick: bool) -> list[Row]:
    system = f"{platform.system()} {platform.machine()}"
    versions = {"Python": platform.python_version(), "decrema": decrema.__version__}
    versions |= {name: version(name) for name in LIBRARIES}
    return [
        {
            "machine": f"{_processor()}, {os.cpu_count()} cores, {system}",
            "date": str(datetime.date.today()),
            "versions": ", ".join(f"{name} {number}" for name, number in versions.items()),
        }
    ]


def _processor() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return model[1] if model else platform.processor() or platform.machine()
