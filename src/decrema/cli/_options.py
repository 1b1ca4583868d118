"""The options that several commands share, in groups."""

import dataclasses
import inspect
import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from decrema.errors import InvalidInput

if TYPE_CHECKING:
    from decrema.network import Network

ROWS_SHOWN = 20


NetworkFile = Annotated[
    Path,
    typer.Argument(
        metavar="NETWORK",
        help="An edge table (CSV, xlsx, Parquet); a grid (MATPOWER, pandapower, PyPSA, PSS/E, "
        "UCTE, XIIDM, CGMES); a water model (EPANET, WNTR); a map (GeoJSON, shapefile, GeoPackage, "
        "OpenStreetMap); or a graph file, such as GraphML. - for standard input.",
    ),
]
Seed = Annotated[int, typer.Option(min=0, metavar="N", help="The same seed gives the same result.")]
DivisionFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Use the division that 'divide --save' wrote.")
]


@dataclass
class Reading:
    """How to read the network."""

    source: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NODE",
            help="A node that supplies the others, in place of the file's own generators or "
            "reservoirs. Repeat it, or list several with commas.",
        ),
    ] = None
    source_kind: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KIND",
            help="Only these of the file's sources: reservoirs or tanks; slack or generators.",
        ),
    ] = None
    no_sources: Annotated[bool, typer.Option("--no-sources", help="Ignore the file's sources.")] = (
        False
    )
    positions: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A table of node, x and y, for the map.")
    ] = None
    format: Annotated[
        str | None, typer.Option(metavar="NAME", help="The format, if it is not recognised.")
    ] = None
    columns: Annotated[
        str | None,
        typer.Option(
            metavar="A,B", help="A table's two end columns, by name or by position from 0."
        ),
    ] = None
    delimiter: Annotated[
        str | None, typer.Option(metavar="CHAR", help="What separates a table's cells, or 'tab'.")
    ] = None
    header: Annotated[
        bool | None, typer.Option("--header/--no-header", help="Whether a table has a header.")
    ] = None
    sheet: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help="A workbook's sheet, by name or position from 0. Repeat it to join several.",
        ),
    ] = None
    status: Annotated[
        str | None,
        typer.Option(
            metavar="COLUMN[=VALUE]",
            help="The column that says whether a row is in service, and the values that say so.",
        ),
    ] = None
    no_status: Annotated[bool, typer.Option("--no-status", help="No column is a status.")] = False
    circuits: Annotated[
        bool, typer.Option("--circuits", help="Make each of a row's parallel circuits an edge.")
    ] = False
    layer: Annotated[
        str | None, typer.Option(metavar="NAME", help="A GIS file's layer, or a .mat variable.")
    ] = None
    snap: Annotated[
        float | None,
        typer.Option(metavar="DISTANCE", help="Join the ends of lines that are this near."),
    ] = None
    join: Annotated[
        str | None,
        typer.Option(
            metavar="shared|ends", help="Lines meet at any shared point, or at ends only."
        ),
    ] = None
    tag: Annotated[
        str | None,
        typer.Option(metavar="KEY[=VALUE]", help="OpenStreetMap's ways to take, if not highway."),
    ] = None
    leave_out: Annotated[
        list[str] | None,
        typer.Option(metavar="KIND", help="Leave out these branches of a grid, such as links."),
    ] = None
    encoding: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The code page of all the files, if not Unicode."),
    ] = None
    opposite: Annotated[
        str,
        typer.Option(metavar="auto|merge|keep", help="Whether u->v and v->u are one edge or two."),
    ] = "auto"
    include_inactive: Annotated[
        bool,
        typer.Option("--include-inactive", help="Keep out-of-service branches and closed links."),
    ] = False
    inactive_removed: Annotated[
        bool,
        typer.Option(
            "--inactive-removed", help="Keep them, but out at the start, so that they can return."
        ),
    ] = False

    def read(self, path: Path) -> "Network":
        """The network with its sources and positions."""
        from decrema.io import read
        from decrema.io._tables.labels import Labels
        from decrema.studies import with_positions
        from decrema.studies._shared.choices import with_kinds, with_sources

        if (self.source or self.source_kind) and self.no_sources:
            flag = "--source" if self.source else "--source-kind"
            raise InvalidInput(f"give {flag} or --no-sources, not both")
        if self.include_inactive and self.inactive_removed:
            raise InvalidInput("give --include-inactive or --inactive-removed, not both")
        if self.status and self.no_status:
            raise InvalidInput("give --status or --no-status, not both")
        columns = None if self.columns is None else self.columns.split(",")
        if columns is not None and len(columns) != 2:
            raise InvalidInput(f"--columns takes two, such as from,to or 1,2, not {self.columns!r}")
        network = read(
            readable(path),
            format=self.format,
            columns=columns and [_name_or_position(column.strip()) for column in columns],
            delimiter=self.delimiter,
            opposite=self.opposite,
            include_inactive="removed" if self.inactive_removed else self.include_inactive,
            header=self.header,
            sheet=list(map(_name_or_position, self.sheet)) if self.sheet else None,
            status=False if self.no_status else self.status,
            circuits=self.circuits,
            layer=None if self.layer is None else _name_or_position(self.layer),
            snap=self.snap,
            join=self.join,
            tag=self.tag,
            leave_out=[kind for each in self.leave_out or () for kind in each.split(",")],
            encoding=self.encoding,
        )
        if self.source or self.no_sources:
            find = Labels(network.nodes).find
            lists = [[text] if find(text) >= 0 else text.split(",") for text in self.source or ()]
            network = with_sources(network, [text for each in lists for text in each])
        if self.source_kind:
            kinds = [kind for each in self.source_kind for kind in each.split(",")]
            network = with_kinds(network, kinds, (self.source and network.sources) or ())
        if self.positions:
            network = with_positions(network, self.positions, encoding=self.encoding)
        return network

    def reread(self, path: Path) -> "Callable[[], Network] | None":
        """What reads it again with its inactive edges, unless it came through a pipe."""
        from decrema.studies._shared.ties import can_be_reread

        if not all(map(can_be_reread, (path, self.positions))):
            return None
        return partial(dataclasses.replace(self, inactive_removed=True).read, path)


@dataclass
class Weighing:
    """What the nodes weigh."""

    weighted: Annotated[
        bool,
        typer.Option("--weighted", help="Count losses by the file's own loads or demands."),
    ] = False
    weights: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Count losses by a table of node and weight."),
    ] = None

    def __post_init__(self) -> None:
        if self.weighted and self.weights:
            raise InvalidInput("give --weighted or --weights, not both")

    @property
    def chosen(self) -> Path | bool | None:
        """The value for a study's `weights`."""
        return readable(self.weights) if self.weights else self.weighted or None


@dataclass
class Results:
    """Where the results go."""

    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Write the whole table to FILE.csv or .json, or every node and edge with its "
            "geometry to FILE.geojson or .gpkg.",
        ),
    ] = None
    report: Annotated[
        Path | None, typer.Option(metavar="FILE.html", help="Write a page with curves and a map.")
    ] = None
    plot: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Draw to FILE.png, .svg or .pdf (needs matplotlib)."),
    ] = None
    csv: Annotated[bool, typer.Option("--csv", help="Print the whole table as CSV.")] = False
    json: Annotated[bool, typer.Option("--json", help="Print the summary and table as JSON.")] = (
        False
    )

    def check(self, *inputs: Path | None, also: Path | None = None) -> None:
        """Refuses, before any work is done, what could not be written at the end of it."""
        from decrema.report.tables import table_format

        if inputs.count(Path("-")) > 1:
            raise InvalidInput("only one file can come from standard input")
        if self.output == Path("-"):
            self.output, self.csv = None, not self.json
        if self.csv and self.json:
            raise InvalidInput("give --csv or --json, not both")
        if self.output:
            table_format(self.output)
        if self.plot:
            from decrema.report.plots import plot_format

            plot_format(self.plot)
        if self.report and self.report.suffix.lower() not in (".html", ".htm"):
            raise InvalidInput(f"{self.report}: the name of a report must end in .html")
        taken = [os.path.realpath(path) for path in inputs if path]
        for path in filter(None, (self.output, self.report, self.plot, also)):
            if (real := Path(os.path.realpath(path))).is_dir():
                raise InvalidInput(f"{path} is a folder")
            if not real.parent.is_dir():
                raise InvalidInput(f"{path}: there is no folder {path.parent}")
            if str(real) in taken:
                raise InvalidInput(
                    f"{path} is used twice in this command, and would be overwritten"
                )
            taken.append(str(real))

    def check_network(self, network: "Network") -> None:
        """As `check`, for what is known only once the network is read."""
        if self.output and self.output.suffix.lower() in (".geojson", ".gpkg"):
            from decrema.report.gis import check_mappable

            check_mappable(network, self.output)


@dataclass
class Workers:
    """Where the work is done."""

    jobs: Annotated[
        int | None,
        typer.Option(
            "--jobs", "-j", min=1, metavar="N", help="Processes to use; by default, all cores."
        ),
    ] = None
    scheduler: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler (needs distributed)."),
    ] = None

    def __post_init__(self) -> None:
        if self.scheduler and not os.environ.get("DECREMA_TRACEBACK"):
            import logging

            logging.disable()  # Dask logs tracebacks beside the error that it raises


def readable(path: Path) -> Path:
    """The path, or for `-` that of standard input."""
    return Path("/dev/stdin") if path == Path("-") else path


def load_division(path: Path | None) -> Any:
    """The value of `division=` for the option `--division`."""
    from decrema.division import Division

    return "auto" if path is None else Division.load(path)


def flattened(command: Callable[..., None]) -> Callable[..., None]:
    """The command as Typer needs it: a parameter that is a dataclass becomes its fields."""
    own = inspect.signature(command).parameters.values()
    groups: dict[str, Any] = {
        each.name: each.annotation for each in own if dataclasses.is_dataclass(each.annotation)
    }
    fields = {name: inspect.signature(group).parameters for name, group in groups.items()}

    def run(**values: Any) -> None:
        for name, group in groups.items():
            values[name] = group(**{field: values.pop(field) for field in fields[name]})
        command(**values)

    flat = [each for each in own if each.name not in groups]
    flat += [each for group in fields.values() for each in group.values()]
    flat = [each.replace(kind=each.KEYWORD_ONLY) for each in flat]
    run.__doc__ = command.__doc__
    run.__annotations__ = {each.name: each.annotation for each in flat}
    vars(run)["__signature__"] = inspect.Signature(flat)
    return run


def _name_or_position(text: str) -> str | int:
    return int(text) if text.isdecimal() and len(text) < 10 else text
