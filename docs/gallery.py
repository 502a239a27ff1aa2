"""Draws every picture of the README, the manual and the tutorial again: python docs/gallery.py

It runs the code of gallery.md and of the tutorial. It needs the extra `dev` and Chromium.
"""

import contextlib
import os
import re
import shutil
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
from nbclient import NotebookClient
from PIL import Image
from playwright.sync_api import sync_playwright

from xorsat_nx.cli import main

DOCS = Path(__file__).resolve().parent
QUIET = "--disable-background-networking --disable-component-update --disable-sync --disable-quic"


def run_snippets() -> None:
    text, names = (DOCS / "gallery.md").read_text(encoding="utf-8"), {}
    for code in re.findall(r"^```python\n(.*?)^```", text, re.M | re.S):
        exec(code, names)
        plt.close("all")


def replace_by_screenshot(path: Path) -> None:
    with sync_playwright() as playwright:
        chromium = shutil.which("chromium")
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET.split())
        page = browser.new_page(viewport={"width": 1200, "height": 760})
        page.goto(path.resolve().as_uri())
        page.click("#marks .conflict")
        page.screenshot(path=path.with_suffix(".png"))
    path.unlink()


def shrink(picture: Path) -> None:
    """A palette makes a file a third as large."""
    image = Image.open(picture)
    if image.mode != "P":
        image.convert("RGB").quantize(
            method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE
        ).save(picture, optimize=True)


def store_tutorial() -> None:
    """Run the notebook, and keep the still of each movie and page, since GitHub runs no scripts."""
    path = DOCS.parent / "examples" / "tutorial.ipynb"
    notebook = nbformat.read(path, as_version=4)
    os.environ.pop("MPLBACKEND", None)  # with a backend such as Agg, a notebook shows no pictures
    NotebookClient(notebook, record_timing=False).execute()
    for cell in notebook.cells:
        if cell.cell_type == "code":
            # Progress bars go to standard error.
            cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
            for output in cell.outputs:
                output.get("data", {}).pop("text/html", None)
    nbformat.write(notebook, path)


if __name__ == "__main__":
    store_tutorial()
    plt.switch_backend("agg")
    main(["figures", "-o", str(DOCS / "pictures")])
    with contextlib.chdir(DOCS / "pictures"):
        run_snippets()
        replace_by_screenshot(Path("explorer.html"))
        for picture in Path().glob("*.png"):
            shrink(picture)
