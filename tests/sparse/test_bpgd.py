"""BPGD on arrays, against the definition on graphs."""

import importlib
import pickle
from collections import Counter
from dataclasses import replace
from unittest.mock import patch

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from strategies import experiments

import xorsat_nx as xs
from xorsat_nx.arrays import as_sparse_run, copies_ucp_from
from xorsat_nx.sparse import arrivals
from xorsat_nx.sparse.orders import ORDER_RULES
from xorsat_nx.utils.progress import showing_progress

DEFINITION = importlib.import_module("xorsat_nx.algorithms.bpgd")


def by_definition(G, **options):
    with patch.object(DEFINITION, "_FEW_VARIABLES", len(G)):
        return xs.bpgd(G, **options)


def check(G, **options):
    """Compare the runs on arrays and by definition, and count the causes of their steps."""
    expected = by_definition(G, **options)
    variables, clauses = xs.variables(G), xs.clauses(G)
    order = [variables.index(x) for x in expected.order]
    run = xs.sparse.bpgd(xs.to_sparse(G), coins=expected.coins, order=order, after_conflict="bp")
    names = dict(enumerate(clauses))
    steps = [
        replace(s, variable=variables[s.variable], clause=names.get(s.clause)) for s in run.steps
    ]
    assert tuple(steps) == expected.steps
    conflicts = [replace(c, clauses=tuple(clauses[a] for a in c.clauses)) for c in run.conflicts]
    assert tuple(conflicts) == expected.conflicts
    assert run.conflict_times.tolist() == expected.conflict_times.tolist()
    assert as_sparse_run(expected).steps == run.steps
    assert copies_ucp_from(run) is None
    return Counter(step.cause for step in run.steps)


@given(experiments(max_variables=10, max_clauses=14))
def test_mixed_widths_with_unit_and_empty_clauses(experiment):
    G, coins, order = experiment
    check(G, coins=coins, order=order)


@pytest.mark.parametrize("k", [2, 3, 4, 5])
def test_failing_runs_in_every_order(k, both_modes, monkeypatch):
    monkeypatch.setattr(arrivals, "_BATCH", 7)
    causes = Counter()
    for seed, order in enumerate([None, *ORDER_RULES] * 2):
        G = xs.random_formula(40 + seed, (0.8 + seed / 15) * k, k, seed=seed)
        causes += check(G, seed=seed, order=order)
    assert causes["conflict"] > 30


@pytest.mark.parametrize("n", [20, 21])
@pytest.mark.parametrize("odd", [0, 1])
def test_rings_and_a_variable_in_many_clauses(n, odd):
    ring = [[x, x % n + 1] for x in range(1, n + 1)]
    spokes = [[x, n + 1] for x in range(1, n + 1)]
    for clauses in (ring, ring + spokes):
        G = xs.from_clauses(clauses, [odd] + [0] * (len(clauses) - 1))
        check(G, seed=n, order="random")


@pytest.mark.parametrize("n", [51, 52])
@pytest.mark.parametrize("d", [1.0, 3.0])
def test_a_larger_graph_gets_the_run_of_the_definition(n, d):
    assert n > DEFINITION._FEW_VARIABLES
    drawn = xs.random_formula(n, d, seed=n)
    # Clauses and variables are mixed, and their names are numbers that are not their indices.
    shuffled = np.random.default_rng(n).permutation(list(drawn)).tolist()
    G = nx.Graph()
    G.add_nodes_from((node, drawn.nodes[node]) for node in shuffled)
    G.add_edges_from(drawn.edges(data=True))
    G = nx.convert_node_labels_to_integers(G)
    run = xs.bpgd(G, seed=n, order="degree")
    expected = by_definition(G, seed=n, order="degree")
    assert run.success == (d == 1)
    for name in ("steps", "conflicts", "assignment", "order", "coins", "rule"):
        assert getattr(run, name) == getattr(expected, name)


def test_a_conflict_is_explained_only_when_it_is_read_even_after_pickling():
    run = xs.bpgd(xs.random_formula(60, 3, seed=1), seed=1)
    copy = pickle.loads(pickle.dumps(run))
    assert run.conflicts[0].clauses == copy.conflicts[0].clauses
    assert [type(vars(c)["clauses"]) is tuple for c in run.conflicts[:2]] == [True, False]
    assert set(run.conflicts) == set(copy.conflicts)


def test_a_long_run_shows_progress(bars_appear_at_once, capsys):
    F = xs.sparse.random_formula(100, 3, seed=1)
    xs.sparse.bpgd(F, seed=1, after_conflict="bp")
    assert "BPGD" in capsys.readouterr().err
    with showing_progress(False):  # as in a sweep
        xs.sparse.bpgd(F, seed=1, after_conflict="bp")
    assert not capsys.readouterr().err


def test_an_unknown_way_to_go_on_is_refused():
    with pytest.raises(xs.FormulaError, match=r"after_conflict must be .*bp"):
        xs.sparse.bpgd(xs.sparse.from_clauses([[1]]), after_conflict="BP")


@given(experiments())
def test_the_values_are_those_of_bp_until_the_run_copies_ucp(experiment):
    G, coins, _ = experiment
    true = xs.bpgd(G, coins=coins)
    copied = xs.sparse.bpgd(xs.to_sparse(G), coins=coins)
    t = copies_ucp_from(copied)
    stop = None if t is None else t - 1
    assert copied.assignment[:stop].tolist() == list(true.assignment.values())[:stop]
    assert t is None or not copied.success
    assert copies_ucp_from(true) is None
    assert copies_ucp_from(as_sparse_run(true)) is None


def test_a_run_copies_ucp_before_its_own_first_conflict():
    F = xs.sparse.random_formula(6, 2.2, seed=72, planted=True)
    run = xs.sparse.bpgd(F, seed=72)
    ucp = xs.sparse.unit_clause_propagation(F, seed=72)
    assert copies_ucp_from(run) == ucp.conflict_times[0] + 1 < run.conflict_times[0]
    assert copies_ucp_from(ucp) is None
