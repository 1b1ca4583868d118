"""Reads a grid through pypowsybl."""

from collections.abc import Mapping

from decrema._support.quiet import quietly
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.folder import copied_apart
from decrema.io._text.source import Source
from decrema.io.formats._libraries import errors_naming_file, through_library


def parse_file(
    source: Source,
    kind: str,
    name: str,
    content: bytes,
    parameters: Mapping[str, str] | None = None,
) -> ParsedNetwork:
    """PowSyBl picks its importer by the extension of `name`."""
    from decrema._models.powsybl import parse_network

    with quietly():
        pypowsybl = source.require("pypowsybl")
    with (
        copied_apart({name: content}) as folder,
        through_library(source, kind),
        errors_naming_file(source),
    ):
        try:
            network = pypowsybl.network.load(folder / name, dict(parameters or {}))
        except pypowsybl.PyPowsyblError as error:
            if "Unsupported file format" in str(error):
                raise source.error(
                    f"this {kind} is damaged, or of a version that PowSyBl does not read"
                ) from None
            raise
        parsed = parse_network(network, source.options.leave_out)
    if not parsed.nodes:
        raise source.error(f"this {kind} has no buses: it may be cut short")
    parsed.notes.append("nodes are the buses of PowSyBl's bus-breaker view, labelled by its ids")
    return parsed
