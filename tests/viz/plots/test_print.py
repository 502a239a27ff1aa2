"""Plots fit a paper's column, and a row of them has one legend."""

from functools import cache, partial

import numpy as np
import pytest
from charts import entries
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_nx.experiments import Sweep, run_sweep

NAMES = [name for name in viz.__all__ if name.startswith("plot_")]
MEASURES = "core", "satisfiable", "cycles", "proof", "violated"


@cache
def plots():
    F = xs.sparse.random_formula(300, m=240, seed=1)
    rules = ["random", "shortest-clause", "degree", "peeling"]
    trials = run_sweep(Sweep(60, [1.8, 2.6], measures=MEASURES, rule=rules), 4, workers=1)
    plain = [trial for trial in trials if trial.rule == "random"]
    return {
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


def visible_legends(figure):
    legends = [*figure.legends, *(ax.get_legend() for ax in figure.axes)]
    return [each for each in legends if each and each.get_visible()]


def assert_on_the_page(figure):
    figure.canvas.draw()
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


@pytest.mark.parametrize("layout", [None, "constrained"])
def test_a_row_of_panels_has_one_legend(layout):
    figure = figure_of(11, 3.5, layout)
    for k, ax in zip((3, 4, 5), figure.subplots(1, 3), strict=True):
        viz.plot_phase_diagram(k, ax=ax)
    (legend,) = visible_legends(figure)
    assert len(entries(legend)) == 5
    assert len(np.unique([ax.bbox.height.round(3) for ax in figure.axes])) == 1
    assert_on_the_page(figure)
    figure.axes[1].get_legend().remove()  # as programs did when each panel showed its own


def test_a_shared_legend_says_where_a_line_means_something_else():
    figure = figure_of(10, 4, "constrained")
    left, right = figure.subplots(1, 2)
    viz.plot_nullity(ax=right)
    viz.plot_dominant_fixed_point(ax=left)
    (legend,) = visible_legends(figure)
    assert r"$\alpha^*$ (left), $\Phi(\alpha^*)$ (right)" in entries(legend)


def test_unrelated_panels_keep_their_own_legends():
    figure = figure_of(12, 4, "constrained")
    names = "plot_nullity", "plot_dominant_fixed_point", "plot_proof_sizes"
    for name, ax in zip(names, figure.subplots(1, 3), strict=True):
        plots()[name](ax=ax)
    assert visible_legends(figure) == [ax.get_legend() for ax in figure.axes]


def test_a_legend_below_the_axes_survives_tight_layout():
    ax = plots()["plot_rules"](ax=figure_of(3.4, 3).add_subplot())
    ax.figure.tight_layout()
    assert_on_the_page(ax.figure)
    assert ax.get_legend().get_window_extent().y1 < ax.bbox.y0


@pytest.mark.parametrize("name", NAMES)
def test_legend_and_title_are_options(name):
    ax = plots()[name](ax=Figure().add_subplot(), legend=False, title="Mine")
    assert ax.get_legend() is None and ax.get_title() == "Mine"
