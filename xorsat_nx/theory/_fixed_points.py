"""The map φ, its fixed points and the Bethe entropy Φ.

With z = 1 - exp(-y), z is a fixed point when λ = y - d z^(k-1). Above d_min that curve rises,
falls and rises again. Each rising branch is searched on its own, so no bracket can hold the
wrong root and nothing slows down near a threshold.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ._numerics import Values, checked, clause_length, elementwise, plain, root
from ._thresholds import d_min


@dataclass(frozen=True)
class FixedPoints:
    """Fixed points of φ: limits of the share of variables that are assigned or else frozen.

    Attributes
    ----------
    low
        α_*, the smallest: what BP and UCP know.
    high
        α^*, the largest: what WP marks ``n`` or ``f``.
    dominant
        α_max, the one with the larger Φ: what is truly fixed.
    """

    low: Values
    high: Values
    dominant: Values


def phi(z: ArrayLike, d: ArrayLike, k: int, theta: ArrayLike) -> Values:
    """Evaluate φ(z) = 1 - exp(-λ - d z^(k-1)), where λ = -log(1 - θ).

    Parameters
    ----------
    z, d, theta : array_like
    k : int

    Returns
    -------
    float or numpy.ndarray
    """
    share, degree, time = checked(z=z, d=d, theta=theta)
    return plain(time - (1 - time) * np.expm1(-degree * share ** (clause_length(k) - 1)))


def bethe_entropy(z: ArrayLike, d: ArrayLike, k: int, theta: ArrayLike) -> Values:
    """Evaluate Φ(z) = exp(-λ - d z^(k-1)) - d (k-1) z^k / k + d z^(k-1) - d / k.

    Parameters
    ----------
    z, d, theta : array_like
    k : int

    Returns
    -------
    float or numpy.ndarray
    """
    share, degree, time = checked(z=z, d=d, theta=theta)
    return plain(entropy(share, degree, clause_length(k), time))


def fixed_points(d: ArrayLike, k: int, theta: ArrayLike) -> FixedPoints:
    """Find the smallest, the largest and the dominant fixed point of φ.

    Parameters
    ----------
    d, theta : array_like
    k : int

    Returns
    -------
    FixedPoints

    Examples
    --------
    >>> points = xs.theory.fixed_points(2.4, 3, 0.11)
    >>> round(points.low, 4), round(points.high, 4), round(points.dominant, 4)
    (0.1689, 0.8289, 0.8289)
    """
    k, (degree, time) = clause_length(k), checked(d=d, theta=theta)
    low, high = elementwise(
        lambda d, theta: (1.0, 1.0) if theta == 1 else extremes(d, k, -math.log1p(-theta)),
        2,
        degree,
        time,
    )
    condensed = entropy(high, degree, k, time) > entropy(low, degree, k, time)
    return FixedPoints(plain(low), plain(high), plain(np.where(condensed, high, low)))


def nullity(d: ArrayLike, k: int, theta: ArrayLike) -> Values:
    """Give Φ(α_max), the limit of the nullity over n at time θ of the decimation process.

    Parameters
    ----------
    d, theta : array_like
    k : int

    Returns
    -------
    float or numpy.ndarray
    """
    return bethe_entropy(fixed_points(d, k, theta).dominant, d, k, theta)


def entropy(z: Values, d: Values, k: int, theta: Values) -> Values:
    power = z ** (k - 1)
    return (1 - theta) * np.exp(-d * power) - d / k * (1 - power * (1 + (k - 1) * (1 - z)))


def lambda_at(y: float, d: float, k: int) -> float:
    return y - d * (-math.expm1(-y)) ** (k - 1)


@lru_cache(maxsize=1024)
def turning_points(d: float, k: int) -> tuple[float, float]:
    """The y at which the low branch ends and the high branch begins: where φ' = 1."""

    def excess_slope(y: float) -> float:
        return d * (k - 1) * (-math.expm1(-y)) ** (k - 2) * math.exp(-y) - 1

    peak = math.log(k - 1)
    return root(excess_slope, 0, peak), root(lambda y: -excess_slope(y), peak, 1 + math.log(d * k))


def branches(d: float, k: int, lam: float) -> tuple[float, float]:
    """The fixed points on the low and the high branch; a branch's end where it has none."""
    end, start = turning_points(d, k)
    return _solve(d, k, lam, min(lam, end), end), _solve(d, k, lam, start, max(start, lam + d))


def extremes(d: float, k: int, lam: float) -> tuple[float, float]:
    if d <= d_min(k):
        only = _solve(d, k, lam, lam, lam + d)
        return only, only
    low, high = branches(d, k, lam)
    end, start = turning_points(d, k)
    if lam > lambda_at(end, d, k):
        return high, high
    return (low, low) if lam < lambda_at(start, d, k) else (low, high)


def _solve(d: float, k: int, lam: float, low: float, high: float) -> float:
    return -math.expm1(-root(lambda y: lambda_at(y, d, k) - lam, low, high))
