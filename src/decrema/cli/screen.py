"""`decrema screen`."""

from pathlib import Path
from typing import Annotated

import typer

from decrema.cli._delivery import deliver, prints_rows
from decrema.cli._options import (
    ROWS_SHOWN,
    DivisionFile,
    NetworkFile,
    Reading,
    Results,
    Seed,
    Weighing,
    Workers,
    load_division,
    readable,
)
from decrema.cli._terminal import progress_bar

EXAMPLES = """
\b
Examples:
  decrema screen case118.m contingencies.csv --kind edges
  decrema screen case118.m --order 2 -o n-2.csv
  decrema screen case118.m --order 3 --minimal
  decrema screen town.inp --order 2 --top 100 --weighted
  decrema screen town.inp --order 3 --sample 100000 --top 100 --report worst.html
"""


def screen(
    network: NetworkFile,
    results: Results,
    reading: Reading,
    weighing: Weighing,
    workers: Workers,
    contingencies: Annotated[
        Path | None,
        typer.Argument(
            metavar="CONTINGENCIES",
            help="A table with one set to a row, perhaps after its name: edge labels, nodes, or "
            "pairs such as 4-5. Rows with the same name make one set.",
        ),
    ] = None,
    order: Annotated[
        int | None, typer.Option(min=1, metavar="K", help="With no table: try every set of K.")
    ] = None,
    sample: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Try only N of those, drawn at random.")
    ] = None,
    seed: Seed = 0,
    minimal: Annotated[
        bool,
        typer.Option("--minimal", help="Only sets that cut off a node that no part of them does."),
    ] = False,
    kind: Annotated[
        str | None,
        typer.Option(
            metavar="pairs|edges|nodes",
            help="What the table's cells name, if that is unclear; or what --order takes out, "
            "which is otherwise edges.",
        ),
    ] = None,
    top: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Keep the worst N only, in files too.")
    ] = None,
    max_listed: Annotated[
        int, typer.Option(min=0, metavar="N", help="Cut-off nodes to name for each set.")
    ] = 20,
    division: DivisionFile = None,
) -> None:
    """Try sets of simultaneous outages, and rank them by who is cut off.

    Each set is applied to the intact network. A terminal gets the worst sets; a pipe or a file
    gets one row of CSV for each.
    """
    from decrema import studies

    results.check(network, contingencies, division, reading.positions, weighing.weights)
    data = reading.read(network)
    results.check_network(data)
    rows = prints_rows(results)
    digest_only = not (rows or results.output or results.report or results.plot)
    with progress_bar("Sets") as progress:
        result = studies.screen(
            data,
            contingencies and readable(contingencies),
            order=order,
            sample=sample,
            seed=seed,
            kind=kind,
            encoding=reading.encoding,
            top=top or (ROWS_SHOWN if digest_only else None),
            max_listed=max_listed,
            division=load_division(division),
            jobs=workers.jobs,
            scheduler=workers.scheduler,
            progress=progress,
            weights=weighing.chosen,
            minimal=minimal,
        )
    deliver(result, network.name, results, top=top, rows=rows)
