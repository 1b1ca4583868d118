"""Every public file of the corpus gives the counts that igraph found for it."""

import csv
import json
import warnings

import igraph
import numpy as np
import pytest
from support.corpus import CORPUS, corpus_path

from decrema.io import read

# These list only some of their edges in both directions, and do not say what that means.
AMBIGUOUS = {
    "files/europe_highvoltage_links.csv.gz",
    "files/belgium_highvoltage_links.csv",
}


def manifest(folder):
    if not (CORPUS / folder / "MANIFEST.tsv").exists():
        return [pytest.param({"file": f"{folder}MANIFEST.tsv"}, id=f"{folder}absent")]
    with open(CORPUS / folder / "MANIFEST.tsv", encoding="utf-8", newline="") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        return [
            pytest.param(
                row | {"file": folder + row["file"]}, id=row["file"].removeprefix("files/")
            )
            for row in rows
        ]


@pytest.mark.parametrize("row", manifest("") + manifest("models/"))
def test_counts(row):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        network = read(corpus_path(row["file"]), **json.loads(row["options"] or "{}"))
    edges = network.edges[network.edges[:, 0] != network.edges[:, 1]]
    graph = igraph.Graph(n=len(network.nodes), edges=edges.astype(np.int64))
    found = {
        "nodes": graph.vcount(),
        "edges": graph.ecount(),
        "components": len(graph.connected_components()),
        "articulation_points": len(graph.articulation_points()),
        "bridges": len(graph.bridges()),
    }
    expected = {name: int(row[name]) for name in found if row[name]}
    assert {name: found[name] for name in expected} == expected
    messages = [str(warning.message) for warning in caught]
    if row["file"] in AMBIGUOUS:
        assert "opposite=" in messages.pop()
    assert messages == []
