"""Saved and pickled divisions: round trips, files of earlier releases, and damaged files."""

import copy
import pickle
import struct
import zlib
from pathlib import Path

import numpy as np
import pytest

from decrema import InvalidInput
from decrema.division import Division, divide, nest

FIXTURES = Path(__file__).parents[1] / "fixtures"
EDGES = np.array([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5)], dtype=np.int32)
REGIONS = [[7, 7, 7, 2, 2, 5], [1, 1, 1, 0, 0, 0]]


@pytest.fixture
def saved(tmp_path):
    path = tmp_path / "network.division"
    Division(REGIONS, EDGES).save(path)
    return path


@pytest.mark.parametrize(
    "make",
    [
        lambda: divide(EDGES, (3, 4)),
        lambda: divide(EDGES, ()),
        lambda: divide([], num_nodes=3),
        lambda: Division(REGIONS),
        lambda: Division(np.array([[2**64 - 1, 2**40]], dtype=np.uint64)),
    ],
)
def test_round_trips(make, tmp_path):
    division = make()
    division.save(str(tmp_path / "d"))
    assert [path.name for path in tmp_path.iterdir()] == ["d"]
    for twin in (
        Division.load(tmp_path / "d"),
        pickle.loads(pickle.dumps(division)),
        copy.copy(division),
    ):
        assert twin.regions.tolist() == division.regions.tolist()
        assert (twin, hash(twin), twin.stats()) == (division, hash(division), division.stats())


@pytest.mark.parametrize(
    "load",
    [
        lambda: Division.load(FIXTURES / "division_v1.division"),
        lambda: pickle.loads((FIXTURES / "division_v1.pickle").read_bytes()),
    ],
)
def test_version_1_opens_and_knows_its_graph(load):
    division = load()
    assert division.regions.tolist() == REGIONS
    assert division.stats() == [
        {"regions": 3, "r": 3, "s": 2, "boundary_share": 2 / 6},
        {"regions": 2, "r": 4, "s": 1, "boundary_share": 1 / 6},
    ]
    assert len(nest(6, EDGES, division)) == 2
    with pytest.raises(InvalidInput, match="made for other edges"):
        nest(6, EDGES[::-1].copy(), division)


def test_every_damaged_file_is_refused_by_name(saved):
    good = saved.read_bytes()
    damaged = [good[:size] for size in range(len(good))] + [good + b"\0", pickle.dumps(REGIONS)]
    damaged += [good[:i] + bytes([byte ^ 0x81]) + good[i + 1 :] for i, byte in enumerate(good)]
    for content in damaged:
        saved.write_bytes(content)
        with pytest.raises(InvalidInput, match=r"network\.division: "):
            Division.load(saved)


@pytest.mark.parametrize(
    ("header", "labels", "reason"),
    [
        ((2, 0, 0, 4, 0), [], "version 2.*upgrade"),
        ((1, 2, 2, 4, 0), [0, 0, 0, 1], "do not nest"),
        ((1, 1, 4, 1, 0), [0], "impossible"),
        ((1, 0, 2**63, 4, 0), [], "impossible"),
        ((1, 1, 1, 4, 1), [0, 0, 2, 0, 2, 0, 1, 0, 3, 0, 0], "sizes are impossible"),
        ((1, 2**31, 0, 4, 0), [], "at most 4 levels"),
    ],
)
def test_a_right_checksum_is_not_enough(saved, header, labels, reason):
    body = struct.pack(f"<16sIIQII{len(labels)}I", b"decrema division", *header, *labels)
    saved.write_bytes(body + struct.pack("<I", zlib.crc32(body)))
    with pytest.raises(InvalidInput, match=reason):
        Division.load(saved)


@pytest.mark.parametrize("state", [None, "decrema division", {"version": 1}])
def test_a_pickled_state_of_another_type_is_refused(state):
    with pytest.raises(InvalidInput, match="not a saved division"):
        Division.__new__(Division).__setstate__(state)


def test_a_failed_save_leaves_the_old_file_and_nothing_else(saved, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(OSError, match=r"No space.*network\.division"):
        divide(EDGES).save(saved)
    assert list(saved.parent.iterdir()) == [saved]
    assert Division.load(saved).regions.tolist() == REGIONS
