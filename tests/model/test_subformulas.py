"""Parts of formulas and of runs, and the manual's recipes for reading off a proof."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from strategies import experiments

import xorsat_nx as xs


@settings(max_examples=60)
@given(experiments())
def test_the_chosen_clauses_stay_whole_on_both_paths(experiment):
    G, coins, _ = experiment
    F = xs.to_sparse(G)
    rows = np.flatnonzero(np.resize([*coins, 1], F.n_clauses)).tolist()
    names = [xs.clauses(G)[a] for a in rows]
    part = xs.subformula(G, iter(names[::-1] * 2))
    assert xs.equations(part) == xs.equations(G, names)
    assert set(xs.variables(part)) == {x for a in names for x in G[a]}
    assert nx.utils.graphs_equal(part, G.subgraph(part))
    assert xs.sparse.subformula(F, rows[::-1] * 2) == xs.to_sparse(part)
    assert xs.sparse.subformula(F, rows).original_clauses.tolist() == rows

    run = xs.unit_clause_propagation(G, coins=coins)
    sparse_run = xs.sparse.unit_clause_propagation(F, coins=coins)
    for t in range(len(coins) + 1):
        whole = run.formula_at(t)
        left = run.formula_at(t, clauses=names)
        assert nx.utils.graphs_equal(left, xs.subformula(whole, set(names) & set(whole)))
        assert sparse_run.formula_at(t, clauses=rows) == xs.to_sparse(left)
        assert xs.sparse.equations(sparse_run.formula_at(t, clauses=rows)) == xs.equations(left)


def test_a_subformula_is_a_copy_with_the_attributes():
    G = xs.belief_propagation(xs.from_clauses([[1], [1, -2], [3, 4]]))
    G.graph["name"] = "three clauses"
    part = xs.subformula(G, ["a2"])
    assert (part.name, part.nodes["x1"]["bp_marginal"]) == ("three clauses", 1)
    part.edges["x2", "a2"]["negated"] = False
    assert G.edges["x2", "a2"]["negated"]


def test_what_is_no_clause_is_refused():
    G = xs.from_clauses([[1, 2]])
    with pytest.raises(xs.FormulaError, match="'x1' is not a clause"):
        xs.subformula(G, ["x1"])
    with pytest.raises(xs.FormulaError, match="clauses must be a sequence"):
        xs.unit_clause_propagation(G).formula_at(0, clauses="a1")
    with pytest.raises(xs.FormulaError, match="clauses holds 1, outside"):
        xs.sparse.unit_clause_propagation(xs.to_sparse(G)).formula_at(0, clauses=[1])


def total(api, formula):
    """The number of variables in the sum of all equations, and its right-hand side."""
    F = xs.to_sparse(formula) if api is xs else formula
    return int((F.matrix.sum(axis=0) % 2).sum()), int(F.rhs.sum() % 2)


@pytest.mark.parametrize("api", [xs, xs.sparse], ids=["graph", "sparse"])
def test_the_recipes_give_proofs(api):
    cycles = 0
    for seed in range(25):
        run = api.unit_clause_propagation(api.random_formula(200, 2.0, seed=seed), seed=seed)
        if not run.doomed_at:
            continue
        t = run.doomed_at
        value = int(run.assignment[run.order[t - 1]])
        proof = run.formula_at(t - 1, clauses=run.fatal_certificate)
        assert total(api, proof) == (1, 1 - value)

        conflict = run.conflicts[0]
        chain = run.formula_at(conflict.t - 1, clauses=conflict.clauses)
        x = run.order[conflict.t - 1]
        names = xs.variables(chain) if api is xs else chain.original_variables.tolist()
        choice = {x if api is xs else names.index(x): run.assignment[x]}
        assert not api.is_satisfiable(api.substitute(chain, choice))

        if conflict.cycle:
            ring = run.formula_at(conflict.t - 1, clauses=conflict.cycle[1::2])
            assert total(api, ring) == (0, 1)
            t, cycle = run.first_toxic_cycle
            assert total(api, run.formula_at(t, clauses=cycle[1::2])) == (0, 1)
            cycles += 1
    assert cycles > 5
