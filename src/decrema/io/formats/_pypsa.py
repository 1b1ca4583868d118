"""Reads a network through PyPSA."""

import re
from collections.abc import Mapping
from typing import Any

from decrema._support.quiet import quietly
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.folder import copied_apart
from decrema.io._text.source import Source
from decrema.io.formats._libraries import errors_naming_file, through_library

BUS_COLUMN = re.compile(r"bus[0-9]*")


def parse_files(
    source: Source, files: Mapping[str, bytes], main: str = "", mark: str = ""
) -> ParsedNetwork:
    """`main` is the one of the files to open, if not their folder. A `mark` leads each bus name."""
    from decrema._models.pypsa import parse_network

    with quietly():
        pypsa = source.require("pypsa")
    # PyPSA would ask a server for its latest version, on meeting a file from an earlier one.
    with (
        copied_apart(files) as folder,
        through_library(source, "PyPSA network"),
        pypsa.option_context("general.allow_network_requests", False),
    ):
        network = pypsa.Network(folder / main)
        if mark:
            network.buses.index = network.buses.index.str.removeprefix(mark)
            for name in files:
                table: Any = getattr(network, name.removesuffix(".csv"), None)
                for column in filter(BUS_COLUMN.fullmatch, map(str, getattr(table, "columns", ()))):
                    table[column] = table[column].astype(str).str.removeprefix(mark)
    if network.buses.empty:
        raise source.error("this is not a PyPSA network: it has no buses")
    with errors_naming_file(source), quietly():
        return parse_network(network, source.options.leave_out)
