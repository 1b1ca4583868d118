"""JSON within a limit on nesting, and the line on which any of its values stands."""

import json
import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from decrema._support.messages import shown
from decrema.errors import InvalidInput
from decrema.io._text.source import MAX_DEPTH, Source

Path = tuple[str | int, ...]

_GAP = re.compile(r"[\s,:]*+")
_BLANKS = re.compile(r"\s*+")
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}\n'))
_CHUNK = 1 << 20


class Series(list[Any]):
    """Objects that follow one another in a file, with no brackets around them."""


@dataclass
class Document:
    source: Source
    root: Any

    def error(self, message: str, path: Path) -> InvalidInput:
        return self.source.error(message, self.line_of(path))

    def line_of(self, path: Path) -> int:
        """Parses again up to that value, so it is for errors only."""
        text = self.source.data.decode()
        decode = json.JSONDecoder(strict=False).raw_decode

        def after_gap(offset: int) -> int:
            return _end_of(_GAP, text, offset)

        at = -1 if isinstance(self.root, Series) and path else after_gap(0)
        for step in path:
            at = after_gap(at + 1)
            if isinstance(step, int):
                for _ in range(step):
                    at = after_gap(decode(text, at)[1])
                continue
            while text[at] == '"':
                key, end = decode(text, at)
                at = after_gap(end)
                if key == step:
                    break
                at = after_gap(decode(text, at)[1])
        return text.count("\n", 0, at) + 1

    def list_at(self, value: object, path: Path) -> list[Any]:
        if not isinstance(value, list):
            name = next(step for step in reversed(path) if isinstance(step, str))
            raise self.error(f"expected a list in {shown(name)}", path)
        return value


def document_of(source: Source) -> Document:
    """The file's JSON. It is parsed once, however many formats look at it."""
    if source.json_root is None:
        source.json_root = _parse(source)
    return Document(source, source.json_root)


def _parse(source: Source) -> Any:
    _check_depth(source)

    def checked_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        members = dict(pairs)
        if len(members) < len(pairs):
            for key, value in pairs:
                kept = members[key]
                if kept is not value and {type(kept), type(value)} & {list, dict}:
                    raise source.error(f"the key {shown(key)} occurs twice in one object")
        return members

    try:
        text = source.data.decode()
        return _values(text, json.JSONDecoder(object_pairs_hook=checked_object, strict=False))
    except json.JSONDecodeError as error:
        at_end = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        where = (
            "where the file stops: is it cut short?" if at_end else shown(text[error.pos :][:20])
        )
        cause = f"bad JSON: {error.msg.removesuffix(' at')} at column {error.colno}, {where}"
        raise source.error(cause, error.lineno) from None
    except InvalidInput:
        raise
    except ValueError:
        raise source.error("bad JSON: a number has too many digits") from None


def _values(text: str, decoder: json.JSONDecoder) -> Any:
    """The one value of the text, or a Series of objects that have a `type`, as GeoJSON's do."""
    values, at = Series(), _end_of(_BLANKS, text, 0)
    while not values or at < len(text):
        if values and not (text[at] == "{" and isinstance(values[0], dict) and "type" in values[0]):
            raise json.JSONDecodeError("Extra data", text, at)
        value, end = decoder.raw_decode(text, at)
        values.append(value)
        at = _end_of(_BLANKS, text, end)
    return values if len(values) > 1 else values[0]


def _end_of(gap: re.Pattern[str], text: str, offset: int) -> int:
    found = gap.match(text, offset)
    return found.end() if found else offset


def _check_depth(source: Source) -> None:
    """Python's parser recurses, so the depth is measured before it runs."""
    unescaped = source.data.replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(unescaped.translate(None, _NOT_STRUCTURE), dtype=np.uint8)
    steps = np.zeros(256, dtype=np.int8)
    steps[list(b"[{")], steps[list(b"]}")] = 1, -1
    depth = quotes = 0
    for start in range(0, len(marks), _CHUNK):
        chunk = marks[start : start + _CHUNK]
        in_string = (quotes + np.cumsum(chunk == ord('"'))) & 1
        depths = depth + np.cumsum(steps[chunk] * (in_string == 0))
        if depths.max() > MAX_DEPTH:
            before = marks[: start + (depths > MAX_DEPTH).argmax()]
            line = int((before == ord("\n")).sum()) + 1
            raise source.error(f"JSON is nested more than {MAX_DEPTH} deep", line)
        depth, quotes = int(depths[-1]), int(in_string[-1])
