"""The limit of the number of risky choices, which sets the odds of UCP and BPGD above d_min."""

from __future__ import annotations

from numpy.typing import ArrayLike

from ..utils.docstrings import documented
from .numerics import PARAMETERS, Values, clause_length, elementwise
from .recursion import poisson_recursion
from .thresholds import d_min
from .transitions import degree_within


@documented(PARAMETERS)
def risky_share(d: ArrayLike, k: int) -> Values:
    """Give the limit of r / n, where r counts the risky choices of UCP and BPGD.

    A free choice is risky if its variable is already fixed. A run survives all of them with
    probability 2^-r, so this share is the rate at which the odds on a typical formula fall with n.
    The limit is not in the paper. It is derived from the paper's propositions and confirmed by
    simulation, but it has **no proof**.

    Parameters
    ----------
    d : array_like
        The average degree, from 0 to ``d_sat(k)``. The share is 0 up to ``d_min(k)``.
    {k}

    Returns
    -------
    {values}

    See Also
    --------
    xorsat_nx.success_probability : The odds on one formula.
    success_probability : The limit of the odds below d_min, where r stays bounded.

    Notes
    -----
    From θ_cond to θ_*, the share (α^* - α_*) / (1 - θ) of the variables that are still to be
    visited is fixed without BP seeing it. The result is the integral of this share over that
    time, which equals Φ(α^*) - Φ(α_*) just before θ_*.

    Examples
    --------
    >>> xs.theory.risky_share([1.5, 2.1, 2.4], 3).round(5).tolist()
    [0.0, 0.00246, 0.03208]
    """
    degree = degree_within(d, k, 0, "the share of risky choices is defined")
    k = clause_length(k)

    def share(d: float) -> float:
        if d <= d_min(k):
            return 0.0
        recursion = poisson_recursion(d, k)
        ((_, recovery),) = recursion.windows  # λ_*, the last time at which α_* is below α^*
        low, high = recursion.on_branches(recovery)
        difference = recursion.entropy(high, recovery) - recursion.entropy(low, recovery)
        return max(difference, 0.0)  # just above d_min, rounding can make it negative

    (shares,) = elementwise(share, 1, degree)
    return shares
