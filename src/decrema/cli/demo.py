"""`decrema demo`."""

from pathlib import Path
from typing import Annotated

import typer

from decrema.cli._delivery import deliver
from decrema.cli._options import Results, Seed

EXAMPLES = """
\b
Examples:
  decrema demo
  decrema demo --nodes 250000 --seed 3 --report city.html
"""


def demo(
    results: Results,
    nodes: Annotated[int, typer.Option(min=50, metavar="N", help="The size of the town.")] = 2000,
    seed: Seed = 0,
    top: Annotated[int, typer.Option(min=1, metavar="N", help="Rows to show.")] = 8,
) -> None:
    """Flood a generated town, and watch its hospital. Needs no file.

    Writes decrema-demo.html into the current folder, unless --report names another page.
    """
    from decrema import studies

    results.report = results.report or Path("decrema-demo.html")
    results.check()
    story = [
        "The streets flood one by one. The hospital is supplied from a depot across the river.",
        f"Open {results.report} in a browser for a map of every step.",
    ]
    deliver(studies.demo(nodes, seed=seed), "A flooded town", results, top=top, preface=story)
