import pickle
import sys

import pytest

from decrema import (
    DecremaError,
    DecrementalGraph,
    InvalidInput,
    MissingPackage,
    read,
    report,
    studies,
)

EDGES = [(0, 1)]


@pytest.mark.parametrize(
    ("package", "call"),
    [
        ("networkx", lambda _: DecrementalGraph(EDGES).to_networkx()),
        ("matplotlib", lambda _: report.plot(studies.inspect(EDGES))),
        ("distributed", lambda _: studies.simulate(EDGES, scheduler="unused://")),
        ("pyarrow", read),
    ],
)
def test_a_missing_package_is_one_error_that_each_released_handler_catches(
    package, call, monkeypatch, tmp_path
):
    (path := tmp_path / "edges.parquet").write_bytes(b"PAR1\x15")
    monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(MissingPackage, match=f"pip install {package}$") as caught:
        call(path)
    error = pickle.loads(pickle.dumps(caught.value))  # as from a worker
    assert all(isinstance(error, kind) for kind in (ImportError, DecremaError, InvalidInput))
    assert error.name == package
