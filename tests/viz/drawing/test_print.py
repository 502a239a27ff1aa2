"""Drawings stay legible and true at the size of a paper's column, and in crowded places."""

import io
from functools import cache

import matplotlib
import networkx as nx
import numpy as np
import pictures
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.textpath import TextPath

import xorsat_nx as xs
import xorsat_viz as viz


@cache
def decimated(n):
    G = xs.random_formula(n, 2.8, planted=True, seed=2)
    solution = xs.solve(G)
    H = xs.substitute(G, {x: solution[x] for x in xs.variables(G)[: int(0.22 * n)]})
    return H, viz.layout(H)


def shown(ax):
    return {text.get_text() for text in pictures.texts(ax)}


@pytest.mark.parametrize(("n", "inches"), [(12, 3.4), (40, 3.4), (500, 3.4), (40, 1.8)])
@pytest.mark.slow
def test_no_text_is_under_six_points(n, inches):
    (G, pos), figure = decimated(n), Figure(figsize=(inches, 0.88 * inches), layout="constrained")
    ax = viz.draw(G, pos, figure.add_subplot(), "wp", edge_color={next(iter(G.edges)): 1.5})
    figure.savefig(io.BytesIO(), dpi=40)
    sizes = [text.get_fontsize() for text in figure.findobj(Text) if text.get_text()]
    (signs,) = pictures.collections(ax, "signs")
    assert min([*sizes, *np.sqrt(signs.get_sizes())]) >= 6


def test_a_column_keeps_every_value_and_the_names_that_matter():
    G, pos = decimated(40)
    ax, fixed = viz.draw(G, pos, pictures.column(), "exact"), set(xs.null_variables(G))
    FigureCanvasAgg(ax.figure)
    pictures.assert_tidy(ax)
    assert {xs.variables(G)[x] for x in pictures.nodes_under(ax, "signs")} == fixed
    assert shown(ax) <= fixed and len(shown(ax)) > 0.8 * len(fixed) > 10


@pytest.mark.parametrize("dpi", [50, 250])
@pytest.mark.parametrize("n", [12, 40])
def test_a_label_is_nearest_to_its_own_node_at_any_resolution(n, dpi):
    G, pos = decimated(n)
    ax = viz.draw(G, pos, pictures.column())
    ax.figure.set_dpi(dpi)
    FigureCanvasAgg(ax.figure).draw()
    points, nodes = pictures.node_points(ax), xs.variables(G) + xs.clauses(G)
    assert len(shown(ax)) > len(G) / 2
    for text in pictures.texts(ax):
        box = text.get_window_extent()
        outside = np.maximum(np.maximum(box.min - points, points - box.max), 0)
        assert nodes[np.hypot(*outside.T).argmin()] == text.get_text()


@pytest.mark.slow
def test_labels_that_were_asked_for_are_shown_or_counted_in_a_warning():
    G, pos = decimated(100)
    assert len(G) > 150 and shown(viz.draw(G, pos, labels=True)) == set(G)
    assert shown(viz.draw(G, pos, pictures.column(), labels=["x50", "x60"])) == {"x50", "x60"}
    with pytest.warns(xs.FormulaWarning, match="labels find no room at 6 pt") as warnings:
        ax = viz.draw(G, pos, pictures.column(), labels=True)
    assert str(warnings[0].message).startswith(f"{len(G) - len(shown(ax))} of {len(G)} labels")


@pytest.mark.parametrize(
    ("is_proof", "inches"), [(False, 6.6), (False, 10), (True, 4.5), (True, 10)]
)
def test_no_badge_and_no_outline_touches_a_label(is_proof, inches):
    ax = Figure(figsize=(inches, 0.8 * inches), dpi=72, layout="constrained").add_subplot()
    run = xs.unit_clause_propagation(xs.random_formula(40, m=27, seed=15), seed=15)
    if is_proof:
        viz.draw_conflict(run, ax=ax)
    else:
        viz.draw(xs.substitute(run.formula, {f"x{i}": 1 for i in range(1, 19)}), ax=ax, show="wp")
    ax.figure.draw_without_rendering()
    (circles,), (squares,), (badges,) = (
        pictures.collections(ax, name) for name in ("variables", "clauses", "badges")
    )
    rooms = np.concatenate(
        [np.sqrt(c.get_sizes()) - c.get_linewidths() for c in (circles, squares)]
    )
    widths = np.sqrt(badges.get_sizes())
    shifts = [path.get_extents().get_points().mean(axis=0) for path in badges.get_paths()]
    centres = ax.transData.transform(badges.get_offsets()) + widths[:, None] * shifts
    radii = (widths + badges.get_linewidths()) / 2

    points, checked = pictures.node_points(ax), 0
    for text in pictures.texts(ax):
        at = text.get_transform().transform(text.get_position())
        for node in np.flatnonzero(np.hypot(*(points - at).T) < 0.01):
            letters = TextPath((0, 0), text.get_text(), prop=text.get_fontproperties())
            ink = np.concatenate(letters.to_polygons())
            ink -= letters.get_extents().get_points().mean(axis=0)
            norm = 2 if node < len(circles.get_offsets()) else np.inf
            assert np.linalg.norm(ink, norm, axis=1).max() < 0.48 * rooms[node]
            assert (np.linalg.norm((at + ink)[:, None] - centres, axis=2) > radii + 0.3).all()
            checked += len(text.get_text()) == 3
    assert checked > 5


def test_one_long_name_does_not_shrink_the_others():
    (G, pos), long = decimated(12), "a very long name indeed"
    H, moved = nx.relabel_nodes(G, {"x5": long}), {**pos, long: pos["x5"]}
    before, after = (
        {text.get_text(): text.get_fontsize() for text in pictures.texts(viz.draw(*arguments))}
        for arguments in ((G, pos), (H, moved))
    )
    assert len(after) == len(G) and all(after[x] == before[x] for x in G if x != "x5")


def test_a_tanner_graph_of_150_nodes_keeps_its_labels():
    G = xs.random_formula(90, m=60, seed=1)
    ax = viz.draw(G, viz.layout(G, kind="tanner"))
    pictures.assert_tidy(ax)
    assert shown(ax) == set(G)


@pytest.mark.parametrize("n", [12, 100, 500])
def test_a_default_figure_fits_a_notebook(n):
    ax = viz.draw(*decimated(n), show="bp")
    assert (ax.figure.get_size_inches() <= (10, 7.5)).all()
    pictures.assert_tidy(ax)


def test_the_setting_in_the_manual_gives_truetype_fonts():
    with matplotlib.rc_context({"pdf.fonttype": 42}):
        viz.draw(*decimated(12), show="wp").figure.savefig(file := io.BytesIO(), format="pdf")
    assert b"/FontFile2" in file.getvalue() and b"/Type3" not in file.getvalue()


def test_an_edge_that_has_no_way_round_is_painted_over_the_node():
    G, pos = xs.from_clauses([[1]], n=2), {"x1": (-1, 0), "x2": (-0.97, 0), "a1": (1, 0.5)}
    ax = viz.draw(G, pos, node_size=3000, labels=False)
    (circles,), (edge,) = pictures.collections(ax, "variables"), pictures.collections(ax, "edges")
    assert edge.get_zorder() > circles.get_zorder()


def test_in_a_large_drawing_edges_lie_over_the_markers_and_end_at_the_rims_of_their_own():
    ax = viz.draw(*decimated(500))
    (circles,), (centres, widths) = (
        pictures.collections(ax, "variables"),
        pictures.markers(ax, "variables"),
    )
    assert all(e.get_zorder() > circles.get_zorder() for e in pictures.collections(ax, "edges"))
    for (x, _), edge in pictures.edges(ax).items():
        assert np.hypot(*(edge.line[0] - centres[x])) == pytest.approx(widths[x, 0] / 2, rel=0.01)
