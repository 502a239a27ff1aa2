"""Plots fit a paper's column, and follow the user's style."""

from functools import cache, partial

import matplotlib.pyplot as plt
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.text import Text

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_nx.experiments import Sweep, run_sweep

NAMES = [name for name in viz.__all__ if name.startswith("plot_")] + ["draw_matrix"]
MEASURES = "core", "satisfiable", "cycles", "proof", "violated"


@cache
def plots():
    F = xs.sparse.random_formula(300, m=240, seed=1)
    rules = ["random", "shortest-clause", "degree", "peeling"]
    trials = run_sweep(Sweep(60, [1.8, 2.6], measures=MEASURES, rule=rules), 4, workers=1)
    plain = [trial for trial in trials if trial.rule == "random"]
    run = xs.unit_clause_propagation(xs.random_formula(16, m=15, seed=3), seed=1)
    return {
        "draw_matrix": partial(viz.draw_matrix, run),
        "plot_bethe_entropy": partial(viz.plot_bethe_entropy, formula=F),
        "plot_clause_densities": partial(
            viz.plot_clause_densities, xs.sparse.unit_clause_propagation(F, seed=1)
        ),
        "plot_clusters": partial(viz.plot_clusters, trials=trials),
        "plot_conflicts": partial(viz.plot_conflicts, plain[:4]),
        "plot_decimation": partial(
            viz.plot_decimation, xs.sparse.regular_formula(60, 3, 6, seed=1)
        ),
        "plot_dominant_fixed_point": partial(viz.plot_dominant_fixed_point, formula=F),
        "plot_nullity": partial(viz.plot_nullity, formula=F),
        "plot_phase_diagram": partial(viz.plot_phase_diagram, formulas=[F]),
        "plot_proof_sizes": partial(viz.plot_proof_sizes, plain),
        "plot_rules": partial(viz.plot_rules, trials),
        "plot_success_probability": partial(viz.plot_success_probability, 3, trials=plain),
        "plot_toxic_cycles": partial(viz.plot_toxic_cycles, plain[:4]),
    }


def figure_of(width, height, layout=None):
    return FigureCanvasAgg(Figure(figsize=(width, height), layout=layout)).figure


def assert_on_the_page(figure):
    figure.draw_without_rendering()
    box, (width, height) = figure.get_tightbbox(), figure.get_size_inches()
    assert min(box.min) > -0.02 and box.x1 < width + 0.02 and box.y1 < height + 0.02


@pytest.mark.parametrize(
    ("name", "layout"),
    [*((name, None) for name in NAMES), ("plot_rules", "constrained"), ("plot_nullity", "tight")],
)
def test_a_plot_is_legible_in_a_column(name, layout):
    ax = plots()[name](ax=figure_of(3.4, 3, layout).add_subplot())
    assert_on_the_page(ax.figure)
    for text in ax.figure.findobj(Text):
        has_scripts = "$" in text.get_text() and {"_", "^"} & set(text.get_text())
        if text.get_text():
            assert text.get_fontsize() * (0.7 if has_scripts else 1) >= 6, text
    key = ax.get_legend().get_window_extent()
    assert not key.overlaps(ax.xaxis.label.get_window_extent())
    for line in ax.lines:
        assert not key.count_contains(line.get_transform().transform(line.get_xydata())), line
    assert ax.bbox.height > 0.4 * ax.figure.bbox.height


@pytest.mark.parametrize("name", NAMES)
def test_a_plot_follows_the_typeface_the_size_and_a_dark_background(name):
    with plt.style.context(["dark_background", {"font.family": "serif", "font.size": 20}]):
        ax = plots()[name](ax=figure_of(13.3, 7.5).add_subplot())
    assert to_rgb(ax.get_facecolor()) == to_rgb(ax.get_legend().get_frame().get_fc()) == (0, 0, 0)
    assert ax.xaxis.label.get_fontsize() == 20
    for text in (ax.title, ax.xaxis.label, *ax.texts, *ax.get_legend().get_texts()):
        assert text.get_fontsize() >= 18 and sum(to_rgb(text.get_color())) > 2.5
        assert text.get_fontfamily() == ["DejaVu Serif", "DejaVu Sans"]
    for line in ax.lines:
        assert max(to_rgb(line.get_color())) > 0.45, line


def test_a_style_with_tiny_text_stops_at_six_points():
    with plt.style.context({"font.size": 4}):
        ax = plots()["plot_rules"](ax=figure_of(3.4, 3).add_subplot())
    texts = ax.title, ax.xaxis.label, *ax.get_xticklabels(), *ax.get_legend().get_texts()
    assert {text.get_fontsize() for text in texts} == {6}


@pytest.mark.parametrize("panels", [1, 2])
def test_a_legend_below_the_axes_survives_tight_layout(panels):
    ax = plots()["plot_rules"](ax=figure_of(3.4 * panels, 3).add_subplot(1, panels, 1))
    ax.figure.tight_layout()
    assert_on_the_page(ax.figure)
    assert ax.get_legend().get_window_extent().y1 < ax.bbox.y0


def drawings():
    run = xs.unit_clause_propagation(xs.from_clauses([[1, 2, 3], [2, 3]]), coins=[1, 0, 0])
    return {
        "draw": partial(viz.draw, run.formula, node_color={"x1": 0.5, "x2": 2}),
        "draw_certificate": partial(viz.draw_certificate, run.formula, ["a1", "a2"]),
        "draw_conflict": partial(viz.draw_conflict, run),
        "draw_fatal_choice": partial(viz.draw_fatal_choice, run),
        "draw_toxic_cycle": partial(viz.draw_toxic_cycle, run),
    }


@pytest.mark.parametrize("name", [n for n in viz.__all__ if n.startswith(("draw", "plot"))])
def test_no_picture_moves_other_axes_or_covers_the_one_below(name):
    figure = figure_of(7, 6)
    ax, *others = figure.subplots(2, 2).flat
    before = [other.get_position().bounds for other in others]
    (plots() | drawings())[name](ax=ax)
    key = ax.get_legend()
    ax.get_tightbbox()  # which places the axes as rendering does
    assert [other.get_position().bounds for other in others] == before
    assert key.get_window_extent().y0 > others[1].bbox.y1


@pytest.mark.parametrize("name", NAMES)
def test_legend_and_title_are_options(name):
    ax = plots()[name](ax=Figure().add_subplot(), legend=False, title="Mine")
    assert ax.get_legend() is None and ax.get_title() == "Mine"
