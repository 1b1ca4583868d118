"""What a module of `io/formats` says about its format."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from decrema.io._parsed import ParsedNetwork
from decrema.io._text.source import Source

Test = Callable[[Source], bool]

HEAD_BYTES = 1 << 20
TABLE_OPTIONS = ("columns", "delimiter", "header", "status", "circuits")


@dataclass(frozen=True)
class Format:
    """A file format. The evidence for it is listed from the strongest to the weakest.

    Attributes:
        name: what `format=` and `Network.format` call it.
        parse: reads a file whose compression is undone.
        signature: whether the content proves the format.
        in_folder: whether a folder, or a zip archive of several files, holds this format.
        resembles: whether it is likely, for a file with no signature that may be a table.
        suffixes: decide what the content does not.
        aliases: other names for `format=`.
        options: the fields of `Options` that apply to it, of those that not every format takes.
        is_binary: its functions get the file's bytes, where others get decoded text.
        kind_of: a more general format. The signature is tried only on files of that one.
        priority: of two signatures that fit a file, the higher wins.
    """

    name: str
    parse: Callable[[Source], ParsedNetwork]
    signature: Test | None = None
    in_folder: Test | None = None
    resembles: Test | None = None
    suffixes: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()
    options: tuple[str, ...] = ()
    is_binary: bool = False
    kind_of: str | None = None
    priority: int = 0


def opens_with(pattern: bytes) -> Test:
    """The test that a text begins with the pattern, in any letter case."""
    return lambda source: bool(re.match(pattern, source.data[:HEAD_BYTES], re.IGNORECASE))


def has_xml_root(pattern: bytes) -> Test:
    """The test that the first element of an XML text begins with the pattern, after any prefix."""
    prolog = rb"(?:\s++|<\?[^>]*+>|<!--[\s\S]*?-->|<!DOCTYPE[^>\[]*+(?:\[[^\]]*+\]\s*+)?>)*+"
    return opens_with(prolog + rb"<(?:[\w.-]++:)?" + pattern)
