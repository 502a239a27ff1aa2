"""No edge touches a marker, halo or badge at which it does not end. The artists are measured."""

import drawn_edges
import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pictures
import pytest

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_viz.animation.renderer import Renderer

VIEWS = ("plain", "bp", "wp", "core", "exact", "toxic")
PLACES = {
    "force": lambda G: None,
    "tanner": lambda G: viz.layout(G, kind="tanner"),
    "radial": lambda G: viz.layout(G, kind="radial"),
    "circle": nx.circular_layout,
    "grid": lambda G: {node: divmod(i, int(len(G) ** 0.5)) for i, node in enumerate(G)},
}


def assert_true_edges(ax, G):
    lines = drawn_edges.lines(ax)
    number = {v: i for i, v in enumerate(xs.variables(G) + xs.clauses(G))}
    assert {frozenset(line.ends) for line in lines} == {
        frozenset((number[u], number[v])) for u, v in G.edges
    }
    assert drawn_edges.through_foreign(lines, drawn_edges.shapes(ax)) == []


def test_the_measure_finds_an_edge_through_a_marker_and_a_crossing():
    level = drawn_edges.Line((0, 1), np.array([[0, 0], [20, 0]]), 1)
    upright = drawn_edges.Line((2, 3), np.array([[5, -9], [5, 9]]), 1)
    for is_square, touched in ((False, []), (True, [(0, 1)])):
        shapes = [drawn_edges.Shape(4, np.array([23, 3]), 3, is_square)]
        assert drawn_edges.through_foreign([level, upright], shapes) == touched
    assert drawn_edges.crossings([level, upright], shapes) == 1


@pytest.mark.parametrize("kind", PLACES)
@pytest.mark.slow
def test_every_view_and_layout_over_many_seeds(kind):
    for seed in range(6):
        n = (12, 24, 40)[seed % 3]
        k = 3 + seed % 4 // 3
        G = xs.random_formula(n, 0.85 * k, k, seed=seed)
        G = xs.substitute(G, dict.fromkeys(xs.variables(G)[: n // 5], 1))
        ax = plt.figure(figsize=(3.4, 3)).add_subplot() if seed % 5 == 4 else None
        assert_true_edges(viz.draw(G, PLACES[kind](G), ax, VIEWS[seed % 6]), G)
        plt.close()


@pytest.mark.parametrize("kind", ["tanner", "radial"])
@pytest.mark.slow
def test_300_nodes(kind):
    G = xs.random_formula(160, m=140, seed=2)
    assert_true_edges(viz.draw(G, PLACES[kind](G), show="core"), G)


# The crossings and the marker's diameter are those that release f5ad217 draws.
@pytest.mark.parametrize(
    ("n", "m", "crossings", "size"),
    [(40, 36, 79, 26.6), (100, 80, 298, 22.1), (160, 140, 1148, 20.4)],
)
@pytest.mark.slow
def test_true_edges_cost_neither_crossings_nor_size(n, m, crossings, size):
    G = xs.random_formula(n, m=m, seed=1)
    ax = viz.draw(G)
    assert_true_edges(ax, G)
    assert drawn_edges.crossings(drawn_edges.lines(ax), drawn_edges.shapes(ax)) <= 1.1 * crossings
    assert drawn_edges.marker_size(ax) >= 0.75 * size
    assert len(pictures.texts(ax)) == (len(G) if len(G) <= 150 else 0)


@pytest.mark.parametrize(("n", "m", "seed", "twice"), [(40, 27, 15, False), (24, 20, 1, True)])
@pytest.mark.slow
def test_the_frames_of_a_movie_around_its_pinned_cycle(n, m, seed, twice):
    G = xs.random_formula(n, m=m, seed=seed)
    run = xs.unit_clause_propagation(G, seed=seed)
    content = viz.animate(run, xs.bpgd(G, seed=seed) if twice else None, max_frames=3)._content
    renderer = Renderer(content, 40)
    routes = set()
    for frame in content.frames:
        renderer.render(frame)
        ax = renderer.canvases[-1].ax
        assert_true_edges(ax, G)
        # A straight edge has a third point while its halves differ, so lengths are compared.
        routes.add(
            frozenset(
                (ends, *p[[0, -1]].round(3).ravel(), np.hypot(*np.diff(p.T)).sum().round(3))
                for ends, p, _ in drawn_edges.lines(ax)
            )
        )
    assert len(routes) == 1  # nothing moves
