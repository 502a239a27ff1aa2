"""The sparse API must give what the graph API gives."""

import dataclasses

import networkx as nx
import numpy as np
import oracles
import pytest
from hypothesis import given, settings
from strategies import experiments, formulas

import xorsat_nx as xs

pytestmark = pytest.mark.usefixtures("both_modes")
WIDE = {"max_variables": 14, "max_clauses": 14}


def index(name):
    return None if name is None else int(name[1:]) - 1


@pytest.mark.parametrize(
    ("name", "prefix", "key", "field"),
    [("belief", "bp", "bp_marginal", "marginals"), ("warning", "wp", "wp_mark", "marks")],
)
@settings(max_examples=120)
@given(G=formulas(**WIDE))
def test_messages_at_every_round(name, prefix, key, field, G):
    def frames(api, formula):
        run = getattr(api, f"{name}_propagation")
        iterate = getattr(api, f"iter_{name}_propagation")
        return [run(formula, rounds=0), *iterate(formula), run(formula)]

    edges = [(x, a) for a in xs.clauses(G) for x in sorted(G[a], key=index)]
    for H, result in zip(frames(xs, G), frames(xs.sparse, xs.to_sparse(G)), strict=True):
        assert getattr(result, field).tolist() == list(nx.get_node_attributes(H, key).values())
        for direction in ("to_clause", "to_variable"):
            expected = [H.edges[edge][f"{prefix}_{direction}"] for edge in edges]
            assert getattr(result, direction).tolist() == expected


@settings(max_examples=120)
@given(experiments(**WIDE))
def test_runs(experiment):
    G, coins, order = experiment
    F, visits = xs.to_sparse(G), list(map(index, order))
    graph = xs.unit_clause_propagation(G, coins=coins, order=order)
    run = xs.sparse.unit_clause_propagation(F, coins=coins, order=visits)
    assert run.steps == tuple(
        dataclasses.replace(s, variable=index(s.variable), clause=index(s.clause))
        for s in graph.steps
    )
    assert run.conflicts == tuple(
        xs.Conflict(c.t, tuple(map(index, c.clauses)), c.cycle and list(map(index, c.cycle)))
        for c in graph.conflicts
    )
    assert run.conflict_times.tolist() == [c.t for c in graph.conflicts]
    assert (run.success, run.doomed_at) == (graph.success, graph.doomed_at)
    for t in range(0, len(order) + 1, 3):
        assert nx.utils.graphs_equal(xs.from_sparse(run.formula_at(t)), graph.formula_at(t))

    slow, fast = xs.bpgd(G, coins=coins, order=order), xs.sparse.bpgd(F, coins=coins, order=visits)
    agreed = len(order) if graph.success else max(graph.conflicts[0].t - 1, 0)
    assert [(s.t, index(s.variable), s.value, s.cause) for s in slow.steps[:agreed]] == [
        (s.t, s.variable, s.value, s.cause) for s in fast.steps[:agreed]
    ]
    assert fast.conflict_times.tolist() == [c.t for c in fast.conflicts]
    assert (fast.success, fast.doomed_at) == (slow.success, slow.doomed_at)
    assert not any(conflict.cycle for conflict in (*slow.conflicts, *fast.conflicts))


@given(formulas(**WIDE))
def test_cores_and_cycles(G):
    F, peeled = xs.to_sparse(G), xs.peel(G)
    rounds = xs.sparse.peel(F)
    assert [*rounds.variables, *rounds.clauses] == [r for _, r in peeled.nodes(data="peel_round")]
    assert nx.utils.graphs_equal(xs.from_sparse(xs.sparse.two_core(F).formula), xs.two_core(G))
    cycles = sorted(list(map(index, cycle)) for cycle in xs.toxic_cycles(G))
    assert sorted(xs.sparse.toxic_cycles(F)) == cycles
    assert xs.sparse.find_toxic_cycle(F) in (cycles or [None])


@settings(max_examples=50)
@given(formulas(**WIDE))
def test_neighborhood_is_the_ego_graph(G):
    for x in xs.variables(G)[:2]:
        for depth in (0, 1, 2, 10**30):
            ball = xs.sparse.neighborhood(xs.to_sparse(G), index(x), depth)
            assert nx.utils.graphs_equal(ball, nx.ego_graph(G, x, 2 * depth))


@pytest.mark.parametrize("planted", [False, True])
def test_one_seed_gives_one_formula_and_one_run(planted):
    G = xs.random_formula(300, 2.4, planted=planted, seed=5)
    F = xs.sparse.random_formula(300, 2.4, planted=planted, seed=5)
    assert xs.to_sparse(G) == F
    assignment = xs.sparse.unit_clause_propagation(F, seed=5).assignment
    assert assignment.tolist() == list(xs.unit_clause_propagation(G, seed=5).assignment.values())
    named = dict(zip(xs.variables(G), assignment, strict=True))
    expected = list(map(index, xs.violated_clauses(G, named)))
    assert xs.sparse.violated_clauses(F, assignment).tolist() == expected


def test_toxic_cycles_among_many_two_variable_clauses():
    planted = xs.sparse.random_formula(1500, 3.0, k=2, planted=True, seed=1)
    assert xs.sparse.find_toxic_cycle(planted) is None
    G = xs.random_formula(1500, 3.0, k=2, seed=1)
    cycle = xs.sparse.find_toxic_cycle(xs.to_sparse(G))
    assert oracles.is_toxic_cycle(G, [f"{'xa'[i % 2]}{v + 1}" for i, v in enumerate(cycle)])
    short = sorted(list(map(index, c)) for c in xs.toxic_cycles(G, length_bound=5))
    assert sorted(xs.sparse.toxic_cycles(xs.to_sparse(G), length_bound=5)) == short != []


def test_substitution_by_dict_and_by_array():
    F = xs.sparse.from_clauses([[1, 2], [2, 3, 4], [1]])
    by_dict = xs.sparse.substitute(F, {0: 0, 2: 1})
    assert by_dict == xs.sparse.substitute(F, np.array([0, -1, 1, -1]))
    assert by_dict == xs.SparseFormula([[1, 0], [1, 1], [0, 0]], [1, 0, 1])
    assert xs.sparse.substitute(by_dict, {0: 1}).original_variables.tolist() == [3]
