"""Rings and chains: what they say must be true."""

import re
from itertools import count

import matplotlib.pyplot as plt
import pictures
import pytest

import xorsat_nx as xs
import xorsat_viz as viz

VERMILLION = "#d55e00"


def failing_runs(algorithm, has_cycle, k=3):
    for seed in count():
        F = xs.sparse.random_formula(40, 0.75 * k, k, seed=seed)
        conflicts = xs.sparse.unit_clause_propagation(F, seed=seed).conflicts
        if conflicts and bool(conflicts[0].cycle) == has_cycle:
            yield algorithm(xs.from_sparse(F), seed=seed)


def equations(ax):
    found = (re.fullmatch(r"(x\d+(?: ⊕ x\d+)*) = ([01])", t.get_text()) for t in pictures.texts(ax))
    return [(frozenset(match[1].split(" ⊕ ")), int(match[2])) for match in found if match]


@pytest.mark.parametrize(
    ("algorithm", "k"),
    [(xs.unit_clause_propagation, 3), (xs.unit_clause_propagation, 5)],
)
def test_the_ring_is_the_conflicts_cycle(algorithm, k):
    for _, run in zip(range(4), failing_runs(algorithm, True, k), strict=False):
        ax, cycle = viz.draw_conflict(run), run.conflicts[0].cycle
        pictures.assert_tidy(ax)
        name = pictures.names_at(ax)
        lit = {frozenset(map(name, s[:2])) for s in pictures.segments(ax) if s[2] == VERMILLION}
        assert lit == set(map(frozenset, zip(cycle, [*cycle[1:], cycle[0]], strict=True)))
        ucp = xs.unit_clause_propagation(run.formula, coins=run.coins)
        H = ucp.formula_at(ucp.conflicts[0].t - 1)
        assert equations(ax) == [(frozenset(H[a]), xs.rhs(H, a)) for a in cycle[1::2]]
        hanging = {text.get_text() for text in ax.texts} & set(xs.variables(run.formula))
        assert hanging == {x for a in cycle[1::2] for x in run.formula[a]}


@pytest.mark.parametrize("algorithm", [xs.unit_clause_propagation, xs.bpgd])
def test_the_chain_is_a_proof(algorithm):
    for _, run in zip(range(5), failing_runs(algorithm, False), strict=False):
        ax = viz.draw_conflict(run)
        pictures.assert_tidy(ax)
        conflict = run.conflicts[0]
        H, shown = run.formula_at(conflict.t - 1), [text.get_text() for text in ax.texts]
        clauses = [a for a in conflict.clauses if a in shown]
        assert clauses == list(conflict.clauses[: len(clauses)]) and len(clauses) > 1
        assert {(frozenset(H[a]), xs.rhs(H, a)) for a in clauses} <= set(equations(ax))
        for x, value in re.findall(r"so (x\d+) = (\d)", "|".join(shown)):
            assert run.assignment[x] == int(value)


@pytest.mark.parametrize("length", [2, 3, 7, 12, 13, 20, 500])
def test_the_equations_of_any_ring_sum_to_a_contradiction(length):
    parities = [i % 3 == 0 for i in range(1, length)]
    clauses = [[i + 1, (i + 1) % length + 1] for i in range(length)]
    G = xs.from_clauses(clauses, [*parities, 1 - sum(parities) % 2])
    ax = viz.draw_toxic_cycle(G, xs.find_toxic_cycle(G))
    pictures.assert_tidy(ax)
    total = frozenset()
    for variables, _ in equations(ax):
        total ^= variables
    assert (total, sum(side for _, side in equations(ax)) % 2) == (frozenset(), 1)
    assert len(equations(ax)) == min(length, 20)


def test_a_ring_stays_legible_in_a_default_subplot():
    G = xs.random_formula(40, m=27, seed=15)
    ax = viz.draw_conflict(xs.unit_clause_propagation(G, seed=15), ax=plt.subplots()[1])
    pictures.assert_tidy(ax)
    assert min(text.get_fontsize() for text in ax.texts if "⊕" in text.get_text()) > 7


def test_both_paths_draw_the_same():
    run = next(failing_runs(xs.unit_clause_propagation, False))
    twin = xs.sparse.unit_clause_propagation(xs.to_sparse(run.formula), coins=run.coins)
    first, second = ([t.get_text() for t in viz.draw_conflict(each).texts] for each in (run, twin))
    assert first == second


@pytest.mark.parametrize("clauses", [[[]], [[1], [-1]], [[1], [1, 2], [2]]])
def test_conflicts_of_iteration_zero(clauses):
    ax = viz.draw_conflict(xs.unit_clause_propagation(xs.from_clauses(clauses), seed=0))
    pictures.assert_tidy(ax)
    assert ax.get_title().startswith("Conflict in iteration 0")


def test_only_a_true_toxic_cycle_is_drawn():
    G, cycle = xs.from_clauses([[1, 2, 3], [1, 2], [1, 2]]), ["x1", "a1", "x2", "a2"]
    assert "set to 1 earlier" in pictures.legend(viz.draw_toxic_cycle(G, cycle, values={"x3": 1}))
    for nodes, values, cause in (
        (cycle, None, "'a1' does not hold just"),
        (cycle, {"x3": 0}, "not toxic"),
        (["x1", "a2", "x2", "a2"], None, "twice"),
        (["a1", "x1", "a2", "x2"], None, "'a1' is not a variable"),
        (None, None, "no toxic cycle"),
    ):
        with pytest.raises(xs.FormulaError, match=cause):
            viz.draw_toxic_cycle(G, nodes, values=values)
    with pytest.raises(xs.FormulaError, match="succeeded"):
        viz.draw_conflict(xs.unit_clause_propagation(xs.from_clauses([[1]])))
