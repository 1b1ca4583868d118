"""What a module of `report/views` says about its study."""

from collections.abc import Callable
from typing import Any, NamedTuple

from decrema.report.charts import Chart
from decrema.report.digest import Digest
from decrema.report.maps import Timeline
from decrema.report.shading import Shading


class View(NamedTuple):
    """The type of a study's result, and how to show one. `digest` takes a limit on rows too."""

    result_type: type
    digest: Callable[[Any, int | None], Digest]
    charts: Callable[[Any], list[Chart]]
    timeline: Callable[[Any], Timeline] | None = None
    # How the intact network is drawn. Without one, it is drawn by its weak points.
    shading: Callable[[Any], Shading | None] = lambda _: None
