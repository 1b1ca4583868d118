"""Includes in the core point one way."""

import re
from pathlib import Path

CORE = Path(__file__).parents[1] / "core"
# Each may include what comes later.
LAYERS = """
    percolation reliability screening structure supply contents check bulk graph query hierarchy
    cell oracle patchwork census trees division scan support
"""


def rank(path):
    return LAYERS.split().index(re.split(r"[/.]", path)[0])


def test_no_file_includes_a_higher_layer():
    includes = [
        (file.relative_to(CORE).as_posix(), included)
        for file in CORE.rglob("*.?pp")
        for included in re.findall(r'#include "(.+)"', file.read_text())
    ]
    assert len(includes) > 100
    assert [pair for pair in includes if rank(pair[0]) > rank(pair[1])] == []
