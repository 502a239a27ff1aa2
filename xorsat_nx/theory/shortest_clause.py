"""The threshold of the rule that always takes a variable of a shortest clause.

Let g_j be the number of clauses of length j per unassigned variable, and s = -log(1 - θ), where θ
is the share of assigned variables. If j is the shortest length that has linearly many clauses::

    dg_j / ds = (j+1) g_(j+1) - 1 / j
    dg_i / ds = (i+1) g_(i+1) - (i-1) g_i     for i > j

The rule removes shorter clauses as fast as they arise while j (j-1) g_j < 1. Once that product
reaches 1, the clauses of length j - 1 pile up. The rule fails if that happens to unit clauses.
"""

from __future__ import annotations

import math
from functools import cache

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from ..utils.types import Floats
from ..utils.validation import integer
from .thresholds import d_core, d_min

_LONGEST = 30  # the largest clause length k


def d_shortest_clause(k: int) -> float:
    """Give the degree from which UCP fails under the rule ``"shortest-clause"``.

    The rule is also known as generalised unit clause. The threshold is not in the paper: it comes
    from the rule's differential equations, and simulation confirms it. For k = 3 it solves
    2d - ln 2d = 3.

    Parameters
    ----------
    k : int
        The clause length, from 3 to 30.

    Returns
    -------
    float
        The threshold for the average degree.

    See Also
    --------
    d_min : The threshold for a random order.
    xorsat_nx.decimation_order : The order that the rule gives.

    Examples
    --------
    >>> round(xs.theory.d_shortest_clause(3), 4)
    2.2526
    """
    return _threshold(integer(k, "k", least=3, most=_LONGEST))


@cache
def _threshold(k: int) -> float:
    return float(brentq(_overload, d_min(k), d_core(k), args=(k,), xtol=1e-11))


def _overload(d: float, k: int) -> float:
    """The largest 2 g_2 - 1, or -1 if two-variable clauses never pile up."""
    densities: Floats = np.zeros(k + 2)
    densities[k] = d / k
    for shortest in range(k, 1, -1):
        limit = 1 / (shortest * (shortest - 1)) if shortest > 2 else math.inf
        if densities[shortest] < limit:
            densities, has_reached = _rise(densities, shortest, limit)
            if shortest > 2 and not has_reached:
                return -1.0
    return float(2 * densities[2] - 1)


def _rise(densities: Floats, shortest: int, limit: float) -> tuple[Floats, bool]:
    """Follow the equations until g_shortest peaks or reaches `limit`.

    The result is the densities at that time, and whether the limit was reached.
    """
    lengths = np.arange(len(densities))

    def slopes(_: float, g: Floats) -> Floats:
        gains = np.roll(lengths * g, -1)
        losses = np.where(lengths > shortest, (lengths - 1) * g, 1 / shortest)
        return np.where(lengths >= shortest, gains - losses, 0)

    def peaks(s: float, g: Floats) -> float:
        return float(slopes(s, g)[shortest])

    def reaches(_: float, g: Floats) -> float:
        return float(g[shortest] - limit)

    # solve_ivp reads the options of an event from the attributes of its function.
    vars(peaks).update(terminal=True, direction=-1)
    vars(reaches).update(terminal=True)
    path = solve_ivp(
        slopes,
        # By s = 20, all but a share exp(-20) of the variables are assigned.
        (0, 20),
        densities,
        "DOP853",
        events=[peaks, reaches],
        rtol=1e-12,
        atol=1e-14,
    )
    return path.y[:, -1], bool(len(path.t_events[1]))
