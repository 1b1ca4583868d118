"""PowSyBl's own XML, through pypowsybl."""

from decrema.io._format import Format, has_xml_root
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.source import Source
from decrema.io.formats._powsybl import parse_file
from decrema.io.formats._xml import decoded_xml


def parse(source: Source) -> ParsedNetwork:
    return parse_file(source, "XIIDM file", "case.xiidm", decoded_xml(source))


FORMAT = Format(
    "xiidm",
    parse,
    signature=has_xml_root(rb"network\b[^>]*/schema/iidm/"),
    aliases=("iidm",),
    options=("leave_out",),
    priority=1,
)
