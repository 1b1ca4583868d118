"""The mean of many runs and its confidence interval, in memory that does not grow with them."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

_Floats = NDArray[np.float64]
_NORMAL_QUANTILE = 1.959964
_FIRST_T_QUANTILES = (12.7062, 4.3027, 3.1824, 2.7764)


class Estimate(NamedTuple):
    """A mean over runs, with its 95% confidence interval; that is NaN after a single run."""

    mean: Any
    low: Any
    high: Any


class RunningMean:
    """Welford's recurrence, on arrays. The same values in the same order give the same bits."""

    def __init__(self, size: int) -> None:
        self._count = 0
        self._mean = np.zeros(size)
        self._squares = np.zeros(size)

    def add(self, values: NDArray[np.float64]) -> None:
        """Takes in one run."""
        self._count += 1
        surprise = values - self._mean
        self._mean += surprise / self._count
        self._squares += surprise * (values - self._mean)

    def estimate(self) -> Estimate:
        """The mean of each entry, with Student's interval."""
        return _around(self._mean.copy(), self._squares, self._count)


def mean_of_sums(count: int, sums: _Floats, squares: _Floats) -> Estimate:
    """As `RunningMean`, from the sums of the values and of their squares."""
    return _around(sums / count, squares - sums**2 / count, count)


def ratio_of_sums(
    count: int, above: tuple[_Floats, _Floats], below: tuple[_Floats, _Floats], products: _Floats
) -> Estimate:
    """The ratio of two means, each given by its sums and squares, or NaN for a divisor of 0.

    The interval is the delta method's: that of the mean of (above - ratio * below) / mean below.
    """
    divisor = np.where(below[0] == 0, np.nan, below[0])
    ratio = above[0] / divisor
    residues = above[1] - 2 * ratio * products + ratio**2 * below[1]
    return _around(ratio, residues * (count / divisor) ** 2, count)


def estimate_columns(name: str, estimate: Estimate) -> dict[str, Any]:
    """`name`, `name_low` and `name_high` as plain numbers or lists, with None for NaN."""
    plain = (np.where(np.isnan(part), np.array(None), part).tolist() for part in estimate)
    return dict(zip((name, f"{name}_low", f"{name}_high"), plain, strict=True))


def _around(mean: _Floats, squared_deviations: _Floats, count: int) -> Estimate:
    margin = np.full_like(mean, np.nan)
    if count > 1:
        margin = _t_quantile(count - 1) * np.sqrt(squared_deviations.clip(0) / (count - 1) / count)
    return Estimate(mean, mean - margin, mean + margin)


def _t_quantile(freedom: int) -> float:
    """The 97.5% point of Student's t, within 0.001, by the Cornish-Fisher expansion."""
    if freedom <= len(_FIRST_T_QUANTILES):
        return _FIRST_T_QUANTILES[freedom - 1]
    z = _NORMAL_QUANTILE
    terms = (
        (z**3 + z) / 4,
        (5 * z**5 + 16 * z**3 + 3 * z) / 96,
        (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
        (79 * z**9 + 776 * z**7 + 1482 * z**5 - 1920 * z**3 - 945 * z) / 92160,
    )
    return z + sum(term / float(freedom) ** power for power, term in enumerate(terms, 1))
