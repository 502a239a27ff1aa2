"""The first toxic cycle of a run, against a search after every iteration."""

import pickle
from itertools import product
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from strategies import experiments

import xorsat_nx as xs
from xorsat_nx.model.numbering import named_cycle

ALGORITHMS = ["unit_clause_propagation", "bpgd"]


def check(run):
    """Give whether the run on a graph has a toxic cycle."""
    toxic = (t for t in range(len(run.order) + 1) if xs.find_toxic_cycle(run.formula_at(t)))
    t = next(toxic, None)
    if t is None:
        assert run.first_toxic_cycle is None
        return False
    assert run.first_toxic_cycle[0] == t
    cycle = run.first_toxic_cycle[1]
    H = run.formula_at(t)
    assert nx.is_path(H, [*cycle, cycle[0]])
    assert len(set(cycle)) == len(cycle)
    assert all(H.degree(a) == 2 for a in cycle[1::2])
    assert sum(xs.rhs(H, a) for a in cycle[1::2]) % 2
    return True


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_random_runs(algorithm, both_modes):
    found = 0
    for seed in range(30):
        k = 2 + seed % 3
        G = xs.random_formula(30, 0.8 * k, k, seed=seed)
        found += check(getattr(xs, algorithm)(G, seed=seed, order="random"))
    assert found > 10


@given(experiments())
def test_odd_formulas_on_both_paths(experiment):
    G, coins, _ = experiment
    run = xs.unit_clause_propagation(G, coins=coins)
    found = xs.sparse.unit_clause_propagation(xs.to_sparse(G), coins=coins).first_toxic_cycle
    if check(run):
        t, cycle = found
        assert run.first_toxic_cycle == (t, named_cycle(cycle, xs.variables(G), xs.clauses(G)))
    else:
        assert found is None


def test_clauses_that_never_have_two_variables_at_the_same_time_form_no_cycle():
    # Setting x1 leaves two variables of the last clause, but only one of each other clause.
    for rhs in product((0, 1), repeat=3):
        F = xs.sparse.from_clauses([[1, 2], [1, 3], [1, 2, 3]], rhs)
        assert xs.sparse.bpgd(F, coins=[0, 0, 0]).first_toxic_cycle is None


def test_runs_that_a_release_pickled():
    runs = pickle.loads((Path(__file__).parents[1] / "release/1c2f925/objects.pickle").read_bytes())
    assert check(runs["xorsat_nx.unit_clause_propagation"])
    assert runs["xorsat_nx.sparse.unit_clause_propagation"].first_toxic_cycle
    assert runs["xorsat_nx.sparse.decimation_process"].first_toxic_cycle is None
