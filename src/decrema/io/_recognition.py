"""Recognises a file's format by its content. The name only decides what content cannot."""

from decrema._support.messages import counted
from decrema.io._foreign import refuse_foreign
from decrema.io._format import TABLE_OPTIONS, Format, opens_with
from decrema.io._text.encoding import decode
from decrema.io._text.folder import folder_of
from decrema.io._text.source import Source
from decrema.io.formats import BY_NAME

_is_plain_table = opens_with(rb"(\s++|[#%].*+)*+(\d++[ \t,;]++\d|source\W)")
_BY_PRIORITY = sorted(BY_NAME.values(), key=lambda format: -format.priority)
_TABLE = BY_NAME["table"]


def settle_format(source: Source, given: Format | None) -> Format:
    """The format of the file, which must fit a given one. A text is decoded on the way."""
    if source.is_folder:
        return _of_folder(source, given)
    if binary := _by_signature(source, is_binary=True):
        if given is None or given.kind_of == binary.name:
            return given or _by_signature(source, is_binary=True, kind_of=binary.name) or binary
        is_table = given is _TABLE and set(TABLE_OPTIONS) <= set(binary.options)
        if given is not binary and not is_table:
            raise source.error(f"this is {binary.name}, not {given.name}")
        return binary
    decode(source)
    source.refuse_empty()
    if given and given.is_binary:
        raise source.error(f"this is text, not {given.name}")
    general = given or _by_signature(source) or _likeliest(source)
    return _by_signature(source, kind_of=general.name) or general


def _of_folder(source: Source, given: Format | None) -> Format:
    for format in [given] if given else _BY_PRIORITY:
        if format.in_folder and format.in_folder(source):
            return format
    names = " or ".join(format.name for format in BY_NAME.values() if format.in_folder)
    count = counted(len(folder_of(source)), "file")
    found = f"holds {count}, and they are not {given.name if given else names}"
    if source.data:
        raise source.error(f"this zip archive {found}: unpack it first")
    raise source.error(f"this directory {found}: name one file")


def _by_signature(
    source: Source, *, is_binary: bool = False, kind_of: str | None = None
) -> Format | None:
    for format in _BY_PRIORITY:
        is_candidate = (format.is_binary, format.kind_of) == (is_binary, kind_of)
        if is_candidate and format.signature and format.signature(source):
            return format
    return None


def _likeliest(source: Source) -> Format:
    """The format of a text that has no signature."""
    if any(getattr(source.options, name) is not None for name in TABLE_OPTIONS):
        return _TABLE
    refuse_foreign(source)
    for format in _BY_PRIORITY:
        if format.resembles and format.resembles(source):
            return format
    if not _is_plain_table(source):
        for format in _BY_PRIORITY:
            if source.suffix in format.suffixes and not format.is_binary:
                return BY_NAME[format.kind_of or format.name]
    return _TABLE
