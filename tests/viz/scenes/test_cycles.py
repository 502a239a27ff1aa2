"""The toxic cycle behind a conflict of BPGD."""

from collections import Counter

import xorsat_nx as xs
from xorsat_nx.arrays import as_sparse_run
from xorsat_viz.scenes.cycles import echo_note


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
