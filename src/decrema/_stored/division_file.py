"""The stored form of a division, in files and in pickles. docs/division.md gives the layout."""

import struct
import zlib
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from decrema._support.versions import check_version
from decrema.errors import InvalidInput

MAGIC = b"decrema division"
_VERSION = 1
# Magic, version, levels, edges, bytes in a label, whether a summary of the graph follows.
_HEADER = struct.Struct("<16sIIQII")
_CHECKSUM_BYTES = 4


class GraphSummary(NamedTuple):
    """What a stored division remembers of its graph."""

    fingerprint: int
    num_nodes: int
    # For each level: the largest region, the largest boundary, the number of boundary nodes.
    levels: list[tuple[int, int, int]]


def encode(regions: NDArray[Any], summary: GraphSummary | None) -> bytes:
    width = regions.dtype.itemsize
    parts = [_HEADER.pack(MAGIC, _VERSION, *regions.shape, width, summary is not None)]
    if summary is not None:
        numbers = [summary.fingerprint, summary.num_nodes]
        numbers += [number for level in summary.levels for number in level]
        parts.append(np.array(numbers, dtype="<u8").tobytes())
    parts.append(regions.astype(f"<u{width}").tobytes())
    body = b"".join(parts)
    return body + _checksum(body)


def decode(stored: Any) -> tuple[NDArray[Any], GraphSummary | None]:
    if not isinstance(stored, bytes) or not stored.startswith(MAGIC):
        raise InvalidInput("not a saved division")
    if len(stored) < _HEADER.size:
        raise InvalidInput("the saved division is cut short")
    _, version, levels, num_edges, width, has_summary = _HEADER.unpack_from(stored)
    check_version("division", version, _VERSION)
    num_numbers = (2 + 3 * levels) * bool(has_summary)
    labels_at = _HEADER.size + 8 * num_numbers
    size = labels_at + levels * num_edges * width + _CHECKSUM_BYTES
    if len(stored) != size:
        raise InvalidInput(
            f"the saved division is cut short or damaged: it has {len(stored):,} bytes, and its "
            f"header calls for {size:,}"
        )
    if _checksum(memoryview(stored)[:-_CHECKSUM_BYTES]) != stored[-_CHECKSUM_BYTES:]:
        raise InvalidInput("the saved division is damaged: its checksum does not match")
    if width not in (4, 8) or num_edges >> 32:
        raise InvalidInput("the saved division is damaged: its header is impossible")

    regions = np.frombuffer(stored, f"<u{width}", levels * num_edges, labels_at)
    summary = None
    if has_summary:
        fingerprint, num_nodes, *rest = struct.unpack_from(f"<{num_numbers}Q", stored, _HEADER.size)
        triples = list(zip(rest[::3], rest[1::3], rest[2::3], strict=True))
        if not all(
            s <= r <= num_nodes and s <= boundary <= num_nodes for r, s, boundary in triples
        ):
            raise InvalidInput("the saved division is damaged: its region sizes are impossible")
        summary = GraphSummary(fingerprint, num_nodes, triples)
    return regions.reshape(levels, num_edges), summary


def _checksum(body: bytes | memoryview) -> bytes:
    return zlib.crc32(body).to_bytes(_CHECKSUM_BYTES, "little")
