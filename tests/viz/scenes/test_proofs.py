import oracles
import pytest
from hypothesis import given, settings
from strategies import experiments

import xorsat_nx as xs
from xorsat_nx.arrays import as_sparse_run, as_system
from xorsat_viz.scenes.proofs import certificate_proof, fatal_proof


@pytest.mark.parametrize("algorithm", [xs.unit_clause_propagation, xs.bpgd])
@settings(max_examples=100)
@given(experiment=experiments(lengths=(2, 3, 3, 4), max_variables=7, max_clauses=6))
def test_the_proof_of_a_fatal_choice_forces_the_other_value(algorithm, experiment):
    G, coins, order = experiment
    run = algorithm(G, coins=coins, order=order)
    proof = fatal_proof(as_sparse_run(run))
    assert (proof is None) == (run.success or not oracles.solutions(G))
    if proof is None:
        return
    # What BP knows counts as substituted, and that is what UCP substitutes.
    ucp = xs.unit_clause_propagation(G, coins=coins, order=order)
    before, x = ucp.formula_at(run.doomed_at - 1), order[run.doomed_at - 1]
    clauses = [xs.clauses(G)[a] for a in proof.clauses]

    def values_of_x(chosen):
        return {s[x] for s in oracles.solutions(before.subgraph([*xs.variables(before), *chosen]))}

    assert values_of_x(clauses) == {proof.value} == {1 - run.assignment[x]}
    assert all(values_of_x(set(clauses) - {a}) == {0, 1} for a in clauses)
    assert proof.total == f"{x} = {proof.value}"
    assert {xs.variables(G)[y] for y in proof.variables} == {y for a in clauses for y in before[a]}
    for row, (a, line) in enumerate(zip(clauses, proof.lines(), strict=True)):
        terms = sorted(before[a], key=xs.variables(G).index)
        assert line.premise == f"{' ⊕ '.join(terms)} = {xs.rhs(before, a)}"
        assert [proof.piece.variable_names[y] for y in proof.piece.row(row)] == terms
        assert (proof.piece.clause_names[row], proof.piece.rhs[row]) == (a, xs.rhs(before, a))


@pytest.mark.parametrize(
    "clauses, message",
    [([], "sum to 0 = 0"), ([0], "sum to x1 ⊕ x2 = 1"), ([0, 1], "sum to 0 = 0"), ([2, 2], "a3")],
)
def test_clauses_that_prove_nothing_are_refused(clauses, message):
    with pytest.raises(xs.FormulaError, match=message):
        certificate_proof(as_system(xs.from_clauses([[1, 2], [1, 2], [1]])), clauses)
