"""What the formats in XML share."""

import re
from xml.parsers import expat

from decrema.errors import InvalidInput
from decrema.io._text.source import Source


def bad_xml(source: Source, error: expat.ExpatError, lines_above: int = 0) -> InvalidInput:
    """`lines_above` were cut from the start of the text before it was parsed."""
    line = error.lineno + lines_above
    cut = " (is the file cut short?)" * (line >= source.last_line)
    return source.error(f"bad XML: {expat.ErrorString(error.code)}{cut}", line)


def plain_xml(source: Source, text: bytes) -> bytes:
    """A document type could name other files, or expand without bound."""
    if re.search(rb"<!(DOCTYPE|ENTITY)", text.replace(b"\0", b"")):
        raise source.error("XML entities and document types are not accepted")
    return text


def decoded_xml(source: Source) -> bytes:
    """The text is UTF-8 by now, whatever its declaration says."""
    declared = re.sub(rb"\A\s*(<\?xml[^>]*>)?", b'<?xml version="1.0"?>', source.data, count=1)
    return plain_xml(source, declared)
