"""A still of a run shows the formula that the run has left, and can be laid over any other."""

import diagrams
import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pictures
import pytest

import xorsat_nx as xs
import xorsat_viz as viz

G = xs.random_formula(14, m=10, seed=1)
POS = viz.layout(G)
VIEWS = ["assignment", "bp", "wp", "core", "exact"]
RUN = xs.unit_clause_propagation(G, seed=1)  # lost after some iterations


def drawn(ax):
    return {node.name: node for node in diagrams.nodes(ax)}


@pytest.mark.parametrize("show", ["bp", "wp", "core", "exact"])
def test_a_view_is_that_of_the_substituted_formula(show):
    t = RUN.doomed_at - 1
    values = {x: RUN.assignment[x] for x in RUN.order[:t]}
    rest = RUN.formula_at(t) if show == "core" else xs.substitute(G, values)
    ax = viz.draw(RUN, POS, t=t, show=show)
    alone = viz.draw(rest, POS, show=show)
    shown = drawn(ax)
    for name, node in drawn(alone).items():
        assert (shown[name].meaning, shown[name].parity) == (node.meaning, node.parity)
    for x in set(xs.variables(G)) - set(rest):
        assert shown[x].meaning == f"set to {RUN.assignment[x]} earlier"
    assert ax.get_title().endswith(f"after iteration {t}\n{alone.get_title()}")
    if show == "exact":
        assert shown[RUN.order[t]].halo == "next, and missed by BP"


def test_by_default_the_end_is_drawn_and_bpgd_shows_its_messages():
    shown = drawn(viz.draw(RUN, POS))
    assert {x: shown[x].meaning for x in RUN.assignment} == {
        x: f"set to {value}" for x, value in RUN.assignment.items()
    }
    assert shown[RUN.order[RUN.doomed_at - 1]].halo == "fatal choice"
    run = xs.sparse.bpgd(xs.to_sparse(G), seed=1)
    assert "Belief Propagation" in viz.draw(run, POS, t=3).get_title()


@pytest.mark.slow
@pytest.mark.parametrize("size", [None, (3.4, 3), (9, 5)])
def test_every_node_stays_on_its_pixel(size):
    seen = []
    for show, t in zip(VIEWS, (14, RUN.doomed_at, 0, 2, RUN.doomed_at + 1), strict=True):
        ax = viz.draw(RUN, POS, diagrams.axes(size), show, t=t)
        ax.figure.draw_without_rendering()
        seen.append([*ax.figure.bbox.size, *pictures.node_points(ax).ravel()])
        assert ax.get_legend().get_window_extent().y1 < pictures.node_points(ax)[:, 1].min()
        plt.close(ax.figure)
    assert np.ptp(seen, axis=0).max() < 0.01


@pytest.mark.parametrize(
    ("subject", "options", "cause"),
    [
        (RUN, {"t": 15}, "t must be"),
        (RUN, {"show": "toxic"}, "show must be one of assignment"),
        (G, {"t": 1}, "G must be a run"),
    ],
)
def test_bad_options_are_refused_before_a_figure_is_made(subject, options, cause):
    with pytest.raises(xs.FormulaError, match=cause):
        viz.draw(subject, POS, **options)
    assert not plt.get_fignums()


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"with_labels": False}, []),
        ({"with_labels": True}, ["x1", "x2", "a1"]),
        ({"with_labels": True, "labels": {"x1": "one"}}, ["one"]),
        ({"with_labels": False, "labels": {"x1": "one"}}, []),
    ],
)
def test_with_labels_means_what_it_does_in_networkx(options, expected):
    H = xs.from_clauses([[1, 2]])
    ours = viz.draw(H, **options)
    theirs = plt.figure().add_subplot()
    nx.draw_networkx(H, nx.circular_layout(H), ax=theirs, **options)
    assert diagrams.written(ours) == diagrams.written(theirs) == expected
