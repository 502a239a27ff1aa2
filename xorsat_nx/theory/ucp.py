"""Unit Clause Propagation in the limit: its clauses, toxic cycles, conflicts and success.

The paper proves these formulas for d < d_min. For a larger d the functions use the same formulas
with the smallest fixed point α_*, which jumps at the time θ_*.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from ..utils.docstrings import documented
from ..utils.validation import integer
from .numerics import PARAMETERS, Values, checked, clause_length, elementwise, plain
from .poisson_fixed_points import fixed_points
from .recursion import poisson_recursion


@documented(PARAMETERS)
def success_probability(d: ArrayLike, k: int) -> Values:
    """Give the probability that BPGD and UCP find a solution.

    It is 0 from ``d_min(k)`` on. Finite formulas do better, and approach this limit slowly near
    d_min.

    Parameters
    ----------
    {d}
    {k}

    Returns
    -------
    {values}

    See Also
    --------
    conflict_rate : When the conflicts arrive.
    Ensemble.success_probability : The same for any degrees.

    Examples
    --------
    >>> round(xs.theory.success_probability(1.5, 3), 4)
    0.5875
    """
    k = clause_length(k)
    (conflicts,) = elementwise(
        lambda d: poisson_recursion(d, k).expected_conflicts(), 1, *checked(d=d)
    )
    return plain(np.exp(-conflicts))


@documented(PARAMETERS)
def clause_densities(d: ArrayLike, k: int, theta: ArrayLike) -> dict[int, Values]:
    """Give the number of clauses of each length in UCP's formula, over n.

    Parameters
    ----------
    {d}
    {k}
    {theta}

    Returns
    -------
    dict
        It maps each length 2, ..., k to a float or an array.

    See Also
    --------
    Ensemble.clause_density : The same for any degrees.

    Examples
    --------
    >>> xs.theory.clause_densities(1.5, 3, 0)
    {2: 0.0, 3: 0.5}
    """
    known = fixed_points(d, k, theta).low
    (degree,) = checked(d=d)
    return {
        size: plain(
            degree / k * float(math.comb(k, size)) * (1 - known) ** size * known ** (k - size)
        )
        for size in range(2, k + 1)
    }


@documented(PARAMETERS)
def branching_factor(d: ArrayLike, k: int, theta: ArrayLike) -> Values:
    """Give f = d (k-1) (1 - α_*) α_*^(k-2), the number of variables that one value forces directly.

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
    expected_toxic_cycles : The cycles that this factor leads to.

    Examples
    --------
    >>> round(xs.theory.branching_factor(1.5, 3, 0.25), 4)
    0.7378
    """
    factor, _ = _propagation(d, k, theta)
    return factor


@documented(PARAMETERS)
def conflict_rate(d: ArrayLike, k: int, theta: ArrayLike) -> Values:
    """Give f² / (4 (1-θ) (1-f)²), the expected number of conflicts per unit of θ.

    At θ = 1 the result is 0, which is its limit.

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
    branching_factor : The factor f.
    success_probability : The probability of no conflict at all.

    Examples
    --------
    >>> round(xs.theory.conflict_rate(1.5, 3, 0.25), 4)
    2.6397
    """
    _, rate = _propagation(d, k, theta)
    return rate


@documented(PARAMETERS)
def expected_toxic_cycles(d: ArrayLike, k: int, theta: ArrayLike, length: int) -> Values:
    """Give f^ℓ / (4ℓ), the expected number of toxic cycles of length ℓ in UCP's formula.

    Parameters
    ----------
    {d}
    {k}
    {theta}
    length : int
        The number of clauses in the cycle, at least 2.

    Returns
    -------
    {values}

    See Also
    --------
    branching_factor : The factor f.
    xorsat_nx.toxic_cycles : The toxic cycles of one formula.

    Examples
    --------
    >>> round(xs.theory.expected_toxic_cycles(1.5, 3, 0.25, 2), 4)
    0.068
    """
    length = integer(length, "length", least=2)
    return branching_factor(d, k, theta) ** length / (4 * length)


def _propagation(d: ArrayLike, k: int, theta: ArrayLike) -> list[Values]:
    k = clause_length(k)
    return elementwise(
        lambda d, theta: poisson_recursion(d, k).propagation(theta), 2, *checked(d=d, theta=theta)
    )
