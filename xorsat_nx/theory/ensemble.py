"""The limits for any distribution of degrees and clause lengths."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from ..utils.docstrings import documented
from ..utils.errors import FormulaError
from ..utils.validation import integer, real
from .distributions import Finite, Poisson, finite
from .ensemble_results import EnsembleCore, EnsembleCurves, EnsembleJumps, ErasureThresholds
from .numerics import MAX_K, PARAMETERS, Values, checked, elementwise, plain
from .recursion import Recursion, from_lambda, poisson_recursion, to_lambda

_NARROWEST_GAP = 1e-6  # in z; rounding cannot tell a smaller jump from a vertical tangent
_SAME_TIME = 1e-11  # two jumps that are closer than this in θ are one jump


class Ensemble:
    """Random formulas with given distributions of degrees and clause lengths, for n → ∞.

    `xorsat_nx.ensemble_formula` draws such formulas. The limits assume that they are decimated in
    a random order.

    Parameters
    ----------
    degrees : mapping from int to float
        The weight of each degree among the variables. Weights are scaled to the sum 1, so counts
        will do. They count variables, not edges as the λ of coding theory does.
    lengths : mapping from int to float
        The weight of each length among the clauses.

    See Also
    --------
    Ensemble.poisson : The ensemble of the paper.
    Ensemble.from_edge_degrees : An ensemble from the λ and ρ of coding theory.
    xorsat_nx.ensemble_formula : Draw a formula from an ensemble.

    Notes
    -----
    With the generating functions D and K of the degrees and the lengths, their means d and k, and
    y = 1 - K′(z) / k, the paper's two functions become::

        φ(z) = 1 - (1-θ) D′(y) / d
        Φ(z) = (1-θ) D(y) + (d / k) (K(z) + (1-z) K′(z) - 1)

    The paper proves its results for Poisson degrees only. The nullity of any ensemble follows from
    Coja-Oghlan, Ergür, Gao, Hetterich and Rolvien, *The rank of sparse random matrices*. For other
    degrees, all further limits are extensions that seeded simulations confirm.

    Examples
    --------
    The (3, 6)-regular LDPC code corrects up to 43% of erasures by BP, and 49% at best:

    >>> thresholds = xs.theory.Ensemble({3: 1}, {6: 1}).erasure_thresholds()
    >>> round(thresholds.bp, 4), round(thresholds.exact, 4)
    (0.4294, 0.4882)
    """

    __slots__ = ("_recursion",)

    def __init__(self, degrees: Mapping[int, float], lengths: Mapping[int, float]) -> None:
        of_variables = finite(degrees, "degrees")
        of_clauses = finite(lengths, "lengths")
        if not of_clauses.mean:
            raise FormulaError("lengths must give a positive weight to a length of at least 1")
        self._recursion = Recursion(of_variables, of_clauses)

    @classmethod
    def poisson(cls, d: float, k: int = 3) -> Ensemble:
        """Give the ensemble of `xorsat_nx.random_formula`, whose degrees are Poisson.

        Parameters
        ----------
        d : float
            The average degree.
        k : int
            The clause length, from 1 to 500.

        Returns
        -------
        Ensemble
            The ensemble whose limits the paper proves.

        See Also
        --------
        fixed_points : The same curves, for many degrees at once.

        Examples
        --------
        >>> xs.theory.Ensemble.poisson(2.4, 3)
        Ensemble.poisson(2.4, 3)
        """
        ensemble = cls.__new__(cls)
        ensemble._recursion = poisson_recursion(real(d, "d"), integer(k, "k", least=1, most=MAX_K))
        return ensemble

    @classmethod
    def from_edge_degrees(cls, lam: Mapping[int, float], rho: Mapping[int, float]) -> Ensemble:
        """Give the ensemble with the degree distributions λ and ρ of coding theory.

        Parameters
        ----------
        lam : mapping from int to float
            For each degree i, the share of the edges that meet a variable of that degree. This is
            the coefficient of x^(i-1) in λ(x), so the keys are one more than the exponents.
        rho : mapping from int to float
            For each length, the share of the edges that meet a clause of that length.

        Returns
        -------
        Ensemble
            The same distributions, by node.

        See Also
        --------
        Ensemble.erasure_thresholds : How many erasures such a code corrects.

        Examples
        --------
        For λ(x) = 0.4 x + 0.6 x⁶ and ρ(x) = x⁶:

        >>> xs.theory.Ensemble.from_edge_degrees({2: 0.4, 7: 0.6}, {7: 1})
        Ensemble({2: 0.7, 7: 0.3}, {7: 1})
        """

        def by_node(by_edge: Mapping[int, float], name: str) -> dict[int, float]:
            weights = dict(finite(by_edge, name).weights)
            if 0 in weights:
                raise FormulaError(f"the keys of {name} are degrees from 1 on, and not exponents")
            return {size: weight / size for size, weight in weights.items()}

        return cls(by_node(lam, "lam"), by_node(rho, "rho"))

    @documented(PARAMETERS)
    def curves(self, theta: ArrayLike) -> EnsembleCurves:
        """Give the shares of assigned or frozen variables, and the nullity, at the time θ.

        Parameters
        ----------
        {theta}

        Returns
        -------
        EnsembleCurves
            The limits, each in the shape of `theta`.

        See Also
        --------
        xorsat_nx.experiments.decimation_curves : The same curves of one formula.

        Notes
        -----
        In the notation of `Ensemble`, each share is 1 - (1-θ) D(y) at its fixed point.

        At θ = 0 the curve `exact` is only the limit from above, and a formula need not have that
        share of fixed variables. If all clauses have even lengths, flipping every variable keeps a
        solution, so none is fixed. With Poisson degrees and lengths of mean 3, the share is about
        0.36 for half of all formulas and about 0.85 for the others (Coja-Oghlan, Cooley, Kang, Lee
        and Ravelomanana, *The sparse parity matrix*).

        Examples
        --------
        >>> curves = xs.theory.Ensemble({3: 1}, {6: 1}).curves([0.3, 0.55])
        >>> curves.exact.round(3).tolist(), curves.bp.round(3).tolist()
        ([0.305, 1.0], [0.305, 0.684])
        """
        recursion = self._recursion

        def at(theta: float) -> list[float]:
            if theta == 1:
                return [1, 1, 1, 0]
            lam = to_lambda(theta)
            points = recursion.fixed_points(lam)
            shares = [1 - (1 - theta) * recursion.unfrozen(u) for u in points]
            return [*shares, recursion.entropy(points.exact, lam)]

        columns = elementwise(at, 4, *checked(theta=theta))
        return EnsembleCurves(*(plain(np.clip(column, 0.0, 1.0)) for column in columns))

    def jumps(self) -> EnsembleJumps:
        """Find the times at which the curves jump.

        Returns
        -------
        EnsembleJumps
            The times of the jumps of each curve. If a curve starts on its upper branch, no jump is
            listed, whereas `critical_times` gives the time 0. Only BP can jump at 0: in a giant
            component of two-variable clauses it knows nothing at first, and everything after a
            few choices.

        See Also
        --------
        critical_times : The one jump of each curve for Poisson degrees.
        Ensemble.erasure_thresholds : The thresholds of a code, which need not lie at a jump.

        Examples
        --------
        >>> jumps = xs.theory.Ensemble.poisson(2.4, 3).jumps()
        >>> [round(theta, 4) for theta in jumps.wp + jumps.exact + jumps.bp]
        [0.0275, 0.0875, 0.1312]
        """
        recursion = self._recursion
        gaps = [
            i
            for i, (start, end) in enumerate(recursion.gaps)
            if from_lambda(end) - from_lambda(start) > _NARROWEST_GAP
        ]
        ends = [recursion.windows[i][1] for i in gaps]  # where the smallest fixed point jumps
        times = [recursion.crossing_times(i) for i in gaps]
        return EnsembleJumps(
            bp=_distinct([end for end in ends if end >= 0]),
            exact=_distinct([each.exact for each in times if each.exact > 0]),
            wp=_distinct([each.wp for each in times if each.wp > 0]),
        )

    def erasure_thresholds(self) -> ErasureThresholds:
        """Give the largest shares of erased bits that a code of this ensemble recovers.

        Receiving a share θ of the bits is decimation up to the time θ. So each threshold is 1 - θ
        for the θ from which its curve is 1. With variables of degree 2 a curve can get there
        without a jump.

        Returns
        -------
        ErasureThresholds
            Both are 0 if some variables have degree 0 or 1, as with Poisson degrees.

        See Also
        --------
        Ensemble.curves : The share of the bits that are known, at any erasure rate.

        Notes
        -----
        In the notation of `Ensemble`, the thresholds are these infima over 0 ≤ z < 1::

            bp:     inf (1-z) d / D′(y)
            exact:  inf (d / k) (1 - K(z) - (1-z) K′(z)) / D(y)

        Examples
        --------
        >>> thresholds = xs.theory.Ensemble({2: 7, 7: 3}, {7: 1}).erasure_thresholds()
        >>> round(thresholds.bp, 4), round(thresholds.exact, 4)
        (0.4167, 0.4167)
        """
        degrees = self._recursion.degrees
        if isinstance(degrees, Poisson) or min(dict(degrees.weights)) < 2:
            return ErasureThresholds(0.0, 0.0)
        return ErasureThresholds(self._recursion.bp_threshold(), self._recursion.exact_threshold())

    def core(self) -> EnsembleCore:
        """Give the size of the 2-core and the number of clusters, before any decimation.

        At the largest fixed point for θ = 0, the core has the share 1 - D(y) - (1-y) D′(y) of the
        variables, and (d / k) K(z) n clauses.

        Returns
        -------
        EnsembleCore
            The limits, as shares of n.

        See Also
        --------
        xorsat_nx.two_core : The core of one formula.
        xorsat_nx.count_clusters : The clusters of one formula.

        Examples
        --------
        >>> core = xs.theory.Ensemble.poisson(2.6, 3).core()
        >>> round(core.variables, 4), round(core.clauses, 4), round(core.log_clusters, 4)
        (0.5487, 0.5156, 0.0331)
        """
        points = self._recursion.fixed_points(0)
        variables, clauses = self._recursion.core(points.wp)
        # Every peeled clause is independent, so it adds one to the rank.
        peeled_nullity = (1 - variables) - (self._recursion.density - clauses)
        nullity = self._recursion.entropy(points.exact, 0) - peeled_nullity
        return EnsembleCore(variables, clauses, max(nullity, 0.0) if variables else 0.0)

    def success_probability(self) -> float:
        """Give the probability that BPGD and UCP find a solution, for random right-hand sides.

        For Poisson degrees and k ≥ 3 this is Theorem 1.1 of the paper. For every other ensemble
        it is an extension **without a proof**, which simulation confirms. It is exp(-∫ r dθ),
        where r is the `conflict_rate`.

        Returns
        -------
        float
            It is 0 if the branching factor reaches 1 at any time. It is also 0 if the formulas
            contradict themselves at once, through empty clauses or opposite unit clauses.

        See Also
        --------
        xorsat_nx.theory.success_probability : The same for Poisson degrees, for many d at once.

        Examples
        --------
        >>> round(xs.theory.Ensemble({1: 0.4, 2: 0.4, 3: 0.2}, {3: 1}).success_probability(), 4)
        0.7476
        """
        degrees, lengths = distributions(self)
        has_empty_clauses = degrees.mean > 0 and lengths.weights[0][0] == 0
        has_opposite_units = lengths.has_ones and degrees.slope(0) > 0
        if has_empty_clauses or has_opposite_units:
            return 0.0
        return math.exp(-self._recursion.expected_conflicts())

    @documented(PARAMETERS)
    def clause_density(self, length: int, theta: ArrayLike) -> Values:
        """Give the number of clauses of one length in UCP's formula, over n.

        Parameters
        ----------
        length : int
            How many variables the clauses have left, at least 2.
        {theta}

        Returns
        -------
        float or numpy.ndarray
            The limit, in the shape of `theta`.

        See Also
        --------
        clause_densities : The same for Poisson degrees.

        Examples
        --------
        >>> round(xs.theory.Ensemble({3: 1}, {6: 1}).clause_density(6, 0), 4)
        0.5
        """
        length = integer(length, "length", least=2)

        (points,) = elementwise(
            lambda theta: self._recursion.fixed_points(to_lambda(theta)).bp,
            1,
            *checked(theta=theta),
        )
        return plain(
            self._recursion.density * self._recursion.lengths.thinned(length, np.exp(-points))
        )

    @documented(PARAMETERS)
    def branching_factor(self, theta: ArrayLike) -> Values:
        """Give f, the number of variables that one value forces directly in UCP's formula.

        The factor is w K″(z) / k at the smallest fixed point, where w = (1-θ) D″(y) / d. UCP's
        formula holds f^ℓ / (4ℓ) toxic cycles of length ℓ on average. The paper proves this for
        Poisson degrees, and simulation confirms it for other degrees.

        Parameters
        ----------
        {theta}

        Returns
        -------
        float or numpy.ndarray
            The limit, in the shape of `theta`.

        See Also
        --------
        xorsat_nx.theory.branching_factor : The same for Poisson degrees, for many d at once.

        Examples
        --------
        >>> round(xs.theory.Ensemble.poisson(1.5, 3).branching_factor(0.25), 4)
        0.7378
        """
        factor, _ = elementwise(self._recursion.propagation, 2, *checked(theta=theta))
        return factor

    @documented(PARAMETERS)
    def conflict_rate(self, theta: ArrayLike) -> Values:
        """Give the expected number of UCP's conflicts per unit of θ.

        With f and w as in `branching_factor`, the result is f² / (4 (1-f)) times -d log w / dθ.
        This product is the rate at which propagation reaches a toxic cycle.

        The paper proves this rate for Poisson degrees below d_min, and simulation confirms it for
        others. It leaves out the conflicts that come all at once where the curve of BP jumps.

        Parameters
        ----------
        {theta}

        Returns
        -------
        float or numpy.ndarray
            The limit, in the shape of `theta`.

        See Also
        --------
        xorsat_nx.theory.conflict_rate : The same for Poisson degrees, for many d at once.

        Examples
        --------
        >>> round(xs.theory.Ensemble.poisson(1.5, 3).conflict_rate(0.25), 4)
        2.6397
        """
        _, rate = elementwise(self._recursion.propagation, 2, *checked(theta=theta))
        return rate

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ensemble) and distributions(self) == distributions(other)

    def __hash__(self) -> int:
        return hash(distributions(self))

    def __repr__(self) -> str:
        def written(sizes: Finite) -> str:
            return "{" + ", ".join(f"{size}: {weight:.6g}" for size, weight in sizes.weights) + "}"

        degrees, lengths = distributions(self)
        if isinstance(degrees, Poisson):
            return f"Ensemble.poisson({degrees.mean:g}, {lengths.mean:g})"
        return f"Ensemble({written(degrees)}, {written(lengths)})"


def distributions(ensemble: Ensemble) -> tuple[Finite | Poisson, Finite]:
    """The distributions of the degrees and of the clause lengths."""
    return ensemble._recursion.degrees, ensemble._recursion.lengths


def _distinct(lambdas: list[float]) -> tuple[float, ...]:
    """The times as θ. One jump can cross several gaps, and is listed once."""
    times: list[float] = []
    for theta in sorted(map(from_lambda, lambdas)):
        if not times or theta > times[-1] + _SAME_TIME:
            times.append(theta)
    return tuple(times)
