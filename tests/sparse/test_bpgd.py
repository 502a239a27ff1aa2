"""BPGD on arrays, against the definition on graphs."""

from hypothesis import given
from strategies import experiments

import xorsat_nx as xs
from xorsat_nx.arrays import as_sparse_run, copies_ucp_from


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
