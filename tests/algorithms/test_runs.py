import dataclasses

import oracles
import pytest
from hypothesis import given
from strategies import experiments

import xorsat_nx as xs


@given(experiments())
def test_bpgd_ucp_and_decimation_agree_under_the_same_coins(experiment):
    G, coins, order = experiment
    ucp = xs.unit_clause_propagation(G, coins=coins, order=order)
    bpgd = xs.bpgd(G, coins=coins, order=order)
    assert ucp.success == bpgd.success == (ucp.assignment in oracles.solutions(G))
    if ucp.success:
        ideal = xs.decimation_process(G, coins=coins, order=order)
        assert ucp.assignment == bpgd.assignment == ideal.assignment
    else:
        assert bpgd.conflicts[0].t >= ucp.conflicts[0].t


@given(experiments())
def test_every_step_of_ucp_is_justified(experiment):
    G, coins, order = experiment
    run = xs.unit_clause_propagation(G, coins=coins, order=order)
    values = {}
    for step in run.steps:
        H = xs.substitute(G, values)
        units = [a for a in xs.clauses(H) if len(H[a]) == 1]
        if step.cause == "free":
            assert not units
            assert (step.variable, step.value) == (order[step.t - 1], coins[step.t - 1])
        else:
            demands = {a: xs.rhs(H, a) for a in units if step.variable in H[a]}
            assert demands[step.clause] == step.value
            assert set(demands.values()) == ({0, 1} if step.cause == "conflict" else {step.value})
            assert step.cause == "forced" or step.value == 0
        values[step.variable] = step.value
    assert values == run.assignment


@given(experiments())
def test_decimation_follows_the_exact_marginals(experiment):
    G, coins, order = experiment
    remaining = oracles.solutions(G)
    if not remaining:
        with pytest.raises(xs.Unsatisfiable):
            xs.decimation_process(G, coins=coins, order=order)
        return
    run = xs.decimation_process(G, coins=coins, order=order)
    for step, x, coin in zip(run.steps, order, coins, strict=True):
        options = {s[x] for s in remaining}
        expected = ("free", coin) if len(options) == 2 else ("forced", *options)
        assert (step.variable, step.cause, step.value) == (x, *expected)
        remaining = [s for s in remaining if s[x] == step.value]


def test_a_conflict_without_a_toxic_cycle():
    G = xs.from_clauses([[1, 2], [1, 3], [1, 2, 3]])
    (conflict,) = xs.unit_clause_propagation(G, coins=[0, 0, 0]).conflicts
    assert (conflict.t, set(conflict.clauses), conflict.cycle) == (1, {"a1", "a2", "a3"}, None)


def test_a_long_toxic_ring_needs_no_recursion():
    n = 5001
    G = xs.from_clauses([[i + 1, (i + 1) % n + 1] for i in range(n)])
    cycle = xs.unit_clause_propagation(G, seed=0).conflicts[0].cycle
    assert len(cycle) == 2 * n
    assert [cycle] == list(xs.toxic_cycles(G)) == [xs.find_toxic_cycle(G)]


def test_coins_are_not_the_planted_solution():
    G = xs.random_formula(200, m=600, planted=True, seed=1)
    solution, coins = xs.solve(G), xs.unit_clause_propagation(G, seed=1).coins
    assert 65 < sum(a == b for a, b in zip(solution.values(), coins, strict=True)) < 135


def test_a_run_is_frozen_and_apart_from_its_input():
    G = xs.from_clauses([[1, 2]])
    run = xs.unit_clause_propagation(G, seed=0)
    G.clear()
    assert list(run.formula_at(0)) == ["x1", "x2", "a1"]
    assert repr(run) == "Run(ucp, 2 variables, success)"
    with pytest.raises(dataclasses.FrozenInstanceError):
        run.steps = ()
