"""The three thresholds for the average degree.

A non-zero fixed point z = 1 - exp(-y) of φ at λ = 0 belongs to the degree d = y / z^(k-1).
"""

from __future__ import annotations

import math

from ..utils.docstrings import documented
from .numerics import PARAMETERS, clause_length, root


@documented(PARAMETERS)
def d_min(k: int) -> float:
    """Give the degree from which BPGD fails with high probability.

    Parameters
    ----------
    {k}

    Returns
    -------
    float
        The threshold for the average degree.

    See Also
    --------
    success_probability : How often BPGD succeeds below this degree.

    Examples
    --------
    >>> xs.theory.d_min(3)
    2.0
    """
    k = clause_length(k)
    return float((k - 1) ** (k - 2) / (k - 2) ** (k - 2))


@documented(PARAMETERS)
def d_core(k: int) -> float:
    """Give the degree from which the formula has a 2-core of linear size.

    Parameters
    ----------
    {k}

    Returns
    -------
    float
        The threshold for the average degree.

    See Also
    --------
    Ensemble.core : The size of the core.

    Examples
    --------
    >>> round(xs.theory.d_core(3), 4)
    2.4554
    """
    k = clause_length(k)
    return _degree(root(lambda y: math.expm1(y) - (k - 1) * y, math.log(k - 1), k), k)


@documented(PARAMETERS)
def d_sat(k: int) -> float:
    """Give the degree from which the formula is unsatisfiable with high probability.

    Parameters
    ----------
    {k}

    Returns
    -------
    float
        The threshold for the average degree.

    See Also
    --------
    d_core : The degree from which the solutions form clusters.

    Examples
    --------
    >>> round(xs.theory.d_sat(3), 4)
    2.7538
    """
    k = clause_length(k)

    def entropy_gain(y: float) -> float:  # has the sign of Φ(z) - Φ(0)
        z = -math.expm1(-y)
        return y * (z + k * math.exp(-y)) - k * z

    return _degree(root(entropy_gain, math.log(k - 1), k), k)


def _degree(y: float, k: int) -> float:
    return y / (-math.expm1(-y)) ** (k - 1)
