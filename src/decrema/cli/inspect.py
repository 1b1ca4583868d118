"""`decrema inspect`."""

from typing import Annotated

import typer

from decrema.cli._delivery import deliver
from decrema.cli._options import ROWS_SHOWN, NetworkFile, Reading, Results, Weighing

EXAMPLES = """
\b
Examples:
  decrema inspect case118.m
  decrema inspect pipes.csv --source well -o weak-points.csv
  decrema inspect town.inp --source-kind reservoirs --weighted
  decrema inspect town.inp --report town.html
"""


def inspect(
    network: NetworkFile,
    results: Results,
    reading: Reading,
    weighing: Weighing,
    top: Annotated[int, typer.Option(min=1, metavar="N", help="Weak points to show.")] = ROWS_SHOWN,
) -> None:
    """Tell what was read, and rank the weak points.

    A weak point is a node or an edge whose loss would cut other nodes off: from every source
    where there are any, and else from the largest remaining part.
    """
    from decrema import studies

    results.check(network, reading.positions, weighing.weights)
    result = studies.inspect(
        reading.read(network), weights=weighing.chosen, encoding=reading.encoding
    )
    # Here, how the file was read is part of the result.
    how = [] if results.csv else [f"format: {result.network.format}", *result.network.notes]
    deliver(result, network.name, results, top=top, preface=how)
