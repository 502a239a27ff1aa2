import copy
import functools
import pickle
import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from strategies import formulas

import xorsat_nx as xs
from xorsat_nx.model.checked_views import checked_sides


def first_variable(H):
    return xs.variables(H)[0], None


@settings(max_examples=120)
@given(formulas())
def test_choose_sees_the_simplified_formula_and_ucp_repeats_the_run(G):
    G = xs.belief_propagation(G)
    before, rng, calls = G.copy(), random.Random(0), []

    def choose(H):
        assert xs.variables(H) + xs.clauses(H) == list(H)
        calls.append((H.copy(), rng.choice(xs.variables(H)), rng.choice([0, 1, None])))
        return calls[-1][1:]

    run = xs.decimate(G, choose, seed=1)
    tossed = xs.unit_clause_propagation(G, seed=1).coins
    free = [step for step in run.steps if step.cause == "free"]
    for step, (seen, x, value) in zip(free, calls, strict=True):
        assert nx.utils.graphs_equal(seen, run.formula_at(step.t - 1))
        assert (step.variable, step.value) == (x, tossed[step.t - 1] if value is None else value)
    again = xs.unit_clause_propagation(G, order=run.order, coins=run.coins)
    assert (run.steps, run.conflicts) == (again.steps, again.conflicts)
    assert (run.success, run.doomed_at) == (again.success, again.doomed_at)
    assert nx.utils.graphs_equal(G, before)


def test_a_rule_that_asks_for_exact_marginals_never_fails():
    def exact(H):
        x = xs.variables(H)[0]
        marginal = xs.exact_marginals(H)[x]
        return x, None if marginal == 0.5 else marginal

    planted = [xs.random_formula(30, 2.7, planted=True, seed=seed) for seed in range(8)]
    assert all(xs.decimate(G, exact, seed=0).success for G in planted)
    assert not all(xs.decimate(G, first_variable, seed=0).success for G in planted)


def test_the_run_holds_plain_nodes_and_a_plain_formula():
    G = xs.random_formula(20, 2.0, seed=1)
    run = xs.decimate(G, lambda H: [np.array(xs.variables(H))[-1], np.True_])
    assert {type(x) for x in run.order} == {str}
    assert {type(step.value) for step in run.steps} == {int}
    assert nx.utils.graphs_equal(pickle.loads(pickle.dumps(run)).formula, G)
    run.formula.nodes["x1"]["note"] = "not read-only"


@pytest.mark.parametrize("duplicate", [nx.Graph.copy, nx.Graph, xs.peel, copy.deepcopy])
def test_a_copy_of_the_view_keeps_the_formula_of_its_step(duplicate):
    kept = []

    def choose(H):
        kept.append(duplicate(H))
        kept[-1].nodes["x3"]["note"] = "not read-only"
        return first_variable(H)

    xs.decimate(xs.from_clauses([[1, 2, 3]]), choose)
    assert [xs.variables(H) for H in kept] == [["x1", "x2", "x3"], ["x2", "x3"]]


def test_only_the_view_itself_is_spared_the_check_of_the_formula():
    H = xs.Decimation(xs.from_clauses([[1, 2, 3], [3, 4]])).formula
    assert checked_sides(H) is not None
    assert xs.variables(H.subgraph(["x4", "x3", "a2"])) == ["x3", "x4"]

    changed = H.copy()
    assert type(changed) is nx.Graph
    changed.add_edge("x1", "x2")
    with pytest.raises(xs.FormulaError, match="joins two variables"):
        xs.variables(changed)


@pytest.mark.parametrize(
    "change",
    [
        lambda H: H.remove_node("x1"),
        lambda H: H.nodes["a1"].update(parity=0),
        lambda H: H.edges["x1", "a1"].pop("negated"),
        lambda H: H.nodes["x1"].setdefault("parity", 0),
        lambda H: H.nodes["x1"].clear(),
        lambda H: H.nodes["x1"].popitem(),
    ],
)
def test_choose_cannot_change_the_formula(change):
    with pytest.raises(nx.NetworkXError, match=r"read-only|Frozen"):
        xs.decimate(xs.from_clauses([[1, 2]]), change)


@pytest.mark.parametrize(
    ("choose", "message"),
    [
        (lambda H: ("x1", 0), "'x1' was already assigned in iteration 0"),
        (lambda H: ("x2", 0), "'x2' was already assigned in iteration 2"),
        (lambda H: ("x9", 0), "'x9', which is not a variable of the formula"),
        (lambda H: (["x2"], 0), "which is not a variable of the formula"),
        (lambda H: ("a2", 0), "'a2', which is a clause"),
        (lambda H: ("x2", 0.5), "the value 0, 1 or None, not 0.5"),
        (lambda H: "x2", r"return \('x2', None\)"),
        (lambda H: None, r"a pair \(variable, value\), not None"),
        ("degree", r"unit_clause_propagation\(G, order='degree'\)"),
        (["x1"], "choose must be a function, not"),
    ],
)
def test_a_bad_choice_is_named(choose, message):
    with pytest.raises(xs.FormulaError, match=message):
        xs.decimate(xs.from_clauses([[1], [2, 3, 4]]), choose)


@pytest.mark.parametrize("function", [xs.decimate, xs.message_passing, xs.iter_message_passing])
def test_a_sparse_formula_is_pointed_to_a_function_that_exists(function):
    with pytest.raises(xs.FormulaError, match=r"use xs\.from_sparse first"):
        function(xs.sparse.from_clauses([[1]]), first_variable)


def test_a_variable_whose_name_is_a_pair_is_not_taken_for_a_choice():
    G = xs.tseitin_formula(nx.cycle_graph(3), charges={})
    assert xs.decimate(G, first_variable).success
    with pytest.raises(xs.FormulaError, match=r"return \(\(0, 1\), None\)"):
        xs.decimate(G, lambda H: xs.variables(H)[0])


def test_the_run_records_the_name_of_the_function():
    G = xs.from_clauses([[1, 2]])
    assert xs.decimate(G, first_variable).rule == "first_variable"
    assert xs.decimate(G, functools.partial(first_variable)).rule == "partial"
