"""Reading pauses the collector, logs and warnings. Threads must leave all three as they were."""

import gc
import logging
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest

from decrema import DecremaWarning, InvalidInput, read
from decrema._support.collector import without_collecting
from decrema._support.quiet import quietly


@pytest.fixture
def in_other_thread():
    with ThreadPoolExecutor(1) as pool:
        yield lambda *call: pool.submit(*call).result()


@pytest.fixture
def _collector():
    yield
    gc.enable()


@pytest.mark.usefixtures("_collector")
@pytest.mark.parametrize("was_enabled", [True, False])
def test_the_collector_is_left_as_it_was(was_enabled, tmp_path):
    (gc.enable if was_enabled else gc.disable)()
    (path := tmp_path / "edges").write_text("from,to\n1,2\n")
    read(path)
    assert gc.isenabled() == was_enabled
    path.write_text("from,to\n1,\n")
    with pytest.raises(InvalidInput, match="lacks an end"):
        read(path)
    assert gc.isenabled() == was_enabled


@pytest.mark.usefixtures("_collector")
def test_a_pause_that_begins_as_another_ends_leaves_the_collector_on(monkeypatch):
    first = without_collecting()
    first.__enter__()

    def look_and_lose_the_turn():
        monkeypatch.undo()
        seen = gc.isenabled()
        first.__exit__(None, None, None)
        return seen

    monkeypatch.setattr(gc, "isenabled", look_and_lose_the_turn)
    with without_collecting():
        pass
    assert gc.isenabled()


def test_quiet_blocks_may_end_in_any_order(in_other_thread):
    before = list(warnings.filters), logging.root.manager.disable
    first = quietly()
    in_other_thread(first.__enter__)
    with quietly():
        in_other_thread(first.__exit__, None, None, None)
        assert not logging.root.isEnabledFor(logging.ERROR)
    assert (warnings.filters, logging.root.manager.disable) == before


def test_only_the_quiet_thread_loses_its_warnings(in_other_thread):
    with warnings.catch_warnings(record=True, action="always") as caught, quietly():
        warnings.warn("of a library", FutureWarning, stacklevel=1)
        in_other_thread(warnings.warn, "of another file", DecremaWarning)
    assert [str(each.message) for each in caught] == ["of another file"]
