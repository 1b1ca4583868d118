"""`decrema divide`."""

import re
from pathlib import Path
from typing import Annotated

import typer

from decrema.cli._delivery import deliver
from decrema.cli._options import NetworkFile, Reading, Results, Weighing
from decrema.cli._terminal import tell
from decrema.errors import InvalidInput

EXAMPLES = """
\b
Examples:
  decrema divide roads.gr --save roads.division
  decrema simulate roads.gr --division roads.division
  decrema divide roads.gr --sizes auto
  decrema divide town.inp --sizes 64,512 --report regions.html
"""


def divide(
    network: NetworkFile,
    results: Results,
    reading: Reading,
    weighing: Weighing,
    sizes: Annotated[
        str,
        typer.Option(
            metavar="N,N|auto",
            help="The most nodes in a region of each level; or auto, for the division that the "
            "other commands use unless they are given one.",
        ),
    ] = "64,4096",
    save: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save the division, for --division.")
    ] = None,
) -> None:
    """Divide the network into nested regions.

    Gives the sizes and boundaries of each level. --report and --plot draw the regions, and the
    patchwork that stands for them on the level above.
    """
    from decrema import studies

    results.check(network, reading.positions, weighing.weights, also=save)
    if sizes != "auto" and not re.fullmatch(r"\d{1,12}(, ?\d{1,12})*", sizes):
        raise InvalidInput(
            f"--sizes takes numbers from fine to coarse, as 64,4096, or auto, not {sizes!r}"
        )
    data = reading.read(network)
    results.check_network(data)
    result = studies.divide(
        data,
        "auto" if sizes == "auto" else [int(size) for size in sizes.split(",")],
        weights=weighing.chosen,
        encoding=reading.encoding,
    )
    if save:
        result.division.save(save)
        tell(f"wrote {save}")
    deliver(result, network.name, results)
