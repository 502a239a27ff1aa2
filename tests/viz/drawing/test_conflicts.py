"""Rings and chains: what they say must be true."""

import re
from functools import cache
from itertools import count, islice

import diagrams
import matplotlib.pyplot as plt
import networkx as nx
import pictures
import pytest
from diagrams import COLUMN, equation_of, equations, written

import xorsat_nx as xs
import xorsat_viz as viz


def failing_runs(algorithm, has_cycle, k=3):
    for seed in count():
        F = xs.sparse.random_formula(40, 0.75 * k, k, seed=seed)
        conflicts = xs.sparse.unit_clause_propagation(F, seed=seed).conflicts
        if conflicts and bool(conflicts[0].cycle) == has_cycle:
            yield algorithm(xs.from_sparse(F), seed=seed)


@cache
def large_run(d, seed):
    return xs.unit_clause_propagation(xs.random_formula(2000, d, seed=seed), seed=seed)


def check_ring(run, ax, index=0):
    G, conflict, drawn = run.formula, run.conflicts[index], diagrams.nodes(ax)
    H, choice, violated = (
        run.formula_at(conflict.t - 1),
        run.order[conflict.t - 1],
        conflict.clauses[0],
    )
    diagrams.assert_legible(ax)
    diagrams.assert_clauses_are_those_of(G, run.assignment, ax)
    diagrams.assert_origins_are_true(run.assignment, ax)
    diagrams.assert_squares_give_their_equations(ax)
    assert (
        ax.get_title().split()
        == (
            f"Conflict in iteration {conflict.t:,}: {violated} is violated "
            f"The choice {choice} = {run.assignment[choice]} ran into a toxic cycle "
            f"of length {len(conflict.cycle) // 2}"
        ).split()
    )
    assert {node.name for node in drawn} <= set(written(ax))
    for node in drawn:
        if not node.is_clause:
            assert node.name in H and node.meaning == f"set to {run.assignment[node.name]}"
        elif node.name in G:
            left, right = equation_of(G, node.name)
            is_violated = sum(run.assignment[x] for x in left) % 2 != right
            assert (node.meaning == "violated") == is_violated
    assert violated in [node.name for node in drawn]

    cycle = set(conflict.cycle)
    on_ring = [
        n for n in drawn if len({drawn[i].name for i in n.edges} & cycle) == 2 and n.is_clause
    ]
    assert sum(1 if n.name in G else int(n.name) for n in on_ring) == len(conflict.cycle) // 2
    assert diagrams.total(equations(ax)[: len(on_ring)]) == (frozenset(), 1)
    for node, equation in zip(on_ring, equations(ax), strict=False):
        assert equation == ({drawn[i].name for i in node.edges}, node.parity)
        assert node.name not in G or equation == equation_of(H, node.name)
    for left, right in equations(ax)[len(on_ring) :]:  # those of the path hold in the run
        assert sum(run.assignment[x] for x in left) % 2 == right
        (square,) = (n for n in drawn if {drawn[i].name for i in n.edges} == left)
        assert square.parity == right

    # The path leads from the choice to the ring, and each of its clauses forces what follows.
    (at,) = (i for i, node in enumerate(drawn) if node.halo == "free choice")
    reasons, before = {step.variable: step.clause for step in run.steps}, None
    assert drawn[at].name == choice
    while drawn[at].name not in conflict.cycle:
        (a,) = set(drawn[at].edges) - {before}
        (at,), before = set(drawn[a].edges) - {at}, a
        assert drawn[a].name == reasons[drawn[at].name] or drawn[a].name.startswith("+")


def check_chain(run, ax, index=0):
    G, conflict, drawn = run.formula, run.conflicts[index], diagrams.nodes(ax)
    H = run.formula_at(conflict.t - 1) if conflict.t else G
    diagrams.assert_legible(ax)
    diagrams.assert_clauses_are_those_of(G, run.assignment, ax)
    diagrams.assert_origins_are_true(run.assignment, ax)
    diagrams.assert_squares_give_their_equations(ax)
    title = " ".join(ax.get_title().split())
    assert title.startswith(f"Conflict in iteration {conflict.t:,}: {conflict.clauses[0]} is viol")
    assert "cycle" not in title or run.algorithm == "bpgd"
    assert set(re.findall(r"[xa]\d+", title)) <= {n.name for n in drawn} <= set(written(ax))
    clauses = [node for node in drawn if node.is_clause]
    assert (clauses[-1].name, clauses[-1].meaning) == (conflict.clauses[0], "violated")
    for clause in clauses:  # the values that are drawn satisfy each clause but the last
        left, right = equation_of(H, clause.name)
        assert {drawn[i].name for i in clause.edges} == left and (left, right) in equations(ax)
        values = sum(int(drawn[i].meaning[-1]) for i in clause.edges)
        assert (values % 2 == right) == (clause is not clauses[-1])
        assert clause.parity == right
    claims = {f"so {node.name} = {node.meaning[-1]}" for node in drawn if not node.is_clause}
    assert {text for text in written(ax) if text.startswith("so ")} - claims == {"so 0 = 1"}
    shown = {clause.name for clause in clauses}
    assert shown <= set(conflict.clauses)
    if "forced further up" in written(ax):
        (note,) = (text for text in written(ax) if text.startswith("The last"))
        assert note.startswith(f"The last {len(shown)} of ")


@pytest.mark.parametrize(("k", "size"), [(3, None), (5, None), (3, COLUMN)])
def test_the_ring_is_the_conflicts_cycle(k, size):
    for run in islice(failing_runs(xs.unit_clause_propagation, True, k), 2):
        ax = viz.draw_conflict(run, ax=diagrams.axes(size))
        check_ring(run, ax)
        if size is None:
            cycle = run.conflicts[0].cycle
            H = run.formula_at(run.conflicts[0].t - 1)
            for a in cycle[1::2]:
                given = {x: run.assignment[x] for x in run.formula[a] if x not in H}
                assert (equation_of(H, a), given) in diagrams.substituted(ax)


@pytest.mark.parametrize("size", [None, COLUMN])
@pytest.mark.parametrize("algorithm", [xs.unit_clause_propagation, xs.bpgd])
@pytest.mark.slow
def test_the_chain_is_a_proof(algorithm, size):
    for run in islice(failing_runs(algorithm, False), 2):
        check_chain(run, viz.draw_conflict(run, ax=diagrams.axes(size)))


@pytest.mark.parametrize(("d", "seed", "check"), [(1.9, 0, check_ring), (2.4, 7, check_chain)])
@pytest.mark.slow
def test_a_conflict_of_a_large_formula_is_shortened_to_fit(d, seed, check):
    run = large_run(d, seed)
    ax = viz.draw_conflict(run)
    check(run, ax)
    assert (ax.figure.get_size_inches() <= (10, 7.5)).all()
    whole = len(diagrams.nodes(ax))
    ax = viz.draw_conflict(run, ax=diagrams.axes(COLUMN))
    check(run, ax)
    assert len(diagrams.nodes(ax)) < whole


@pytest.mark.parametrize(
    ("length", "size"), [(2, None), (7, None), (20, None), (500, None), (5, COLUMN), (20, COLUMN)]
)
@pytest.mark.slow
def test_the_equations_of_any_ring_sum_to_a_contradiction(length, size):
    parities = [i % 3 == 0 for i in range(1, length)]
    clauses = [[i + 1, (i + 1) % length + 1] for i in range(length)]
    G = xs.from_clauses(clauses, [*parities, 1 - sum(parities) % 2])
    ax = viz.draw_toxic_cycle(G, ax=diagrams.axes(size))
    diagrams.assert_legible(ax)
    diagrams.assert_clauses_are_those_of(G, {}, ax)
    assert diagrams.total(equations(ax)) == (frozenset(), 1)
    assert ax.get_title() == f"A toxic cycle of length {length}"
    squares = [node for node in diagrams.nodes(ax) if node.is_clause]
    assert [node.parity for node in squares] == [side for _, side in equations(ax)]
    assert sum(1 if node.name in G else int(node.name) for node in squares) == length
    assert len(squares) >= min(length, 5 if size else 20)


def test_a_ring_stays_legible_in_a_default_subplot():
    G = xs.random_formula(40, m=27, seed=15)
    ax = viz.draw_conflict(xs.unit_clause_propagation(G, seed=15), ax=plt.subplots()[1])
    pictures.assert_tidy(ax)
    assert min(text.get_fontsize() for text in ax.texts if "⊕" in text.get_text()) > 7


def test_a_ring_fits_a_column_with_the_default_margins():
    run = xs.unit_clause_propagation(xs.random_formula(40, m=27, seed=15), seed=15)
    check_ring(run, viz.draw_conflict(run, ax=plt.subplots(figsize=COLUMN)[1]))


def test_both_apis_draw_the_same():
    run = next(failing_runs(xs.unit_clause_propagation, False))
    twin = xs.sparse.unit_clause_propagation(xs.to_sparse(run.formula), coins=run.coins)
    assert written(viz.draw_conflict(run)) == written(viz.draw_conflict(twin))


@pytest.mark.parametrize("clauses", [[[]], [[1], [-1]], [[1], [1, 2], [2]]])
def test_conflicts_of_iteration_zero(clauses):
    ax = viz.draw_conflict(xs.unit_clause_propagation(xs.from_clauses(clauses), seed=0))
    diagrams.assert_legible(ax)
    assert ax.get_title().startswith("Conflict in iteration 0")


def test_a_violated_clause_with_more_variables_than_rows():
    G = xs.from_clauses([*([x] for x in range(1, 61)), list(range(1, 61))])
    ax = viz.draw_conflict(run := xs.unit_clause_propagation(G, seed=0))
    diagrams.assert_legible(ax)
    assert diagrams.nodes(ax)[-1][:3] == (run.conflicts[0].clauses[0], True, "violated")
    assert any(re.fullmatch(r"The last \d+ of 61 clauses are shown.", t) for t in written(ax))


def test_equations_that_are_too_wide_are_left_out():
    G = xs.from_clauses([*([x] for x in range(1001, 1009)), list(range(1001, 1009))], [0] * 8 + [1])
    run = xs.unit_clause_propagation(G, seed=0)
    ax = viz.draw_conflict(run, ax=diagrams.axes(COLUMN))
    diagrams.assert_legible(ax)
    diagrams.assert_clauses_are_those_of(G, run.assignment, ax)
    assert {len(left) for left, _ in equations(ax)} == {1}
    assert {"a9", "so 0 = 1"} <= set(written(ax))


def test_only_a_true_toxic_cycle_is_drawn():
    G, cycle = xs.from_clauses([[1, 2, 3], [1, 2], [1, 2]]), ["x1", "a1", "x2", "a2"]
    assert "with x3 = 1" in written(viz.draw_toxic_cycle(G, cycle, values={"x3": 1}))
    assert "with x3 = 1" in written(viz.draw_toxic_cycle(G, values={"x3": 1}))
    for nodes, values, cause in (
        (cycle, None, "'a1' does not hold just"),
        (cycle, {"x3": 0}, "not toxic"),
        (["x1", "a2", "x2", "a2"], None, "twice"),
        (["a1", "x1", "a2", "x2"], None, "'a1' is not a variable"),
        (None, None, "no toxic cycle.*pass the run.*draw_certificate"),
        (None, {"x3": 0}, "no toxic cycle"),
    ):
        with pytest.raises(xs.FormulaError, match=cause):
            viz.draw_toxic_cycle(G, nodes, values=values)
    with pytest.raises(xs.FormulaError, match="succeeded"):
        viz.draw_conflict(xs.unit_clause_propagation(xs.from_clauses([[1]])))


@pytest.mark.parametrize("odd_clause", [0, 12, 24, 29])
def test_a_summed_square_has_the_parity_of_the_clauses_that_it_stands_for(odd_clause):
    clauses = [[i + 1, (i + 1) % 30 + 1] for i in range(30)]
    G = xs.from_clauses(clauses, [int(i == odd_clause) for i in range(30)])
    cycle = [f"{kind}{i}" for i in range(1, 31) for kind in "xa"]
    squares = [n for n in diagrams.nodes(viz.draw_toxic_cycle(G, cycle)) if n.is_clause]
    (summed,) = (node for node in squares if node.meaning == "sum of clauses")
    assert summed.parity == (f"a{odd_clause + 1}" not in {node.name for node in squares})
    assert sum(node.parity for node in squares) == 1


@pytest.mark.parametrize("size", [None, COLUMN])
def test_every_corner_agrees_with_the_equation_beside_it(size):
    run = xs.unit_clause_propagation(xs.random_formula(300, 2.5, seed=400), seed=400)
    check_ring(run, viz.draw_conflict(run, ax=diagrams.axes(size)))


def test_a_ring_of_a_million_variables_keeps_its_equations_in_a_column():
    G = xs.from_clauses([[x, x % 9 + 1] for x in range(1, 10)])
    G = nx.relabel_nodes(G, {x: f"{x}00000" for x in xs.variables(G)})
    ax = viz.draw_toxic_cycle(G, xs.find_toxic_cycle(G), diagrams.axes(COLUMN))
    diagrams.assert_legible(ax)
    assert diagrams.total(equations(ax)) == (frozenset(), 1)


def test_a_ring_with_very_long_names_loses_only_its_equations():
    G = xs.from_clauses([[x, x % 5 + 1] for x in range(1, 6)])
    G = nx.relabel_nodes(G, {x: f"sensor_{x}" for x in xs.variables(G)})
    ax = viz.draw_toxic_cycle(G, xs.find_toxic_cycle(G), diagrams.axes(COLUMN))
    diagrams.assert_legible(ax)
    assert sum(node.parity for node in diagrams.nodes(ax)) % 2 == 1


def test_a_conflict_of_the_sparse_bpgd_says_whose_steps_it_shows():
    G, note = xs.from_clauses([[1, 2, 3], [2, 3]]), "the steps are UCP's"
    assert note in viz.draw_conflict(xs.sparse.bpgd(xs.to_sparse(G), coins=[1, 0, 0])).get_title()
    assert note not in viz.draw_conflict(xs.bpgd(G, coins=[1, 0, 0])).get_title()


@pytest.mark.parametrize(
    ("algorithm", "given"),
    [(xs.unit_clause_propagation, ""), (xs.bpgd, ", given the values that BP knows")],
)
def test_the_ring_of_a_run_is_a_toxic_cycle_of_the_iteration_that_it_names(algorithm, given):
    G = xs.random_formula(40, m=27, seed=15)
    ax = viz.draw_toxic_cycle(algorithm(G, seed=15))
    assert ax.get_title().endswith(f"\nIt forms in iteration 8{given}")
    run = xs.unit_clause_propagation(G, seed=15)
    H = run.formula_at(8)
    squares = [node.name for node in diagrams.nodes(ax) if node.is_clause]
    assert equations(ax) == [equation_of(H, a) for a in squares]
    assert diagrams.total(equations(ax)) == (frozenset(), 1)
    diagrams.assert_squares_give_their_equations(ax)
    diagrams.assert_origins_are_true(run.assignment, ax)


def test_a_cycle_that_bpgd_opens_before_it_has_formed_is_that_of_ucp():
    # The choice of x1 forces x4, which BPGD visits only after x2 and x3.
    run = xs.bpgd(xs.from_clauses([[1, 4], [2, 3, 4], [2, 3]]), coins=[0, 0, 0, 0])
    title = viz.draw_toxic_cycle(run).get_title()
    assert title.endswith("It forms in iteration 1, given the values that BP knows")
    title = viz.draw_conflict(run).get_title()
    assert title.endswith("a late echo of a toxic cycle that BP's messages entered in iteration 2")


@pytest.mark.parametrize("algorithm", [xs.unit_clause_propagation, xs.bpgd])
def test_a_run_without_a_toxic_cycle_says_what_to_draw(algorithm):
    lost = algorithm(xs.from_clauses([[1], [-1]]), seed=0)
    for arguments, advice in (
        ([lost], "draw_conflict"),
        ([algorithm(xs.from_clauses([[1]]), seed=0)], "succeeded.*animate"),
        ([lost, ["x1", "a1", "x1", "a2"]], r"run.formula_at\(t\)"),
    ):
        with pytest.raises(xs.FormulaError, match=advice):
            viz.draw_toxic_cycle(*arguments)
    assert not plt.get_fignums()
