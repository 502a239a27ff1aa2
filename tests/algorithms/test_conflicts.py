"""What the docstrings of Step, Conflict and Run say is true of every process in both APIs."""

import dataclasses

import oracles
import pytest
from hypothesis import given, settings
from strategies import experiments

import xorsat_nx as xs

# Many short clauses on few variables, so that most runs have several conflicts.
CROWDED = experiments(max_variables=6, lengths=(0, 1, 2, 2, 2, 2, 3, 3, 3, 3, 3, 4), max_clauses=9)
PROCESSES = [xs.unit_clause_propagation, xs.bpgd, xs.sparse.unit_clause_propagation, xs.sparse.bpgd]
every_process = pytest.mark.parametrize(
    "process", PROCESSES, ids=["ucp", "bpgd", "s-ucp", "s-bpgd"]
)


def run_by_names(process, G, coins, order):
    """A graph run, or a sparse one with its indices replaced by the names of G."""
    if process in (xs.unit_clause_propagation, xs.bpgd):
        return process(G, coins=coins, order=order)
    variables, clauses = xs.variables(G), dict(enumerate(xs.clauses(G)))
    run = process(xs.to_sparse(G), coins=coins, order=[variables.index(x) for x in order])
    assert run.conflict_times.tolist() == [conflict.t for conflict in run.conflicts]
    steps = [
        dataclasses.replace(
            step, variable=variables[step.variable], clause=clauses.get(step.clause)
        )
        for step in run.steps
    ]
    conflicts = [
        xs.Conflict(
            conflict.t,
            tuple(clauses[a] for a in conflict.clauses),
            conflict.cycle
            and [(variables, clauses)[i % 2][v] for i, v in enumerate(conflict.cycle)],
        )
        for conflict in run.conflicts
    ]
    assignment = dict(zip(variables, run.assignment.tolist(), strict=True))
    named = xs.Run(run.algorithm, G, tuple(order), tuple(coins), assignment, steps, conflicts)
    assert (named.success, named.doomed_at) == (run.success, run.doomed_at)
    return named


def demands(H):
    """Every (clause, variable, value) that unit clauses lead to, going on past contradictions."""
    found = set()
    while True:
        values = {(x, value) for _, x, value in found}
        new = {
            (a, x, s[x])
            for a in xs.clauses(H)
            for s in oracles.assignments(list(H[a]))
            if oracles.holds(H, a, s)
            for x in H[a]
            if all((y, s[y]) in values for y in H[a] if y != x)
        }
        if new == found:
            return found
        found = new


def assert_conflicts_are_proofs(run):
    G = run.formula
    violated = [a for a in xs.clauses(G) if not oracles.holds(G, a, run.assignment)]
    closed_at = {a: max((run.assigned_at[x] for x in G[a]), default=0) for a in violated}
    assert [conflict.t for conflict in run.conflicts] == sorted(set(closed_at.values()))
    for conflict in run.conflicts:
        t, clauses = conflict.t, conflict.clauses
        assert closed_at[clauses[0]] == t and len(set(clauses)) == len(clauses)
        premises = {
            s.variable: s.value for s in run.steps if s.t < t or (s.t, s.cause) == (t, "free")
        }
        H = xs.substitute(G.subgraph([*xs.variables(G), *clauses]), premises)
        assert not oracles.solutions(H)
        for i, a in enumerate(clauses[1:], start=1):  # each forces a variable of a nearer one
            assert any(set(H[a]) & set(H[b]) for b in clauses[:i])

        before = run.formula_at(t - 1) if t else xs.from_clauses([])
        reached = {
            cycle
            for cycle in oracles.toxic_cycles(before)
            if all(run.assigned_at[x] == t for a in cycle for x in before[a])
        }
        assert (conflict.cycle is None) == (not reached)
        if conflict.cycle:
            assert oracles.is_toxic_cycle(before, conflict.cycle)
            assert frozenset(conflict.cycle[1::2]) in reached and clauses[0] in conflict.cycle


@every_process
@settings(max_examples=120)
@given(experiment=CROWDED)
def test_every_conflict_is_a_proof(process, experiment):
    run = run_by_names(process, *experiment)
    assert_conflicts_are_proofs(run)
    lost = [t for t in range(len(run.order) + 1) if not oracles.solutions(run.formula_at(t))]
    assert run.doomed_at == min(lost, default=None)
    assert run.success == (not lost) == (not run.conflicts)
    if run.doomed_at:
        assert next(s.cause for s in run.steps if s.t == run.doomed_at) == "free"


@every_process
@settings(max_examples=50)
@given(experiment=experiments(lengths=(2, 3, 3, 4), max_variables=6, max_clauses=5))
def test_the_fatal_certificate_is_that_of_the_formula_before_the_choice(process, experiment):
    G, coins, order = experiment
    run = run_by_names(process, G, coins, order)
    if t := run.doomed_at:
        expected = xs.null_certificate(run.formula_at(t - 1), order[t - 1])
        assert run.fatal_certificate == tuple(expected)
    else:
        assert run.fatal_certificate is None


def test_reasons_that_rest_on_each_other_are_no_proof():
    G = xs.from_matrix([[0, 1, 1], [1, 1, 1], [1, 1, 1], [1, 1, 1], [1, 1, 0]], [0, 1, 1, 1, 1])
    run = xs.bpgd(G, order=["x2", "x3", "x1"], coins=[1, 0, 0])
    assert run.conflicts
    assert_conflicts_are_proofs(run)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("process", [xs.bpgd, xs.sparse.bpgd], ids=["graph", "sparse"])
def test_long_chains_of_bpgd_are_contradictory(process, seed):
    G = xs.random_formula(60, 3.2, seed=seed)
    run = run_by_names(process, G, [seed % 2] * 60, xs.variables(G))
    assert len(run.conflicts) > 1
    for conflict in run.conflicts:
        H = run.formula_at(conflict.t - 1)
        F = xs.to_sparse(H.subgraph([*xs.variables(H), *conflict.clauses]))
        rows = oracles.packed_rows(F.matrix.toarray())
        assert 1 in oracles.echelon(2 * row + int(b) for row, b in zip(rows, F.rhs, strict=True))


@pytest.mark.parametrize("process", [xs.bpgd, xs.sparse.bpgd], ids=["graph", "sparse"])
@settings(max_examples=80)
@given(experiment=CROWDED)
def test_every_step_of_bpgd_follows_from_unit_clauses(process, experiment):
    G, coins, order = experiment
    run = run_by_names(process, G, coins, order)
    assert [(step.t, step.variable) for step in run.steps] == list(enumerate(order, start=1))
    for step in run.steps:
        heard = {(a, v) for a, x, v in demands(run.formula_at(step.t - 1)) if x == step.variable}
        if step.cause == "free":
            assert (heard, step.value, step.clause) == (set(), coins[step.t - 1], None)
            continue
        assert (step.clause, step.value) in heard
        if step.cause == "conflict":
            assert step.value == 0 and any(v == 1 and a != step.clause for a, v in heard)
    if process is xs.sparse.bpgd:
        ucp = xs.unit_clause_propagation(G, coins=coins, order=order)
        untimed = [{dataclasses.replace(s, t=0) for s in each.steps} for each in (run, ucp)]
        assert untimed[0] == untimed[1]


@settings(max_examples=60)
@given(CROWDED)
def test_bpgd_reports_what_bp_hears(experiment):
    G, coins, order = experiment
    run = xs.bpgd(G, coins=coins, order=order)
    for step in run.steps:
        H, previous = run.formula_at(step.t - 1), None
        for messages in oracles.bp_rounds(H):
            if messages == previous:
                break
            previous = messages
        heard = {a: messages[1][step.variable, a] for a in H[step.variable]}
        certain = set(heard.values()) - {oracles.HALF}
        assert step.cause == ["free", "forced", "conflict"][len(certain)]
        if certain:
            assert step.value == min(certain) == heard[step.clause]
            assert len(H[step.clause]) == min(len(H[a]) for a in heard if heard[a] == step.value)


def test_bpgd_names_a_conflict_and_the_shortest_reason():
    G = xs.from_clauses([[1, 2], [1], [2], [1]], [1, 0, 1, 1])
    assert xs.bpgd(G, seed=0).steps[0] == xs.Step(1, "x1", 0, "conflict", "a2")


@settings(max_examples=80)
@given(CROWDED)
def test_a_run_that_is_built_by_hand_tells_the_truth(experiment):
    G, values, order = experiment
    assignment = dict(zip(order, values, strict=True))
    steps = tuple(xs.Step(t, x, assignment[x], "free", None) for t, x in enumerate(order, start=1))
    run = xs.Run("bpgd", G, tuple(order), tuple(values), assignment, steps, ())
    assert run.success == (assignment in oracles.solutions(G)) == ("success" in repr(run))
    lost = [t for t in range(len(order) + 1) if not oracles.solutions(run.formula_at(t))]
    assert run.doomed_at == min(lost, default=None)


def test_an_assignment_that_the_steps_did_not_make():
    run = xs.unit_clause_propagation(xs.from_clauses([[1, 2]]), coins=[1, 1])
    for assignment in ({"x1": 1, "x2": 1}, {"x1": 1}):
        changed = dataclasses.replace(run, assignment=assignment)
        assert not changed.success
        with pytest.raises(xs.FormulaError, match="steps of the run"):
            _ = changed.doomed_at


@pytest.mark.parametrize(
    ("order", "fault"),
    [
        ([0, 0, 2], "0 appears twice in"),
        ([1, 2], "0 is missing from"),
        ([0] * 3, "appears 3 times"),
    ],
)
def test_a_bad_order_of_indices_is_described(order, fault):
    with pytest.raises(xs.FormulaError, match=fault):
        xs.sparse.bpgd(xs.sparse.from_clauses([[1, 2, 3]]), order=order)
