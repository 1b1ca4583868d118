"""Matrix Market, against what SciPy writes."""

import io

import numpy as np
import pytest

from decrema import DecremaWarning, as_network, read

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


@pytest.mark.filterwarnings("ignore::decrema.DecremaWarning")
@pytest.mark.parametrize("field", [bool, int, float, complex])
def test_repeated_entries_are_summed_as_scipy_sums_them(write, field):
    scipy_io, sparse = pytest.importorskip("scipy.io"), pytest.importorskip("scipy.sparse")
    rng = np.random.default_rng(1)
    for size in range(1, 25):
        rows, columns = np.sort(rng.integers(4, size=size)), rng.integers(4, size=size)
        values = rng.choice([-1, 1, 2], size).astype(field)
        matrix = sparse.coo_array((values, (rows, columns)), shape=(4, 4))
        compressed = sparse.csr_array((values, columns, rows.searchsorted(range(5))), shape=(4, 4))
        for form in matrix, compressed:
            edges = as_network(form, opposite="keep").edges.tolist()
            assert sorted(edges) == np.argwhere(matrix.toarray()).tolist()
            assert form.nnz == size  # the caller's matrix is as it was
        file = io.BytesIO()
        scipy_io.mmwrite(
            file, matrix, symmetry="general", field="pattern" if field is bool else None
        )
        stored = scipy_io.mmread(io.BytesIO(file.getvalue())).tocsr().tocoo()
        edges = read(write(file.getvalue()), opposite="keep").edges.tolist()
        assert sorted(edges) == np.column_stack([stored.row, stored.col]).tolist()


def test_a_repeat_is_told_of(load):
    sparse = pytest.importorskip("scipy.sparse")
    text = BANNER + "3 3 4\n2 3 1\n1 2 1\n2 3 1\n1 3 1\n"
    assert load(text, warns="line 5: .*1 repeat").edges.tolist() == [[1, 2], [0, 1], [0, 2]]
    with pytest.warns(DecremaWarning, match="sum_duplicates"):
        as_network(sparse.coo_array(([1, 1], ([0, 0], [1, 1])), shape=(2, 2)))


def test_what_is_not_finite_in_a_dense_matrix_is_no_edge_as_in_csgraph(load):
    scipy_io, graphs = pytest.importorskip("scipy.io"), pytest.importorskip("scipy.sparse.csgraph")
    matrix = np.random.default_rng(0).choice([0, 1.5, -2, np.inf, -np.inf, np.nan], (8, 8))
    file = io.BytesIO()
    scipy_io.mmwrite(file, matrix)
    expected = np.argwhere(graphs.csgraph_from_dense(matrix).toarray()).tolist()
    assert sorted(load(file.getvalue(), opposite="keep").edges.tolist()) == expected
