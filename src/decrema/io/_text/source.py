"""A file being read: its content, the caller's options, and what there is to say about it."""

import os
from dataclasses import dataclass, field
from pathlib import PurePath
from types import ModuleType

from decrema._core import MAX_NODES
from decrema._support.memory import memory_limit
from decrema._support.messages import option
from decrema._support.optional import require
from decrema.errors import InvalidInput

MAX_DEPTH = 200  # of nesting, in XML, GML and JSON
_BYTES_PER_NODE = 100  # `inspect` takes about 40 for a node without edges; the rest is headroom


@dataclass(frozen=True)
class Options:
    """The arguments of `read` that say how to understand a file. None means: find out."""

    columns: tuple[str | int, str | int] | None = None
    delimiter: str | None = None  # empty for runs of blanks
    header: bool | None = None
    sheet: tuple[str | int, ...] | None = None
    encoding: str | None = None
    status: str | bool | None = None
    circuits: str | bool | None = None
    layer: str | int | None = None
    snap: float | None = None
    join: str | None = None
    tag: str | None = None
    leave_out: object = None


@dataclass
class Source:
    """`data` holds the file's bytes at first, and UTF-8 with Unix line ends once decoded."""

    name: str
    data: bytes
    options: Options = field(default_factory=Options)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # issued only if the file can be read
    guessed_encoding: bool = False
    is_folder: bool = False  # a directory; or, if there is `data`, a zip archive of several files
    opposite: str = "auto"  # the option, for formats whose nodes depend on it
    json_root: object = None  # kept by `document_of`

    @property
    def suffix(self) -> str:
        """The file's extension in lower case, that of a compressor aside."""
        path = PurePath(self.name.lower())
        if path.suffix in (".gz", ".bz2", ".xz", ".zip"):
            path = PurePath(path.stem)
        return path.suffix

    def error(self, message: str, line: int | None = None) -> InvalidInput:
        if self.guessed_encoding:
            message += f" (the file is not UTF-8, and may need {option('encoding')})"
        return InvalidInput(self.located(message, line))

    def warn(self, message: str, line: int | None = None) -> None:
        self.warnings.append(self.located(message, line))

    def refuse_empty(self) -> None:
        if not self.data or self.data.isspace():
            raise self.error("the file is empty")

    def line_at(self, offset: int) -> int:
        return self.data.count(b"\n", 0, offset) + 1

    def text_of(self, line: int) -> str:
        """It splits the file again, so it is for errors only."""
        return self.data.split(b"\n", line)[line - 1].decode(errors="replace")

    @property
    def last_line(self) -> int:
        return self.line_at(len(self.data) - 1)

    def check_declared_nodes(self, count: int, line: int | None) -> None:
        """A header can declare any number of nodes in a few bytes, and each will take memory."""
        if count > MAX_NODES:
            claim = f"{count:,}" if count < 10**18 else "countless"
            raise self.error(
                f"the header claims {claim} nodes, and the limit is {MAX_NODES:,}", line
            )
        needed = count * _BYTES_PER_NODE
        if count > len(self.data) and (limit := memory_limit()) and needed > limit:
            raise self.error(
                f"the header declares {count:,} nodes, which can take {needed / 1e9:,.1f} GB of "
                f"memory to study, and there is {limit / 1e9:,.1f} GB",
                line,
            )

    def compare_count(self, declared: int, found: int, noun: str, line: int) -> None:
        """Headers may count both directions. Any other shortfall looks like a cut file."""
        message = f"the header promises {declared:,} {noun}, and the file has {found:,}"
        if declared > found and declared != 2 * found:
            self.warn(f"{message}: it may be cut short", line)
        elif declared != found:
            self.notes.append(message)

    def require(self, module: str) -> ModuleType:
        """An optional dependency, or one line that says how to get it."""
        return require(module, f"{self.name}: this file")

    def place(self, line: int | None) -> str:
        return self.name if line is None else f"{self.name}, line {line}"

    def located(self, message: str, line: int | None) -> str:
        return f"{self.place(line)}: {message}"


def file_name(path: object) -> str:
    if not isinstance(path, str | bytes | os.PathLike):
        raise InvalidInput(f"path must be the name of a file, not {type(path).__name__}")
    return os.fsdecode(path)
