"""The risky choices of a run and its odds, against all coins and all solutions."""

import dataclasses
import itertools
import pickle
from pathlib import Path

import numpy as np
import oracles
import pytest
from hypothesis import given, settings
from strategies import experiments

import xorsat_nx as xs
from xorsat_nx.sparse.elimination import solver
from xorsat_nx.utils.wording import odds_text


def risky_by_brute_force(run):
    """The free steps whose variable is 0 in all kernel vectors that are 0 on the earlier ones."""
    vectors = oracles.kernel(run.formula)
    times = []
    for step in run.steps:
        if step.cause == "free" and not any(vector[step.variable] for vector in vectors):
            times.append(step.t)
        vectors = [vector for vector in vectors if not vector[step.variable]]
    return times


@settings(max_examples=60)
@given(experiments(max_variables=6))
def test_the_odds_are_the_share_of_all_coins_that_succeed(experiment):
    G, _, order = experiment
    F = xs.to_sparse(G)
    columns = [xs.variables(G).index(x) for x in order]
    runs = [
        xs.sparse.unit_clause_propagation(F, coins=coins, order=columns)
        for coins in itertools.product([0, 1], repeat=len(order))
    ]
    share = np.mean([run.success for run in runs])
    assert xs.success_probability(G, order=order) == share
    assert xs.sparse.success_probability(F, order=columns) == share

    risky = runs[-1].risky_times.tolist()
    assert runs[0].risky_times.tolist() == risky
    if share:
        assert share == 2.0 ** -len(risky)
        assert {run.doomed_at for run in runs} == {None, *risky}


@settings(max_examples=60)
@given(experiments())
def test_a_choice_is_risky_if_the_earlier_values_determine_its_variable(experiment):
    G, coins, order = experiment
    columns = [xs.variables(G).index(x) for x in order]
    for name in ("unit_clause_propagation", "bpgd"):
        run = getattr(xs, name)(G, coins=coins, order=order)
        twin = getattr(xs.sparse, name)(xs.to_sparse(G), coins=coins, order=columns)
        assert run.risky_times.tolist() == twin.risky_times.tolist() == risky_by_brute_force(run)

    by_rule = xs.decimate(G, lambda H: (max(xs.variables(H), key=H.degree), None), seed=1)
    state = xs.Decimation(G)
    for x in xs.variables(state.formula)[-1:]:
        state.assign(x, 1)
    for run in (by_rule, state.finish(seed=1)):
        assert run.risky_times.tolist() == risky_by_brute_force(run)
    if oracles.solutions(G):
        assert xs.decimation_process(G, coins=coins, order=order).risky_times.size == 0


@pytest.mark.parametrize("order", [None, "random", "degree", "shortest-clause", "peeling"])
def test_a_seed_draws_the_order_that_a_run_takes(order):
    G = xs.random_formula(300, 2.5, seed=3)
    risky = xs.unit_clause_propagation(G, order=order, seed=5).risky_times
    assert xs.success_probability(G, order=order, seed=5) == 2.0 ** -len(risky)
    assert xs.sparse.success_probability(xs.to_sparse(G), order=order, seed=5) == 2.0 ** -len(risky)


def test_the_odds_are_exact_where_lanczos_finds_the_rank(monkeypatch):
    monkeypatch.setattr(solver, "beats_elimination", lambda part: True)
    F = xs.sparse.random_formula(10_000, m=9000, planted=True, seed=1)
    risky = xs.sparse.unit_clause_propagation(F, seed=1).risky_times
    assert xs.sparse.success_probability(F) == 2.0 ** -len(risky) > 0


def test_the_count_of_risky_choices_remains_where_the_float_underflows():
    # Each block has one risky choice, its first variable.
    blocks = [[[x, x + 1, x + 2], [x + 1, x + 2]] for x in range(1, 3301, 3)]
    F = xs.sparse.from_clauses([clause for block in blocks for clause in block])
    run = xs.sparse.unit_clause_propagation(F, seed=0)
    assert xs.sparse.success_probability(F) == 0.0
    assert run.risky_times.tolist() == list(range(1, 3301, 3))
    assert sum(step.cause == "free" for step in run.steps) - xs.sparse.nullity(F) == 1100


@pytest.mark.parametrize("release", ["f5ad217", "6a47e93", "9652516"])
def test_runs_that_a_release_pickled_know_their_risky_choices(release):
    runs = []
    for path in (Path(__file__).parents[1] / "release" / release).glob("*.pickle"):
        stored = pickle.loads(path.read_bytes())
        runs += stored.values() if isinstance(stored, dict) else [stored]
    runs = [run for run in runs if isinstance(run, xs.Run | xs.sparse.Run)]
    assert runs
    for run in runs:
        api = xs if isinstance(run, xs.Run) else xs.sparse
        algorithm = api.decimation_process if run.algorithm == "decimation" else api.bpgd
        again = algorithm(run.formula, order=run.order, coins=run.coins)
        assert run.risky_times.tolist() == again.risky_times.tolist()


def test_risky_times_cannot_be_changed_by_accident():
    run = xs.unit_clause_propagation(xs.from_clauses([[1, 2, 3], [2, 3]]), seed=0)
    with pytest.raises(ValueError, match="read-only"):
        run.risky_times[0] = 2
    with pytest.raises(dataclasses.FrozenInstanceError):
        run.risky_times = []


def test_odds_in_words():
    texts = [odds_text(r) for r in (0, 1, 3, 10, 11, 3208)]
    assert texts == ["1", "1/2", "1/8", "1/1,024", "2^-11", "2^-3208"]
