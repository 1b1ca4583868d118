"""pypowsybl's networks."""

from decrema._models.powsybl import parse_network

OPTIONS = ("leave_out",)

parse = parse_network
