"""Each command as its user runs it, in this process."""

import csv
import json
import re
import shlex
from pathlib import Path

import pytest
from support.corpus import corpus_path
from support.scenarios import Aftermath

import decrema
from decrema.cli import main

PIPES = "id,from,to\np1,well,a\np2,a,b\np3,b,c\np4,c,a\np5,c,d\n"
COMMANDS = ("inspect", "replay", "screen", "simulate", "reliability", "divide", "demo")


@pytest.fixture
def run(tmp_path, monkeypatch, capfd):
    """Runs a command line in a folder with some files, and gives its output and its notes."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("DECREMA_TRACEBACK", raising=False)
    Path("pipes.csv").write_text(PIPES)
    Path("bursts.csv").write_text("p4\nb,c\n")

    def run_line(line, status=0):
        with pytest.raises(SystemExit) as ended:
            main(shlex.split(line))
        out, err = capfd.readouterr()
        assert ended.value.code == status, err
        return out, err

    return run_line


def rows(text):
    return list(csv.DictReader(text.splitlines()))


def test_version_and_help(run):
    assert run("--version")[0] == f"decrema {decrema.__version__}\n"
    assert all(command in run("")[0] for command in COMMANDS)
    for command in COMMANDS:
        text, _ = run(f"{command} --help")
        assert f"  decrema {command}" in text.partition("Examples:")[2]
        assert ("--source" in text and "--opposite" in text) == (command != "demo")


def test_inspect(run):
    out, err = run("inspect pipes.csv --source well --top 2")
    assert re.search(r"Bridges +2\n", out)
    assert re.search(r"1 +node well +4\n +2 +edge p1 \(well -- a\) +4\n3 more", out)
    assert err == ""
    assert json.loads(run("inspect pipes.csv --source well,d --json")[0])["num_sources"] == 2


def test_replay_prints_rows_and_tells_of_the_watched_pairs(run):
    out, err = run("replay pipes.csv bursts.csv --source well --watch a c --watch well b")
    steps = rows(out)
    assert [step["num_supplied"] for step in steps] == ["5", "3"]
    assert [step["connected"] + step["connected_2"] for step in steps] == ["truetrue", "falsetrue"]
    assert "watch: step 1: a and c lost their second route: they hang on node b" in err
    assert "watch: step 2: a and c were cut apart" in err


def test_files_take_the_place_of_the_rows(run):
    printed, _ = run("replay pipes.csv bursts.csv --watch a c")
    out, _ = run("replay pipes.csv bursts.csv --watch a c -o steps.csv --report steps.html")
    assert (
        Path("steps.csv").read_text()
        == printed
        == run("replay pipes.csv bursts.csv --watch a c -o -")[0]
    )
    assert "a and c were cut apart" in out
    assert "a and c were cut apart" in Path("steps.html").read_text()


def test_screen(run):
    Path("sets.csv").write_text("frost,p2,p4\nleak,p3\n")
    worst, harmless = rows(run("screen pipes.csv sets.csv --source well")[0])
    assert (worst["contingency"], worst["cut_off_nodes"]) == ("frost", "b; c; d")
    assert harmless["cut_off"] == "0"
    assert len(rows(run("screen pipes.csv --order 2 --sample 7 -j 1")[0])) == 7
    assert len(rows(run("screen pipes.csv --order 2 --top 3")[0])) == 3


def test_simulate(run):
    out, _ = run("simulate pipes.csv --strategy degree --runs 8 -o curves.json")
    document = json.loads(Path("curves.json").read_text())
    assert f"{document['robustness']:.4f}" in out
    assert [row["largest_component_share"] for row in document["rows"]][::5] == [1, 0]


def test_a_saved_division_is_used_again(run):
    out, _ = run("divide pipes.csv --sizes 3,5 --save pipes.division --csv")
    assert [level["size"] for level in rows(out)] == ["3", "5"]
    replay = "replay pipes.csv bursts.csv --source well"
    assert run(f"{replay} --division pipes.division") == run(replay)
    Path("other.csv").write_text("1,2\n")
    assert "does not fit" in run("simulate other.csv --division pipes.division", 1)[1]


def test_demo(run):
    out, _ = run("demo")
    assert re.search("lost their second route: they hang on .*were cut apart", out, re.DOTALL)
    assert "<canvas" in Path("decrema-demo.html").read_text()


def test_reading_options_and_their_names_in_messages(run):
    Path("odd.txt").write_text("9#1#2\n9#2#1\n9#2#3\n")
    options = "odd.txt --delimiter '#' --columns 1,2 --no-header --json"
    out, err = run(f"inspect {options}")
    assert json.loads(out)["num_edges"] == 3
    assert re.fullmatch("warning: .*--opposite merge.*\n", err)
    assert json.loads(run(f"inspect {options} --opposite merge")[0])["num_edges"] == 2


def test_a_label_cannot_steer_the_terminal(run):
    Path("odd.csv").write_text("from,to\na,[red]\x1b[2J\n[red]\x1b[2J,b\n")
    assert r"node [red]\x1b[2J" in run("inspect odd.csv")[0]


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("inspect nowhere.csv", 1, "nowhere.csv"),
        ("inspect .", 1, "folder|directory"),
        ("inspect", 2, "NETWORK"),
        ("inspekt pipes.csv", 2, "inspekt"),
        ("inspect pipes.csv --top 0", 2, "--top"),
        ("inspect pipes.csv --source wel", 1, "did you mean 'well'"),
        ("inspect pipes.csv --source a --no-sources", 1, "not both"),
        ("inspect pipes.csv --columns from", 1, "--columns takes two"),
        ("inspect pipes.csv --csv --json", 1, "not both"),
        ("inspect pipes.csv -o pipes.csv", 1, "would be overwritten"),
        ("inspect pipes.csv -o out.xls", 1, "must end in .csv or .json"),
        ("inspect pipes.csv -o no/out.csv", 1, "there is no folder no"),
        ("inspect pipes.csv -o out.csv --report out.pdf", 1, "must end in .html"),
        ("replay pipes.csv nowhere.csv", 1, "nowhere.csv"),
        ("replay pipes.csv bursts.csv --watch a", 2, "requires 2"),
        ("replay pipes.csv bursts.csv --watch a z -o out.csv", 1, "watch: there is no node 'z'"),
        ("replay - -", 1, "only one file"),
        ("screen pipes.csv", 1, "--order 2"),
        ("simulate pipes.csv --strategy chaos", 1, "one of random-edges"),
        ("divide pipes.csv --sizes big", 1, "--sizes takes"),
    ],
)
def test_an_error_is_one_line_and_writes_nothing(run, line, status, message):
    out, err = run(line, status)
    assert re.fullmatch(f"error: (?!unexpected).*({message}).*\n", err)
    assert out == ""
    assert sorted(path.name for path in Path().iterdir()) == ["bursts.csv", "pipes.csv"]
    assert Path("pipes.csv").read_text() == PIPES


def test_replay_on_the_roads_of_new_york(run):
    path = corpus_path("files/NY.gr.xz")
    network = decrema.read(path)
    ids = range(0, network.num_edges, 7)
    pairs = (network.edges[ids] + 1).tolist()
    Path("closed.txt").write_text("".join(f"{u} {v}\n" for u, v in pairs))
    out, _ = run(f"replay {shlex.quote(str(path))} closed.txt --watch 1 200000")
    steps = rows(out)
    assert [[int(step["from"]), int(step["to"])] for step in steps] == pairs
    for step in 1000, len(ids):
        counts = Aftermath(network, edges=ids[:step]).counts()
        assert {name: int(steps[step - 1][name]) for name in counts} == counts
