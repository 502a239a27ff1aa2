"""A movie's frames against networkx's drawing, and the size of its file."""

import tempfile
from pathlib import Path

import networkx as nx
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from measure import faster, report, seconds

import xorsat_nx as xs
import xorsat_viz as viz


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


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        movie(Path(scratch))
