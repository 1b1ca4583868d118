"""pandapower's nets."""

from typing import Any

from decrema._models.elements import Elements
from decrema._models.pandapower import parse_net
from decrema._models.parsed import ParsedNetwork

OPTIONS = ("leave_out",)


def parse(net: Any, leave_out: Any = None) -> ParsedNetwork:
    return parse_net(lambda name: Elements.of_frame(name, net.get(name)), leave_out)
