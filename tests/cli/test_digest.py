"""What a command prints for reading."""

import re
import sys

import pytest

from decrema import Network, studies
from decrema.cli import main
from decrema.cli._terminal import print_digest
from decrema.report.views import digest

LABELS = [f"JUNCTION-{node}000" for node in range(4)]
GRID = Network(
    LABELS,
    [(0, 1), (1, 2), (2, 3)],
    sources=LABELS[:1],
    weights=[1234, 5678, 9012, 3456],
    capacities=[9999, 0, 0, 0],
    weight_unit="MW",
)


def run(capsys, *words):
    with pytest.raises(SystemExit) as ended:
        main(list(map(str, words)))
    assert ended.value.code == 0
    return capsys.readouterr()


@pytest.fixture
def pipes(tmp_path):
    (tmp_path / "pipes.csv").write_text("from,to,state\na,b,open\nb,c,open\nc,a,closed\n")
    return tmp_path / "pipes.csv"


def test_the_finding_follows_the_heading(capsys, pipes):
    lines = run(capsys, "inspect", pipes, "--source", "a").out.splitlines()
    assert lines[1].startswith("The worst weak point is node a: its loss would cut off 2 of 3")


def test_a_warning_is_not_repeated_as_a_note(capsys, pipes):
    assert run(capsys, "divide", pipes).err.count("says open and closed") == 1


def test_divide_takes_auto_and_weights(capsys, pipes):
    (weights := pipes.with_name("weights.csv")).write_text("node,weight\na,1\nb,2\nc,4\n")
    printed = run(capsys, "divide", pipes, "--sizes", "auto", "--weights", weights).out
    assert re.search(r"Total weight +7\n", printed)
    assert "4,096" not in printed


@pytest.mark.parametrize("width", [60, 80, 120])
@pytest.mark.parametrize(
    "study",
    [
        lambda: studies.screen(GRID, order=1, weights=True),
        lambda: studies.simulate(GRID, runs=2, weights=True),
        lambda: studies.replay(GRID, [("2031-03-01 08:00", LABELS[1], "fail")], weights=True),
    ],
)
def test_a_narrow_terminal_loses_no_digit_and_breaks_no_label(study, width, capsys, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", str(width))
    monkeypatch.setenv("TERM", "xterm")
    told = digest(study(), 20)
    print_digest(told, "grid", ())
    printed = re.sub(r"\x1b\[[0-9;]*m", "", capsys.readouterr().out)
    (listing,) = told.listings
    words = printed.partition(listing.title[:20])[2].split()
    assert max(map(len, printed.splitlines())) <= width
    assert {word for row in listing.rows() for cell in row for word in cell.split()} <= set(words)
