"""Ensembles against the paper's formulas, known thresholds and a search of the whole of Φ."""

import pickle
from collections import Counter
from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.polynomial import Polynomial
from scipy.optimize import brentq
from scipy.stats import poisson

import xorsat_nx as xs
from xorsat_nx import theory
from xorsat_nx.theory import Ensemble

THETA = np.linspace(0, 1, 41)


def table_of_poisson(d, k):
    """The same ensemble as a table, which takes none of the shortcuts for Poisson degrees."""
    return Ensemble({size: poisson.pmf(size, d) for size in range(45)}, {k: 1})


@pytest.mark.parametrize("make", [Ensemble.poisson, table_of_poisson])
@pytest.mark.parametrize(
    ("d", "k"), [(0, 3), (1.5, 3), (1.99, 3), (2.001, 3), (2.4, 3), (2.6, 3), (3.5, 3), (3.0, 5)]
)
def test_poisson_degrees_give_the_papers_limits(make, d, k):
    ensemble, points = make(d, k), theory.fixed_points(d, k, THETA)
    expected = points.low, points.dominant, points.high, theory.nullity(d, k, THETA)
    assert np.array(astuple(ensemble.curves(THETA))) == pytest.approx(np.array(expected), abs=1e-9)
    success = theory.success_probability(d, k)
    assert ensemble.success_probability() == pytest.approx(success, abs=1e-9)
    for length, density in theory.clause_densities(d, k, THETA).items():
        assert ensemble.clause_density(length, THETA) == pytest.approx(density, abs=1e-9)
    z = points.low
    f = d * (k - 1) * (1 - z) * z ** (k - 2)
    f_over_rest = d * (k - 1) * z ** (k - 2) * np.exp(-d * z ** (k - 1))
    rate = (1 - THETA) * f_over_rest**2 / (4 * (1 - f) ** 2)
    assert theory.branching_factor(d, k, THETA) == pytest.approx(f, abs=1e-9)
    assert theory.conflict_rate(d, k, THETA) == pytest.approx(rate, rel=1e-8, abs=1e-9)
    assert ensemble.branching_factor(0) == 0
    assert ensemble.branching_factor(THETA) == pytest.approx(f, abs=1e-9)
    assert ensemble.conflict_rate(THETA) == pytest.approx(rate, rel=1e-8, abs=1e-9)

    jumps = ensemble.jumps()
    if theory.d_min(k) < d < theory.d_sat(k):
        times = theory.critical_times(d, k)
        assert jumps.bp == pytest.approx([times.bp_recovery], abs=1e-9)
        assert jumps.exact == pytest.approx([times.condensation], abs=1e-9)
        expected = [times.reconstruction] if d < theory.d_core(k) else []
        assert jumps.wp == pytest.approx(expected, abs=1e-9)
    else:
        assert (len(jumps.bp), jumps.exact, jumps.wp) == (d > theory.d_min(k), (), ())


@pytest.mark.parametrize("k", [3, 4, 10])
def test_the_thresholds_show_in_jumps_core_and_clusters(k):
    def at(threshold, step):
        return Ensemble.poisson(threshold(k) + step, k)

    assert not at(theory.d_min, 0).jumps().bp and at(theory.d_min, 1e-6).jumps().bp
    assert at(theory.d_core, -1e-6).core() == theory.EnsembleCore(0, 0, 0)
    core = at(theory.d_core, 1e-6).core()
    assert core.log_clusters == pytest.approx(core.variables - core.clauses, abs=1e-12)
    assert 0 < at(theory.d_sat, -1e-4).core().log_clusters < 1e-4
    core = at(theory.d_sat, 0.1).core()
    assert core.variables < core.clauses and core.log_clusters == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize(
    ("degree", "length", "exact", "bp"),
    [
        (3, 4, 0.2539902975, 0.3525743506),
        (3, 6, 0.5118491158, 0.5705601856),
        (4, 8, 0.5022591371, 0.6165534277),
    ],
)
def test_regular_ensembles_jump_at_the_erasure_thresholds(degree, length, exact, bp):
    ensemble = Ensemble({degree: 1}, {length: 1})
    jumps = ensemble.jumps()
    assert [*jumps.exact, *jumps.bp] == pytest.approx([exact, bp], abs=1e-9)
    assert jumps.wp == () and (ensemble.curves(THETA).wp == 1).all()
    assert astuple(ensemble.core()) == pytest.approx([1, degree / length, 1 - degree / length])
    assert ensemble.success_probability() == 0


def by_search(degrees, lengths, theta):
    """The curves from their definitions, on a fine grid of z."""
    D, K = (
        Polynomial([sizes.get(i, 0) / sum(sizes.values()) for i in range(max(sizes) + 1)])
        for sizes in (degrees, lengths)
    )
    d, k, z = D.deriv()(1), K.deriv()(1), np.linspace(0, 1, 20_001)
    y = 1 - K.deriv()(z) / k
    excess = 1 - (1 - theta) * D.deriv()(y) / d - z
    entropy = (1 - theta) * D(y) + d / k * (K(z) + (1 - z) * K.deriv()(z) - 1)
    points = (
        np.flatnonzero(excess <= 1e-12)[0],
        entropy.argmax(),
        np.flatnonzero(excess >= -1e-12)[-1],
    )
    return [*(1 - (1 - theta) * D(y[list(points)])), entropy.max()]


def sizes(*choices):
    tables = st.dictionaries(st.sampled_from(choices), st.integers(1, 9), min_size=1, max_size=4)
    return tables.filter(lambda table: max(table) > 0)


@pytest.mark.slow
@settings(max_examples=40)
@given(sizes(0, 1, 2, 3, 4, 9, 25), sizes(0, 1, 2, 3, 4, 7, 20))
def test_any_ensemble_meets_the_definitions_and_jumps_only_where_it_says(degrees, lengths):
    ensemble = Ensemble(degrees, lengths)
    for theta in (0.0313, 0.2171, 0.6043):
        expected = by_search(degrees, lengths, theta)
        assert astuple(ensemble.curves(theta)) == pytest.approx(expected, abs=2e-3)
    theta = np.linspace(0, 1, 21)
    curves = ensemble.curves(theta)
    for name, times in vars(ensemble.jumps()).items():

        def rise(start, end, name=name):
            return np.diff(getattr(ensemble.curves([max(start, 0), end]), name))[0]

        assert all(rise(time - 1e-10, time + 1e-10) > 1e-5 for time in times)
        # Narrow down the steepest step. If it stays, it is a listed jump.
        step = np.diff(getattr(curves, name)).argmax()
        start, end = theta[step : step + 2]
        for _ in range(24):
            middle = (start + end) / 2
            start, end = (
                (start, middle) if rise(start, middle) > rise(middle, end) else (middle, end)
            )
        assert rise(start, end) < 0.01 or any(abs(time - end) < 1e-7 for time in times)
    assert 0 <= ensemble.success_probability() <= 1


def test_variables_of_degree_zero_only_dilute_the_rest():
    pure = Ensemble({1: 1, 3: 2}, {3: 1})
    diluted = Ensemble({0: 3, 1: 1, 3: 2}, {3: 1})
    assert diluted.jumps().exact == pytest.approx(pure.jumps().exact)
    assert diluted.curves(THETA).bp == pytest.approx((pure.curves(THETA).bp + THETA) / 2)
    assert diluted.core().variables == pytest.approx(pure.core().variables / 2)
    assert Ensemble({0: 1}, {3: 1}).curves(0.25) == theory.EnsembleCurves(0.25, 0.25, 0.25, 0.75)


def test_disjoint_clauses_force_only_their_last_variable():
    ensemble = Ensemble({1: 1}, {3: 1})
    assert ensemble.curves(THETA).exact == pytest.approx(THETA + (1 - THETA) * THETA**2)
    assert ensemble.success_probability() == 1
    assert ensemble.jumps() == theory.EnsembleJumps((), (), ())


def test_two_variable_clauses_behave_as_a_random_graph():
    d = 0.8
    no_odd_cycle = (1 - d) ** 0.25 * np.exp(d / 4)
    assert Ensemble.poisson(d, 2).success_probability() == pytest.approx(no_odd_cycle, abs=1e-10)
    giant, dense = brentq(lambda z: 1 - np.exp(-1.5 * z) - z, 0.1, 1), Ensemble.poisson(1.5, 2)
    assert dense.jumps() == theory.EnsembleJumps((0,), (), ())
    assert dense.curves([0, 1e-12]).bp == pytest.approx([0, giant])
    rings = Ensemble({2: 1}, {2: 1})
    assert rings.jumps() == theory.EnsembleJumps((0,), (), ())
    assert astuple(rings.curves(1e-6)) == pytest.approx([1, 1, 1, 0])
    assert dense.success_probability() == rings.success_probability() == 0


def test_unit_clauses_fix_their_variables_from_the_start():
    units = Ensemble.poisson(0.7, 1)
    assert units.curves(0).bp == pytest.approx(1 - np.exp(-0.7))
    assert units.success_probability() == 0
    assert Ensemble({1: 1}, {1: 1, 3: 1}).success_probability() == 1


def test_a_cycle_code_freezes_without_a_jump():
    ensemble = Ensemble({2: 1}, {3: 1})  # the edges of a cubic graph percolate at 1/2
    assert ensemble.jumps() == theory.EnsembleJumps((), (), ())
    assert ensemble.curves(0.49).bp < 0.99999 < ensemble.curves(0.5001).bp


def test_a_square_regular_formula_is_frozen_from_the_start():
    ensemble = Ensemble({3: 1}, {3: 1})
    assert ensemble.curves(0).exact == 1 and ensemble.jumps().exact == ()


def test_an_ensemble_is_a_value():
    ensemble = Ensemble(Counter(np.array([3, 2, 3, 3])), {6: 5, 7: 0})
    assert ensemble == Ensemble({2: 0.25, 3: 0.75}, {6: 1}) != Ensemble({3: 1}, {6: 1})
    assert repr(ensemble) == "Ensemble({2: 0.25, 3: 0.75}, {6: 1})"
    assert len({ensemble, pickle.loads(pickle.dumps(ensemble))}) == 1
    assert type(ensemble.curves(0.1).bp) is float
    assert ensemble.curves(np.zeros((2, 3))).wp.shape == (2, 3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Ensemble([3, 3], {3: 1}), "degrees must map each size.*Counter"),
        (lambda: Ensemble({}, {3: 1}), "degrees must give a positive weight"),
        (lambda: Ensemble({3: 0}, {3: 1}), "degrees must give a positive weight"),
        (lambda: Ensemble({2.5: 1}, {3: 1}), "each key of degrees must be an integer"),
        (lambda: Ensemble({3: 1}, {-1: 1}), "each key of lengths must be an integer"),
        (lambda: Ensemble({3: 1}, {4: -1}), r"lengths\[4\] must be a finite number"),
        (lambda: Ensemble({3: np.nan}, {4: 1}), r"degrees\[3\] must be a finite number"),
        (lambda: Ensemble({3: 1}, {0: 1}), "a length of at least 1"),
        (lambda: Ensemble.poisson(-1, 3), "d must be"),
        (lambda: Ensemble.poisson(1, 0), "k must be"),
        (lambda: Ensemble.poisson(1, 3).curves(1.5), "0 ≤ theta ≤ 1"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(xs.FormulaError, match=message):
        call()
