"""The map φ, its fixed points and the Bethe entropy Φ, for Poisson degrees."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..utils.docstrings import documented
from .numerics import PARAMETERS, Values, checked, clause_length, elementwise, plain
from .recursion import from_lambda, poisson_recursion, to_lambda


@dataclass(frozen=True)
class FixedPoints:
    """The fixed points of φ: limits of the share of variables that are assigned or else frozen.

    Attributes
    ----------
    low : float or numpy.ndarray
        The smallest fixed point α_*. It counts the variables whose values BP and UCP know.
    high : float or numpy.ndarray
        The largest fixed point α^*. It counts the variables that WP marks ``n`` or ``f``.
    dominant : float or numpy.ndarray
        The fixed point α_max with the larger Φ. It counts the variables that are fixed.

    See Also
    --------
    fixed_points : Compute these points.

    Examples
    --------
    >>> xs.theory.fixed_points(2.4, 3, 1)
    FixedPoints(low=1.0, high=1.0, dominant=1.0)
    """

    low: Values
    high: Values
    dominant: Values


@documented(PARAMETERS)
def phi(z: ArrayLike, d: ArrayLike, k: int, theta: ArrayLike) -> Values:
    """Evaluate φ(z) = 1 - exp(-λ - d z^(k-1)), where λ = -log(1 - θ).

    Parameters
    ----------
    {z}
    {d}
    {k}
    {theta}

    Returns
    -------
    {values}

    See Also
    --------
    fixed_points : The solutions of φ(z) = z.

    Examples
    --------
    >>> round(xs.theory.phi(0.5, 2.4, 3, 0.1), 4)
    0.5061
    """
    share, degree, time = checked(z=z, d=d, theta=theta)
    return plain(time - (1 - time) * np.expm1(-degree * share ** (clause_length(k) - 1)))


@documented(PARAMETERS)
def bethe_entropy(z: ArrayLike, d: ArrayLike, k: int, theta: ArrayLike) -> Values:
    """Evaluate Φ(z) = exp(-λ - d z^(k-1)) - d (k-1) z^k / k + d z^(k-1) - d / k.

    Parameters
    ----------
    {z}
    {d}
    {k}
    {theta}

    Returns
    -------
    {values}

    See Also
    --------
    nullity : The maximum of Φ.

    Examples
    --------
    >>> round(xs.theory.bethe_entropy(0, 2.4, 3, 0), 4)
    0.2
    """
    share, degree, time = checked(z=z, d=d, theta=theta)
    k = clause_length(k)
    power = share ** (k - 1)
    spent = power * (1 + (k - 1) * (1 - share))
    return plain((1 - time) * np.exp(-degree * power) - degree / k * (1 - spent))


@documented(PARAMETERS)
def fixed_points(d: ArrayLike, k: int, theta: ArrayLike) -> FixedPoints:
    """Find the smallest, the largest and the dominant fixed point of φ.

    Parameters
    ----------
    {d}
    {k}
    {theta}

    Returns
    -------
    FixedPoints
        The three points, each in the broadcast shape of `d` and `theta`.

    See Also
    --------
    critical_times : The times at which these points jump.
    Ensemble.curves : The same limits for any degrees.

    Examples
    --------
    >>> points = xs.theory.fixed_points(2.4, 3, 0.11)
    >>> round(points.low, 4), round(points.high, 4), round(points.dominant, 4)
    (0.1689, 0.8289, 0.8289)
    """
    k = clause_length(k)

    def at(d: float, theta: float) -> list[float]:
        points = poisson_recursion(d, k).fixed_points(to_lambda(theta))
        return [from_lambda(u) for u in (points.bp, points.wp, points.exact)]

    return FixedPoints(*elementwise(at, 3, *checked(d=d, theta=theta)))


@documented(PARAMETERS)
def nullity(d: ArrayLike, k: int, theta: ArrayLike) -> Values:
    """Give Φ(α_max), the limit of the nullity over n at time θ of the decimation process.

    Parameters
    ----------
    {d}
    {k}
    {theta}

    Returns
    -------
    {values}

    See Also
    --------
    bethe_entropy : The function Φ.
    xorsat_nx.freezing_times : The nullity of one formula at every time.

    Examples
    --------
    >>> round(xs.theory.nullity(2.4, 3, 0), 4)
    0.2
    """
    return bethe_entropy(fixed_points(d, k, theta).dominant, d, k, theta)
