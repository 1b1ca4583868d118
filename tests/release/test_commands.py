"""Each command of 0.1.0 keeps its options, and prints the same columns, orders and numbers."""

import csv
import io
import json
import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import chdir, redirect_stdout, suppress
from pathlib import Path

import pytest

from decrema.cli import main

HERE = Path(__file__).parent
RECORD = HERE / "recorded" / "commands.json"
RELEASED = json.loads(RECORD.read_text()) if __name__ != "__main__" else {}
COMMANDS = ("inspect", "replay", "screen", "simulate", "divide", "demo")
LINES = (
    "inspect pipes.csv",
    "inspect pipes.csv --source well,f --positions places.csv",
    "inspect pipes.csv --format table --columns 2,1 --delimiter , --header --opposite merge",
    "inspect grid.m",
    "inspect grid.m --include-inactive --no-sources",
    "inspect town.inp",
    "inspect streets.csv",
    "replay pipes.csv bursts.csv --allow-repeats",
    "replay pipes.csv bursts.csv --allow-repeats --source well --watch a h --watch d e",
    "screen pipes.csv storms.csv --source well -j 1",
    "screen pipes.csv --order 2 --max-listed 2 -j 1",
    "screen grid.m --order 2 --kind nodes -j 1",
    "screen town.inp --order 1 -j 1",
    "screen streets.csv --order 3 --sample 200 --seed 5 --top 12 -j 1",
    "screen streets.csv --order 2 --top 12 --source 0 -j 1",
    "simulate grid.m --runs 1 -j 1",
    "simulate streets.csv --runs 6 --seed 1 --points 7 -j 1",
    "simulate streets.csv --runs 6 --seed 2 --points 7 -j 1 --strategy random-nodes --source 0,9",
    "simulate streets.csv --runs 6 --seed 3 --points 7 -j 1 --strategy degree",
    "simulate streets.csv --runs 6 --seed 4 --points 7 -j 1 --strategy articulation --source 0",
    "divide streets.csv --sizes 8,32",
    "demo --nodes 60 --seed 2",
)
LIVE = "replay pipes.csv - --source well --watch a h"


def run(line):
    with redirect_stdout(io.StringIO()) as printed, pytest.raises(SystemExit) as ended:
        main(line.split())
    assert ended.value.code == 0
    return printed.getvalue()


def run_live(flags):
    command = [sys.executable, "-m", "decrema", *LIVE.split(), *flags]
    lines = "P4\n# a remark\nnode g\nb,c\n"
    return subprocess.run(command, input=lines, text=True, capture_output=True, check=True).stdout


def options(command):
    listed = re.findall(r"(?m)^  (-\S+(?: /)?(?: -\S+)?) ", run(f"{command} --help"))
    return sorted(set(re.findall(r"--?[a-z][a-z-]*", " ".join(listed))))


def as_json(text):
    """The wording of notes is not promised."""
    return {key: value for key, value in json.loads(text).items() if key != "notes"}


def as_rows(lines, width=None):
    def value(text):
        with suppress(ValueError):
            return float(text) if "." in text else text
        return text

    return [[value(text) for text in row[:width]] for row in csv.reader(lines)]


@pytest.fixture(autouse=True)
def _among_the_inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(HERE / "inputs", tmp_path / "inputs"))


@pytest.fixture
def assert_same_table(assert_extends):
    def check(text, released):
        rows = as_rows(released)
        assert_extends(as_rows(text.splitlines(), len(rows[0])), rows)

    return check


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_keeps_its_options(command):
    assert set(RELEASED["options"][command]) <= set(options(command))


@pytest.mark.parametrize("line", LINES)
def test_csv_begins_with_the_released_columns(line, assert_same_table):
    assert_same_table(run(f"{line} --csv -o out.csv"), RELEASED["csv"][line])
    assert_same_table(Path("out.csv").read_text("utf-8-sig"), RELEASED["csv"][line])
    if line.startswith(("replay", "screen")):
        assert_same_table(run(line), RELEASED["csv"][line])


@pytest.mark.parametrize("line", LINES)
def test_json_has_the_released_keys(line, assert_extends):
    assert_extends(as_json(run(f"{line} --json -o out.json")), RELEASED["json"][line])
    assert_extends(as_json(Path("out.json").read_text()), RELEASED["json"][line])


def test_lines_of_standard_input_get_the_released_answers(assert_same_table, assert_extends):
    assert_same_table(run_live([]), RELEASED["csv"][LIVE])
    answers = list(map(json.loads, run_live(["--json"]).splitlines()))
    assert_extends(answers, RELEASED["json"][LIVE])


def test_a_saved_division_is_still_taken(assert_same_table):
    shutil.copy(HERE / "recorded" / "streets.division", ".")
    line = "simulate streets.csv --runs 6 --seed 1 --points 7 -j 1"
    assert_same_table(run(f"{line} --csv --division streets.division"), RELEASED["csv"][line])


def record():
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        shutil.copytree(HERE / "inputs", ".", dirs_exist_ok=True)
        released = {
            "options": {command: options(command) for command in COMMANDS},
            "csv": {line: run(f"{line} --csv").splitlines() for line in LINES},
            "json": {line: as_json(run(f"{line} --json")) for line in LINES},
        }
        released["csv"][LIVE] = run_live([]).splitlines()
        released["json"][LIVE] = list(map(json.loads, run_live(["--json"]).splitlines()))
        run("divide streets.csv --sizes 8,32 --save streets.division")
        shutil.copy("streets.division", RECORD.parent)
    parts = (
        f'"{part}": {{\n' + ",\n".join(f'"{k}": {json.dumps(v)}' for k, v in own.items()) + "\n}"
        for part, own in released.items()
    )
    RECORD.write_text("{\n" + ",\n".join(parts) + "\n}\n")


if __name__ == "__main__":
    record()
