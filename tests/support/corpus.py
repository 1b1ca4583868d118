"""Access to the public networks in ../shared/corpus. A test skips where they are absent."""

from pathlib import Path

import numpy as np
import pytest

CORPUS = Path(__file__).parents[3] / "shared" / "corpus"


def corpus_path(name):
    path = CORPUS / name
    if not path.exists():
        pytest.skip(f"needs ../shared/corpus/{name}")
    return path


def corpus_graph(name):
    with np.load(corpus_path(f"graphs/{name}.npz")) as stored:
        return int(stored["n"]), stored["edges"]
