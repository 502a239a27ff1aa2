"""The limit of the share of risky choices, against its integral and against simulation."""

import numpy as np
import pytest
from scipy.integrate import quad

import xorsat_nx as xs
from xorsat_nx import theory


@pytest.mark.parametrize(("d", "k"), [(2.1, 3), (2.4, 3), (2.75, 3), (3.0, 4), (6.0, 7)])
def test_it_is_the_integral_of_what_is_fixed_and_not_seen(d, k):
    def unseen(theta):
        points = theory.fixed_points(d, k, theta)
        return (points.high - points.low) / (1 - theta)

    times = theory.critical_times(d, k)
    integral = quad(unseen, times.condensation, times.bp_recovery, epsabs=1e-9)[0]
    assert theory.risky_share(d, k) == pytest.approx(integral, abs=1e-8)


@pytest.mark.parametrize("k", [3, 4, 20])
def test_it_leaves_zero_at_d_min_and_ends_at_d_sat(k):
    assert theory.risky_share([0, 1, theory.d_min(k)], k).tolist() == [0, 0, 0]
    assert 0 <= theory.risky_share(theory.d_min(k) + 1e-12, k) < 1e-12
    shares = theory.risky_share(np.linspace(theory.d_min(k), theory.d_sat(k), 20), k)
    assert (np.diff(shares) > 0).all()
    with pytest.raises(xs.FormulaError, match="d ≤ d_sat"):
        theory.risky_share(theory.d_sat(k) + 0.01, k)


@pytest.mark.slow
@pytest.mark.parametrize(("d", "k"), [(1.5, 3), (2.25, 3), (2.55, 3), (3.0, 4)])
def test_runs_on_large_formulas_follow_it(d, k):
    n = 30_000
    F = xs.sparse.random_formula(n, k=k, m=round(d * n / k), seed=1)
    r = len(xs.sparse.unit_clause_propagation(F, seed=1).risky_times)
    assert r / n == pytest.approx(theory.risky_share(d, k), abs=0.003)
