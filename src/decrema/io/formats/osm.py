"""OpenStreetMap XML."""

import re

from decrema.io._format import Format, has_xml_root
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.source import Source
from decrema.io.formats._xml import decoded_xml


def parse(source: Source) -> ParsedNetwork:
    from decrema.io.formats._osm import parse_ways

    text = decoded_xml(source)
    if b"action=" in text:
        text = re.sub(rb"<(node|way)\s[^<>]*+>", _hidden_if_deleted, text)
    return parse_ways(source, text, "osm")


def _hidden_if_deleted(tag: re.Match[bytes]) -> bytes:
    """JOSM keeps what its user has deleted, with a mark that osmium does not know."""
    if not re.search(rb"\saction=.delete", tag[0]):
        return tag[0]
    return re.sub(
        rb"\saction=.delete.", b' visible="false"', re.sub(rb"\svisible=.\w+.", b"", tag[0])
    )


FORMAT = Format("osm", parse, signature=has_xml_root(rb"osm\b"), options=("tag",), priority=1)
