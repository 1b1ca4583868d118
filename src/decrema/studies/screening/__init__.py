"""The study `screen`: its searches, its outcomes and its result."""

from decrema.studies.screening.outcomes import Outcome
from decrema.studies.screening.result import Screening
from decrema.studies.screening.study import screen

__all__ = ["Outcome", "Screening", "screen"]
