"""The page's tables in headless Chromium."""

import csv
import sys
from pathlib import Path

import pytest

from decrema import Network, report, studies
from decrema.generators import town
from decrema.report.tables import csv_line

# Two branches from a ring that has the source.
EDGES = [(0, 1), (1, 2), (2, 0), (1, 3), (3, 4), (4, 5), (2, 6)]
BRANCHES = Network([f"n{node}" for node in range(7)], EDGES, sources=["n0"])


def column(page, place):
    cells = page.locator(".listing").first.locator(f"tbody td:nth-child({place})")
    return cells.evaluate_all("cells => cells.map(cell => cell.firstChild?.textContent)")


def downloaded(page):
    with page.expect_download() as started:
        page.click(".download >> nth=0")
    return Path(started.value.path()).read_bytes().decode("utf-8-sig")


def test_a_chain_is_one_row_that_opens(opened):
    page = opened(studies.inspect(BRANCHES))
    assert column(page, 2) == ["node n0", "node n2"]
    assert page.inner_text(".extent") == "9 rows, folded into 2."
    page.click(".opener >> nth=1")
    assert column(page, 2) == ["node n0", "node n2", "edge n2 -- n6"]
    page.click(".opener >> nth=1")
    assert column(page, 2) == ["node n0", "node n2"]


def test_a_search_looks_into_chains_and_past_the_rows_on_show(opened):
    result = studies.inspect(town(3000))
    page = opened(result)
    assert len(column(page, 1)) < len(result.index) / 2
    last = result.table()
    page.fill("input[type=search]", f" EDGE {last['from'][-1]} -- {last['to'][-1]}")
    assert column(page, 1) == [f"{len(result.index):,}"]


def test_numbers_sort_as_numbers_and_a_third_click_undoes_it(opened):
    path = Network(range(1201), [(node, node + 1) for node in range(1200)], sources=[0])
    page = opened(studies.screen(path, {"b2": [(1, 2)], "b10": [(1100, 1101)], "a": [(300, 301)]}))
    for expected in ["1,199", "900", "100"], ["100", "900", "1,199"]:
        page.click("th.bar >> nth=0")
        assert page.locator(".listing").first.locator("td.bar").all_inner_texts() == expected
    for expected in ["a", "b2", "b10"], ["b10", "b2", "a"], ["b2", "a", "b10"]:
        page.click("th:has-text('Set')")
        assert column(page, 2) == expected


def test_a_download_has_the_rows_found_and_no_formula(opened):
    names = ["=1+1", 'a "b", c', "-3", "@x;y", " +1", "\u00e9", "plain"]
    sets = {name: [("n1", "n3")] for name in names}
    page = opened(studies.screen(BRANCHES, sets))
    lines = downloaded(page).splitlines()
    assert len(lines) == len(names) + 1
    for rank, name in enumerate(names, 1):
        assert lines[rank].startswith(csv_line([rank, name, "edge n1 -- n3"]))
    page.fill("input[type=search] >> nth=0", "plain")
    assert [row["Set"] for row in csv.DictReader(downloaded(page).splitlines())] == ["plain"]


def test_a_long_table_says_that_it_scrolls_and_reaches_its_end(opened):
    result = studies.screen(town(200), order=1)
    page = opened(result)
    extent, rows = page.locator(".extent").first, page.locator(".rows").first
    assert extent.inner_text() == f"{len(result.outcomes)} rows. Scroll down for more."
    for _ in range(5):
        rows.evaluate("box => (box.scrollTop = 1e6, new Promise(requestAnimationFrame))")
    assert extent.inner_text() == f"{len(result.outcomes)} rows."
    assert column(page, 1)[-1] == str(len(result.outcomes))


@pytest.mark.parametrize("width", [360, 1400])
def test_no_column_is_out_of_sight(opened, width):
    labels = [f"JUNCTION-{node}-OF-THE-NORTHERN-ZONE" for node in range(7)]
    network = Network(labels, EDGES, sources=labels[:1])
    for result in studies.screen(network, order=2), studies.replay(network, [labels[3:5]]):
        page = opened(result)
        page.set_viewport_size({"width": width, "height": 800})
        boxes = page.locator("html, .rows")
        assert not any(boxes.evaluate_all("all => all.map(a => a.scrollWidth > a.clientWidth)"))
        assert page.locator("table").first.bounding_box()["width"] > 0.85 * width


def test_a_replay_keeps_its_times_whole_and_what_is_supplied_near(opened):
    labels = [f"JUNCTION-{node}000" for node in range(7)]
    network = Network(labels, EDGES, sources=labels[:1], weights=[1] * 7, weight_unit="GPM")
    events = [
        ("2031-03-01 08:00", *labels[3:5], "fail"),
        ("2031-03-01 09:00", labels[1], "", "fail"),
    ]
    page = opened(studies.replay(network, events, weights=True))
    page.set_viewport_size({"width": 1024, "height": 800})
    table = page.locator(".listing:has-text('After each step')")
    assert table.locator("th").all_inner_texts()[2:4] == ["Failure", "Supplied (GPM)"]
    lines = """cell => {
      const text = new Range();
      text.selectNodeContents(cell);
      return text.getClientRects().length;
    }"""
    assert table.locator("td").nth(1).evaluate(lines) == 1


def test_tables_work_without_a_map(opened, monkeypatch):
    monkeypatch.setitem(sys.modules, "igraph", None)
    page = opened(studies.inspect(BRANCHES))
    assert page.is_hidden("#map")
    assert "pip install igraph" in page.inner_text("footer")
    assert column(page, 2) == ["node n0", "node n2"]


def test_a_report_in_a_notebook_runs_in_its_own_frame(opened):
    page = opened(studies.inspect(BRANCHES))
    page.goto("about:blank")
    page.set_content(report.show(studies.inspect(BRANCHES), title='"><b>x')._repr_html_())
    frame = page.frame_locator("iframe")
    assert frame.locator("h1").inner_text().startswith('"><b>x')
    assert frame.locator("#caption").inner_text() == "The intact network"
    assert page.locator("b").count() == 0
