"""`decrema simulate`."""

from typing import Annotated

import typer

from decrema.cli._delivery import deliver
from decrema.cli._options import (
    DivisionFile,
    NetworkFile,
    Reading,
    Results,
    Seed,
    Weighing,
    Workers,
    load_division,
)
from decrema.cli._terminal import progress_bar

EXAMPLES = """
\b
Examples:
  decrema simulate case118.m --runs 1000 -o curves.csv
  decrema simulate town.inp --strategy articulation --report attack.html
  decrema simulate roads.gr --strategy degree --until-largest 0.01
  decrema simulate roads.gr --scheduler tcp://127.0.0.1:8786
"""


def simulate(
    network: NetworkFile,
    results: Results,
    reading: Reading,
    weighing: Weighing,
    workers: Workers,
    strategy: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help="random-edges or random-nodes; or an attack: degree (the highest present degree) "
            "or articulation (articulation points first).",
        ),
    ] = "random-edges",
    runs: Annotated[int, typer.Option(min=1, metavar="N", help="Runs to average.")] = 100,
    seed: Seed = 0,
    points: Annotated[int, typer.Option(min=2, metavar="N", help="Points on each curve.")] = 201,
    until_largest: Annotated[
        float | None,
        typer.Option(
            metavar="SHARE",
            help="Stop a run once the largest component has at most this share of the nodes, "
            "such as 0.01.",
        ),
    ] = None,
    until_removed: Annotated[
        float | None,
        typer.Option(metavar="SHARE", help="Stop a run once this share has been removed."),
    ] = None,
    division: DivisionFile = None,
) -> None:
    """Average many runs of random failure or of attack.

    Each run goes on until nothing is left, or until a share is met. The robustness R is the area
    under the curve of the largest component, and the critical fraction is where that drops most.
    Intervals and bands are at 95% confidence.
    """
    from decrema import studies

    results.check(network, division, reading.positions, weighing.weights)
    data = reading.read(network)
    results.check_network(data)
    with progress_bar("Runs") as progress:
        result = studies.simulate(
            data,
            strategy,
            runs=runs,
            seed=seed,
            points=points,
            weights=weighing.chosen,
            until_largest=until_largest,
            until_removed=until_removed,
            encoding=reading.encoding,
            division=load_division(division),
            jobs=workers.jobs,
            scheduler=workers.scheduler,
            progress=progress,
        )
    deliver(result, network.name, results)
