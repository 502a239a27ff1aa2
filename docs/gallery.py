"""Regenerates every picture of the README and the docs: python docs/gallery.py

The explorer's screenshot needs the extra `test` and Chromium on PATH.
"""

import shutil
import tempfile
from itertools import count
from pathlib import Path

import matplotlib.pyplot as plt
from PIL import Image

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_nx.cli import main

FOLDER = Path(__file__).parent / "pictures"
QUIET = "--disable-background-networking --disable-component-update --disable-sync --disable-quic"


def save(name: str, ax: plt.Axes) -> None:
    ax.figure.savefig(FOLDER / f"{name}.png", dpi=90)
    plt.close(ax.figure)


def drawings(run: xs.Run) -> None:
    G, (conflict,) = run.formula, run.conflicts
    pos = viz.layout(G, cycle=conflict.cycle)
    early = {x: run.assignment[x] for x in run.order[: run.doomed_at - 1]}
    save("bp", viz.draw(xs.substitute(G, early), pos, show="bp"))
    save("exact", viz.draw(xs.substitute(G, early), pos, show="exact"))
    save("toxic", viz.draw(run.formula_at(conflict.t - 1), pos, show="toxic"))
    save("ring", viz.draw_conflict(run))

    dense = xs.random_formula(40, m=33, seed=2)
    save("core", viz.draw(dense, show="core"))
    save(
        "wp", viz.draw(xs.substitute(dense, dict.fromkeys(["x1", "x2", "x3", "x4"], 0)), show="wp")
    )
    runs = (xs.unit_clause_propagation(xs.random_formula(40, 2.2, seed=s), seed=s) for s in count())
    failed = (each for each in runs if each.conflicts and not each.conflicts[0].cycle)
    chained = next(each for each in failed if 5 <= len(each.conflicts[0].clauses) <= 7)
    save("chain", viz.draw_conflict(chained))

    small = xs.random_formula(16, m=10, seed=1)
    save("tanner", viz.draw(small, viz.layout(small, kind="tanner")))
    save("radial", viz.draw(xs.random_formula(900, 2.6, seed=1), around="x7", show="core"))


def screenshot(run: xs.Run) -> None:
    from playwright.sync_api import sync_playwright

    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        viz.explore(run).save(path := Path(folder, "page.html"))
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=QUIET.split()
        )
        page = browser.new_page(viewport={"width": 1200, "height": 760})
        page.goto(path.as_uri())
        page.click("#marks .conflict")
        page.screenshot(path=FOLDER / "explorer.png")


if __name__ == "__main__":
    plt.switch_backend("agg")
    demo = xs.unit_clause_propagation(xs.random_formula(40, m=27, seed=15), seed=15)
    drawings(demo)
    viz.animate(demo).save(FOLDER / "run.gif")
    screenshot(demo)
    main(["figures", "-o", str(FOLDER)])
    for picture in FOLDER.glob("*.png"):  # a palette makes the files a third as large
        Image.open(picture).convert("RGB").quantize(dither=Image.Dither.NONE).save(
            picture, optimize=True
        )
