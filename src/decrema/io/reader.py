"""`read`: from a file's name to a Network."""

import os
from collections.abc import Sequence

from decrema._models.parsed import IncludeInactive, checked_include_inactive
from decrema._support.collector import without_collecting
from decrema._support.messages import option, option_name
from decrema._support.opposite import check_option
from decrema._support.warn import warn
from decrema.errors import InvalidInput
from decrema.io._format import Format
from decrema.io._model_options import model_options
from decrema.io._parsed import network_of_file
from decrema.io._recognition import settle_format
from decrema.io._tables.layout.options import table_options
from decrema.io._text.source import Options, Source
from decrema.io._text.unpack import load
from decrema.io.formats import BY_NAME
from decrema.network import Network

FORMATS = tuple(BY_NAME)


def read(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    columns: Sequence[str | int] | None = None,
    delimiter: str | None = None,
    opposite: str = "auto",
    include_inactive: IncludeInactive = False,
    header: bool | None = None,
    sheet: str | int | Sequence[str | int] | None = None,
    encoding: str | None = None,
    status: str | bool | None = None,
    circuits: bool | str = False,
    layer: str | int | None = None,
    snap: float | None = None,
    join: str | None = None,
    tag: str | None = None,
    leave_out: str | Sequence[str] | None = None,
) -> Network:
    """Read a network file, plain or compressed, in time nearly linear in its size.

    Args:
        path: the file, or a model's folder. Its format is recognised by its content.
        format: one of `decrema.io.FORMATS`, to settle the format.
        columns: a table's two end columns, by name or by position from 0.
        delimiter: what separates a table's cells; " " for any run of blanks.
        opposite: "merge" makes one edge of u->v and v->u, and "keep" two. "auto" decides by the
            file. The page on files has the rule.
        include_inactive: keep out-of-service branches and closed links. "removed" keeps them
            flagged in `Network.inactive`, so that a graph starts without them and can restore them.
            Out-of-service buses, and the branches at them, are kept only by True.
        header: whether a table's first row names its columns.
        sheet: the sheet of a workbook, or a list of them, by name or by position from 0.
        encoding: the code page of a file that is not Unicode, such as "cp1251".
        status: the column of a table that says whether a row is in service, such as "live", or
            with the values that say so, "state=closed". False if no column does.
        circuits: make each of a row's parallel circuits an edge. It may name their column.
        layer: the layer of a GIS file, by name or by position from 0; a variable of a .mat file.
        snap: join the ends of lines that are within this distance, in the coordinates' units.
        join: where lines meet: at every "shared" point, or at their "ends" only. With this or
            `snap`, the geometry counts even if columns name the ends.
        tag: the ways of OpenStreetMap to take, such as "railway" or "power=line,cable", in the
            place of "highway".
        leave_out: kinds of branch in a power model, such as "links" or "dcline".

    Raises InvalidInput, with the file's name and line, if the file cannot be read. What may have
    been misunderstood gives a DecremaWarning, and `Network.notes` tells how the file was read.
    Python's cycle collector is paused while the file is parsed, and so is logging while another
    library reads it.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "lines.csv")
    ...     _ = path.write_text("km;From;To\\n3,5;Ash;Elm\\n2,0;Elm;Oak\\n")
    ...     network = read(path)
    >>> network.nodes, network.edges.tolist()
    (['Ash', 'Elm', 'Oak'], [[0, 1], [1, 2]])
    """
    check_option(opposite)
    include_inactive = checked_include_inactive(include_inactive)
    if encoding is not None and not isinstance(encoding, str):
        raise InvalidInput(f"encoding must be the name of a code page, not {encoding!r}")
    given = _checked_format(format)
    for_tables = table_options(columns, status, circuits, delimiter, header, sheet)
    for_models = model_options(
        columns, layer=layer, snap=snap, join=join, tag=tag, leave_out=leave_out
    )
    options = Options(encoding=encoding, **for_tables, **for_models)
    return read_source(load(path, options, folders=True), given, opposite, include_inactive)


def read_source(
    source: Source, given: Format | None, opposite: str, include_inactive: IncludeInactive
) -> Network:
    """The steps of `read` once the file is loaded and the arguments are checked."""
    with without_collecting():
        format = settle_format(source, given)
        _refuse_idle_options(source, format)
        source.opposite = opposite
        parsed = format.parse(source)
        source.data, source.json_root = b"", None
    network = network_of_file(source, parsed, format.name, opposite, include_inactive)
    for message in source.warnings:
        warn(message)
    return network


def _checked_format(format: object) -> Format | None:
    if format is None:
        return None
    name = str(format).lower().replace("_", "-")
    for known in BY_NAME.values():
        if name == known.name or name in known.aliases:
            return known
    raise InvalidInput(
        f"{option_name('format')} must be one of {', '.join(FORMATS)}, not {format!r}"
    )


def _refuse_idle_options(source: Source, format: Format) -> None:
    for name in (name for other in BY_NAME.values() for name in other.options):
        if getattr(source.options, name) is not None and name not in format.options:
            raise source.error(
                f"{option(name)} does not apply to this file, whose format is {format.name}"
            )
