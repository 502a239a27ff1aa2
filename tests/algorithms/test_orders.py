from collections import Counter

import numpy as np
import oracles
import pytest
from hypothesis import given
from scipy.stats import chisquare
from strategies import formulas

import xorsat_nx as xs

RULES = ["random", "shortest-clause", "degree", "peeling"]


@pytest.mark.parametrize("rule", RULES)
def test_both_apis_give_the_same_permutation(rule, both_modes):
    G = xs.configuration_formula([0, 1, 2, 5] * 15, [1, 2, 3, 3, 3, 8] * 6, seed=1)
    order = xs.decimation_order(G, rule, seed=3)
    assert sorted(order) == sorted(xs.variables(G))
    indices = xs.sparse.decimation_order(xs.to_sparse(G), rule, seed=3)
    assert order == [xs.variables(G)[i] for i in indices]
    assert order != xs.decimation_order(G, rule, seed=4)
    assert xs.decimation_order(xs.from_clauses([]), rule) == []
    assert xs.decimation_order(xs.from_clauses([[]], n=1), rule) == ["x1"]


@given(formulas())
def test_shortest_clause_always_takes_a_variable_of_a_shortest_clause(G):
    order = xs.decimation_order(G, "shortest-clause", seed=0)
    assert sorted(order) == sorted(xs.variables(G))
    left = [set(G[a]) for a in xs.clauses(G)]
    for x in order:
        if left := [clause for clause in left if clause]:
            assert any(x in clause for clause in left if len(clause) == min(map(len, left)))
        left = [clause - {x} for clause in left]
    assert [step.variable for step in xs.unit_clause_propagation(G, order=order).steps] == order


def test_shortest_clause_draws_the_clause_and_its_variable_uniformly():
    # x1 is forced, which leaves the shortest clauses {2, 3}, {3, 4} and {5, 6}.
    F = xs.sparse.from_clauses([[1], [1, 2, 3], [3, 4], [5, 6], [2, 6, 7]])
    counts = Counter(
        xs.sparse.decimation_order(F, "shortest-clause", seed=s)[1] for s in range(900)
    )
    assert sorted(counts) == [1, 2, 3, 4, 5]
    assert chisquare([counts[x] for x in range(1, 6)], [150, 300, 150, 150, 150]).pvalue > 1e-3


def test_degrees_fall_and_ties_break_uniformly():
    F = xs.sparse.from_clauses([[1, 2, 3, 4], *[[4]] * 300], n=5)
    counts = Counter(tuple(xs.sparse.decimation_order(F, "degree", seed=s)) for s in range(300))
    assert {(order[0], order[-1]) for order in counts} == {(3, 4)}
    assert len(counts) == 6
    assert chisquare(list(counts.values())).pvalue > 1e-3


@given(formulas(max_clauses=7))
def test_peeling_starts_with_the_core_and_fails_only_there(G):
    core, order = oracles.core(G), xs.decimation_order(G, "peeling", seed=0)
    in_core = core & set(order)
    assert set(order[: len(in_core)]) == in_core
    if not core:
        assert xs.unit_clause_propagation(G, order=order, seed=0).success


def success_rate(rule, d, n, runs):
    successes = 0
    for seed in range(runs):
        F = xs.sparse.random_formula(n, d, seed=seed)
        order = xs.sparse.decimation_order(F, rule, seed=seed)
        successes += xs.sparse.unit_clause_propagation(F, order=order, seed=seed).success
    return successes / runs


@pytest.mark.parametrize(
    ("rule", "d", "rate"),
    [
        ("random", 1.9, 0.10),
        ("shortest-clause", 1.9, 0.54),
        ("shortest-clause", 2.1, 0.24),
        ("degree", 1.9, 0.71),
        ("degree", 2.3, 0.13),
        ("peeling", 2.3, 1),
    ],
)
def test_success_rates_agree_with_an_independent_simulation(rule, d, rate):
    runs = 100
    error = np.sqrt(rate * (1 - rate) / runs)
    assert abs(success_rate(rule, d, 20_000, runs) - rate) <= 3 * error


@pytest.mark.parametrize(
    ("rule", "message"), [("guc", "one of random, shortest-clause, degree"), (min, "xs.decimate")]
)
def test_an_unknown_rule_is_refused(rule, message):
    with pytest.raises(xs.FormulaError, match=message):
        xs.decimation_order(xs.from_clauses([[1]]), rule)
