"""Every command in the README, the docs and the help runs in a shell, and prints what is shown."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from decrema.cli import main
from decrema.generators import town

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the examples are for a POSIX shell")

ROOT = Path(__file__).parents[2]
COMMANDS = ("", "inspect", "replay", "screen", "simulate", "reliability", "divide", "demo")
PROGRAMS = """
decrema() { "$PYTHON" -m decrema "$@"; }
simulator() { echo 7; echo 12; }
"""


def lines(form, rows):
    return "".join(form.format(*row) + "\n" for row in rows)


@pytest.fixture
def run(tmp_path):
    """Runs a line in a folder with a generated stand-in for each file that the examples name."""
    roads, small = (town(5000).edges + 1).tolist(), (town(60).edges + 1).tolist()
    nodes = [[node] for node in range(1, 61)]
    pipes = [(number, *ends) for number, ends in enumerate(small)]
    files = {
        "pipes.csv": "id,from,to\nP1,well,a\nP2,a,b\nP3,b,c\nP4,c,a\nP5,c,d\n",
        "roads.gr": f"p tw 5000 {len(roads)}\n" + lines("{} {}", roads),
        "failures.csv": lines("{},{}", roads[::50]),
        "case118.m": f"mpc.bus = [{lines('{} 1', nodes)}];\nmpc.gen = [1 0 0 0 0 1 100 1];\n"
        f"mpc.branch = [{lines('{} {} 0 0 0 0 0 0 0 0 1', small)}];\n",
        "contingencies.csv": "1,2\n7,8,9\n",
        "town.inp": f"[RESERVOIRS]\n1\n[JUNCTIONS]\n{lines('{} 0 2', nodes[1:])}"
        f"[PIPES]\n{lines('P{} {} {}', pipes)}[END]\n",
        "rates.csv": "element,failure_rate,repair_time\nP3,0.25,6\nnode 7,0.01,48\n",
        "storm.csv": "time,pipe,action\n2021-03-04 22:00,P4,fail\n2021-03-04 23:00,P2,fail\n"
        "2021-03-05 01:30,P4,repair\n",
        "bursts.csv": "P3\nP9\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)

    def run_line(line):
        environment = os.environ | {"PYTHON": sys.executable}
        ended = subprocess.run(
            ["sh", "-c", PROGRAMS + line], cwd=tmp_path, env=environment, capture_output=True
        )
        assert ended.returncode == 0, f"{line}: {ended.stderr.decode()}"
        return ended.stdout.decode()

    return run_line


def test_the_readme(run):
    examples = re.findall(rf"^decrema (?:{'|'.join(COMMANDS)}) .*", read("README.md"), re.M)
    assert examples
    for line in examples:
        assert run(line)


@pytest.mark.parametrize("page", ["command-line.md", "reliability.md", "division.md"])
def test_the_pages_on_commands(page, run):
    blocks = re.findall(r"^```console\n(.*?)^```", read(f"docs/{page}"), re.M | re.S)
    examples = re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", "".join(blocks), re.M)
    assert len(examples) >= len(blocks) > 0
    for line, shown in examples:
        printed = run(line)
        assert printed == shown if shown else printed, line


@pytest.mark.parametrize("command", COMMANDS)
def test_the_help(command, run, capsys):
    with pytest.raises(SystemExit):
        main([*command.split(), "--help"])
    examples = capsys.readouterr().out.partition("Examples:")[2].strip().splitlines()
    assert examples
    for line in examples:
        if "--scheduler" not in line:  # the tests of the studies start a cluster of their own
            assert run(line.replace("250000", "2500"))  # a town that is quick to flood


@pytest.mark.parametrize("command", COMMANDS[1:])
def test_the_manual_names_each_flag(command, capsys):
    assert flags_of(command, capsys) - flags_in(manual()) == set()


def test_each_flag_of_the_manual_exists(capsys):
    flags = set().union(*(flags_of(command, capsys) for command in COMMANDS))
    assert flags_in(manual()) - flags == {"--nworkers", "--nthreads"}  # Dask's


def flags_of(command, capsys):
    with pytest.raises(SystemExit):
        main([*command.split(), "--help"])
    return flags_in(capsys.readouterr().out)


def flags_in(text):
    return set(re.findall(r"(?<![\w-])--[a-z][a-z-]*[a-z]", text))


def manual():
    pages = [page for page in ROOT.glob("docs/*.md") if page.name != "benchmarks.md"]
    return "".join(map(read, pages))


def read(page):
    return (ROOT / page).read_text("utf-8")
