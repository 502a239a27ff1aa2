"""The three thresholds for the average degree.

A non-zero fixed point z = 1 - exp(-y) of φ at λ = 0 belongs to the degree d = y / z^(k-1).
"""

import math

from ._numerics import clause_length, root


def d_min(k: int) -> float:
    """Give the degree from which BPGD fails with high probability.

    Parameters
    ----------
    k : int

    Returns
    -------
    float

    Examples
    --------
    >>> [round(f(3), 4) for f in (xs.theory.d_min, xs.theory.d_core, xs.theory.d_sat)]
    [2.0, 2.4554, 2.7538]
    """
    k = clause_length(k)
    return float((k - 1) ** (k - 2) / (k - 2) ** (k - 2))


def d_core(k: int) -> float:
    """Give the degree from which the formula has a 2-core of linear size.

    Parameters
    ----------
    k : int

    Returns
    -------
    float
    """
    k = clause_length(k)
    return _degree(root(lambda y: math.expm1(y) - (k - 1) * y, math.log(k - 1), k), k)


def d_sat(k: int) -> float:
    """Give the degree from which the formula is unsatisfiable with high probability.

    Parameters
    ----------
    k : int

    Returns
    -------
    float
    """
    k = clause_length(k)

    def entropy_gain(y: float) -> float:  # has the sign of Φ(z) - Φ(0)
        z = -math.expm1(-y)
        return y * (z + k * math.exp(-y)) - k * z

    return _degree(root(entropy_gain, math.log(k - 1), k), k)


def _degree(y: float, k: int) -> float:
    return y / (-math.expm1(-y)) ** (k - 1)
