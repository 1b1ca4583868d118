"""`decrema reliability` as its user runs it."""

import json
import shlex
from pathlib import Path

import pandas as pd
import pytest

from decrema import studies
from decrema.cli import main

FEEDER = "id,from,to,in_service\nL1,s,a,1\nL2,a,b,1\nT1,b,s,0\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    Path("feeder.csv").write_text(FEEDER)
    Path("rates.csv").write_text("element;failure rate;repair time\nL1;0,5;4\nb;2;1\n")
    Path("loads.csv").write_text("node,customers,kW\na,10,1\nb,30,2\n")

    def run_line(options, status=0):
        with pytest.raises(SystemExit) as ended:
            main(["reliability", "feeder.csv", "--source", "s", *shlex.split(options)])
        out, err = capfd.readouterr()
        assert ended.value.code == status, err
        return err if status else out

    return run_line


@pytest.mark.parametrize("standby", [False, True])
def test_it_gives_what_the_function_does(standby, run):
    tables = "--rates rates.csv --customers loads.csv --weights loads.csv --causes causes.csv"
    numbers = "--failure-rate 1 --repair-time 9 --years 2.5 --runs 30 --seed 4"
    printed = json.loads(run(f"{tables} {numbers} --json {'--standby' * standby}"))
    found = studies.reliability(
        "feeder.csv",
        sources=["s"],
        failure_rate=[0.5, 1, 1][: 2 + standby],
        repair_time=[4, 9, 9][: 2 + standby],
        node_failure_rate={"b": 2},
        node_repair_time=1,
        customers=[0, 10, 30],
        weights=[0, 1, 2],
        standby=standby,
        years=2.5,
        runs=30,
        seed=4,
    )
    assert [row["saidi"] for row in printed.pop("rows")] == found.table()["saidi"]
    assert printed == found.summary()
    assert pd.read_csv("causes.csv")["saifi"].tolist() == pytest.approx(
        found.causes.table()["saifi"]
    )


def test_a_table_may_give_rates_for_the_open_ties(run):
    Path("all.csv").write_text("line,failure rate,repair time\nT1,7,7\nL1,1,9\nL2,1,9\n")
    assert run("--rates all.csv --csv") == run("--failure-rate 1 --repair-time 9 --csv")


def test_the_summary(run):
    text = run("--failure-rate rates.csv --repair-time rates.csv --top 1")
    assert all(word in text for word in ("SAIFI", "SAIDI", "CAIDI", "ASAI", "\u00b1", "1 more"))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("", "give --failure-rate and --repair-time"),
        ("--failure-rate 0,5 --repair-time 1", "neither a number"),
        ("--failure-rate nan --repair-time 1", "--failure-rate must be a number from 0"),
        ("--failure-rate 1", "give --repair-time"),
        ("--rates rates.csv --years -1", "--years must be"),
        ("--rates rates.csv --causes rates.csv", "would be overwritten"),
        ("--failure-rate rates.csv -o rates.csv", "would be overwritten"),
        ("--rates rates.csv --causes causes.geojson", "must end in .csv or .json"),
    ],
)
def test_mistakes(options, message, run):
    assert message in run(options, status=1)
