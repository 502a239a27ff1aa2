"""The picture of a certificate must be a proof that one can check from the picture alone."""

from collections import Counter, defaultdict
from functools import cache, partial

import diagrams
import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pictures
import pytest
from diagrams import COLUMN, equation_of, written

import xorsat_nx as xs
import xorsat_viz as viz


@cache
def ucp(n, d, seed):
    return xs.unit_clause_propagation(xs.random_formula(n, d, seed=seed), seed=seed)


def rows_of(ax):
    """The height and the equation of each row, by the name to its left."""
    texts = [text for text in pictures.texts(ax) if text.get_horizontalalignment() == "left"]
    level = [text for text in texts if not text.get_rotation()]
    return {
        name.get_text(): (name.get_position()[1], diagrams.parsed(equation.get_text()))
        for name in level
        for equation in level
        if name.get_position()[1] == equation.get_position()[1]
        and name.get_position()[0] < equation.get_position()[0]
    }


def check_table(H, clauses, ax):
    """The dots are the matrix of the clauses, and a line joins each dot to one other."""
    rows = rows_of(ax)
    assert {a: rows[a][1] for a in clauses} == {a: equation_of(H, a) for a in clauses}
    left, value = diagrams.total(equation_of(H, a) for a in clauses)
    assert rows["sum"][1] == ((left, value) if left else None)
    heading = {t.get_position()[0]: t.get_text() for t in ax.texts if t.get_text() in H}
    dots = [tuple(at) for each in pictures.collections(ax, "dots") for at in each.get_offsets()]
    dotted = defaultdict(set)
    for x, y in dots:
        above = [t for t in ax.texts if t.get_position()[0] == x and t.get_text() == heading[x]]
        assert above
        dotted[min(rows, key=lambda name: abs(rows[name][0] - y))].add(heading[x])
    assert dotted == {a: set(H[a]) for a in clauses} | ({"sum": left} if left else {})
    (lines,) = pictures.collections(ax, "lines")
    upright = [line for line in lines.get_segments() if line[0, 0] == line[1, 0]]
    assert Counter(tuple(end) for line in upright for end in line) == Counter(dots)


def check_graph(H, clauses, ax, says="fixed to {0}"):
    drawn = diagrams.nodes(ax)
    assert {node.name for node in drawn} == {*clauses, *(x for a in clauses for x in H[a])}
    diagrams.assert_clauses_are_those_of(H, {}, ax)
    for square in (node for node in drawn if node.is_clause):
        joined = {drawn[i].name for i in square.edges}
        assert (joined, square.parity) == rows_of(ax)[square.name][1]
    _, value = diagrams.total(equation_of(H, a) for a in clauses)
    for node in drawn:
        if not node.is_clause:
            is_odd = len(node.edges) % 2
            assert node.meaning == (
                says.format(value, 1 - value) if is_odd else "variable that cancels"
            )


def check_fatal_choice(run, ax, has_table=True):
    t, x = run.doomed_at, run.order[run.doomed_at - 1]
    H, clauses, value = run.formula_at(t - 1), run.fatal_certificate, run.assignment[x]
    diagrams.assert_legible(ax)
    diagrams.assert_origins_are_true(run.assignment, ax)
    assert (
        ax.get_title().split()
        == (
            f"The choice {x} = {value} in iteration {t:,} was fatal "
            f"Just before it, {len(clauses):,} clauses summed to {x} = {1 - value}"
        ).split()
    )
    if has_table:
        assert rows_of(ax)["sum"][1] == ({x}, 1 - value)
        assert f"but the run chose {x} = {value}" in written(ax)
    else:
        assert f"sum to {x} = {1 - value}" in " ".join(written(ax))
    assert [node.name for node in diagrams.nodes(ax) if node.halo] in ([], [x])
    return H, clauses


@pytest.mark.parametrize("size", [None, COLUMN])
@pytest.mark.parametrize("run", [(40, 2, 4), (40, 2, 10), (2000, 1.9, 13)])
@pytest.mark.slow
def test_a_small_proof_shows_every_equation_and_every_pair(run, size):
    run = ucp(*run)
    ax = viz.draw_fatal_choice(run, diagrams.axes(size))
    H, clauses = check_fatal_choice(run, ax)
    check_table(H, clauses, ax)
    (dots,) = pictures.collections(ax, "dots")
    centres = ax.transData.transform(dots.get_offsets())
    assert not any(t.get_window_extent().count_contains(centres) for t in pictures.texts(ax))
    if size is None:
        check_graph(H, clauses, ax, "set to {1}")
        assert "fatal choice" in pictures.legend(ax)
        is_shortened = any(len(H[a]) < len(run.formula[a]) for a in clauses)
        assert any(text.startswith("with ") for text in written(ax)) == is_shortened


def lost_runs():
    G = xs.random_formula(40, 2.3, planted=True, seed=1)
    makers = [
        partial(xs.bpgd, G),
        partial(xs.unit_clause_propagation, G, order=xs.variables(G)[::-1]),
        partial(xs.decimate, G, lambda H: (xs.variables(H)[-1], None)),
    ]
    return [next(r for seed in range(50) if not (r := make(seed=seed)).success) for make in makers]


@pytest.mark.slow
def test_any_process_and_any_order_in_both_apis():
    for run in lost_runs():
        ax = viz.draw_fatal_choice(run)
        # UCP substitutes just what BP knows.
        same = xs.unit_clause_propagation(run.formula, coins=run.coins, order=run.order)
        check_table(*check_fatal_choice(same if run.algorithm == "bpgd" else run, ax), ax)
    order = [xs.variables(run.formula).index(x) for x in run.order]
    twin = xs.sparse.unit_clause_propagation(
        xs.to_sparse(run.formula), coins=run.coins, order=order
    )
    assert written(viz.draw_fatal_choice(twin)) == written(ax)


@pytest.mark.parametrize(
    ("run", "size"),
    [
        ((300, 2.2, 14), COLUMN),
        ((800, 2.5, 1), None),
        ((2000, 2.4, 13), COLUMN),
        ((5000, 2.4, 13), COLUMN),
    ],
)
@pytest.mark.slow
def test_a_large_proof_shows_its_shape_and_size(run, size):
    run = ucp(*run)
    ax = viz.draw_fatal_choice(run, diagrams.axes(size))
    H, clauses = check_fatal_choice(run, ax, has_table=False)
    m = len(xs.clauses(H))
    words = " ".join(written(ax))
    assert "⊕" not in words
    assert f"{len(clauses):,} of the {m:,} clauses left ({100 * len(clauses) / m:.3g}%)" in words
    assert f"{len({x for a in clauses for x in H[a]}) - 1:,} variables cancel" in words
    assert f"mean length {np.mean([len(H[a]) for a in clauses]):.3g}" in words

    graph = nx.Graph((a, x) for a in clauses for x in H[a])
    distance = nx.shortest_path_length(graph, run.order[run.doomed_at - 1])
    if len(drawn := diagrams.nodes(ax)) > 1:
        shape = nx.Graph((i, j) for i, node in enumerate(drawn) for j in node.edges)
        assert nx.faster_could_be_isomorphic(shape, graph)
        assert sum(node.parity for node in drawn) == sum(xs.rhs(H, a) for a in clauses)
    if len(drawn) > 300 or (len(drawn) > 150 and size):
        (edges,) = pictures.collections(ax, "edges")
        assert min(edges.get_linewidth()) >= 0.25 and edges.get_color()[:, 3].min() > 0.7
        assert np.ptp(pictures.node_points(ax)[:, 0]) > 0.8 * ax.bbox.width
        (root,) = (i for i, node in enumerate(drawn) if node.halo)
        steps, across = nx.shortest_path_length(shape, root), pictures.node_points(ax)[:, 0]
        assert np.corrcoef(across, [steps[i] for i in range(len(drawn))])[0, 1] > 0.999999
    elif len(drawn) == 1:
        counts = np.bincount([distance[a] // 2 for a in clauses])
        (lines,) = pictures.collections(ax, "lines")
        heights = [np.ptp(line[:, 1]) for line in lines.get_segments()[-len(counts) :]]
        assert np.allclose(heights / max(heights), counts / counts.max(), atol=0.01)
        assert f"{counts.max():,}" in written(ax)


def test_certificates_of_both_kinds_in_both_apis():
    G = xs.from_clauses([[1, -2, 3], [2, 3, 4], [1, 4, -5], [1, 6], [-1, 7], [6, 7, 8], [8]])
    for find, title in (
        (lambda api, F: api.null_certificate(F, 4 if api is xs.sparse else "x5"), "x5 = 1"),
        (lambda api, F: api.unsat_certificate(F), "0 = 1"),
    ):
        clauses = find(xs, G)
        ax = viz.draw_certificate(G, clauses)
        diagrams.assert_legible(ax)
        check_table(G, clauses, ax)
        check_graph(G, clauses, ax)
        assert ax.get_title().endswith(f"\n{len(clauses)} clauses sum to {title}")
        assert title in written(ax)
        F = xs.to_sparse(G)
        assert written(viz.draw_certificate(F, find(xs.sparse, F))) == written(ax)


def test_a_variable_can_cancel_twice_and_stay_after_a_pair():
    G = xs.from_clauses([[1, 2, 3], [1, 2, 4], [1, 2, 5], [2, 3, 4, 5]])
    ax = viz.draw_certificate(G, xs.clauses(G))
    check_table(G, xs.clauses(G), ax)


@pytest.mark.parametrize(("clause", "says"), [([], "0 = 1"), ([-1], "x1 = 0")])
def test_a_certificate_of_one_clause(clause, says):
    ax = viz.draw_certificate(xs.from_clauses([clause]), ["a1"])
    diagrams.assert_legible(ax)
    assert ax.get_title().endswith(f"The clause a1 says {says}")


def test_what_proves_nothing_is_refused_before_a_figure_opens():
    G = xs.from_clauses([[1, 2], [1, 2], [1, -2]])
    solved = xs.unit_clause_propagation(xs.from_clauses([[1]]))
    for draw, cause in (
        (partial(viz.draw_certificate, G, None), "clauses is None"),
        (partial(viz.draw_certificate, G, ["a1"]), "sum to x1 ⊕ x2 = 1"),
        (partial(viz.draw_certificate, G, ["x1"]), "'x1' is not a clause"),
        (partial(viz.draw_certificate, G, ["a1", "a3"], legend="no"), "legend"),
        (partial(viz.draw_fatal_choice, solved), "succeeded"),
        (partial(viz.draw_fatal_choice, xs.bpgd(G, seed=0)), "no solution"),
        (partial(viz.draw_fatal_choice, G), "must be a Run"),
    ):
        with pytest.raises(xs.FormulaError, match=cause):
            draw()
    assert not plt.get_fignums()


def test_every_proof_takes_a_title_and_goes_without_a_legend():
    run = xs.unit_clause_propagation(xs.from_clauses([[1, 2, 3], [2, 3]]), coins=[1, 0, 0])
    H, (_, ax) = run.formula_at(1), plt.subplots()
    for draw in (
        partial(viz.draw_fatal_choice, run),
        partial(viz.draw_conflict, run),
        partial(viz.draw_certificate, H, ["a1", "a2"]),
        partial(viz.draw_toxic_cycle, H, run.conflicts[0].cycle),
    ):
        assert draw(ax=ax, legend=False, title="Mine") is ax
        assert (ax.get_legend(), ax.get_title()) == (None, "Mine")
    assert not pictures.collections(ax, "dots")  # each drawing replaced the one before


def test_axes_that_are_too_small_get_a_warning():
    with pytest.warns(xs.FormulaWarning, match="too small"):
        viz.draw_fatal_choice(ucp(40, 2, 4), plt.subplots(figsize=(1.5, 1.5))[1])
