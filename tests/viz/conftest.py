import os
import shutil
from itertools import count

import pytest

QUIET = [
    "--disable-background-networking", "--disable-component-update", "--disable-sync",
    "--disable-quic", "--no-first-run",
]  # fmt: skip


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.skip("no Chromium on PATH or in $CHROMIUM")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def show(browser, tmp_path):
    """Opens HTML, and afterwards checks that it caused no error and no request."""
    pages, trouble, numbers = {}, [], count()

    def open_page(html, address="", **device):
        if (key := repr(device)) not in pages:
            page = pages[key] = browser.new_page(**device)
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
