"""The files of a folder or of a zip archive, for formats that are spread over several."""

import io
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from zipfile import ZipFile

from decrema._support.messages import shown
from decrema.errors import InvalidInput
from decrema.io._text.source import Source
from decrema.io._text.unpack import blame, check_expansion, load, members_of, open_member


class Folder(Mapping[str, bytes]):
    """The content of each file by its name in lower case. It is read when asked for."""

    def __init__(self, source: Source, paths: list[str], read: Callable[[str], bytes]) -> None:
        self._source, self._read = source, read
        self._paths: dict[str, list[str]] = {}
        for path in sorted(paths):
            self._paths.setdefault(PurePosixPath(path).name.lower(), []).append(path)

    def __getitem__(self, name: str) -> bytes:
        if len(paths := self._paths[name]) > 1:
            raise self._source.error(f"it holds {shown(paths[0])} and {shown(paths[1])}: pass one")
        return self._read(paths[0])

    def __contains__(self, name: object) -> bool:
        return name in self._paths

    def __iter__(self) -> Iterator[str]:
        return iter(self._paths)

    def __len__(self) -> int:
        return len(self._paths)


def folder_of(source: Source) -> Folder:
    """Of a source that `is_folder`."""
    return _archive(source) if source.data else directory(source, source.name)


def directory(source: Source, path: str) -> Folder:
    try:
        names = [entry.name for entry in os.scandir(path) if entry.is_file()]
    except OSError as error:
        raise source.error(error.strerror or str(error)) from None

    def read(name: str) -> bytes:
        return load(os.path.join(path, name), source.options, folders=True).data

    return Folder(source, names, read)


def _archive(source: Source) -> Folder:
    with blame(source, "zip archive"):
        archive = ZipFile(io.BytesIO(source.data))
    check_expansion(source, sum(member.file_size for member in archive.infolist()))

    def read(name: str) -> bytes:
        with blame(source, "zip archive"), open_member(source, archive, name) as member:
            return member.read(archive.getinfo(name).file_size)

    return Folder(source, members_of(archive), read)


@contextmanager
def copied_apart(files: Mapping[str, bytes]) -> Iterator[Path]:
    """A temporary folder, so that a library sees these files alone and under names of our own."""
    from tempfile import TemporaryDirectory

    with TemporaryDirectory(prefix="decrema-") as folder:
        for name, content in files.items():
            Path(folder, name).write_bytes(content)
        try:
            yield Path(folder)
        except InvalidInput as error:  # the copies' place means nothing to the user
            error.args = (str(error).replace(folder + os.sep, ""),)
            raise
