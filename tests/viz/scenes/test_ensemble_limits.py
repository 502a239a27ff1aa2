"""Which limits a formula gets in which order, and whether they describe it."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest

import xorsat_nx as xs
from xorsat_nx.arrays import as_system
from xorsat_nx.experiments import decimation_curves
from xorsat_nx.theory import Ensemble
from xorsat_viz.scenes.limits import limits_for

SAME_DEGREES = "random formula with the same degrees"
NAMES = ("bp", "exact", "wp", "nullity")


def limits_of(F, order=None, limits=None):
    order = np.arange(F.n_variables) if order is None else np.asarray(order)
    return limits_for(as_system(F), order, limits)


def assert_curves_of(ensemble, limits):
    expected = ensemble.curves(limits.theta)
    for name in NAMES:
        assert limits.shares[name] == pytest.approx(getattr(expected, name), abs=1e-12)


@pytest.mark.parametrize("n", [20, 60, 300, 3000])
def test_random_formulas_in_random_orders_get_the_papers_limits(n):
    for seed in range(10):
        F = xs.sparse.random_formula(n, 2.4, seed=seed)
        limits = limits_of(F, xs.sparse.decimation_order(F, "random", seed=seed))
        assert limits.label == "limits for large n"
        assert limits.ensemble == Ensemble.poisson(3 * F.n_clauses / n, 3)


def test_the_windows_lie_between_the_critical_times():
    windows = limits_of(xs.sparse.random_formula(3000, m=2400, seed=1)).windows
    times = xs.theory.critical_times(2.4, 3)
    assert windows == {
        ("wp", "exact"): [pytest.approx((times.reconstruction, times.condensation), abs=1e-6)],
        ("exact", "bp"): [pytest.approx((times.condensation, times.bp_recovery), abs=1e-6)],
    }


def test_other_degrees_get_the_limits_of_their_own_ensemble():
    degrees = np.random.default_rng(0).permutation([1] * 200 + [2] * 200 + [6] * 100)
    limits = limits_of(xs.sparse.configuration_formula(degrees, [3] * 200 + [4] * 150, seed=1))
    assert limits.label == SAME_DEGREES
    assert_curves_of(Ensemble(Counter(degrees.tolist()), {3: 200, 4: 150}), limits)


def test_degrees_that_come_in_blocks_get_limits_in_that_order():
    """Codes list their columns by degree, and the limits for a random order are then far off."""
    n = 18_000
    F = xs.sparse.configuration_formula([6] * (n // 3) + [2] * (2 * n // 3), [6] * 10_000, seed=1)
    limits, curves = limits_of(F), decimation_curves(F)
    assert limits.label == f"{SAME_DEGREES}, in the same order"
    theta = np.linspace(0, 1, 101)
    shuffled = Ensemble({2: 2, 6: 1}, {6: 1}).curves(theta)
    for name in NAMES:
        found = getattr(curves, name)[np.rint(theta * n).astype(int)] / n
        assert np.abs(np.interp(theta, limits.theta, limits.shares[name]) - found).mean() < 0.006
    assert np.abs(shuffled.bp - curves.bp[:: n // 100] / n).max() > 0.2


@pytest.mark.parametrize("rule", ["degree", "shortest-clause", "peeling"])
@pytest.mark.parametrize(("n", "d"), [(40, 2.4), (300, 1.0), (300, 2.7), (3000, 2.0)])
def test_an_order_that_looks_at_the_formula_gets_no_limits(rule, n, d):
    for seed in range(5):
        F = xs.sparse.random_formula(n, d, seed=seed)
        order = xs.sparse.decimation_order(F, rule, seed=seed)
        assert limits_of(F, order) is None
    assert limits_of(F, order, True).label == "limits for large n, in a random order"


def test_orders_of_a_users_own_get_no_limits():
    G = xs.regular_formula(120, 3, 4, seed=1)
    column = {x: i for i, x in enumerate(xs.variables(G))}
    search = [x for x in nx.dfs_preorder_nodes(G) if x in column]
    chosen = xs.decimate(G, lambda H: (xs.variables(H)[-1], None), seed=1).order
    for order in (search, chosen):
        assert limits_of(xs.to_sparse(G), [column[x] for x in order]) is None


def test_the_option_overrides_the_default():
    F, ensemble = xs.sparse.regular_formula(60, 3, 4, seed=1), Ensemble({2: 1, 3: 1}, {5: 1})
    assert limits_of(F, limits=False) is None
    assert_curves_of(ensemble, limits_of(F, limits=ensemble))
    assert limits_of(F, limits=True).label == "limits for Poisson degrees"
    assert_curves_of(Ensemble.poisson(3, 4), limits_of(F, limits=True))
    with pytest.raises(xs.FormulaError, match="True, False, None or an Ensemble, not 'yes'"):
        limits_of(F, limits="yes")


def test_small_and_empty_formulas_get_no_limits():
    assert limits_of(xs.sparse.random_formula(19, 2.0, seed=1)) is None
    assert limits_of(xs.sparse.random_formula(50, m=0, seed=1)) is None
    with pytest.raises(xs.FormulaError, match="a clause that is not empty"):
        limits_of(xs.sparse.random_formula(50, m=0, seed=1), limits=True)
