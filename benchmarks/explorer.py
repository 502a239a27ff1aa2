"""The explorer's size and time at a million variables, and scrubbing at n = 500.

Scrubbing is compared with the release if the path of its Python is given as an argument.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import at_most, isolated, report, seconds

import xorsat_nx as xs
import xorsat_viz as viz

QUIET = "--disable-background-networking --disable-component-update --disable-sync --disable-quic"
VIEWS = ("assignment", "bp", "wp", "core", "exact")
WRITE_PAGE = """
import sys, xorsat_nx as xs, xorsat_viz as viz
viz.explore(xs.random_formula(500, 2.4, seed=1)).save(sys.argv[1])
"""
# Seconds for each frame, up to the moment when the browser asks for the next.
SCRUB = """async () => {
  const slider = document.getElementById("time"), start = performance.now();
  for (let t = 0; t <= 500; t += 5) {
    slider.value = t;
    slider.dispatchEvent(new Event("input"));
    await new Promise(requestAnimationFrame);
  }
  return (performance.now() - start) / 101000;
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


def scrubbing(chromium: str, paths: list[Path]) -> None:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium, args=QUIET.split()).new_page()

        def frame(path: Path, view: str) -> float:
            page.goto(path.as_uri())
            page.click(f"[data-view={view}]")
            return float(page.evaluate(SCRUB))

        for view in VIEWS:
            rounds = [[frame(path, view) for path in paths] for _ in range(3)]
            own, *release = map(min, zip(*rounds, strict=True))
            if release:
                # Both may reach the screen's rate, so they are compared to the millisecond.
                work = f"  scrubbing, view {view}, against the release"
                at_most(work, round(own, 3), round(release[0], 3), 1)
            else:
                report(f"  scrubbing, view {view}", f"{1 / own:.0f} frames per second")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for d in (1.9, 2.4):
            isolated(large_run, d, Path(folder, "large.html"))
        pages = [Path(folder, "own.html")]
        viz.explore(xs.random_formula(500, 2.4, seed=1)).save(pages[0])
        report_size("the page at n = 500", pages[0])
        for python in sys.argv[1:2]:
            pages.append(Path(folder, "release.html"))
            subprocess.run([python, "-I", "-c", WRITE_PAGE, pages[1]], check=True)
        if chromium := shutil.which("chromium"):
            scrubbing(chromium, pages)
