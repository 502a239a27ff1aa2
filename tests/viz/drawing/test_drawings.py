import io
from functools import cache

import matplotlib
import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import oracles
import pictures
import pytest
from hypothesis import given, settings
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from strategies import formulas

import xorsat_nx as xs
import xorsat_viz as viz

SKY, ORANGE, GREY, VERMILLION = "#56b4e9", "#e69f00", "#9aa0a8", "#d55e00"
VIEWS = ["plain", "bp", "wp", "core", "exact", "toxic"]


@cache
def decimated(n, k):
    G = xs.random_formula(n, 0.82 * k, k, planted=True, seed=n)
    solution = xs.solve(G)
    H = xs.substitute(G, {x: solution[x] for x in xs.variables(G)[: n * k // 20]})
    return H, viz.layout(H)


@pytest.mark.parametrize(
    ("n", "k", "view"),
    [
        *((40, 3 + i % 2 * 2, view) for i, view in enumerate(VIEWS)),
        (10, 3, "bp"),
        (85, 5, "wp"),
        (150, 3, "exact"),
        pytest.param(1000, 3, "core", marks=pytest.mark.slow),
    ],
)
def test_nothing_overlaps_or_is_clipped(n, k, view):
    G, pos = decimated(n, k)
    ax = viz.draw(G, pos, show=view)
    pictures.assert_tidy(ax)
    pictures.assert_swatches_differ(ax)
    assert [text.get_text() for text in pictures.texts(ax)] == (list(G) if len(G) <= 150 else [])


@pytest.mark.slow
@settings(max_examples=10)
@given(formulas())
def test_odd_formulas(G):
    pos = viz.layout(G)
    for view in ("wp", "exact", "toxic"):
        pictures.assert_tidy(viz.draw(G, pos, show=view))
        plt.close()


@pytest.mark.parametrize("kind", ["tanner", "radial", "shell", "lopsided"])
@pytest.mark.slow
def test_other_layouts_inside_a_users_subplot(kind):
    G, pos = decimated(40, 3)
    if kind == "lopsided":
        pos = {node: (1e4 * x + 5, y) for node, (x, y) in pos.items()}
    else:
        pos = nx.shell_layout(G) if kind == "shell" else viz.layout(G, kind=kind)
    figure, axes = plt.subplots(2, 2, figsize=(11, 8), layout="constrained")
    ax = viz.draw(G, pos, axes[0, 1], "bp")
    pictures.assert_tidy(ax)
    assert ax is axes[0, 1] and plt.get_fignums() == [figure.number]
    assert not axes[0, 0].collections
    (variables,) = pictures.collections(ax, "variables")
    assert np.allclose(variables.get_offsets(), [pos[x] for x in xs.variables(G)])


@pytest.mark.slow
def test_shared_axes_keep_both_pictures_whole():
    G = xs.random_formula(40, m=27, seed=15)
    left, right = plt.subplots(1, 2, figsize=(16, 6), sharex=True, sharey=True)[1]
    viz.draw(G, ax=left)
    viz.draw_conflict(xs.unit_clause_propagation(G, seed=15), ax=right)
    pictures.assert_tidy(left)
    pictures.assert_tidy(right)


def test_a_few_close_nodes_do_not_shrink_the_others():
    G, pos = decimated(40, 3)
    x, y = xs.variables(G)[:2]
    ax = viz.draw(G, {**pos, y: pos[x] + [0.02, 0]})
    pictures.assert_tidy(ax)
    assert set(G) - {x, y} <= {text.get_text() for text in pictures.texts(ax)}


def test_a_neighbourhood_shows_what_holds_in_the_whole_formula():
    G = xs.random_formula(200, 2.7, seed=1)
    piece, core = xs.sparse.neighborhood(xs.to_sparse(G), 1, 2), xs.two_core(G)
    assert not xs.two_core(piece)
    for ax in (
        viz.draw(G, around="x2", show="core"),
        viz.draw(xs.to_sparse(G), around=1, show="core"),
        viz.draw(xs.to_sparse(G), around="x2", show="core"),
    ):
        pictures.assert_tidy(ax)
        (circles,) = pictures.collections(ax, "variables")
        blue = [to_hex(color) == "#0072b2" for color in circles.get_edgecolor()]
        assert [text.get_text() for text in ax.texts] == list(piece)
        assert blue == [x in core for x in xs.variables(piece)] and any(blue)


def test_a_second_drawing_replaces_the_first_and_leaves_a_dark_style_its_background():
    with plt.style.context("dark_background"):
        ax = viz.draw(xs.from_clauses([[1, 2, 3]]))
        viz.draw(xs.from_clauses([[1]]), ax=ax).figure.canvas.draw()
    assert [text.get_text() for text in ax.texts] == ["x1", "a1"]
    x, y = map(int, ax.transAxes.transform((0.02, 0.5)))
    assert np.asarray(ax.figure.canvas.buffer_rgba())[-y, x].tolist() == [0, 0, 0, 255]


def test_long_labels_stay_apart():
    G = nx.relabel_nodes(xs.from_clauses([[1, 2]]), lambda node: f"sensor_no_{node}_state")
    assert [text.get_text().replace("\n", "") for text in viz.draw(G).texts] == list(G)


def test_a_layout_keeps_a_cycle_open():
    G = xs.random_formula(40, m=27, seed=15)
    cycle = xs.unit_clause_propagation(G, seed=15).conflicts[0].cycle
    pos = viz.layout(G, cycle=cycle)
    corners = np.array([complex(*pos[node]) for node in cycle])
    turns = np.angle((np.roll(corners, 1) - corners.mean()) / (corners - corners.mean()))
    assert len(set(np.sign(turns))) == 1 and abs(turns.sum()) == pytest.approx(2 * np.pi)


def test_a_message_colours_the_half_next_to_its_sender():
    G = xs.belief_propagation(decimated(40, 3)[0], rounds=5)
    ax, colors = viz.draw(G, negations=True), {0.0: SKY, 0.5: GREY, 1.0: ORANGE}
    nodes = xs.variables(G) + xs.clauses(G)
    drawn = {(nodes[x], nodes[a]): edge[1:] for (x, a), edge in pictures.edges(ax).items()}
    assert drawn == {
        (x, a): ((colors[edge["bp_to_clause"]], colors[edge["bp_to_variable"]]), edge["negated"])
        for x in xs.variables(G)
        for a, edge in G[x].items()
    }
    assert {color for both, _ in drawn.values() for color in both} == set(colors.values())


@pytest.mark.parametrize(
    ("clauses", "view", "entries"),
    [
        ([[1, 2]], None, ["variable", "clause", "right-hand side 1"]),
        (
            [[1], [2, -3]],
            "bp",
            [
                "BP marginal 1/2",
                "BP marginal 1",
                "clause",
                "right-hand side 1",
                "message 1/2",
                "message 1",
            ],
        ),
        ([[1, 2], [1, 2]], "wp", ["marked f (frozen)", "clause", "right-hand side 1", "message f"]),
        ([[1, 2]], "core", ["peeled variable", "peeled clause", "right-hand side 1"]),
        (
            [[1, 2, 3], [1, 2]],
            "exact",
            [
                "not fixed",
                "fixed to 0",
                "clause",
                "right-hand side 1",
                "missed by BP",
            ],
        ),
    ],
)
def test_the_legend_names_exactly_what_is_shown(clauses, view, entries):
    assert pictures.legend(viz.draw(xs.from_clauses(clauses), show=view)) == entries


@pytest.mark.slow
@settings(max_examples=20)
@given(formulas(lengths=(2, 2, 2, 3), max_variables=6))
def test_the_toxic_view_lights_exactly_the_toxic_cycles(G):
    ax = viz.draw(G, nx.circular_layout(G), show="toxic", labels=False, legend=False)
    (squares,) = pictures.collections(ax, "clauses")
    outlines = zip(xs.clauses(G), squares.get_edgecolor(), strict=False)
    lit = {a for a, color in outlines if to_hex(color) == VERMILLION}
    assert lit == set().union(*oracles.toxic_cycles(G)) & set(xs.clauses(G))
    plt.close()


def test_labels_stay_text_in_every_file_format():
    names = {"x1": r"$\frac{a$", "x2": "<b>&", "a1": ("a", 1), "x3": "a very long name indeed"}
    G = nx.relabel_nodes(xs.from_clauses([[1, 2, 3]]), names)
    settings = dict(matplotlib.rcParams)
    ax = viz.draw(G, ax=Figure().add_subplot())
    assert not plt.get_fignums() and dict(matplotlib.rcParams) == settings
    for format, start in (("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml")):
        with matplotlib.rc_context({"svg.fonttype": "none"}):
            ax.figure.savefig(file := io.BytesIO(), format=format)
        assert file.getvalue().startswith(start)
    assert rb">$\frac{a$<" in file.getvalue() and b">&lt;b&gt;&amp;<" in file.getvalue()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"show": "all"}, "show must be one of"),
        ({"pos": {"x1": (0, 0)}}, "no position for the node 'x2'"),
        (
            {"pos": dict.fromkeys(["x1", "x2", "a1"], (0, np.nan))},
            r"pos\['x1'\] must be two finite",
        ),
        ({"ax": "left"}, "ax must be"),
    ],
)
def test_bad_arguments_leave_no_figure(options, cause):
    with pytest.raises(xs.FormulaError, match=cause):
        viz.draw(xs.from_clauses([[1, 2]]), **options)
    assert not plt.get_fignums()
