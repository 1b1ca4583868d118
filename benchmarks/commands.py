"""The commands as whole processes: `replay` against its start-up, and two jobs against one."""

import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import decrema
from benchmarks.graphs import CORPUS
from benchmarks.page import Row, at_least, at_most
from benchmarks.timing import medians

FILES = CORPUS / "files"

# The command's own imports and readers, and none of its work.
START_AND_READ = """
import sys, decrema.cli
from decrema.io import read
from decrema.io._tables.names import Names
from decrema.io._tables.outage_rows import OutageReader
OutageReader(Names(read(sys.argv[1])), None, "line").rows_of(sys.argv[2])
"""
ON_WORKERS = (
    "simulate NY.gr.xz --runs 32",
    "simulate Net6.inp --strategy articulation --runs 400",
    "screen case13659pegase.m.gz --order 2 --sample 400000 --top 100",
)


def measure(quick: bool) -> list[Row]:
    if quick:
        return [*_replay_rows("ex005.gr.xz", 50, 1), _jobs_row("simulate Net3.inp --runs 4", 1)]
    return _replay_rows("NY.gr.xz", 50_000, 5) + [_jobs_row(line, 3) for line in ON_WORKERS]


def _replay_rows(file: str, count: int, rounds: int) -> list[Row]:
    roads = FILES / file
    network = decrema.read(roads)
    ids = np.random.default_rng(0).permutation(network.num_edges)[:count]
    with tempfile.TemporaryDirectory() as folder:
        failures = Path(folder, "failures.txt")
        np.savetxt(failures, network.edges[ids] + network.nodes[0], "%d")
        replay = ["-m", "decrema", "replay", roads, failures]
        # This pair stays connected to the end, so it is looked at after every step.
        graph = decrema.DecrementalGraph(network)
        graph.remove_edges_by_id(ids)
        part = sorted(max(graph.connected_components(), key=len))
        base, *times = medians(
            _python("-c", START_AND_READ, roads, failures),
            _python(*replay),
            _python(*replay, "--watch", part[0], part[-1]),
            rounds=rounds,
        )
    name = f"replay {file}, {count:,} failures"
    return [
        _row(command, seconds, "starting and reading", base, seconds / base, partial(at_most, 2))
        for command, seconds in zip((name, f"{name}, --watch"), times, strict=True)
    ]


def _jobs_row(line: str, rounds: int) -> Row:
    command, name, *options = line.split()
    arguments = ["-m", "decrema", command, FILES / name, *options, "--jobs"]
    one, two = medians(_python(*arguments, 1), _python(*arguments, 2), rounds=rounds, enough=4)
    return _row(f"{line} --jobs 2", two, "--jobs 1", one, one / two, partial(at_least, 1.7))


def _row(
    command: str,
    seconds: float,
    against: str,
    base: float,
    ratio: float,
    judge: Callable[[float], str],
) -> Row:
    return {
        "command": command,
        "seconds": seconds,
        "against": against,
        "its seconds": base,
        "ratio": ratio,
        "target": judge(ratio),
    }


def _python(*arguments: object) -> Callable[[], object]:
    command = [sys.executable, *map(str, arguments)]
    return partial(subprocess.run, command, check=True, capture_output=True)
