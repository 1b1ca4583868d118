"""PyPSA's networks."""

from decrema._models.pypsa import parse_network

OPTIONS = ("leave_out",)

parse = parse_network
