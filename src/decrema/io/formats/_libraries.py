"""What the formats that are read through another tool's rules or library share."""

import re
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
def naming(source: Source) -> Iterator[None]:
    """The rules of a model serve objects too, so their errors lack the file's name."""
    try:
        yield
    except InvalidInput as error:
        if str(error).startswith(source.name):
            raise
        raise source.error(str(error)) from None


def plain_xml(source: Source, text: bytes) -> bytes:
    """A document type could name other files, or expand without bound."""
    if re.search(rb"<!(DOCTYPE|ENTITY)", text.replace(b"\0", b"")):
        raise source.error("XML entities and document types are not accepted")
    return text


def decoded_xml(source: Source) -> bytes:
    """The text is UTF-8 by now, whatever its declaration says."""
    declared = re.sub(rb"\A\s*(<\?xml[^>]*>)?", b'<?xml version="1.0"?>', source.data, count=1)
    return plain_xml(source, declared)
