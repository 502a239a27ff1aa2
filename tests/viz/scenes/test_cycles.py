"""The first toxic cycle of a run, and the cycle behind a conflict of BPGD."""

from collections import Counter

import numpy as np
import pytest

import xorsat_nx as xs
from xorsat_nx.arrays import record_of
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


def test_an_echo_names_the_cycle_on_which_ucp_violates_the_same_clause():
    seen = Counter()
    for seed in range(60):
        F = xs.sparse.random_formula(100, 2.2, seed=seed)
        ucp = xs.sparse.unit_clause_propagation(F, seed=seed)
        run = xs.sparse.bpgd(F, seed=seed)
        assert not any(echo_note(ucp, conflict) for conflict in ucp.conflicts)
        twins = {conflict.clauses[0]: conflict for conflict in ucp.conflicts}
        for conflict in run.conflicts:
            note = echo_note(run, conflict)
            twin = twins.get(conflict.clauses[0])
            if twin is not None:
                assert note.endswith(f" {twin.t}") if twin.cycle else not note
                seen[bool(note)] += 1
    assert min(seen[True], seen[False]) > 10
