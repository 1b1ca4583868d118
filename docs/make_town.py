"""Draws images/town.png, the flood of `decrema demo`, and images/report.png, the page of a storm.

Needs matplotlib, Playwright and a Chromium.
"""

import shutil
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PIL import Image
from playwright.sync_api import sync_playwright

from decrema import report, studies

IMAGES = Path(__file__).parent / "images"


def storm(flood: studies.Replay) -> studies.Replay:
    """The first streets of the flood lose their lines in a night, and are repaired in days."""
    random, start = np.random.default_rng(0), datetime(2031, 3, 1, 22)
    loads = random.gamma(2, 0.015, flood.network.num_nodes)
    town = replace(flood.network, weights=loads, weight_unit="MW")
    events = []
    for place, edge in enumerate(flood.failures.index[:420]):
        ends = [town.nodes[end] for end in town.edges[edge]]
        failed = start + timedelta(minutes=place)
        repaired = failed + timedelta(minutes=int(random.uniform(400, 2800)))
        events += [(failed, *ends, "fail"), (repaired, *ends, "repair")]
    return studies.replay(town, sorted(events, key=lambda event: event[0]), weights=True)


def photograph(result: studies.Replay, picture: Path) -> None:
    with TemporaryDirectory() as folder, sync_playwright() as driver:
        report.write_report(result, path := Path(folder, "page.html"), title="A storm in a town")
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1366, "height": 800}, offline=True)
        page.goto(path.as_uri())
        first_rows = {"x": 0, "y": 0, "width": 1366, "height": 1000}
        page.screenshot(path=picture, full_page=True, clip=first_rows)


def shrink(picture: Path) -> None:
    """A palette makes the file a third of the size. Pillow comes with matplotlib."""
    colors = Image.open(picture).convert("RGB").quantize(128, Image.Quantize.FASTOCTREE)
    colors.save(picture, optimize=True)


flood = studies.demo()
report.write_plot(flood, IMAGES / "town.png")
photograph(storm(flood), IMAGES / "report.png")
for name in "town.png", "report.png":
    shrink(IMAGES / name)
