"""`decrema reliability`."""

from pathlib import Path
from typing import Annotated, Any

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
    readable,
)
from decrema.cli._terminal import progress_bar, tell
from decrema.errors import InvalidInput

EXAMPLES = """
\b
Examples:
  decrema reliability town.inp --failure-rate 0.1 --repair-time 8
  decrema reliability town.inp --rates rates.csv --failure-rate 0.1 --repair-time 8 -o nodes.csv
  decrema reliability case118.m --failure-rate 0.5 --repair-time 10 --causes causes.csv
"""


def reliability(
    network: NetworkFile,
    results: Results,
    reading: Reading,
    weighing: Weighing,
    workers: Workers,
    failure_rate: Annotated[
        str | None,
        typer.Option(metavar="N|FILE", help="Failures of each edge in a year, or a table of them."),
    ] = None,
    repair_time: Annotated[
        str | None,
        typer.Option(metavar="HOURS|FILE", help="The mean time to repair, or a table of them."),
    ] = None,
    node_failure_rate: Annotated[
        str | None,
        typer.Option(metavar="N|FILE", help="Failures of each node in a year; by default, none."),
    ] = None,
    node_repair_time: Annotated[
        str | None,
        typer.Option(metavar="HOURS|FILE", help="For nodes, if it is not --repair-time."),
    ] = None,
    rates: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="A table of edge or node, failure rate and repair time. The four options above "
            "give what it leaves out.",
        ),
    ] = None,
    kind: Annotated[
        str | None,
        typer.Option(metavar="edges|nodes|pairs", help="What the rows of those tables name."),
    ] = None,
    customers: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="A table of node and customers. By default, each node but a source is one.",
        ),
    ] = None,
    standby: Annotated[
        bool, typer.Option("--standby", help="Open ties and closed links step in when needed.")
    ] = False,
    years: Annotated[float, typer.Option(metavar="N", help="The length of each run.")] = 10,
    runs: Annotated[int, typer.Option(min=1, metavar="N", help="Runs to average.")] = 100,
    seed: Seed = 0,
    causes: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the elements that cause the most to FILE.csv."),
    ] = None,
    top: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Rows to show in the summary.")
    ] = None,
    division: DivisionFile = None,
) -> None:
    """Estimate SAIFI, SAIDI, CAIDI, ASAI and unserved demand.

    Edges and nodes fail and are repaired at random, year after year. A node is supplied while it
    is connected to a source: there is no protection, and no flow. The table has a row for each
    node. Intervals are at 95% confidence.
    """
    from decrema import report, studies
    from decrema.report.tables import table_format

    amounts: dict[str, Any] = {
        "failure_rate": _number_or_file(failure_rate, "--failure-rate"),
        "repair_time": _number_or_file(repair_time, "--repair-time"),
        "node_failure_rate": _number_or_file(node_failure_rate, "--node-failure-rate"),
        "node_repair_time": _number_or_file(node_repair_time, "--node-repair-time"),
        "rates": rates,
        "customers": customers,
    }
    tables = {name: own for name, own in amounts.items() if isinstance(own, Path)}
    inputs = network, division, reading.positions, weighing.weights, *tables.values()
    results.check(*inputs, also=causes)
    if causes and table_format(causes) not in ("csv", "json"):
        raise InvalidInput(f"{causes}: the name for --causes must end in .csv or .json")
    reading.inactive_removed |= standby and not reading.include_inactive
    data = reading.read(network)
    results.check_network(data)
    with progress_bar("Runs") as progress:
        result = studies.reliability(
            data,
            **amounts | {name: readable(path) for name, path in tables.items()},
            years=years,
            runs=runs,
            seed=seed,
            weights=weighing.chosen,
            kind=kind,
            standby=standby,
            encoding=reading.encoding,
            division=load_division(division),
            jobs=workers.jobs,
            scheduler=workers.scheduler,
            reread=reading.reread(network),
            progress=progress,
        )
    if causes:
        report.write_table(result.causes, causes)
        tell(f"wrote {causes}")
    deliver(result, network.name, results, top=top)


def _number_or_file(text: str | None, flag: str) -> float | Path | None:
    if text is None:
        return None
    try:
        return float(text)
    except ValueError:
        if text == "-" or (text and Path(text).exists()):
            return Path(text)
    raise InvalidInput(f"{flag}: {text!r} is neither a number, such as 0.5, nor a file")
