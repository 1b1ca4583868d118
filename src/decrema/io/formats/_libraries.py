"""What the formats that are read through another tool's rules or library share."""

from collections.abc import Iterator
from contextlib import contextmanager

from decrema._support.quiet import quietly
from decrema.errors import InvalidInput
from decrema.io._text.source import Source
from decrema.io._text.unpack import blame


@contextmanager
def through_library(source: Source, kind: str) -> Iterator[None]:
    """A library's failure becomes one line about the file, and nothing else is printed."""
    with quietly(), blame(source, kind):
        yield


@contextmanager
def errors_naming_file(source: Source) -> Iterator[None]:
    """The rules of a model serve objects too, so their errors lack the file's name."""
    try:
        yield
    except InvalidInput as error:
        if str(error).startswith(source.name):
            raise
        raise source.error(str(error)) from None
