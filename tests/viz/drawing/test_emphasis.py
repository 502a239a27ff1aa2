"""What a still must show is not drowned, cut or left out."""

import warnings

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pictures
import pytest
from matplotlib.offsetbox import DrawingArea

import xorsat_nx as xs
import xorsat_viz as viz


def written(ax):
    return [text.get_text() for text in pictures.texts(ax)]


@pytest.mark.slow
def test_among_many_nodes_the_highlighted_are_large_and_labelled():
    G = xs.random_formula(150, 2.7, seed=709)
    ax = viz.draw(G, show="exact")
    fixed = xs.null_variables(G)
    assert set(written(ax)) == fixed and len(fixed) == 3
    is_fixed = np.array([x in fixed for x in xs.variables(G)])
    widths = pictures.markers(ax, "variables")[1]
    assert widths[is_fixed].min() > 2 * widths[~is_fixed].max()
    assert [each == ["not fixed"] for each in pictures.meanings(ax, "variables")] == list(~is_fixed)
    pictures.assert_swatches_differ(ax)
    for options in ({"show": "plain"}, {"show": "exact", "node_color": "pink"}):
        widths = pictures.markers(viz.draw(G, **options), "variables")[1]
        assert widths.max() < 1.5 * widths.min()


def test_among_many_nodes_only_the_clauses_of_a_certificate_stand_out():
    # A long chain of fixed variables, and two further clauses that contradict each other.
    chain = [[1, 2], [1, 2, 3], *([i, i + 1] for i in range(3, 80))]
    G = xs.from_clauses([*chain, [81, 82], [81, -82]])
    assert len(xs.null_variables(G)) == 78
    ax = viz.draw(G, show="exact")
    assert set(written(ax)) == set(xs.unsat_certificate(G)) == {"a80", "a81"}
    squares, circles = (pictures.markers(ax, kind)[1] for kind in ("clauses", "variables"))
    assert squares[-2:].min() > 2 * circles.max()
    assert "missed by BP" not in pictures.legend(ax)


@pytest.mark.parametrize(("isolated", "circles"), [(12, 15), (13, 4)])
def test_one_circle_stands_for_more_than_a_dozen_isolated_variables(isolated, circles):
    G = xs.from_clauses([[1, 2, 3]], n=3 + isolated)
    ax = viz.draw(G)
    widths = pictures.markers(ax, "variables")[1]
    assert len(widths) == 3 + isolated and np.count_nonzero(widths) == circles
    assert len(written(ax)) == circles + 1
    assert (f"{isolated} isolated variables" in written(ax)) == (isolated > 12)
    for ax in (viz.draw(G, viz.layout(G)), viz.draw(G, labels=True), viz.draw(xs.bpgd(G), t=0)):
        assert sorted(written(ax)) == sorted(G)


def test_isolated_variables_in_different_states_are_all_drawn():
    state = xs.Decimation(xs.from_clauses([[1, 2, 3]], n=20))
    state.assign("x9", 1)
    assert pictures.markers(viz.draw(state), "variables")[1].all()


@pytest.mark.parametrize("show", ["assignment", "bp", "wp", "exact"])
def test_a_run_in_a_column_gives_the_graph_two_thirds(show):
    figure, ax = plt.subplots(figsize=(3.4, 2.8), layout="constrained")
    viz.draw(xs.bpgd(xs.random_formula(20, m=14, seed=3), seed=3), t=6, ax=ax, show=show)
    pictures.assert_tidy(ax)
    room = ax.bbox.y1 - ax.get_legend().get_window_extent().y1
    assert room > 2 / 3 * figure.bbox.height
    assert np.ptp(pictures.node_points(ax)[:, 1]) > 0.7 * room  # the rest is for markers and labels
    assert "fatal choice" in pictures.legend(ax)


@pytest.mark.parametrize("layout", [None, "constrained"])
def test_panels_with_one_pos_have_one_scale_and_all_labels(layout):
    G = xs.random_formula(24, m=17, seed=726)
    H = G.subgraph(["a1", "a2", *G["a1"], *G["a2"]])
    pos = viz.layout(G) | {"no node": "no point"}
    figure, (left, right) = plt.subplots(1, 2, figsize=(10, 4.5), layout=layout)
    viz.draw(G, pos, left, "wp")
    viz.draw(H, pos, right)
    figure.canvas.draw()
    scales = [ax.transData.get_matrix().diagonal() for ax in (left, right)]
    assert scales[0] == pytest.approx(scales[1], rel=0.01)
    assert sorted(written(left)) == sorted(G) and sorted(written(right)) == sorted(H)


def test_long_names_are_wrapped_and_not_cut():
    rows, columns = ("top", "middle", "bottom"), ("left", "centre", "right")
    names = [f"press_{row}_{column}" for row in rows for column in columns]
    G = xs.from_clauses([[i + 1, (i + 1) % 9 + 1, (i + 3) % 9 + 1] for i in range(9)])
    ax = viz.draw(nx.relabel_nodes(G, dict(zip(xs.variables(G), names, strict=True))))
    assert [text.replace("\n", "") for text in written(ax)][:9] == names
    assert "press_\nmiddle_centre" in written(ax)
    pictures.assert_tidy(ax)


@pytest.mark.parametrize("draw", [viz.draw, viz.draw_toxic_cycle])
def test_tight_layout_accepts_a_new_figure(draw):
    ax = draw(xs.from_clauses([[1, 2], [2, 3], [3, 1]]))
    with warnings.catch_warnings(action="error"):
        ax.figure.tight_layout()
    assert ax.get_position().width > 0.88 and ax.title.get_window_extent().y1 < ax.figure.bbox.y1


@pytest.mark.parametrize("labels", [True, False])
def test_a_key_has_its_badge_and_its_corner_where_the_markers_do(labels):
    ax = viz.draw(xs.from_clauses([[1], [1, 2]]), ax=plt.subplot(), show="bp", labels=labels)
    areas = dict(zip(pictures.legend(ax), ax.get_legend().findobj(DrawingArea), strict=True))
    sign = areas["BP marginal 1"].get_children()[-1].get_marker()
    (signs,), (corners,) = (pictures.collections(ax, name) for name in ("signs", "parities"))
    for path in (sign, signs.get_paths()[0]):
        assert (abs(path.vertices.mean(axis=0)).max() > 0.3) == labels
    corner = areas["right-hand side 1"].get_children()[-1].get_marker()
    assert np.array_equal(corner.vertices, corners.get_paths()[0].vertices)
