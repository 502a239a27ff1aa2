import os
import shutil
from itertools import count

import pytest

QUIET = [
    "--disable-background-networking", "--disable-component-update", "--disable-sync",
    "--disable-quic", "--no-first-run",
]  # fmt: skip


@pytest.fixture(scope="session")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.skip("no Chromium on PATH or in $CHROMIUM")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture(scope="session")
def window(browser):
    """Gives the one window for a kind of device. A new window costs many times a new tab."""
    windows = {}

    def window_for(**device):
        key = repr(device)
        if key not in windows:
            windows[key] = browser.new_context(**device)
            windows[key].new_page()  # a window closes with its last tab
        return windows[key]

    return window_for


@pytest.fixture
def show(window, tmp_path):
    """Opens HTML in a new tab, and afterwards checks that it caused no error and no request."""
    pages = {}
    trouble = []
    numbers = count()

    def open_page(html, address="", **device):
        key = repr(device)
        if key not in pages:
            page = pages[key] = window(**device).new_page()
            page.set_default_timeout(30_000)
            page.on("console", lambda message: trouble.append(message.text))
            page.on("pageerror", lambda error: trouble.append(error.stack))
            page.on("request", lambda r: tmp_path.as_uri() in r.url or trouble.append(r.url))
        path = tmp_path / f"{next(numbers)}.html"
        path.write_text(html, encoding="utf-8")
        pages[key].goto(path.as_uri() + address)
        return pages[key]

    yield open_page
    for page in pages.values():
        page.close()
    assert trouble == []
