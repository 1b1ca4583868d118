"""OpenStreetMap PBF."""

from decrema.io._format import Format
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.source import Source


def parse(source: Source) -> ParsedNetwork:
    from decrema.io.formats._osm import parse_ways

    return parse_ways(source, source.data, "pbf")


def _has_header(source: Source) -> bool:
    return source.data[4:15] == b"\n\tOSMHeader"


FORMAT = Format(
    "osm-pbf", parse, signature=_has_header, aliases=("pbf",), options=("tag",), is_binary=True
)
