"""MATLAB's .mat files, as SciPy writes them."""

import io

import numpy as np
import pytest
from support.networks import assert_same_network

scipy = pytest.importorskip("scipy")

PATH = np.array([[0, 1, 0], [1, 0, 2], [0, 2, 0]])
CASE = {
    "bus": [[1, 3, 0], [2, 1, 20], [7, 1, 5]],
    "gen": [[1, 0, 0, 0, 0, 0, 0, 1, 80, 0]],
    "branch": [[1, 2, *[0] * 8, 1], [2, 7, *[0] * 8, 1], [7, 1, *[0] * 8, 0]],
}


def saved(**variables):
    scipy.io.savemat(file := io.BytesIO(), variables, do_compression=True)
    return file.getvalue()


def test_a_case_is_that_of_its_m_file(load):
    tables = (";".join(" ".join(map(str, row)) for row in rows) for rows in CASE.values())
    text = "".join(f"mpc.{name} = [{own}];\n" for name, own in zip(CASE, tables, strict=True))
    for content in saved(mpc=CASE), saved(**CASE):
        assert_same_network(load(content), load(text))


def test_an_adjacency_matrix(pairs, load, refused):
    sparse = scipy.sparse.csc_array(PATH)
    for content in saved(W=PATH, n=3), saved(Problem={"A": sparse, "name": "x"}, other=np.eye(2)):
        assert pairs(content) == [(1, 2), (2, 3)]
    assert load(saved(A=sparse, xy=PATH[:, :2])).positions.tolist() == PATH[:, :2].tolist()
    two = saved(one=PATH, other=np.eye(2))
    refused(two, None, "pick one of 'one', 'other'")
    assert pairs(two, layer="other") == [(1, 1), (2, 2)]
    refused(saved(row=[1, 2, 3]), None, "no MATPOWER case and no square matrix")
    refused(saved(mpc=CASE | {"bus": "text"}), None, "bus table .* does not hold numbers")
    refused(b"MATLAB 7.3 MAT-file" + bytes(200), None, "-v7")


def test_a_type_code_on_which_scipy_crashes(refused):
    scipy.io.savemat(file := io.BytesIO(), {"A": PATH.astype(float)})
    content = bytearray(file.getvalue())
    assert content[176] == 9  # the code for doubles, which indexes a table unchecked
    content[176:178] = b"\xf0\x7f"
    refused(bytes(content), None, "damaged")


def test_infinite_distances_are_no_edges(pairs):
    assert pairs(saved(D=np.where(PATH > 0, PATH, np.inf))) == [(1, 2), (2, 3)]
