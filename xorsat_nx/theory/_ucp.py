"""Unit Clause Propagation in the limit: its clauses, toxic cycles, conflicts and success.

The paper proves these formulas for d < d_min. Beyond, they follow α_*, which jumps at θ_*.
"""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import quad

from ..utils.types import Array
from ..utils.validation import integer
from ._fixed_points import fixed_points
from ._numerics import Values, checked, clause_length, elementwise, plain
from ._thresholds import d_min


def success_probability(d: ArrayLike, k: int) -> Values:
    """Give the probability that BPGD and UCP find a solution.

    Finite formulas do better, and approach this limit slowly near d_min.

    Parameters
    ----------
    d : array_like
    k : int

    Returns
    -------
    float or numpy.ndarray
        0 from ``d_min(k)`` on.

    Examples
    --------
    >>> round(xs.theory.success_probability(1.5, 3), 4)
    0.5875
    """
    k = clause_length(k)
    (probability,) = elementwise(lambda d: _success(d, k), 1, *checked(d=d))
    return plain(probability)


def clause_densities(d: ArrayLike, k: int, theta: ArrayLike) -> dict[int, Values]:
    """Give the number of clauses of each length in UCP's formula, over n.

    Parameters
    ----------
    d, theta : array_like
    k : int

    Returns
    -------
    dict
        From each length 2, ..., k to a float or an array.
    """
    degree, _, known = _known_share(d, k, theta)
    return {
        size: plain(
            degree / k * float(math.comb(k, size)) * (1 - known) ** size * known ** (k - size)
        )
        for size in range(2, k + 1)
    }


def branching_factor(d: ArrayLike, k: int, theta: ArrayLike) -> Values:
    """Give f = d (k-1) (1 - α_*) α_*^(k-2), the number of variables that one value forces directly.

    Parameters
    ----------
    d, theta : array_like
    k : int

    Returns
    -------
    float or numpy.ndarray
    """
    degree, _, known = _known_share(d, k, theta)
    return plain(_branching(known, degree, k))


def conflict_rate(d: ArrayLike, k: int, theta: ArrayLike) -> Values:
    """Give f² / (4 (1-θ) (1-f)²), the expected number of conflicts per unit of θ.

    Parameters
    ----------
    d, theta : array_like
    k : int

    Returns
    -------
    float or numpy.ndarray
        0 at θ = 1, its limit.
    """
    degree, time, known = _known_share(d, k, theta)
    f = _branching(known, degree, k)
    # 1 - α = (1-θ) exp(-d α^(k-1)) cancels the 1 - θ below the line.
    f_over_rest = degree * (k - 1) * known ** (k - 2) * np.exp(-degree * known ** (k - 1))
    with np.errstate(divide="ignore"):
        return plain((1 - time) * f_over_rest**2 / (4 * (1 - f) ** 2))


def expected_toxic_cycles(d: ArrayLike, k: int, theta: ArrayLike, length: int) -> Values:
    """Give f^ℓ / (4ℓ), the expected number of toxic cycles of length ℓ in UCP's formula.

    Parameters
    ----------
    d, theta : array_like
    k : int
    length : int
        The number of clauses in the cycle, at least 2.

    Returns
    -------
    float or numpy.ndarray
    """
    length = integer(length, "length", least=2)
    return branching_factor(d, k, theta) ** length / (4 * length)


def _known_share(d: ArrayLike, k: int, theta: ArrayLike) -> tuple[Array, Array, Array]:
    degree, time = checked(d=d, theta=theta)
    return degree, time, np.asarray(fixed_points(degree, k, time).low)


def _branching(z: Values, d: Values, k: int) -> Values:
    return d * (k - 1) * (1 - z) * z ** (k - 2)


def _success(d: float, k: int) -> float:
    # The exponent grows like (d_min - d)^(-1/2); this close, the result underflows to 0.
    if d >= d_min(k) * (1 - 1e-7):
        return 0.0

    def conflicts(z: float) -> float:
        return float((d * (k - 1) * z ** (k - 2)) ** 2 * (1 - z) / (1 - _branching(z, d, k)) / 4)

    peak = (k - 2) / (k - 1)
    return math.exp(-quad(conflicts, 0, 1, points=[peak], epsabs=1e-13, epsrel=1e-9, limit=500)[0])
