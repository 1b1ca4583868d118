"""UCTE-DEF, through pypowsybl."""

import re

from decrema.io._format import Format, opens_with
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.source import Source
from decrema.io.formats._powsybl import parse_file


def parse(source: Source) -> ParsedNetwork:
    if not re.search(rb"(?m)^##[LT]", source.data):
        raise source.error("there is no block ##L of lines: it may be cut short", source.last_line)
    if not source.data.endswith(b"\n"):
        source.warn("the last line has no end: the file may be cut short", source.last_line)
    return parse_file(source, "UCTE file", "case.uct", source.data.lstrip())


FORMAT = Format(
    "ucte",
    parse,
    signature=opens_with(rb"\s*+##C([ \t]++\d{4}\.\d\d\.\d\d|[\s\S]*?\n##N\s++##Z)"),
    suffixes=(".uct", ".ucte"),
    options=("leave_out",),
    priority=1,
)
