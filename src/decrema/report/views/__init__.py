"""One module for each study: what the terminal, the page and the plots show of its result."""

from typing import Any

import numpy as np

from decrema.errors import InvalidInput
from decrema.report.charts import Chart
from decrema.report.digest import Digest
from decrema.report.maps import Timeline
from decrema.report.shading import Shading
from decrema.report.views import dividing, inspection, reliability, replaying, screening, simulation
from decrema.report.views._view import View
from decrema.studies import Inspection

_VIEWS: list[View] = [
    module.VIEW for module in (dividing, inspection, reliability, replaying, screening, simulation)
]


def digest(result: Any, limit: int | None) -> Digest:
    """The digest of a study's result, with at most `limit` rows to a table."""
    return _view_of(result).digest(result, limit)


def charts(result: Any) -> list[Chart]:
    """The charts of a study's result."""
    return _view_of(result).charts(result)


def timeline_of(result: Any) -> Timeline:
    """The steps of a study's result. One without any has only step 0."""
    timeline = _view_of(result).timeline
    return timeline(result) if timeline else Timeline(np.empty(0, dtype=np.int64))


def shading_of(result: Any, weak_points: Inspection | None = None) -> Shading:
    """How a result's intact network is drawn. `weak_points` are its own, if they are at hand."""
    own = _view_of(result).shading(result)
    return own or inspection.shading(weak_points or inspection.weak_points_of(result))


def _view_of(result: Any) -> View:
    for view in _VIEWS:
        if isinstance(result, view.result_type):
            return view
    raise InvalidInput(f"expected a result of decrema.studies, not {type(result).__name__}")
