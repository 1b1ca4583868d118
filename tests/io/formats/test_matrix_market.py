"""Matrix Market, against what SciPy writes."""

import io

import numpy as np
import pytest

BANNER = "%%MatrixMarket matrix coordinate real general\n"


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
@pytest.mark.parametrize("dense", [False, True])
def test_what_scipy_writes(load, symmetry, dense):
    scipy_io, sparse = pytest.importorskip("scipy.io"), pytest.importorskip("scipy.sparse")
    rng = np.random.default_rng(0)
    matrix = rng.random((9, 9)) * (rng.random((9, 9)) < 0.3) * (1 - np.eye(9))
    matrix = {
        "general": matrix,
        "symmetric": matrix + matrix.T,
        "skew-symmetric": matrix - matrix.T,
        "hermitian": 1j * (matrix - matrix.T),
    }[symmetry]
    file = io.BytesIO()
    scipy_io.mmwrite(file, matrix if dense else sparse.coo_array(matrix), symmetry=symmetry)
    network = load(file.getvalue())
    expected = np.argwhere(np.triu(abs(matrix) + abs(matrix.T))).tolist()
    assert sorted(map(sorted, network.edges.tolist())) == expected
    assert network.nodes == range(1, 10)


def test_doubts(load):
    assert load(BANNER + "3 3 2\n1 2 1\n2 3 0.0\n", warns="line 4: .*stored zero").num_edges == 2
    assert load(BANNER + "3 3 3\n1 2 1\n", warns="line 2: .*cut short").num_edges == 1


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (BANNER + "2 3 1\n1 3 1\n", 2, "square"),
        (BANNER + "2 2 1\n1 3 1\n", 3, "not a node"),
        (BANNER + "2 2\n", 2, "ENTRIES"),
        (BANNER.replace("coordinate", "array") + "1 1\nx\n", 3, "finite number"),
        ("2 2 1\n1 2\n", 1, "MatrixMarket"),
    ],
)
def test_refuses(refused, text, line, cause):
    refused(text, line, cause, "a.mtx")
