"""The system, the 2-core and the steps of a run can be read back from the picture of a matrix."""

import io

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
from charts import legend, points
from matplotlib.figure import Figure

import xorsat_nx as xs
import xorsat_viz as viz


def drawn(subject, **options):
    return viz.draw_matrix(subject, Figure(figsize=(9, 8)).subplots(), **options)


def names(ax):
    """The variables from the left, and the clauses from the top."""
    *columns, last = (text.get_text() for text in ax.get_xticklabels())
    assert last == "b" and ax.yaxis_inverted()
    return columns, [text.get_text() for text in ax.get_yticklabels()]


def cells(ax, label):
    """The column and the row of each filled cell or marker with this label."""
    filled = [
        p.vertices[0] for c in ax.collections if c.get_label() == label for p in c.get_paths()
    ]
    marked = [at for line in ax.lines if line.get_label() == label for at in line.get_xydata()]
    return {(int(column), int(row)) for column, row in filled + marked}


def named_cells(ax, label):
    columns, rows = names(ax)
    return {(columns[column], rows[row]) for column, row in cells(ax, label)}


def last_columns(ax):
    ones = cells(ax, "entry 1")
    return [max(j for j, i in ones if i == row) for row in range(len(names(ax)[1]))]


def shade(ax, label):
    (image,) = (each for each in ax.images if each.get_label() == f"_{label}")
    return np.asarray(image.get_array())[..., 3]


@pytest.mark.parametrize("order", ["given", "peeling", "run"])
def test_every_order_shows_the_same_system(order):
    G = xs.random_formula(14, m=12, seed=4)
    ax = drawn(xs.unit_clause_propagation(G, seed=1), order=order)
    assert named_cells(ax, "entry 1") == {(x, a) for a in xs.clauses(G) for x in G[a]}
    odd = {names(ax)[1][row] for _, row in cells(ax, "_b")}
    assert odd == {a for a in xs.clauses(G) if xs.rhs(G, a)}
    colors = {each.get_label(): each.get_facecolor().tolist() for each in ax.collections}
    assert colors["_b"] == colors["entry 1"]
    assert (names(ax) == (xs.variables(G), xs.clauses(G))) == (order == "given")


@pytest.mark.parametrize(("m", "has_core"), [(12, False), (21, True)])
def test_peeling_gives_the_core_and_a_triangle(m, has_core):
    G = xs.random_formula(24, m=m, seed=3)
    ax, core = drawn(G, order="peeling"), xs.two_core(G)
    (columns, rows), width, height = names(ax), len(xs.variables(core)), len(xs.clauses(core))
    assert bool(core) == has_core == ("leaves a 2-core" in ax.get_title())
    assert {*columns[:width], *rows[:height]} == set(core)
    blocks = {p.get_label(): p.get_bbox().bounds for p in ax.patches if "core" in p.get_label()}
    assert blocks == ({f"2-core, {height}×{width}": (0, 0, width, height)} if has_core else {})
    diagonal = [(24 - m + row, row) for row in range(height, m)]
    assert cells(ax, "peeled with this clause") == set(diagonal)
    assert last_columns(ax)[height:] == [column for column, _ in diagonal]


@pytest.mark.parametrize("seed", range(4))
def test_the_staircase_tells_each_step_of_a_run(seed):
    G = xs.random_formula(24, m=22, planted=True, seed=seed)
    run = xs.unit_clause_propagation(G, order="degree" if seed % 2 else None, seed=seed)
    ax = drawn(run)
    columns, rows = names(ax)
    assert columns == [step.variable for step in run.steps]
    assert last_columns(ax) == sorted(last_columns(ax))
    free = {step.variable for step in run.steps if step.cause == "free"}
    assert {x for x, _ in named_cells(ax, "free choice")} == free
    forced = {(step.variable, step.clause) for step in run.steps if step.cause != "free"}
    assert named_cells(ax, "forced by this clause") == forced
    ends = {(columns[column], a) for column, a in zip(last_columns(ax), rows, strict=True)}
    wrong = {(x, a) for x, a in ends if sum(run.assignment[y] for y in G[a]) % 2 != xs.rhs(G, a)}
    assert named_cells(ax, "violated") == wrong
    assert named_cells(ax, "satisfied by luck") == ends - forced - wrong
    assert ("fatal choice" in legend(ax)) == bool(wrong)


def test_the_fatal_choice_is_marked_in_the_column_of_its_variable():
    shifted = 0
    for seed in range(12):
        G = xs.random_formula(24, m=20, planted=True, seed=seed)
        run = xs.unit_clause_propagation(G, seed=seed)
        if not run.success:
            ax = drawn(run, legend=False)
            column = int(points(ax, "fatal choice")[0, 0])
            assert names(ax)[0][column] == run.order[run.doomed_at - 1]
            shifted += column != run.doomed_at - 1  # by the variables that were forced before it
    assert shifted >= 3


def test_a_variable_that_ends_no_row_need_not_be_free_in_the_decimation_process():
    run = xs.decimation_process(xs.from_clauses([[1, 2, 3], [2, 3]]), coins=[1, 0, 0])
    ax = drawn(run)
    assert {x for x, _ in named_cells(ax, "free choice")} == {"x2"}
    assert "satisfied as well" in legend(ax) and "satisfied by luck" not in legend(ax)


def test_the_shade_of_an_image_follows_the_density():
    ones = np.zeros((480, 960), int)
    ones[:240, :480], ones[240::2, 480:] = 1, 1
    ax = drawn(xs.SparseFormula(ones, np.arange(480) < 120))
    shades = shade(ax, "density of ones")
    assert shades.shape == (240, 240) and not ax.collections
    full, none, also_none, half = (
        set(quarter.ravel()) for side in np.vsplit(shades, 2) for quarter in np.hsplit(side, 2)
    )
    assert (full, none, also_none) == ({1}, {0}, {0}) and 0.4 < min(half) == max(half) < 0.7
    assert shade(ax, "_b").ravel().tolist() == [1] * 60 + [0] * 180


def test_a_large_run_is_small_as_svg_and_marks_violated_rows():
    F = xs.sparse.random_formula(20_000, 2.6, seed=1)
    run = xs.sparse.unit_clause_propagation(F, seed=1)
    ax, file = drawn(run), io.BytesIO()
    ax.figure.savefig(file, format="svg")
    assert file.tell() < 300_000
    steps = [step.variable for step in run.steps]
    violated = F.matrix[(F.matrix @ run.assignment + F.rhs) % 2 == 1]
    ends = np.argsort(steps)[violated.indices].reshape(-1, 3).max(axis=1)
    (label,) = (line.get_label() for line in ax.lines if line.get_label().startswith("violated"))
    marked = {column for column, _ in cells(ax, label)}
    assert label == f"violated ({len(marked)} of {len(ends)} marked)"
    assert label in [" ".join(entry.split()) for entry in legend(ax)]
    assert 8 < len(marked) < 20 and min(ends) in marked and marked <= set(ends)


@pytest.mark.parametrize("order", ["given", "peeling", "run"])
@pytest.mark.parametrize("clauses", [[], [[]], [[2], [], [-2]]])
def test_formulas_without_variables_or_with_an_empty_clause(clauses, order):
    G = xs.from_clauses(clauses)
    ax = drawn(xs.unit_clause_propagation(G, seed=1), order=order)
    assert len(cells(ax, "entry 1")) == G.number_of_edges()
    assert len(cells(ax, "violated")) == ((len(clauses) + 1) // 2 if order == "run" else 0)


def test_names_stay_text():
    ax = drawn(nx.relabel_nodes(xs.from_clauses([[1, 2]]), {"x1": r"$\no$", "a1": "<a>"}))
    ax.figure.draw_without_rendering()
    assert names(ax) == ([r"$\no$", "x2"], ["<a>"])


@pytest.mark.parametrize(
    ("order", "message"), [("run", "needs a run"), ("degree", "order must be one of")]
)
def test_a_bad_order_is_named_and_leaves_no_figure(order, message):
    with pytest.raises(xs.FormulaError, match=message):
        viz.draw_matrix(xs.from_clauses([[1, 2]]), order=order)
    assert not plt.get_fignums()


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["constrained", "tight"])
@pytest.mark.parametrize(("n", "m"), [(30, 22), (5000, 3666)])
def test_two_panels_keep_their_titles_and_legends_inside_the_figure(engine, n, m):
    F = xs.sparse.random_formula(n, m=m, seed=3)
    figure, (left, right) = plt.subplots(1, 2, figsize=(12, 5), layout=engine)
    viz.draw_matrix(F, left, order="peeling")
    viz.draw_matrix(xs.sparse.unit_clause_propagation(F, seed=1), right)
    figure.canvas.draw()
    assert all(figure.bbox_inches.contains(*corner) for corner in figure.get_tightbbox().corners())


def test_the_ink_in_a_crowded_right_hand_side_is_its_share_of_ones():
    F = xs.sparse.random_formula(1000, m=800, seed=1)
    ax = viz.draw_matrix(F, plt.subplots(figsize=(4, 3), dpi=200)[1], legend=False)
    ax.figure.canvas.draw()
    (x, top), (_, bottom) = ax.transData.transform([(ax.get_xticks()[-1], y) for y in (10, 790)])
    pixels = np.asarray(ax.figure.canvas.buffer_rgba())[::-1][int(bottom) : int(top), int(x), 0]
    share = np.mean([equation.endswith("1") for equation in xs.sparse.equations(F)])
    assert 1 - pixels.mean() / 255 == pytest.approx(share, abs=0.15)
