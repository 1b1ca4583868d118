"""The commands as whole processes: each against `inspect`, and two jobs against one."""

import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import networks
from benchmarks.page import Row
from benchmarks.timing import medians

AGAINST_INSPECT = (
    "screen power_13659pegase --order 2 --minimal",
    "screen power_13659pegase --order 2 --top 100",
    "screen power_1888rte --order 3 --minimal",
)
ON_WORKERS = (
    "simulate power_13659pegase --strategy articulation --runs 100",
    "screen power_13659pegase --order 2 --sample 200000 --top 100",
)


def measure(quick: bool) -> list[Row]:
    if quick:
        return [
            _replay_row("power_118", 20, 1),
            _against_inspect("screen power_118 --order 2 --top 5", 1),
            _jobs_row("simulate water_Net3 --runs 4", 1),
        ]
    return [
        _replay_row("power_13659pegase", 10_000, 3),
        *(_against_inspect(line, 3) for line in AGAINST_INSPECT),
        *(_jobs_row(line, 3) for line in ON_WORKERS),
    ]


def _replay_row(name: str, count: int, rounds: int) -> Row:
    network = networks.read(name)
    ids = np.random.default_rng(0).permutation(network.num_edges)[:count]
    with tempfile.TemporaryDirectory() as folder:
        failures = Path(folder, "failures.txt")
        np.savetxt(failures, np.array(network.nodes)[network.edges[ids]], "%s")
        calls = _command(f"replay {name}", failures), _command(f"inspect {name}")
        return _row(f"replay {name}, {count:,} failures", "inspect", calls, rounds)


def _against_inspect(line: str, rounds: int) -> Row:
    return _row(line, "inspect", (_command(line), _command(f"inspect {line.split()[1]}")), rounds)


def _jobs_row(line: str, rounds: int) -> Row:
    calls = _command(line, "--jobs", 2), _command(line, "--jobs", 1)
    return _row(f"{line} --jobs 2", "--jobs 1", calls, rounds)


def _row(line: str, against: str, calls: tuple[Callable[[], object], ...], rounds: int) -> Row:
    seconds, base = medians(*calls, rounds=rounds, enough=3)
    return {"command": line, "seconds": seconds, "against": against, "ratio": seconds / base}


def _command(line: str, *more: object) -> Callable[[], object]:
    """The second word of the line names a network."""
    command, name, *options = line.split()
    arguments = map(str, ("-m", "decrema", command, networks.path_of(name), *options, *more))
    return partial(subprocess.run, [sys.executable, *arguments], check=True, capture_output=True)
