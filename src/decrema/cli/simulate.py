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
    Workers,
    load_division,
)
from decrema.cli._terminal import progress_bar

EXAMPLES = """
\b
Examples:
  decrema simulate case118.m --runs 1000 -o curves.csv
  decrema simulate town.inp --strategy articulation --report attack.html
  decrema simulate roads.gr --scheduler tcp://127.0.0.1:8786
"""


def simulate(
    network: NetworkFile,
    results: Results,
    reading: Reading,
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
    division: DivisionFile = None,
) -> None:
    """Average many runs of random failure or of attack.

    Each run goes on until nothing is left. The robustness R is the area under the curve of the
    largest component, and the critical fraction is where that drops most. Intervals and bands
    are at 95% confidence.
    """
    from decrema import studies

    results.check(network, division, reading.positions)
    data = reading.read(network)
    results.check_network(data)
    with progress_bar("Runs") as progress:
        result = studies.simulate(
            data,
            strategy,
            runs=runs,
            seed=seed,
            points=points,
            division=load_division(division),
            jobs=workers.jobs,
            scheduler=workers.scheduler,
            progress=progress,
        )
    deliver(result, network.name, results)
