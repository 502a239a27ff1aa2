"""The lines that a movie paints are compared with the run and with `xs.theory`."""

import networkx as nx
import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.text import Text

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_viz.animation.renderer import Renderer

G = xs.random_formula(40, m=27, seed=15)
RUN, POS = xs.unit_clause_propagation(G, seed=15), nx.circular_layout(G)
BP = "known to BP"
FIXED = "fixed"
WP = "frozen by WP"


def painted(movie, index=-1):
    renderer = Renderer(movie._content, 30)
    renderer.render(movie._content.frames[index])
    return renderer.figure


def charts(figure):
    return [ax for ax in figure.axes if ax.get_xlabel()]


def line(ax, label):
    (found,) = [each for each in ax.lines if each.get_label() == label]
    return found


def texts(figure):
    return [text for text in figure.findobj(Text) if text.get_visible() and text.get_text()]


def by_degree(H):
    return max(xs.variables(H), key=H.degree), None


def test_each_run_has_the_curves_of_its_own_order():
    runs = RUN, xs.decimate(G, by_degree, seed=1)
    movie = viz.animate(*runs, pos=POS, chart=True, max_frames=200)
    index = [frame.time for frame in movie._content.frames].index(13)
    for ax, run in zip(charts(painted(movie, index)), runs, strict=True):
        expected = {BP: [], FIXED: [], WP: []}
        for t in range(14):
            H = xs.substitute(G, dict.fromkeys(run.order[:t], 0))
            marks = list(nx.get_node_attributes(xs.warning_propagation(H), "wp_mark").values())
            expected[BP].append(t + marks.count("n"))
            expected[WP].append(t + marks.count("n") + marks.count("f"))
            expected[FIXED].append(t + len(xs.null_variables(H)))
        for label, counts in expected.items():
            assert line(ax, label).get_xydata().tolist() == [list(p) for p in enumerate(counts)]
        # The limits assume a random order, which the second run does not have.
        assert any(each.get_linestyle() == "--" for each in ax.lines) == (run is RUN)


@pytest.mark.slow
def test_events_are_marked_once_they_have_happened():
    movie, (conflict,) = viz.animate(RUN, pos=POS, chart=True), RUN.conflicts
    (first,), (last,) = charts(painted(movie, 0)), charts(painted(movie))
    assert len(line(first, "fatal choice").get_xdata()) == 0
    names = {"fatal choice", "toxic cycle", "conflict"}
    assert not names & {text.get_text().strip() for text in first.texts if text.get_visible()}
    assert names <= {text.get_text().strip() for text in last.texts if text.get_visible()}
    assert list(line(last, "fatal choice").get_xdata()) == [RUN.doomed_at]
    assert list(line(last, "conflict").get_xdata()) == [conflict.t]
    formed = next(t for t in range(40) if xs.find_toxic_cycle(RUN.formula_at(t)))
    assert list(line(last, "toxic cycle").get_xdata()) == [formed]


def test_the_chart_gives_its_width_to_the_story():
    (ax,) = charts(painted(viz.animate(RUN, pos=POS, chart=True)))
    assert RUN.conflicts[0].t < ax.get_xlim()[1] < 2.2 * RUN.conflicts[0].t < RUN.steps[-1].t


def test_limits_are_those_of_the_given_ensemble():
    ensemble = xs.theory.Ensemble({3: 1}, {4: 1})
    (ax,) = charts(painted(viz.animate(RUN, pos=POS, limits=ensemble)))
    dotted = {to_hex(each.get_color()): each for each in ax.lines if each.get_linestyle() == "--"}
    for name, label in (("bp", BP), ("exact", FIXED), ("wp", WP)):
        t, counts = dotted[to_hex(line(ax, label).get_color())].get_data()
        assert np.allclose(counts / 40, getattr(ensemble.curves(t / 40), name))
    assert "given ensemble" in " ".join(ax.get_legend().get_texts()[3].get_text().split())
    (ax,) = charts(painted(viz.animate(RUN, pos=POS, chart=True, limits=False)))
    assert all(each.get_linestyle() != "--" for each in ax.lines)


@pytest.mark.parametrize("twice", [False, True])
@pytest.mark.slow
def test_frames_fit_a_slide_and_no_text_is_small_or_cut_off(twice):
    H = nx.relabel_nodes(xs.random_formula(30, 4.5, seed=1), lambda node: f"a_long_name_{node}")
    run = xs.unit_clause_propagation(H, seed=1)
    movie = viz.animate(
        run, run if twice else None, pos=nx.circular_layout(H), chart=True, title="word " * 90
    )
    figure = painted(movie, max(range(len(movie)), key=lambda i: len(movie.captions[i])))
    assert (figure.get_size_inches() < [12.81, 7.21]).all()
    assert min(text.get_fontsize() for text in texts(figure)) >= 6
    for text in filter(Text.get_text, figure.texts):
        assert all(
            figure.bbox.contains(*corner) for corner in text.get_window_extent().corners()
        ), text


@pytest.mark.slow
def test_titles_and_legend():
    run = xs.unit_clause_propagation(xs.from_clauses([[1, 2, 3], [2, 3]]), coins=[1, 0, 0])

    def said(*runs, **options):
        movie = viz.animate(*runs, chart=False, max_frames=2, **options)
        return {text.get_text() for text in texts(painted(movie))}

    assert {"Unit Clause Propagation", "violated"} <= said(run)
    assert not {"Unit Clause Propagation", "violated"} & said(run, title="", legend=False)
    assert "Unit Clause Propagation, second run" in said(run, run)
    assert {"$left", "right"} <= said(run, run, title=("$left", "right"))
    for bad in ({"title": ("a", "b")}, {"title": 3}, {"legend": "no"}, {"limits": "all"}):
        with pytest.raises(xs.FormulaError, match=f"{next(iter(bad))} must be"):
            viz.animate(RUN, pos=POS, **bad)


def test_two_charts_have_a_heading_and_share_their_scale():
    runs = xs.bpgd(G, seed=15), xs.decimation_process(G, order=xs.variables(G)[::-1], seed=15)
    first, second = charts(painted(viz.animate(*runs, pos=POS, chart=True, max_frames=2)))
    assert first.axis() == second.axis()
    assert first.get_title("left") == "Variables that are set or fixed"


def test_every_curve_stays_within_its_chart():
    H = xs.substitute(G, {f"x{i}": 1 for i in range(1, 9)})
    pos = nx.circular_layout(H)
    for movie in (
        viz.animate_messages(H, "wp", pos=pos, chart=True),
        viz.animate_peeling(H, pos=pos, chart=True),
    ):
        (ax,) = charts(painted(movie))
        highest = max(np.max(each.get_ydata(), initial=0) for each in ax.lines)
        assert 0.9 * ax.get_ylim()[1] < highest <= ax.get_ylim()[1]
