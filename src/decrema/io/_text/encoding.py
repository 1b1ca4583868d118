"""Turns text as any system saves it into UTF-8 with Unix line ends."""

import codecs
import re
from collections.abc import Iterable

from decrema._support.messages import option, shown
from decrema.io._text.source import Source

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # begins with UTF-16's mark, so it goes first
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_BINARY = {
    b"\xd0\xcf\x11\xe0": "an .xls or encrypted workbook: save it as plain .xlsx or as CSV",
    b"SQLite format": "an SQLite database: export it as CSV or GeoJSON",
    b"ARROW1": "an Arrow or Feather file: save it as Parquet or CSV",
    b"\x93NUMPY": "a NumPy array: save it as text, or pass what numpy.load gives to the graph",
    b"\x28\xb5\x2f\xfd": "compressed with zstd: unpack it first",
    "\u26fe gt".encode(): "a graph-tool file: save it as GraphML",
    b"\x80\x04\x95": "a pickle, which could run code: load it yourself and pass the graph",
    b"\x80\x05\x95": "a pickle, which could run code: load it yourself and pass the graph",
    b"fgb\x03fgb": "FlatGeobuf: save it as a GeoPackage or as GeoJSON",
    b"7z\xbc\xaf": "a 7z archive: unpack it first",
    b"Rar!\x1a": "a RAR archive: unpack it first",
}
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19\x1c-\x1f]")
_COLOUR_CODE = re.compile(rb"\x1b\[[0-9;]{0,20}m")  # of a terminal whose output was saved
_JSON_SEQUENCE = re.compile(rb"(\xef\xbb\xbf)?\s*+\x1e++\s*+\{")  # RFC 7464 marks each value so
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,80}encoding\s*=\s*["']([\w.-]{1,40})["']""")
# For each byte that is not UTF-8. The five that Windows-1252 lacks keep their number, so that
# different labels stay different.
_WESTERN = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}


def decode(source: Source) -> None:
    """Replace `source.data`, or refuse it if it is empty or not text."""
    encoding = source.options.encoding or _evident_encoding(source.data)
    data = _recoded(source, encoding) if encoding else source.data
    if b"\x1b" in data:
        data = _COLOUR_CODE.sub(b"", data)
    if _JSON_SEQUENCE.match(data):
        data = data.replace(b"\x1e", b" ")
    _refuse_binary(source, data[:4096])
    if not data.isascii():
        if not encoding:
            data = _repaired(source, data)
        data = data.replace(codecs.BOM_UTF8, b"")  # joined files have them in the middle too
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    source.data = data.removesuffix(b"\x1a")  # the end-of-file mark of DOS


def with_stray_bytes_read(text: str) -> str:
    """Text decoded with "surrogateescape", with the bytes that were not UTF-8 as Windows-1252."""
    return text.translate(_WESTERN)


def warn_of_spelling(source: Source, labels: Iterable[object]) -> None:
    """Warn if the encoding was a guess and has made a label that is no Western word."""
    if not source.guessed_encoding:
        return
    for label in labels:
        if not isinstance(label, str) or label.isascii():
            continue
        runs = re.findall(r"[^\0-\x7f]+", label)
        if any(len(run) > 2 or not run.isalpha() for run in runs):
            source.warn(
                f"the file is not UTF-8, and as Windows-1252 it has the label {shown(label)}. "
                f"If that is garbled, name the code page, such as {option('encoding', 'cp1251')}"
            )
            return


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2], data[1:400:2]
    for zeros, letters, encoding in (odd, even, "utf-16-le"), (even, odd, "utf-16-be"):
        if 2 * zeros.count(0) > len(zeros) > 1 and 10 * letters.count(0) < len(letters):
            return encoding
    declared = _XML_ENCODING.match(data)
    if declared and not declared[1].lower().startswith(b"utf") and not data.isascii():
        return declared[1].decode()
    return None


def _recoded(source: Source, encoding: str) -> bytes:
    try:
        return source.data.decode(encoding).encode()
    except LookupError:
        raise source.error(f"the encoding {shown(encoding)} is unknown") from None
    except ValueError as error:
        line = source.line_at(getattr(error, "start", 0))
        remedy = f"the file is cut short, or needs another {option('encoding')}"
        raise source.error(f"this is not valid {encoding}: {remedy}", line) from None


def _refuse_binary(source: Source, head: bytes) -> None:
    controls = len(_CONTROL.findall(head))
    if controls or b"\0" in head or not head.isascii():
        for magic, kind in _BINARY.items():
            if source.data.startswith(magic):
                raise source.error(f"this is {kind}")
    if 50 * controls > len(head) or 2 * head.count(0) > len(head):
        raise source.error("this is binary data, in no format that decrema reads")


def _repaired(source: Source, data: bytes) -> bytes:
    try:
        data.decode()
    except UnicodeDecodeError:
        source.guessed_encoding = True
        source.notes.append("not UTF-8: read as Windows-1252")
        return with_stray_bytes_read(data.decode(errors="surrogateescape")).encode()
    return data
