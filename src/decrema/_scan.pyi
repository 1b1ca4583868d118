"""The tokenizer. `decrema.io.cells` wraps it and describes its results."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

SPREADSHEET_ERRORS: tuple[str, ...]

def row(
    text: bytes, delimiter: str, comments: str, offset: int, line: int
) -> tuple[list[str], int, int, int, int] | None: ...
def block(
    text: bytes,
    delimiter: str,
    comments: str,
    offset: int,
    line: int,
    columns: Sequence[int] | None,
) -> tuple[
    NDArray[np.int64], list[str], NDArray[np.uint32], NDArray[np.uint32], NDArray[np.uint32], int
]: ...
