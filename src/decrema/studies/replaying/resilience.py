"""The resilience curve of a replay, and the loss between it and the level of the start."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from math import fsum, nan
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.summaries import brief
from decrema.io._tables.times import Time, time_between


@dataclass(frozen=True, eq=False, repr=False)
class Resilience:
    """A staircase: `levels[i]` holds from `clock[i]` to `clock[i + 1]`. Entry 0 is the start.

    Attributes:
        measure: the column that the levels are from.
        clock: the time of each step since the first, which never falls; or else the step's number.
        levels: the measure after each step.
        unit: that of the clock: "hours" for dates, "time" for a table's numbers, or "steps".
    """

    measure: str
    clock: NDArray[np.float64]
    levels: NDArray[Any]
    unit: str

    @classmethod
    def of(
        cls, measure: str, levels: NDArray[Any], times: Sequence[Time | None] | None
    ) -> "Resilience":
        """A step with no time, or with too early a one, happens when the step before it did."""
        first = next((time for time in times or () if time is not None), None)
        if times is None or first is None:
            return cls(measure, np.arange(len(levels), dtype=np.float64), levels, "steps")
        since = (nan if time is None else time_between(first, time) for time in times)
        clock = np.fmax.accumulate(np.array([0.0, *since]))
        return cls(measure, clock, levels, "hours" if isinstance(first, datetime) else "time")

    @property
    def loss(self) -> float:
        """The area by which the curve lies below its start, up to the last step. Linear time."""
        return fsum((self.levels[0] - self.levels[:-1]).clip(min=0) * np.diff(self.clock))

    @property
    def lowest(self) -> float:
        """The lowest level. One between two steps of the same time does not count. Linear time."""
        lowest: float = self.levels[self.lowest_at].item()
        return lowest

    @property
    def lowest_at(self) -> int:
        """The first step with that level. Linear time."""
        steps = self._lasting_steps()
        return int(steps[self.levels[steps].argmin()])

    @property
    def recovered_at(self) -> int | None:
        """The step from which a fallen level is back for good, or None. Linear time."""
        steps = self._lasting_steps()
        low = np.flatnonzero(self.levels[steps] < self.levels[0])
        return int(steps[low[-1] + 1]) if len(low) and low[-1] + 1 < len(steps) else None

    def summary(self) -> dict[str, Any]:
        """All but the curve itself."""
        names = "measure", "unit", "loss", "lowest", "lowest_at", "recovered_at"
        return {name: getattr(self, name) for name in names} | {"duration": float(self.clock[-1])}

    def __repr__(self) -> str:
        return (
            f"<Resilience of {self.measure}: start={brief(self.levels[0].item())}, "
            f"lowest={brief(self.lowest)}, loss={brief(self.loss)} (x {self.unit})>"
        )

    def _lasting_steps(self) -> NDArray[np.intp]:
        lasts = np.diff(self.clock, append=np.inf) > 0
        lasts[0] = True
        return np.flatnonzero(lasts)
