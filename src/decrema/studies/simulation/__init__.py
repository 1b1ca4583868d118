"""The study `simulate`: its attacks, its runs and its result."""

from decrema.studies.simulation.result import Simulation
from decrema.studies.simulation.study import STRATEGIES, simulate

__all__ = ["STRATEGIES", "Simulation", "simulate"]
