"""The explorer's size and time for up to a million variables, and its speed in Chromium.

To compare with the release 1c2f925, give the Python that has it installed as the argument.
"""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from typing import Any

from measure import at_most, faster, isolated, report, seconds

import xorsat_nx as xs
import xorsat_viz as viz

QUIET = "--disable-background-networking --disable-component-update --disable-sync --disable-quic"
VIEWS = ("assignment", "bp", "wp", "core", "exact", "cascades")
# Prints the seconds for a page of the whole graph, once a smaller one has loaded the kernels.
WHOLE = """
import time, xorsat_nx as xs, xorsat_viz as viz
for n in (1_500, 4_000):
    start = time.process_time()
    viz.explore(xs.sparse.random_formula(n, 2.3, seed=9), seed=9).html
print(time.process_time() - start)
"""
# Seconds for each frame, up to the moment when the browser asks for the next.
SCRUB = """async () => {
  const slider = document.getElementById("time");
  const start = performance.now();
  for (let frame = 0; frame <= 100; frame++) {
    slider.value = slider.max * frame / 100;
    slider.dispatchEvent(new Event("input"));
    await new Promise(requestAnimationFrame);
  }
  return (performance.now() - start) / 1000 / 101; // the loop shows 101 frames
}"""
# Games with hints, in which each choice is the first variable and a seeded coin. Gives the
# milliseconds from each click to the frame after its answer, for choices and for proofs.
PLAY = """async () => {
  const times = {choices: [], proofs: []};
  const find = (selector) => document.querySelector(selector);
  async function click(selector, kind) {
    const start = performance.now();
    find(selector).click();
    await new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
    times[kind].push(performance.now() - start);
  }
  let seed = 1;
  for (let game = 0; game < 3; game++) {
    await click("#again", "choices");
    while (!find("#violated") && find("#zero").ariaDisabled == "false") {
      seed = (seed * 48271) % 2147483647; // Park and Miller's generator
      await click(seed % 2 ? "#one" : "#zero", "choices");
      const proof = ["#missed .link", "#violated .link"].find(find);
      if (!proof) continue;
      await click(proof, "proofs");
      await click("#whole", "proofs");
    }
    await click("#coins", "choices");
    await click("#undo", "choices");
  }
  return times;
}"""


def report_size(work: str, path: Path, most: int = 2) -> None:
    size = path.stat().st_size / 1e6
    report(work, f"{size:.2f} MB", f"under {most} MB", size < most)


def whole_page(python: str, folder: str) -> float:
    return float(subprocess.check_output([python, "-c", WHOLE], cwd=folder))


def large_run(d: float, path: Path) -> None:
    viz.explore(xs.sparse.random_formula(100_000, d, seed=1))  # loads the kernels
    F = xs.sparse.random_formula(1_000_000, d, seed=1)
    # A run remembers doomed_at, so each measurement takes a new one.
    runs = iter([xs.sparse.unit_clause_propagation(F, seed=1) for _ in range(4)])
    baseline = seconds(lambda: (xs.sparse.freezing_times(F), next(runs).doomed_at), 2)
    page = seconds(lambda: viz.explore(next(runs)).save(path), 2)
    at_most(f"n = 10⁶, d = {d}, against freezing_times + doomed_at", page, baseline, 2)
    report_size("  the page", path)


@contextmanager
def new_tab(chromium: str) -> Iterator[Any]:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET.split()).new_page()


def report_scrubbing(page: Any, work: str) -> None:
    frame = min(page.evaluate(SCRUB) for _ in range(2))
    report(f"  scrubbing, {work}", f"{1 / frame:.0f} frames per second")


def cascades(chromium: str | None, path: Path) -> None:
    viz.explore(xs.sparse.random_formula(100_000, 2.3, seed=9), seed=9).save(path)
    report_size("the page at n = 100,000", path, most=3)
    if not chromium:
        return
    with new_tab(chromium) as page:
        page.goto(path.as_uri())
        page.wait_for_selector("#legend li")
        report_scrubbing(page, "all dots")
        for _ in range(4):
            page.keyboard.press("+")
        report_scrubbing(page, "zoomed in")


def in_chromium(chromium: str, path: Path) -> None:
    with new_tab(chromium) as page:
        page.goto(f"{path.as_uri()}#choices=&hints=1")
        for kind, times in page.evaluate(PLAY).items():
            figure = f"median {median(times):.0f} ms, slowest of {len(times)} {max(times):.0f} ms"
            report(f"  a click in a game, {kind}", figure, "within 100 ms", max(times) <= 100)
        page.click("#mode")
        for view in VIEWS:
            page.click(f"[data-view={view}]")
            report_scrubbing(page, f"view {view}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "page.html")
        viz.explore(xs.random_formula(500, 2.4, seed=1)).save(path)
        report_size("the page at n = 500", path)
        chromium = shutil.which("chromium")
        if chromium:
            in_chromium(chromium, path)
        cascades(chromium, path)
        taken = whole_page(sys.executable, folder)
        if len(sys.argv) > 1:
            faster("n = 4,000, against the release", taken, whole_page(sys.argv[1], folder), 2)
        else:
            report("the page at n = 4,000", f"{taken:.1f} s")
        for d in (1.9, 2.4):
            isolated(large_run, d, path)
