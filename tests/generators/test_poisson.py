from collections import Counter

import numpy as np
import pytest
from scipy.stats import chisquare

import xorsat_nx as xs


def test_clauses_are_uniform_over_subsets_and_signs():
    G = xs.random_formula(5, m=8000, seed=1)
    counts = Counter(tuple((x, e["negated"]) for x, e in G[a].items()) for a in xs.clauses(G))
    assert len(counts) == 10 * 8
    assert chisquare(list(counts.values())).pvalue > 1e-3


def test_the_number_of_clauses_is_poisson():
    trials, mean = 2000, 2.4 * 50 / 3
    sizes = [xs.sparse.random_formula(50, 2.4, seed=seed).n_clauses for seed in range(trials)]
    assert abs(np.mean(sizes) - mean) < 4 * (mean / trials) ** 0.5
    assert abs(np.var(sizes) - mean) < 4 * mean * (2 / trials) ** 0.5


def test_planting_makes_a_dense_formula_satisfiable():
    assert xs.is_satisfiable(xs.random_formula(60, 8.0, 4, planted=True, seed=0))
    assert not xs.is_satisfiable(xs.random_formula(60, 8.0, 4, seed=0))


@pytest.mark.parametrize(
    "make", [int, np.int64, np.random.SeedSequence, np.random.PCG64, np.random.default_rng]
)
def test_every_kind_of_seed(make):
    F = xs.sparse.random_formula(40, 2.0, seed=make(7))
    assert (
        F == xs.sparse.random_formula(40, 2.0, seed=7) != xs.sparse.random_formula(40, 2.0, seed=8)
    )


def test_a_generator_advances():
    rng = np.random.default_rng(0)
    assert xs.sparse.random_formula(40, 2.0, seed=rng) != xs.sparse.random_formula(
        40, 2.0, seed=rng
    )
