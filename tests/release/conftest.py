"""The one comparison of these tests."""

import pytest


def _assert_extends(present, released, where="result"):
    if isinstance(released, dict):
        assert isinstance(present, dict), where
        for key, value in released.items():
            assert key in present, f"{where} lacks {key}"
            _assert_extends(present[key], value, f"{where}[{key!r}]")
    elif isinstance(released, list):
        assert isinstance(present, list), where
        assert len(present) == len(released), where
        for place, pair in enumerate(zip(present, released, strict=True)):
            _assert_extends(*pair, f"{where}[{place}]")
    elif isinstance(released, float):
        assert present == pytest.approx(released, rel=1e-9, abs=1e-12, nan_ok=True), where
    else:
        assert (present, type(present)) == (released, type(released)), where


@pytest.fixture
def assert_extends():
    """Checks that two JSON values are equal, but for added keys and the last bits of a float."""
    return _assert_extends
