"""What a drawing of the cascades shows, against brute force and the other algorithms."""

import io
import re

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import oracles
import pytest
from matplotlib.colors import to_hex
from scipy.spatial import KDTree

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_viz.style import styles

EARLIER, NOW, MISSED, FROZEN, OPEN = range(5)
UCP = xs.sparse.unit_clause_propagation
RUN = UCP(xs.sparse.random_formula(3000, 2.3, seed=9), seed=9)


def dots(ax):
    (collection,) = ax.collections
    assert collection.get_label() == "_variables"
    return collection


def states(ax):
    fills = [styles.STYLES[i].fill for i in styles.DOTS]
    return np.array([fills.index(to_hex(color)) for color in dots(ax).get_facecolors()], int)


def drawn(ax, label):
    """The variables at the points of the lines with this label."""
    points = np.vstack([line.get_xydata() for line in ax.lines if line.get_label() == label])
    distances, variables = KDTree(dots(ax).get_offsets()).query(points[~np.isnan(points[:, 0])])
    return variables[distances < 1e-9]


def edges(ax):
    return drawn(ax, "_edges").reshape(-1, 2)


def forced(H):
    """The variables that unit clauses force, one after the other."""
    known = set()
    while units := {x for a in xs.clauses(H) if len(left := set(H[a]) - known) == 1 for x in left}:
        known |= units
    return known


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", [xs.unit_clause_propagation, xs.bpgd, xs.decimation_process])
def test_the_states_are_those_of_brute_force(algorithm):
    seen = set()
    for seed in range(3):
        G = xs.random_formula(12, m=10, planted=True, seed=seed)
        run = algorithm(G, order="random", seed=seed)
        solution = xs.solve(G)
        earlier = set()
        for t in range(6):
            H = xs.substitute(G, {x: solution[x] for x in run.order[:t]})
            known = {*run.order[:t], *forced(H)}
            solutions = oracles.solutions(H)
            fixed = {x for x in xs.variables(H) if len({each[x] for each in solutions}) == 1}
            marks = xs.warning_propagation(H).nodes(data="wp_mark")
            frozen = {x for x, mark in marks if mark == "f"}
            groups = [earlier, known, fixed, frozen, set(G)]
            expected = [next(i for i in range(5) if x in groups[i]) for x in xs.variables(G)]
            assert states(viz.draw(run, t=t, show="cascades")).tolist() == expected
            plt.close()
            earlier = known
            seen.update(expected)
    assert len(seen) == 5


@pytest.mark.slow
@pytest.mark.parametrize(
    ("t", "known", "fixed", "marked"),
    [(279, 355, 357, 355), (280, 356, 358, 2181), (369, 541, 2336, 2336), (445, 2389, 2389, 2389)],
)
def test_a_large_run_has_its_three_jumps(t, known, fixed, marked):
    ax = viz.draw(RUN, t=t)
    counts = np.cumsum(np.bincount(states(ax), minlength=5))
    assert (counts[NOW], counts[MISSED]) == (known, fixed)
    frozen = xs.sparse.freezing_times(RUN.formula)
    assert np.count_nonzero(frozen.wp <= t) == marked
    assert ((states(ax) == FROZEN) == (frozen.wp <= t) & (frozen.exact > t)).all()
    assert f"{known:,} variables known to BP" in ax.get_title()
    assert (f" {fixed - known:,} fixed but missed" in ax.get_title()) == (fixed > known)


def other_runs():
    grid = xs.tseitin_formula(nx.grid_2d_graph(6, 6))
    yield UCP(xs.to_sparse(grid), seed=1)
    yield UCP(xs.sparse.random_formula(80, 1.5, 2, seed=1), seed=1)
    yield UCP(xs.sparse.random_formula(80, 3.4, seed=1), order="shortest-clause", seed=1)
    yield UCP(xs.sparse.regular_formula(60, 3, 6, seed=1), seed=1)
    yield UCP(xs.sparse.from_clauses([[1], [1, 2], [], [5], [2, 5, 6], [3, 4, 7]], n=9), seed=1)


@pytest.mark.slow
@pytest.mark.parametrize("run", list(other_runs()), ids=["tseitin", "k=2", "rule", "ldpc", "units"])
def test_edges_marks_and_loops_are_those_of_the_run(run):
    G = xs.from_sparse(run.formula)
    names = xs.variables(G)
    graph_run = xs.unit_clause_propagation(G, order=[names[x] for x in run.order], coins=run.coins)
    number = {x: i for i, x in enumerate(names)}
    steps = {step.variable: (i, step) for i, step in enumerate(graph_run.steps)}
    for t in {0, *run.conflict_times[:1].tolist(), len(run.order) // 6}:
        ax = viz.draw(run, t=t, show="cascades")
        expected = set()
        for x, (_, step) in steps.items():
            members = list(G[step.clause]) if step.clause else []
            if len(members) > 1 and sum(steps[y][1].t > t for y in members) <= 2:
                parent = max(set(members) - {x}, key=lambda y: steps[y][0])
                expected.add((number[x], number[parent]))
        assert set(map(tuple, edges(ax).tolist())) == expected

        violated = xs.violated_clauses(G, graph_run.assignment)
        last = [max(G[a], key=lambda y: steps[y][0]) for a in violated if G[a]]
        assert set(drawn(ax, "_violated clause")) == {number[x] for x in last if steps[x][1].t <= t}

        loop = {names[x] for x in drawn(ax, "_loop")}
        rests = [graph_run.formula_at(before) for before in {max(t - 1, 0), t}]
        cycles = [set(c[::2]) for H in rests for c in xs.toxic_cycles(H, length_bound=len(loop))]
        assert loop in cycles if loop else not any(map(xs.find_toxic_cycle, rests))
        assert (f"toxic cycle of length {len(loop)}" in ax.get_title()) == bool(loop)


def test_bpgd_has_cycles_only_while_it_has_the_values_of_ucp():
    F = xs.sparse.from_clauses([[1, 2], [1, -2], [3, 4], [3, -4]])

    def loops(run):
        return [set(drawn(viz.draw(run, t=t, show="cascades"), "_loop")) for t in (1, 2)]

    assert loops(UCP(F, seed=1)) == [{0, 1}, {2, 3}]
    assert loops(xs.sparse.bpgd(F, seed=1)) == [{0, 1}, set()]


@pytest.mark.slow
def test_only_the_fatal_choice_has_a_label_and_only_if_the_title_names_it():
    def labels(**options):
        ax = viz.draw(RUN, **options)
        return [text.get_text() for text in ax.texts if text.get_text()], ax

    assert labels(t=370)[0] == labels(t=371, title="A run")[0] == []
    texts, ax = labels(t=371)
    assert texts == ["x371"] and "x371 = 1 was fatal" in ax.get_title()
    assert drawn(ax, "_fatal choice").tolist() == [370]
    assert "fatal choice" in [text.get_text() for text in ax.get_legend().texts]


def test_the_states_stay_apart_in_grey():
    fills = np.array([plt.matplotlib.colors.to_rgb(styles.STYLES[i].fill) for i in styles.DOTS])
    greys = np.sort([*fills @ [0.299, 0.587, 0.114], 1])
    assert np.diff(greys).min() > 0.1


def crosses(first, second):
    def side(segments, points):
        return ((points - segments[:, 0]) / (segments[:, 1] - segments[:, 0])).imag

    pairs = (first, second), (second, first)
    return np.all([side(a, b[:, 0]) * side(a, b[:, 1]) < 0 for a, b in pairs], axis=0)


@pytest.mark.slow
@pytest.mark.parametrize("d", [1.7, 2.3])
def test_trees_keep_apart_and_fill_the_page_from_left_to_right(d):
    run = UCP(xs.sparse.random_formula(3000, d, seed=9), seed=9)
    ax = viz.draw(run)
    points = np.array(dots(ax).get_offsets())
    assert (points == dots(viz.draw(run, t=5)).get_offsets()).all()

    pairs = edges(ax)
    segments = (points @ [1, 1j])[pairs]
    i, j = KDTree(points[pairs].mean(axis=1)).query_pairs(8, output_type="ndarray").T
    apart = run.assigned_at[pairs[i, 0]] != run.assigned_at[pairs[j, 0]]
    assert not crosses(segments[i[apart]], segments[j[apart]]).any()
    on_screen = ax.transData.transform(points) * 72 / ax.figure.dpi
    widest = np.sqrt(dots(ax).get_sizes().max()) + max(dots(ax).get_linewidths())
    assert np.mean(KDTree(on_screen).query(on_screen, 2)[0][:, 1] > widest) > 0.99

    cells = np.histogram2d(*points.T, bins=(6, 4))[0]
    assert cells.max() < 3 * cells.min()
    lefts = np.argsort(points[:, 0])
    medians = [np.median(run.assigned_at[part]) for part in np.array_split(lefts, 6)]
    assert medians == sorted(medians)
    for place, label in zip(ax.get_xticks(), ax.get_xticklabels(), strict=True):
        t = int(re.sub(r"\D", "", label.get_text()))
        assert abs(points[run.assigned_at == t, 0].mean() - place) < 0.1 * points[:, 0].max()


@pytest.mark.slow
@pytest.mark.parametrize("n", [7000, 7001])
def test_vector_files_stay_small(n):
    figure = viz.draw(UCP(xs.sparse.random_formula(n, 2.4, seed=1), seed=1), t=n // 7).figure
    for suffix in ("svg", "pdf"):
        file = io.BytesIO()
        figure.savefig(file, format=suffix)
        assert file.tell() < 2e6


@pytest.mark.parametrize(("n", "is_cascades"), [(300, False), (301, True)])
def test_it_is_the_default_above_300_variables_unless_an_option_needs_the_graph(n, is_cascades):
    run = UCP(xs.sparse.from_clauses([[1, 2]], n=n), seed=1)
    assert ("known to BP" in viz.draw(run).get_title()) == is_cascades
    assert "assigned" in viz.draw(run, around=0).get_title()
    with pytest.raises(xs.FormulaError, match="node_color needs a factor graph"):
        viz.draw(run, show="cascades", node_color="red")


def test_refusals_name_their_cause():
    with pytest.raises(xs.FormulaError, match="shows a run, so pass one"):
        viz.draw(RUN.formula, show="cascades")
    with pytest.raises(xs.FormulaError, match=r"200,001 variables are too many.*plot_decimation"):
        viz.draw(UCP(xs.sparse.from_clauses([], n=200_001), seed=1))
    with pytest.raises(xs.FormulaError, match="t must"):
        viz.draw(RUN, t=3001)


@pytest.mark.parametrize("n", [0, 1, 2])
def test_the_smallest_runs_are_drawn(n):
    run = UCP(xs.sparse.from_clauses([], n=n), seed=1)
    assert len(dots(viz.draw(run, t=0, show="cascades")).get_offsets()) == n
    assert viz.animate(run, show="cascades").frame(-1, dpi=20).height == 144
