"""Loads a file and undoes its compression, within limits on size."""

import io
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import IO
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from decrema.errors import InvalidInput
from decrema.io._text.source import Options, Source, file_name

MAX_BYTES = (1 << 32) - 2  # so that a line number fits 32 bits
MAX_EXPANSION = 300
ALWAYS_UNPACKED = 1 << 25

_COMPRESSORS = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh[1-9](1AY&SY|\x17rE8P)", "lzma": rb"\xfd7zXZ\0"}
_PIECE = 1 << 20
_ZIP = b"PK\3\4"


class _MissingFile(InvalidInput, FileNotFoundError):
    """Caught by those who expect decrema's errors and by those who expect `open`'s."""


def load(path: object, options: Options, *, folders: bool = False) -> Source:
    """The file's bytes, decompressed. With `folders`, it may be a directory or a whole archive."""
    source = Source(file_name(path), b"", options)
    if folders and os.path.isdir(source.name):
        source.is_folder = True
        return source
    try:
        with open(source.name, "rb") as file:
            size = os.fstat(file.fileno()).st_size  # 0 for a pipe
            if size <= MAX_BYTES:
                source.data = file.read() if size else _read_stream(file)
    except FileNotFoundError:
        raise _MissingFile(f"{source.name}: no such file") from None
    except (OSError, ValueError) as error:
        raise source.error(getattr(error, "strerror", None) or str(error)) from None
    if max(size, len(source.data)) > MAX_BYTES:
        raise source.error("a file may hold at most 4 GiB")
    unpack(source, folders=folders)
    return source


def unpack(source: Source, *, folders: bool = False) -> None:
    """Undo gzip, bzip2 or xz, or open a zip archive that holds one file."""
    packed = io.BytesIO(source.data)
    for module, magic in _COMPRESSORS.items():
        if re.match(magic, source.data):
            with blame(source, "compressed file"), import_module(module).open(packed) as file:
                source.data = _expanded(source, file, packed)
            return
    if source.data.startswith(_ZIP) and not is_workbook(source):
        with blame(source, "zip archive"), ZipFile(packed) as archive:
            names = members_of(archive)
            if folders and len(names) > 1:
                source.is_folder = True
                return
            if len(names) != 1:
                raise source.error(f"this zip archive holds {len(names)} files: unpack it first")
            with open_member(source, archive, names[0]) as file:
                source.data = _expanded(source, file, packed)


def members_of(archive: ZipFile) -> list[str]:
    return [name for name in archive.namelist() if not re.search(r"/$|^__MACOSX/", name)]


def open_member(source: Source, archive: ZipFile, name: str) -> IO[bytes]:
    # zipfile expands the other methods without bound, however little is asked for.
    if archive.getinfo(name).compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        raise source.error("this zip archive uses another method than deflate: unpack it first")
    return archive.open(name)


def is_workbook(source: Source) -> bool:
    if not source.data.startswith(_ZIP):
        return False
    with blame(source, "workbook or zip archive"), ZipFile(io.BytesIO(source.data)) as archive:
        return "xl/workbook.xml" in archive.namelist()


def check_expansion(source: Source, size: int, packed_size: int | None = None) -> None:
    """Refuse content that is out of all proportion to the bytes it came from."""
    allowed = MAX_EXPANSION * (len(source.data) if packed_size is None else packed_size)
    if size > min(MAX_BYTES, max(ALWAYS_UNPACKED, allowed)):
        raise source.error(
            f"it unpacks to more than {MAX_EXPANSION} times its size, or to more than 4 GiB; "
            "if that is intended, pass it unpacked"
        )


@contextmanager
def blame(source: Source, kind: str) -> Iterator[None]:
    """Report a library's failure as the file's. Each has many exceptions for damaged input."""
    try:
        yield
    except (InvalidInput, MemoryError):
        raise
    except Exception as error:
        cause = " ".join(str(error).split())[:200] or type(error).__name__
        raise source.error(f"this {kind} is damaged or cut short ({cause})") from error


def _expanded(source: Source, file: IO[bytes], packed: io.BytesIO) -> bytes:
    content = io.BytesIO()
    while piece := file.read(_PIECE):
        check_expansion(source, content.tell() + len(piece), packed.tell())
        content.write(piece)
    return content.getvalue()


def _read_stream(file: IO[bytes]) -> bytes:
    """Everything, or a little more than the limit."""
    content = io.BytesIO()
    while content.tell() <= MAX_BYTES and (piece := file.read(_PIECE)):
        content.write(piece)
    return content.getvalue()
