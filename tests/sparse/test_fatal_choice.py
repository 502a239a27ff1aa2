"""`doomed_at` with a better order after the fatal choice, which only large formulas take."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from strategies import experiments

import xorsat_nx as xs
from xorsat_nx.sparse import fatal_choice


@pytest.fixture(autouse=True)
def always_try_a_better_order(monkeypatch):
    monkeypatch.setattr(fatal_choice, "_WORK_WORTH_A_SEARCH", 0)
    monkeypatch.setattr(fatal_choice, "_GAIN", 0)


def check(run):
    """Give whether the better order was enough."""
    t = run.doomed_at
    was_enough = "risky_times" not in vars(run)
    assert not xs.sparse.is_satisfiable(run.formula_at(t))
    assert t == 0 or xs.sparse.is_satisfiable(run.formula_at(t - 1))
    fresh = replace(run)
    assert fresh.risky_times.tolist() == run.risky_times.tolist()
    assert fresh.doomed_at == t
    return was_enough


@settings(max_examples=60)
@given(experiments())
def test_odd_formulas(experiment):
    G, coins, _ = experiment
    run = xs.sparse.unit_clause_propagation(xs.to_sparse(G), coins=coins)
    assert run.success or check(run)


@pytest.mark.parametrize("algorithm", [xs.sparse.unit_clause_propagation, xs.sparse.bpgd])
def test_an_estimate_that_is_too_early_costs_only_time(algorithm, monkeypatch):
    monkeypatch.setattr(fatal_choice, "_MARGIN", 1)
    outcomes = Counter()
    for seed in range(16):
        F = xs.sparse.random_formula(300 + seed, 2.4 + seed / 30, seed=seed, planted=seed % 4 > 0)
        outcomes[check(algorithm(F, seed=seed, order="random"))] += 1
    assert min(outcomes[True], outcomes[False]) > 2


@pytest.mark.slow
@pytest.mark.parametrize("d", [2.4, 2.7])
def test_the_estimate_lies_just_after_the_fatal_choice(d):
    run = xs.sparse.bpgd(xs.sparse.random_formula(30_000, d, seed=1), seed=1)
    estimate = fatal_choice._surely_lost_after(run._record, run._free)
    assert check(run)
    assert np.clip(estimate, run.doomed_at, run.doomed_at + 150) == estimate
