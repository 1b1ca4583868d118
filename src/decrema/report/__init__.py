"""Writes and draws the results of `decrema.studies`: tables, an HTML page and matplotlib plots.

Only the plots need matplotlib, and they import it when they are called.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from decrema._stored.old_paths import keep_old_paths
from decrema.report.tables import write_table

if TYPE_CHECKING:
    from decrema.report.html.page import write_report
    from decrema.report.notebook import show
    from decrema.report.plots import plot, plot_curves, plot_map, write_plot
else:

    def __getattr__(name: str) -> Any:
        # These load on first use, so that a command that only writes a table starts sooner.
        if name not in __all__:
            raise AttributeError(f"module 'decrema.report' has no attribute {name!r}")
        module = {"write_report": "html.page", "show": "notebook"}.get(name, "plots")
        return getattr(import_module(f"decrema.report.{module}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


keep_old_paths(__name__)

__all__ = ["plot", "plot_curves", "plot_map", "show", "write_plot", "write_report", "write_table"]
