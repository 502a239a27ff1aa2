"""The three freezing curves: their styles, and their limits where a formula is a random one."""

import numpy as np

from xorsat_nx import FormulaError, theory
from xorsat_nx.arrays import Formula, System, as_system, wrap
from xorsat_nx.experiments import DecimationCurves, decimation_curves
from xorsat_nx.utils.types import Array

_FEWEST_VARIABLES, _LONGEST_CLAUSE = 20, 30


def random_model(system: System, order: Array, limits: bool | None) -> tuple[float, int] | None:
    """The d and k whose limits to show, if any. `limits` None leaves it to the degrees."""
    lengths = np.unique(np.diff(system.indptr))
    if len(lengths) != 1 or not 3 <= lengths[0] <= _LONGEST_CLAUSE:
        if limits:
            raise FormulaError(f"limits need clauses of one length, from 3 to {_LONGEST_CLAUSE}")
        return None
    d, k = len(system.indices) / system.n, int(lengths[0])
    if limits is None:
        limits = _are_poisson(np.bincount(system.indices, minlength=system.n)[order], d, k)
    return (d, k) if limits else None


def matching_curves(formula: Formula | None, d: float, k: int) -> DecimationCurves | None:
    """The curves of a formula that is to be laid over the limits for d and k."""
    if formula is None:
        return None
    system = as_system(formula)
    spread = 5 * np.sqrt(d * k / max(system.n, 1))  # of a Poisson number of clauses
    if set(np.diff(system.indptr)) != {k} or abs(len(system.indices) / system.n - d) > spread:
        raise FormulaError(
            f"formula must have clauses of length k = {k} and a degree near d = {d:g}"
        )
    return decimation_curves(wrap(system))


def _are_poisson(degrees: Array, d: float, k: int) -> bool:
    """In their spread and along the order, to four sigma.

    A file does not say how it was made. Regular codes and crafted instances fail this test.
    """
    n = len(degrees)
    if n < max(_FEWEST_VARIABLES, 2 * k):
        return False
    dispersion = degrees.var() / (d * (1 - k / n))
    if dispersion < 0.2 or abs(dispersion - 1) > 4 * np.sqrt((2 + 1 / d) / n):
        return False
    return bool(abs(np.corrcoef(degrees, np.arange(n))[0, 1]) < 4 / np.sqrt(n))


def limit_curves(
    d: float, k: int, start: float = 0, end: float = 1
) -> tuple[Array, dict[str, Array]]:
    """θ, with points on both sides of each jump, and the limit of each curve over n."""
    theta = np.linspace(start, end, 161)
    if theory.d_min(k) < d < theory.d_sat(k):
        jumps = np.array(list(vars(theory.critical_times(d, k)).values()))
        near = np.add.outer(jumps, [-1e-3, -1e-7, 1e-7, 1e-3]).ravel()
        theta = np.union1d(theta, near[(start < near) & (near < end)])
    points = theory.fixed_points(d, k, theta)
    nullity = theory.bethe_entropy(points.dominant, d, k, theta)
    return theta, {
        "wp": points.high,
        "exact": points.dominant,
        "bp": points.low,
        "nullity": nullity,
    }
