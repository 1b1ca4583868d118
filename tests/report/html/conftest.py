"""Headless Chromium, and a page that is opened in it."""

import shutil

import pytest

from decrema.report import write_report


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip(
        "playwright.sync_api", reason="the HTML page is tested in a browser: pip install playwright"
    )
    with playwright.sync_playwright() as driver:
        names = "chromium", "chromium-browser", "google-chrome", driver.chromium.executable_path
        chromium = next(filter(None, map(shutil.which, names)), None)
        if chromium is None:
            pytest.skip(
                "the HTML page is tested in Chromium, and there is none: put one on the PATH, or "
                "run `playwright install chromium`"
            )
        # No name resolves, so neither the page nor the browser can reach anything.
        yield driver.chromium.launch(
            executable_path=chromium, args=["--host-resolver-rules=MAP * ~NOTFOUND"]
        )


@pytest.fixture
def opened(browser, tmp_path):
    """Opens a result's page, which must raise no error and ask for no other file."""
    page = browser.new_page(viewport={"width": 1400, "height": 900}, offline=True)
    path, problems = tmp_path / "report.html", []
    page.on("pageerror", lambda error: problems.append(error))
    page.on("console", lambda message: message.type == "error" and problems.append(message.text))
    page.on("request", lambda request: request.url == path.as_uri() or problems.append(request))

    def open_page(result, **options):
        write_report(result, path, **options)
        page.goto(path.as_uri())
        return page

    yield open_page
    page.close()
    assert problems == []
