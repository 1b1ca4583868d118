"""The rows of a table, as the readers of outages get them."""

from decrema import Network
from decrema.io._tables.names import Names
from decrema.io._tables.outage_rows import OutageReader


def reader_for(*nodes):
    return OutageReader(Names(Network(list(nodes), [])), None, "line")


def read_rows(path):
    """Each row's line and fields. A header is a row like any other."""
    sample = reader_for().sample(path, None)
    return sample.lines(sample.start)
