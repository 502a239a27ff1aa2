"""A movie's frames against networkx's drawing, file sizes, and scrubbing in the explorer."""

import shutil
import tempfile
from pathlib import Path

import networkx as nx
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from measure import faster, report, seconds

import xorsat_nx as xs
import xorsat_viz as viz

SCRUB = """async () => {
  const slider = document.getElementById("time"), start = performance.now();
  for (let t = 0; t <= 500; t += 5) {
    slider.value = t;
    slider.dispatchEvent(new Event("input"));
    await new Promise(requestAnimationFrame);
  }
  return 101000 / (performance.now() - start);
}"""
QUIET = "--disable-background-networking --disable-component-update --disable-sync --disable-quic"


def movie(folder: Path) -> None:
    G = xs.random_formula(60, 2.4, seed=1)
    pos = viz.layout(G)
    film = viz.animate(xs.unit_clause_propagation(G, seed=1), pos=pos)
    figure = Figure([pixels / 100 for pixels in film.frame(0).size], 100)
    canvas, ax = FigureCanvasAgg(figure), figure.add_subplot()

    def redraw() -> None:
        ax.clear()
        nx.draw_networkx(G, pos, ax=ax)
        canvas.draw()

    path = folder / "run.gif"
    frame = seconds(lambda: film.save(path, progress=False), 3) / len(film)
    faster("a frame, encoded, than nx.draw_networkx, n = 60", frame, seconds(redraw, 10), 2)
    size = path.stat().st_size / 1e6
    report(f"the GIF, {len(film)} frames", f"{size:.2f} MB", "under 2 MB", size < 2)


def explorer(folder: Path) -> None:
    from playwright.sync_api import sync_playwright

    path = folder / "page.html"
    viz.explore(xs.random_formula(500, 2.4, seed=1)).save(path)
    size = path.stat().st_size / 1e6
    report("the explorer, n = 500", f"{size:.2f} MB", "under 2 MB", size < 2)
    if chromium := shutil.which("chromium"):
        with sync_playwright() as playwright:
            page = playwright.chromium.launch(
                executable_path=chromium, args=QUIET.split()
            ).new_page()
            page.goto(path.as_uri())
            for view in ("assignment", "bp"):
                page.click(f"[data-view={view}]")
                report(f"  scrubbing, view {view}", f"{page.evaluate(SCRUB):.0f} frames per second")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        movie(Path(scratch))
        explorer(Path(scratch))
