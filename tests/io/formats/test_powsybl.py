"""Grids that PowSyBl writes and reads, against the components that it finds itself."""

import random
import zipfile
from collections import Counter

import pytest

from decrema import DecremaWarning, DecrementalGraph, InvalidInput, as_network, read

pypowsybl = pytest.importorskip("pypowsybl")

EXAMPLES = [
    "ieee57",
    "micro_grid_be_network",
    "four_substations_node_breaker_network",
    "eurostag_tutorial_example1_with_tie_lines_and_areas",
]


def example(name):
    return getattr(pypowsybl.network, f"create_{name}")()


def shape(data):
    graph = DecrementalGraph(data)
    return graph.num_nodes, graph.num_edges, graph.num_bridges, Counter(graph.degrees().tolist())


@pytest.mark.parametrize("name", EXAMPLES)
def test_random_states_have_its_synchronous_components(name):
    grid, rng = example(name), random.Random(0)
    switches = grid.get_switches().index
    for _ in range(8):
        for branch in [*grid.get_lines().index, *grid.get_2_windings_transformers().index]:
            (grid.disconnect if rng.random() < 0.2 else grid.connect)(branch)
        if len(switches):
            grid.update_switches(id=switches, open=[rng.random() < 0.1 for _ in switches])
        components = grid.get_bus_breaker_view_buses().synchronous_component
        components = components[components >= 0]
        graph = DecrementalGraph(grid)
        own = graph.component_labels()[graph.node_indices(components.index)]
        assert len(set(zip(own, components, strict=True))) == len(set(own)) == components.nunique()


def test_loads_generators_and_a_three_winding_transformer():
    grid = example("micro_grid_be_network")
    network = as_network(grid)
    [transformer] = grid.get_3_windings_transformers().index
    assert (
        DecrementalGraph(network).degree(transformer) == len(network.edge_ids([transformer])) == 3
    )
    assert network.weights.sum() == pytest.approx(grid.get_loads().p0.sum())
    assert network.capacities.sum() == pytest.approx(grid.get_generators().max_p.sum())
    assert set(network.sources) == set(grid.get_generators(all_attributes=True).bus_breaker_bus_id)
    assert as_network(grid, leave_out="transformers").num_edges == len(grid.get_lines())


@pytest.mark.parametrize(
    ("written", "suffix", "format"), [("XIIDM", "xiidm", "xiidm"), ("PSS/E", "raw", "psse")]
)
def test_a_file_is_known_by_its_content(written, suffix, format, tmp_path):
    if written == "PSS/E" and pypowsybl.__version__.startswith("1.10"):
        pytest.skip("this pypowsybl writes PSS/E only for a grid that came from it")
    example("ieee14").save(tmp_path / f"case.{suffix}", written)
    network = read((tmp_path / f"case.{suffix}").rename(tmp_path / "case"))
    assert (network.format, shape(network)) == (format, shape(example("ieee14")))


def test_cgmes_as_a_folder_an_archive_and_archives_within_one(tmp_path):
    grid = example("ieee14")
    (folder := tmp_path / "model").mkdir()
    grid.save(folder / "case", "CGMES")
    with (
        zipfile.ZipFile(tmp_path / "flat.zip", "w") as flat,
        zipfile.ZipFile(tmp_path / "nested.zip", "w") as nested,
    ):
        for profile in folder.iterdir():
            flat.write(profile, profile.name)
            with nested.open(f"{profile.stem}.zip", "w") as file, zipfile.ZipFile(file, "w") as one:
                one.write(profile, profile.name)
    for path in folder, tmp_path / "flat.zip", tmp_path / "nested.zip":
        network = read(path)
        assert (network.format, shape(network)) == ("cgmes", shape(grid))
        assert network.weights.sum() == pytest.approx(259)
    (folder / "case_SSH.xml").unlink()
    with pytest.warns(DecremaWarning, match="no steady-state profile"):
        assert shape(read(folder)) == shape(grid)


def test_what_is_refused_before_powsybl_sees_it(refused, tmp_path):
    (tmp_path / "other.txt").write_text("secret")
    entity = f'<!DOCTYPE n [<!ENTITY e SYSTEM "{(tmp_path / "other.txt").as_uri()}">]>'
    root = '<n:network xmlns:n="http://www.powsybl.org/schema/iidm/1_12">&e;</n:network>'
    refused(entity + root, None, "entities")
    refused("0, 100.0, 30 / old\n\n\n1,'A', 110\n0 / END OF BUS DATA\n", 1, "version 30")
    with pytest.raises(InvalidInput, match="not cgmes or pypsa-csv or shapefile"):
        read(tmp_path)
