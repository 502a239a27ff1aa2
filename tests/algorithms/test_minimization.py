"""The searches for few violated clauses, against brute force and known figures."""

import itertools
from collections import defaultdict

import numpy as np
import pytest
from scipy.stats import chi2

import xorsat_nx as xs
from xorsat_nx.model.sparse_formula import unwrap
from xorsat_nx.sparse.local_search import search

SEARCHES = ["greedy", "walk", "anneal"]
METHODS = [*SEARCHES, "prange"]


def small_formulas():
    """With empty and repeated clauses, and variables in no clause."""
    rng = np.random.default_rng(1)
    for n, m in itertools.product([0, 1, 4, 7], [0, 1, 6, 12, 20]):
        yield xs.SparseFormula(rng.random((m, n)) < 0.35, rng.integers(2, size=m))


def count(F, values):
    return int(((F.matrix @ np.array(values, int)) % 2 != F.rhs).sum())


def fewest(F):
    return min(count(F, values) for values in itertools.product([0, 1], repeat=F.n_variables))


@pytest.mark.parametrize("method", METHODS)
def test_both_apis_give_the_same_assignment_and_its_true_count(method):
    for F in small_formulas():
        best = xs.sparse.minimize_violations(F, method, passes=5, seed=2)
        assert best.violated == count(F, best.assignment) <= best.history.min()
        G = xs.from_sparse(F)
        twin = xs.minimize_violations(G, method, passes=5, seed=2)
        assert twin.assignment == dict(zip(xs.variables(G), best.assignment, strict=True))
        assert (twin.violated, twin.history.tolist()) == (best.violated, best.history.tolist())


@pytest.mark.parametrize("method", ["walk", "anneal"])
def test_long_searches_find_the_minimum_of_small_formulas(method):
    for F in small_formulas():
        assert xs.sparse.minimize_violations(F, method, passes=100, seed=1).violated == fewest(F)


def test_greedy_flips_as_its_definition_says():
    for F in small_formulas():
        values, history, before = np.zeros(F.n_variables, int), [], None
        while before != count(F, values) and 0 not in history:
            before = count(F, values)
            for flip in np.eye(F.n_variables, dtype=int):
                values = min(values, values ^ flip, key=lambda each, F=F: count(F, each))
            history.append(count(F, values))
        best = xs.sparse.minimize_violations(F, "greedy", start=[0] * F.n_variables)
        assert (best.assignment.tolist(), best.history.tolist()) == (values.tolist(), history)


def test_the_walk_flips_a_uniform_variable_of_a_uniform_violated_clause():
    """In every state, and whatever it flipped before. The formula has no solution to stop at."""
    F = xs.sparse.from_clauses([[1, 2, 3], [-1, 2, 3], [3, 4], [2, 4], [1], [1, 2, 3, 4]])
    A = F.matrix.toarray()
    values = np.zeros(4, np.uint8)
    observed = defaultdict(lambda: np.zeros(4))
    state, previous = [0] * 4, None
    for flips, _ in search(unwrap(F), values, "walk", 2500, np.random.default_rng(1)):
        for x in flips.tolist():
            observed[tuple(state), previous][x] += 1
            state[x] ^= 1
            previous = x
    assert state == values.tolist()

    statistic = degrees_of_freedom = 0
    for (state, _), counts in observed.items():
        violated = A[A @ state % 2 != F.rhs]
        expected = counts.sum() * (violated / violated.sum(axis=1, keepdims=True)).mean(axis=0)
        possible = expected > 0
        assert not counts[~possible].any()
        statistic += ((counts - expected)[possible] ** 2 / expected[possible]).sum()
        degrees_of_freedom += possible.sum() - 1
    assert chi2.sf(statistic, degrees_of_freedom) > 1e-3


def test_annealing_decides_each_variable_by_a_draw_of_its_own():
    n = 20_000  # in no clause, so each flip is a tie
    F = xs.sparse.from_clauses([[]], n=n)
    values = np.zeros(n, np.uint8)
    next(search(unwrap(F), values, "anneal", 1, np.random.default_rng(1)))
    assert values.mean() == pytest.approx(0.97, abs=0.005)
    for gap in range(1, 9):
        assert abs(np.corrcoef(values[gap:], values[:-gap])[0, 1]) < 4 / n**0.5


def test_annealing_ends_with_the_metropolis_rule_at_beta_five():
    n = 15_000  # a single pass breaks each of these clauses with the probability exp(-5)
    F = xs.sparse.from_clauses([[x] for x in range(1, n + 1)] + [[]])
    best = xs.sparse.minimize_violations(F, passes=1, start=[1] * n, seed=1)
    assert best.history[0] - 1 == pytest.approx(n * np.exp(-5), abs=3 * (n * np.exp(-5)) ** 0.5)
    assert (best.violated, best.assignment.all()) == (1, True)


def test_prange_satisfies_a_maximal_set_of_independent_clauses():
    dense = [xs.sparse.regular_formula(60, d, k, seed=1) for d, k in [(2, 2), (3, 2), (4, 3)]]
    for F in [*small_formulas(), *dense]:
        best = xs.sparse.minimize_violations(F, "prange", seed=1)
        holds = (F.matrix @ best.assignment) % 2 == F.rhs
        assert xs.sparse.rank(xs.SparseFormula(F.matrix[holds])) == xs.sparse.rank(F)
        assert (best.violated == 0) == xs.sparse.is_satisfiable(F)
    assert len({xs.sparse.minimize_violations(F, "prange", seed=s).violated for s in range(5)}) > 1


@pytest.mark.parametrize("method", SEARCHES)
def test_a_start_is_never_lost_or_changed(method):
    G = xs.random_formula(40, 4.5, seed=1)
    good = xs.minimize_violations(G, passes=50, seed=1)
    start = dict(reversed(good.assignment.items()))
    assert xs.minimize_violations(G, method, passes=1, start=start).violated <= good.violated
    assert start == good.assignment


@pytest.mark.slow
@pytest.mark.parametrize("method", SEARCHES)
def test_compiled_kernels_take_the_same_steps(monkeypatch, method):
    F, results = xs.sparse.random_formula(100, 3.6, seed=1), []
    for mode in ("never", "always"):
        monkeypatch.setenv("XORSAT_NX_JIT", mode)
        results.append(vars(xs.sparse.minimize_violations(F, method, passes=10, seed=1)))
    np.testing.assert_equal(*results)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "d", "share", "error"),
    [
        ("anneal", 2.4, 0.018, 0.002),
        ("anneal", 3.6, 0.062, 0.003),
        ("prange", 2.4, 0, 0),
        ("prange", 3.6, 0.094, 0.006),
        ("walk", 0.9, 0, 0),
    ],
)
def test_the_known_shares_of_violated_clauses(method, d, share, error):
    F = xs.sparse.random_formula(20_000, d, seed=1)
    best = xs.sparse.minimize_violations(F, method, seed=1)
    assert best.violated / F.n_clauses == pytest.approx(share, abs=error)


@pytest.mark.slow
def test_the_known_shares_on_a_regular_formula_and_the_plateau_of_the_walk():
    F = xs.sparse.regular_formula(6000, 4, seed=1)
    for method, share, error in [("anneal", 0.068, 0.002), ("prange", 0.125, 0.009)]:
        best = xs.sparse.minimize_violations(F, method, seed=1)
        assert best.violated / F.n_clauses == pytest.approx(share, abs=error)
    F = xs.sparse.random_formula(20_000, m=8000, seed=1)
    history = xs.sparse.minimize_violations(F, "walk", passes=40, seed=1).history
    assert history[10:].mean() / F.n_clauses == pytest.approx(0.05, abs=0.01)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"method": "tabu"}, "method must be one of greedy, walk, anneal, prange"),
        ({"passes": 0}, "passes must be an integer of at least 1"),
        ({"start": {"x1": 0}}, r"start\['x2'\] must be 0 or 1, not None"),
        ({"start": {"x1": 0, "x2": 2}}, r"start\['x2'\] must be 0 or 1"),
        ({"start": [0, 1]}, "start must be a dict"),
        ({"method": "prange", "start": {"x1": 0, "x2": 0}}, "'prange' takes no start"),
    ],
)
def test_bad_arguments_are_refused(options, cause):
    with pytest.raises(xs.FormulaError, match=cause):
        xs.minimize_violations(xs.from_clauses([[1, 2]]), **options)


def test_annealing_does_not_go_in_circles():
    ring = xs.sparse.from_clauses([[x + 1, (x + 1) % 100 + 1] for x in range(100)])
    assert xs.sparse.minimize_violations(ring, passes=150, seed=1).violated <= 10  # chance: 50
    G = xs.from_equations("z = 0; z = 1; y + z = 1; x + z = 1; x = y; x + y + z = 0; x + y + z = 1")
    assert {xs.minimize_violations(G, passes=300, seed=seed).violated for seed in range(8)} == {2}
