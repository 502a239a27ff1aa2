"""The first toxic cycle of a run, and the cycle behind a conflict of BPGD."""

from collections import Counter
from itertools import product

import numpy as np
import pytest

import xorsat_nx as xs
from xorsat_nx.arrays import as_sparse_run, record_of
from xorsat_viz.scenes.cycles import echo_note, first_toxic_cycle


@pytest.mark.parametrize("algorithm", [xs.sparse.unit_clause_propagation, xs.sparse.bpgd])
def test_the_first_cycle_is_that_of_a_search_after_every_iteration(algorithm):
    found = 0
    for seed in range(60):
        k = 2 + seed % 3
        run = algorithm(xs.sparse.random_formula(14, 0.8 * k, k, seed=seed), seed=seed)
        record = record_of(run)
        first = first_toxic_cycle(record.system, record.times, record.values)
        toxic = (t for t in range(15) if xs.sparse.find_toxic_cycle(run.formula_at(t)))
        assert (first and first[0]) == next(toxic, None)
        if first:
            t, cycle = first
            rows = run.formula.matrix[cycle[1::2]].toarray()
            for row, x, y in zip(rows, cycle[::2], np.roll(cycle[::2], -1), strict=True):
                assert set(np.flatnonzero(row * (run.assigned_at > t))) == {x, y}
            assert (rows @ run.assignment + run.formula.rhs[cycle[1::2]]).sum() % 2
            found += 1
    assert found > 15


def test_clauses_that_never_have_two_variables_at_the_same_time_form_no_cycle():
    # Setting x1 leaves two variables of the last clause, but only one of each other clause.
    for rhs in product((0, 1), repeat=3):
        F = xs.sparse.from_clauses([[1, 2], [1, 3], [1, 2, 3]], rhs)
        record = record_of(xs.sparse.bpgd(F, coins=[0, 0, 0]))
        assert first_toxic_cycle(record.system, record.times, record.values) is None


def echoes(run):
    run = as_sparse_run(run)
    return [echo_note(run, conflict) for conflict in run.conflicts]


def test_a_conflict_is_an_echo_exactly_if_its_clause_lay_on_a_toxic_cycle_of_ucp():
    seen = Counter()
    for seed in range(40):
        G = xs.random_formula(60, 2.3, seed=seed)
        ucp = xs.unit_clause_propagation(G, seed=seed)
        run = xs.sparse.bpgd(xs.to_sparse(G), coins=ucp.coins)
        assert not any(echoes(ucp))
        for conflict, note in zip(run.conflicts, echoes(run), strict=True):
            a = xs.clauses(G)[conflict.clauses[0]]
            t = max(step.t for step in ucp.steps if step.variable in G[a])
            is_echo = any(a in cycle for cycle in xs.toxic_cycles(ucp.formula_at(t - 1)))
            assert note.endswith(f" {t}") if is_echo else not note
            seen[is_echo] += 1
    assert min(seen[True], seen[False]) > 10


def test_bp_can_carry_the_echo_to_a_clause_beside_the_cycle():
    beside = 0
    for seed in range(40):
        G = xs.random_formula(20, 2, seed=seed)
        ucp = xs.unit_clause_propagation(G, seed=seed)
        if len(xs.violated_clauses(G, ucp.assignment)) == 1 and ucp.conflicts[0].cycle:
            run = xs.bpgd(G, seed=seed)
            assert echoes(run)[0].endswith(f" {ucp.conflicts[0].t}")
            beside += run.conflicts[0].clauses[0] not in ucp.conflicts[0].cycle
    assert beside
