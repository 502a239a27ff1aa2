"""The explorer's size and time at a million variables, and its speed in Chromium at n = 500."""

import shutil
import tempfile
from pathlib import Path
from statistics import median

from measure import at_most, isolated, report, seconds

import xorsat_nx as xs
import xorsat_viz as viz

QUIET = "--disable-background-networking --disable-component-update --disable-sync --disable-quic"
VIEWS = ("assignment", "bp", "wp", "core", "exact")
# Seconds for each frame, up to the moment when the browser asks for the next.
SCRUB = """async () => {
  const slider = document.getElementById("time");
  const start = performance.now();
  for (let t = 0; t <= 500; t += 5) {
    slider.value = t;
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


def report_size(work: str, path: Path) -> None:
    size = path.stat().st_size / 1e6
    report(work, f"{size:.2f} MB", "under 2 MB", size < 2)


def large_run(d: float, path: Path) -> None:
    viz.explore(xs.sparse.random_formula(100_000, d, seed=1))  # loads the kernels
    F = xs.sparse.random_formula(1_000_000, d, seed=1)
    # A run remembers doomed_at, so each measurement takes a new one.
    runs = iter([xs.sparse.unit_clause_propagation(F, seed=1) for _ in range(4)])
    baseline = seconds(lambda: (xs.sparse.freezing_times(F), next(runs).doomed_at), 2)
    page = seconds(lambda: viz.explore(next(runs)).save(path), 2)
    at_most(f"n = 10⁶, d = {d}, against freezing_times + doomed_at", page, baseline, 2)
    report_size("  the page", path)


def in_chromium(chromium: str, path: Path) -> None:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium, args=QUIET.split()).new_page()
        page.goto(f"{path.as_uri()}#choices=&hints=1")
        for kind, times in page.evaluate(PLAY).items():
            figure = f"median {median(times):.0f} ms, slowest of {len(times)} {max(times):.0f} ms"
            report(f"  a click in a game, {kind}", figure, "within 100 ms", max(times) <= 100)
        page.click("#mode")
        for view in VIEWS:
            page.click(f"[data-view={view}]")
            frame = min(page.evaluate(SCRUB) for _ in range(2))
            report(f"  scrubbing, view {view}", f"{1 / frame:.0f} frames per second")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "page.html")
        viz.explore(xs.random_formula(500, 2.4, seed=1)).save(path)
        report_size("the page at n = 500", path)
        chromium = shutil.which("chromium")
        if chromium:
            in_chromium(chromium, path)
        for d in (1.9, 2.4):
            isolated(large_run, d, path)
