"""A result's report inside a notebook."""

from dataclasses import dataclass, field
from html import escape
from typing import Any

from decrema._support.arguments import checked_count
from decrema.report.html.page import page_html


@dataclass(frozen=True)
class InlineReport:
    """A page that a notebook displays in a frame, apart from its own styles and scripts."""

    page: str = field(repr=False)
    height: int

    def _repr_html_(self) -> str:
        return (
            f'<iframe srcdoc="{escape(self.page)}" sandbox="allow-scripts allow-downloads" '
            f'title="Report" width="100%" height="{self.height}" style="border:0"></iframe>'
        )


def show(result: Any, *, title: str | None = None, height: int = 820) -> InlineReport:
    """The page of `write_report` for a notebook: end a cell with it, or pass it to `display`.

    It is `height` pixels high, and is saved with the notebook. Costs what `write_report` does.
    """
    height = checked_count(height, "height", 1)
    return InlineReport(page_html(result, title).decode(), height)
