"""The phase transitions of the decimation process."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.integrate import solve_ivp

from ..utils.docstrings import documented
from ..utils.errors import FormulaError
from ..utils.types import Floats
from .numerics import PARAMETERS, Values, checked, clause_length, elementwise
from .recursion import from_lambda, poisson_recursion
from .thresholds import d_min, d_sat

_ROUNDING = 1e-14  # a threshold computed another way may differ by this much


@dataclass(frozen=True)
class CriticalTimes:
    """The times θ^* < θ_cond < θ_* at which the decimation process changes phase.

    Attributes
    ----------
    reconstruction : float or numpy.ndarray
        At θ^*, distant variables begin to fix near ones. This time is 0 from d_core on.
    condensation : float or numpy.ndarray
        At θ_cond, the frozen variables become fixed, and BP does not notice.
    bp_recovery : float or numpy.ndarray
        At θ_*, unit clauses force these variables, and BP is right again.

    See Also
    --------
    critical_times : Compute these times.

    Examples
    --------
    >>> xs.theory.critical_times(2.6, 3).reconstruction
    0.0
    """

    reconstruction: Values
    condensation: Values
    bp_recovery: Values


@documented(PARAMETERS)
def critical_times(d: ArrayLike, k: int) -> CriticalTimes:
    """Find the three critical times; condensation is where Φ(α_*) = Φ(α^*).

    Parameters
    ----------
    d : array_like
        The average degree, from ``d_min(k)``, where the three times coincide, to ``d_sat(k)``.
    {k}

    Returns
    -------
    CriticalTimes
        The three times, each in the shape of `d`.

    See Also
    --------
    phase : Name the phase at a given time.
    Ensemble.jumps : The same times for any degrees.

    Examples
    --------
    >>> round(xs.theory.critical_times(2.4, 3).condensation, 6)
    0.087493
    """
    degree = degree_within(d, k, d_min(k), "the critical times exist")
    k = clause_length(k)
    return CriticalTimes(*elementwise(lambda d: _times(d, k), 3, degree))


@documented(PARAMETERS)
def condensation_by_ode(d: ArrayLike, k: int) -> Values:
    """Find θ_cond by integrating the paper's differential equation down from d_sat.

    Parameters
    ----------
    d : array_like
        The average degree, from ``d_min(k)`` to ``d_sat(k)``.
    {k}

    Returns
    -------
    {values}

    See Also
    --------
    critical_times : The same time, found by comparing the two values of Φ.

    Examples
    --------
    >>> round(xs.theory.condensation_by_ode(2.4, 3), 6)
    0.087493
    """
    degree = degree_within(d, k, d_min(k), "condensation exists")
    k = clause_length(k)

    def slope(d: float, lam: Floats) -> list[float]:
        low, high = map(from_lambda, poisson_recursion(d, k).on_branches(max(float(lam[0]), 0)))
        # (high^k - low^k) / (high - low), without the cancellation near d_min
        return [-sum(high**i * low ** (k - 1 - i) for i in range(k)) / k]

    span = d_sat(k), degree.min(initial=d_sat(k))
    curve = solve_ivp(slope, span, [0.0], "DOP853", rtol=1e-13, atol=1e-14, dense_output=True).sol

    def time(d: float) -> float:
        # The equation is unstable towards d_min, just where the window around λ_cond closes.
        ((start, end),) = poisson_recursion(d, k).windows
        return from_lambda(min(max(curve(d)[0], start, 0), end))

    return elementwise(time, 1, degree)[0]


@documented(PARAMETERS)
def phase(d: ArrayLike, k: int, theta: ArrayLike) -> str | NDArray[np.str_]:
    """Name the phase of the decimation process.

    Parameters
    ----------
    d : array_like
        The average degree, from 0 to ``d_sat(k)``.
    {k}
    {theta}

    Returns
    -------
    str or numpy.ndarray of str
        The phase is ``"reconstruction"`` between θ^* and θ_cond, where BP is still right, and
        ``"condensation"`` between θ_cond and θ_*, where BP is wrong. Elsewhere it is
        ``"uniqueness"``: φ has one fixed point, BP is right and there is no reconstruction.

    See Also
    --------
    critical_times : The times at which the phase changes.

    Examples
    --------
    >>> xs.theory.phase(2.4, 3, [0.01, 0.05, 0.11, 0.2]).tolist()
    ['uniqueness', 'reconstruction', 'condensation', 'uniqueness']
    """
    degree, time = checked(d=degree_within(d, k, 0, "the phases are defined"), theta=theta)
    k = clause_length(k)
    start, middle, end = elementwise(lambda d: _times(max(d, d_min(k)), k), 3, degree)
    inside = (degree > d_min(k)) & (start <= time) & (time <= end)
    names = np.where(time <= middle, "reconstruction", "condensation")
    phases = np.where(inside, names, "uniqueness")
    return phases if phases.ndim else str(phases)


def degree_within(d: ArrayLike, k: int, least: float, subject: str) -> Floats:
    (degree,) = checked(d=d)
    most = d_sat(k)
    outside = (degree < least * (1 - _ROUNDING)) | (degree > most * (1 + _ROUNDING))
    if outside.any():
        lower = f"d_min = {least:.7g}" if least else "0"
        raise FormulaError(
            f"for k = {k} {subject} only for {lower} ≤ d ≤ d_sat = {most:.7g}, "
            f"not d = {degree[outside][0]:.10g}"
        )
    return np.asarray(np.clip(degree, least, most))


@lru_cache(maxsize=4096)
def _times(d: float, k: int) -> tuple[float, ...]:
    times = poisson_recursion(d, k).crossing_times(0)
    return tuple(map(from_lambda, (times.wp, times.exact, times.bp)))
