"""What the methods of an `Ensemble` return."""

from __future__ import annotations

from dataclasses import dataclass

from .numerics import Values


@dataclass(frozen=True)
class EnsembleCurves:
    """The limits along the decimation process, as shares of n.

    The shares `bp`, `exact` and `wp` include the assigned variables. Each attribute is a float for
    a single time, and an array for several times.

    Attributes
    ----------
    bp : float or numpy.ndarray
        The variables that BP and UCP know, from the smallest fixed point of φ.
    exact : float or numpy.ndarray
        The variables that are fixed, from the maximum of Φ. At θ = 0 this is only the limit
        from above, as `Ensemble.curves` explains.
    wp : float or numpy.ndarray
        The variables that WP marks ``n`` or ``f``, from the largest fixed point of φ.
    nullity : float or numpy.ndarray
        The nullity, which is the maximum of Φ.

    See Also
    --------
    Ensemble.curves : Compute these limits.

    Examples
    --------
    >>> curves = xs.theory.Ensemble.poisson(2.4, 3).curves(0.11)
    >>> round(curves.bp, 4), round(curves.exact, 4)
    (0.1689, 0.8289)
    """

    bp: Values
    exact: Values
    wp: Values
    nullity: Values


@dataclass(frozen=True)
class EnsembleJumps:
    """The times θ at which the curves of an ensemble jump, in increasing order.

    Attributes
    ----------
    bp, exact, wp : tuple of float
        The jumps of the curve of that name. A curve can jump several times, or never.

    See Also
    --------
    Ensemble.jumps : Compute these times.

    Examples
    --------
    >>> xs.theory.Ensemble.poisson(1.5, 3).jumps()
    EnsembleJumps(bp=(), exact=(), wp=())
    """

    bp: tuple[float, ...]
    exact: tuple[float, ...]
    wp: tuple[float, ...]


@dataclass(frozen=True)
class EnsembleCore:
    """The size of the 2-core of an ensemble, as shares of n.

    Attributes
    ----------
    variables, clauses : float
        The numbers of variables and of clauses in the core.
    log_clusters : float
        The nullity of the core. For a satisfiable formula this nullity is log₂ of the number of
        clusters. It is ``variables - clauses`` while the core's clauses are independent, and it is
        never negative.

    See Also
    --------
    Ensemble.core : Compute these sizes.

    Examples
    --------
    >>> xs.theory.Ensemble.poisson(2.0, 3).core()
    EnsembleCore(variables=0.0, clauses=0.0, log_clusters=0.0)
    """

    variables: float
    clauses: float
    log_clusters: float


@dataclass(frozen=True)
class ErasureThresholds:
    """The largest shares of erased bits from which a code recovers all but o(n) of its bits.

    Attributes
    ----------
    bp : float
        The threshold of BP, which on erasures is unit propagation.
    exact : float
        The threshold of optimal decoding, which is elimination.

    See Also
    --------
    Ensemble.erasure_thresholds : Compute these thresholds.

    Examples
    --------
    >>> round(xs.theory.Ensemble({2: 1}, {4: 1}).erasure_thresholds().bp, 4)
    0.3333
    """

    bp: float
    exact: float
