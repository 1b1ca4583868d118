"""PSS/E RAW, through pypowsybl."""

import re

from decrema.io._format import Format, opens_with
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.source import Source
from decrema.io.formats._powsybl import parse_file

_HEADER = rb"(?:@!.*+\n)*+[ \t]*+[01][ \t]*+[, ][ \t]*+\d++\.?\d*+[ \t]*+(?:,[ \t]*+(\d{1,3})\b)?"
_BUS = rb"(?m)^[ \t]*+\d++[ \t]*+,[ \t]*+'[^'\n]*+'[ \t]*+,"
_END_OF_SECTION = rb"(?m)^[ \t]*+0[ \t]*+(/|$)"
_VERSIONS = (b"32", b"33", b"35")
_has_header = opens_with(_HEADER)


def parse(source: Source) -> ParsedNetwork:
    header = re.match(_HEADER, source.data)
    if header and header[1] not in _VERSIONS:
        version = f"version {header[1].decode()}" if header[1] else "a version before 31"
        raise source.error(f"this is PSS/E RAW of {version}: save it as version 32, 33 or 35", 1)
    # Buses, loads, shunts, generators, branches and transformers each end so.
    if len(re.findall(_END_OF_SECTION, source.data)) < 6 and b"\nQ" not in source.data:
        cause = "this PSS/E case stops before the end of its transformers: it is cut short"
        raise source.error(cause, source.last_line)
    return parse_file(source, "PSS/E case", "case.raw", source.data)


def _is_raw(source: Source) -> bool:
    if not _has_header(source):
        return False
    is_named = re.search(rb"(?im)^[ \t]*+0[ \t]*+/[ \t]*+END OF (BUS|SYSTEM)", source.data)
    has_buses = re.search(_BUS, source.data[:4000])
    return bool(is_named or (has_buses and (source.suffix == ".raw" or b"/" in source.data[:80])))


FORMAT = Format(
    "psse", parse, signature=_is_raw, aliases=("raw", "pss/e"), options=("leave_out",), priority=1
)
