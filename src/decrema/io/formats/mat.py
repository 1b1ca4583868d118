"""MATLAB's .mat files, through SciPy: a MATPOWER case, or an adjacency matrix."""

import io
from importlib import import_module
from typing import Any, TypeGuard

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import option, shown
from decrema.io._format import Format
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.source import Source
from decrema.io.formats import matpower
from decrema.io.formats._matpower_case import SavedCase

_POSITIONS = ("xy", "coords", "coord", "coordinates", "pos")


def parse(source: Source) -> ParsedNetwork:
    from decrema.io.formats._apart import call_apart

    if source.data.startswith(b"MATLAB 7.3"):
        raise source.error("this .mat file is of version 7.3: save it with -v7")
    scopes = call_apart(source, ".mat file", "scipy.io", _variables)
    cases = {name: own for name, own in scopes.items() if {"bus", "branch"} <= own.keys()}
    matrices = {
        f"{name}.{field}".lstrip("."): (value, own)
        for name, own in scopes.items()
        for field, value in own.items()
        if name not in cases and _is_square(value)
    }
    name = _chosen(source, list(cases), list(matrices))
    if name in cases:
        tables = {field: value for field, value in cases[name].items() if _is_numbers(value)}
        return matpower.parse_case(SavedCase(source, tables))
    source.notes.append(f"took the matrix {name} as adjacency")
    matrix, beside = matrices[name]
    source.check_declared_nodes(matrix.shape[0], None)
    if _is_numbers(matrix) and not (is_finite := np.isfinite(matrix)).all():
        # As in scipy.sparse.csgraph, and as matrices of distances are written.
        source.notes.append("took infinite and NaN values as no edge")
        matrix = np.where(is_finite, matrix, 0)
    rows, columns = matrix.nonzero()
    ends = np.column_stack([rows, columns])[np.lexsort([columns, rows])].astype(np.int32)
    parsed = ParsedNetwork(range(1, matrix.shape[0] + 1), ends, directed=True)
    for points in map(beside.get, _POSITIONS):
        if _is_numbers(points) and points.shape in ((len(parsed.nodes), 2), (len(parsed.nodes), 3)):
            parsed.positions = np.where(np.isfinite(points), points, np.nan)[:, :2]
    return parsed


def _variables(content: bytes) -> dict[str, dict[str, Any]]:
    """The matrices among the variables, under "", and among the fields of each struct."""
    variables = import_module("scipy.io").loadmat(io.BytesIO(content))
    scopes = {"": variables} | {
        name: {field: value[field].item() for field in value.dtype.names}
        for name, value in variables.items()
        if isinstance(value, np.ndarray) and value.dtype.names and value.size == 1
    }
    return {name: {key: _matrix(own) for key, own in each.items()} for name, each in scopes.items()}


def _matrix(value: Any) -> Any:
    if not hasattr(value, "tocoo"):
        return value if _is_numbers(value) else None
    if hasattr(value, "check_format"):
        value.check_format()  # a damaged index would lead outside the arrays
    return value.tocoo()


def _is_square(matrix: Any) -> bool:
    return matrix is not None and bool(matrix.shape[0] == matrix.shape[1] > 1)


def _is_numbers(value: Any) -> TypeGuard[NDArray[Any]]:
    return isinstance(value, np.ndarray) and value.ndim == 2 and value.dtype.kind in "biuf"


def _chosen(source: Source, cases: list[str], matrices: list[str]) -> str:
    layer, names = source.options.layer, [*cases, *matrices]
    if not names:
        raise source.error("this .mat file has no MATPOWER case and no square matrix")
    usual = [name for name in matrices if name in ("A", "Problem.A")]
    fitting = cases or usual or matrices if layer is None else [n for n in names if n == layer]
    if len(fitting) != 1:
        listed = ", ".join(map(shown, names[:10]))
        raise source.error(f"pick one of {listed}, as by {option('layer', names[-1])}")
    return fitting[0]


def _has_header(source: Source) -> bool:
    return source.data.startswith(b"MATLAB ") and b" MAT-file" in source.data[:24]


FORMAT = Format("mat", parse, signature=_has_header, options=("layer",), is_binary=True)
