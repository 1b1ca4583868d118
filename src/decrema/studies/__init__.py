"""Failure scenarios and their statistics: one function for each command of `decrema`.

Each takes a file's path or any graph. Its result has a `summary()` of headline numbers and a
`table()` of columns, which `pandas.DataFrame` accepts, and `decrema.report` can write or draw it.
Those two methods take time proportional to what they return, unless a cost is given.
"""

from decrema._stored.old_paths import keep_old_paths
from decrema.io._tables.positions import with_positions
from decrema.studies._shared.statistics import Estimate
from decrema.studies.dividing import DividedNetwork, divide
from decrema.studies.flood import demo
from decrema.studies.inspection import Inspection, inspect
from decrema.studies.interruptions.result import Causes, Reliability
from decrema.studies.interruptions.study import reliability
from decrema.studies.replaying import LiveReplay, Replay, replay
from decrema.studies.replaying.resilience import Resilience
from decrema.studies.screening import Outcome, Screening, screen
from decrema.studies.simulation import Simulation, simulate

keep_old_paths(__name__)

__all__ = [
    "Causes",
    "DividedNetwork",
    "Estimate",
    "Inspection",
    "LiveReplay",
    "Outcome",
    "Reliability",
    "Replay",
    "Resilience",
    "Screening",
    "Simulation",
    "demo",
    "divide",
    "inspect",
    "reliability",
    "replay",
    "screen",
    "simulate",
    "with_positions",
]
