"""Edges through foreign markers, crossings and drawing times, beside Graphviz's sfdp with splines.

An argument names an alist file to draw, such as MacKay's code 96.3.963. Without one, a random code
of the same shape is drawn. Graphviz is measured if sfdp is on the PATH.
"""

import io
import shutil
import subprocess
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
from matplotlib.bezier import BezierSegment
from measure import report, seconds

import xorsat_nx as xs
import xorsat_viz as viz

# The pictures are measured as the tests measure them.
sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "support"))
import drawn_edges

SFDP = "sfdp -Tplain -Gsplines=true -Goverlap=prism -Gstart=1 -Nfixedsize=true -Nlabel="


def graphviz(G: nx.Graph) -> tuple[list[drawn_edges.Line], list[drawn_edges.Shape]]:
    """The edges and markers of sfdp's drawing, in points."""
    number, clauses = {node: i for i, node in enumerate(G)}, set(xs.clauses(G))
    looks = {True: "shape=square width=0.32", False: "shape=circle width=0.37"}
    source = [f"{i} [{looks[node in clauses]}]" for node, i in number.items()]
    source += [f"{number[u]} -- {number[v]}" for u, v in G.edges]
    graph = f"graph {{{'; '.join(source)}}}"
    plain = subprocess.run(SFDP.split(), input=graph, capture_output=True, text=True, check=True)
    lines, shapes = [], []
    for kind, *words in map(str.split, plain.stdout.splitlines()):
        if kind == "node":
            *centre, width = 72 * np.array(words[1:4], float)
            shapes.append(drawn_edges.Shape(int(words[0]), centre, width / 2, "square" in words))
        elif kind == "edge":
            controls = 72 * np.array(words[3 : 3 + 2 * int(words[2])], float).reshape(-1, 2)
            curves = (BezierSegment(controls[i : i + 4]) for i in range(0, len(controls) - 1, 3))
            points = np.vstack([curve(np.linspace(0, 1, 12, endpoint=False)) for curve in curves])
            ends = int(words[0]), int(words[1])
            lines.append(drawn_edges.Line(ends, np.vstack([points, controls[-1]]), 1))
    return lines, shapes


def counts(lines: list[drawn_edges.Line], shapes: list[drawn_edges.Shape]) -> tuple[int, str]:
    touching = len(drawn_edges.through_foreign(lines, shapes))
    crossings = drawn_edges.crossings(lines, shapes)
    return touching, f"{touching} of {len(lines)} through a marker, {crossings:,} crossings"


def compare(name: str, G: nx.Graph) -> None:
    def draw() -> None:
        viz.draw(G).figure.savefig(io.BytesIO(), format="png")
        plt.close()

    ax = viz.draw(G)
    touching, figure = counts(drawn_edges.lines(ax), drawn_edges.shapes(ax))
    report(name, figure, "0 through", touching == 0)
    labels = sum(text.get_visible() for text in ax.texts)
    report("  markers and labels", f"{drawn_edges.marker_size(ax):.1f} pt, {labels} labels")
    taken = seconds(draw, 3)
    report(f"  laid out and saved, {len(G)} nodes", f"{taken:.2f} s", "at most 3 s", taken <= 3)
    if shutil.which("sfdp"):
        report("  Graphviz sfdp with splines", counts(*graphviz(G))[1])


if __name__ == "__main__":
    for n, m in ((40, 36), (100, 80), (160, 140)):
        compare(f"n = {n}, m = {m}", xs.random_formula(n, m=m, seed=1))
    if sys.argv[1:]:
        compare(Path(sys.argv[1]).name, xs.read_formula(sys.argv[1]))
    else:
        compare("a (3, 6)-regular code of length 96", xs.regular_formula(96, 3, 6, seed=1))
