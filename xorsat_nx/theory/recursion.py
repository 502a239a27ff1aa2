"""The fixed points of φ(z) = 1 - (1-θ) D′(y) / d, where y = 1 - K′(z) / k, for any ensemble.

A point z is written as u = -log(1 - z), which keeps its precision near 1. It is a fixed point at
exactly one time λ = -log(1 - θ), namely λ(u) = u + log(D′(y) / d). That curve rises where the
branching factor f is below 1, and the fixed point is then stable. It falls where f is above 1.
Each rising branch is searched on its own, so no bracket can hold the wrong root and nothing slows
down near a threshold. Each gap between two branches is crossed by a jump.
"""

import math
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.integrate import quad
from scipy.optimize import minimize_scalar
from scipy.special import bdtrc

from .distributions import Finite, Poisson
from .numerics import root

_END = 40.0  # from this u on, z rounds to 1
_TINY = 1e-300  # stands for 0 under a logarithm
_CRITICAL = 1 - 1e-13  # f is 1 up to rounding
_ROUNDING = 1e-14  # of a share of n


class Three(NamedTuple):
    """One number for each way of telling that a variable is frozen."""

    bp: float
    exact: float
    wp: float


class Recursion:
    """The map φ of one ensemble at all times."""

    def __init__(self, degrees: Finite | Poisson, lengths: Finite) -> None:
        self.degrees = degrees
        self.lengths = lengths
        self.density = degrees.mean / lengths.mean  # m / n

    def log_y(self, u: float) -> float:
        log_x = self.lengths.log_by_edge(_log_complement(-u))
        return _log_complement(log_x)

    def time(self, u: float) -> float:
        """The λ at which u is a fixed point."""
        if u == 0 and not self.lengths.has_ones:
            return 0.0
        return u + self.degrees.log_by_edge(self.log_y(u))

    def branching(self, u: float) -> float:
        """f = φ′(z) at the time at which u is a fixed point."""
        return self._clause_factor(u) * self.degrees.slope(self.log_y(u))

    def _clause_factor(self, u: float) -> float:
        """(1 - z) K″(z) / k."""
        log_z = _log_complement(-u)
        return sum(p * w * math.exp((p - 1) * log_z - u) for p, w in self.lengths.by_edge if p)

    def unfrozen(self, u: float) -> float:
        """D(y), the share of the unassigned variables that are not frozen."""
        return self.degrees.generating(self.log_y(u))

    def entropy(self, u: float, lam: float) -> float:
        """Φ(z)."""
        log_z = _log_complement(-u)
        spent = self.lengths.generating(log_z)  # K(z)
        spent += self.lengths.mean * math.exp(self.lengths.log_by_edge(log_z) - u)  # (1-z) K′(z)
        return math.exp(-lam) * self.unfrozen(u) + self.density * (spent - 1)

    def core(self, u: float) -> tuple[float, float]:
        """The variables and the clauses of the 2-core over n, if u is the largest fixed point."""
        log_y = self.log_y(u)
        in_one_clause = (
            -math.expm1(log_y) * self.degrees.mean * math.exp(self.degrees.log_by_edge(log_y))
        )
        variables = 1 - self.unfrozen(u) - in_one_clause
        clauses = self.density * self.lengths.generating(_log_complement(-u))
        return (
            variables if variables > _ROUNDING else 0.0,
            clauses if clauses > _ROUNDING else 0.0,
        )

    @cached_property
    def _samples(self) -> list[float]:
        """Values of u among which are all the peaks and dips of f that come near 1."""
        if isinstance(self.degrees, Poisson):  # clauses have one length, and f has one peak
            return [0.0, math.log(max(self.lengths.mean - 1, 1)), _END]
        # The grid is even in log(z / (1-z)), and finest where z is neither near 0 nor near 1.
        logits = np.concatenate([np.arange(-30, -8, 0.5), np.arange(-8, 16, 0.08), range(16, 40)])
        grid = [0.0, *np.logaddexp(0, logits).tolist(), _END]
        f = [self.branching(u) for u in grid]
        extremes = []
        for i in range(1, len(grid) - 1):
            sign = 1 if f[i] > 1 else -1  # look for a dip above 1, and for a peak below it
            rises = sign * (f[i - 1] - f[i]), sign * (f[i + 1] - f[i])
            if min(rises) >= 0 and max(rises) > 1e-10:  # a smaller rise is only rounding
                found = minimize_scalar(
                    lambda u, sign=sign: sign * self.branching(u),
                    bounds=(grid[i - 1], grid[i + 1]),
                    options={"xatol": 1e-12},
                )
                extremes.append(float(found.x))
        return sorted(grid + extremes)

    @cached_property
    def gaps(self) -> list[tuple[float, float]]:
        """The intervals of u in which f ≥ 1."""

        def crossing(low: float, high: float, sign: int) -> float:
            return root(lambda u: sign * (self.branching(u) - _CRITICAL), low, high)

        inside = [(u, self.branching(u) >= _CRITICAL) for u in self._samples]
        ends = [0.0] if inside[0][1] else []
        for (low, before), (high, after) in pairwise(inside):
            if before != after:
                ends.append(crossing(low, high, 1 if after else -1))
        if inside[-1][1]:
            ends.append(_END)
        return list(zip(ends[::2], ends[1::2], strict=True))

    @cached_property
    def _branches(self) -> list[tuple[float, float]]:
        """The intervals of u between the gaps. The first and the last may be single points."""
        ends = [0.0, *(end for gap in self.gaps for end in gap), _END]
        return list(zip(ends[::2], ends[1::2], strict=True))

    @cached_property
    def windows(self) -> list[tuple[float, float]]:
        """For each gap, the λ at which the largest and the smallest fixed point cross it."""
        tops = [self.time(start) for start, _ in self.gaps]
        bottoms = [self.time(end) for _, end in self.gaps]
        ends = [max(tops[: i + 1]) for i in range(len(tops))]
        return [(min(end, *bottoms[i:]), end) for i, end in enumerate(ends)]

    def on_branches(self, lam: float) -> list[float]:
        """The fixed point on each branch, or the branch's nearer end where it has none."""
        return [root(lambda u: self.time(u) - lam, *branch) for branch in self._branches]

    def fixed_points(self, lam: float) -> Three:
        """The u of the smallest fixed point, of the maximum of Φ and of the largest fixed point."""
        points = self.on_branches(lam)
        first = sum(end < lam for _, end in self.windows)
        last = max(first, sum(start <= lam for start, _ in self.windows))
        # At θ = 0 a tie goes to the larger point, which wins at every later time.
        bonus = _ROUNDING if lam == 0 else 0
        best = max(range(first, last + 1), key=lambda i: self.entropy(points[i], lam) + bonus * i)
        # Without variables of degree one WP never moves from its start, stable or not.
        wp = points[last] if self.degrees.has_ones else _END
        return Three(points[first], points[best], wp)

    def crossing_times(self, gap: int) -> Three:
        """The λ at which each of the three points crosses a gap; 0 if it starts beyond it."""

        def gain(lam: float) -> float:
            entropies = [self.entropy(u, lam) for u in self.on_branches(lam)]
            return max(entropies[gap + 1 :]) - max(entropies[: gap + 1])

        start, end = (max(0.0, lam) for lam in self.windows[gap])
        is_past = start == 0 and gain(0) > -_ROUNDING
        exact = 0.0 if is_past else root(gain, start, end)
        return Three(end, exact, start if self.degrees.has_ones else 0.0)

    def bp_threshold(self) -> float:
        """1 - θ at the latest time at which some z < 1 is a fixed point."""
        return math.exp(-max(0, *(self.time(end) for _, end in self._branches)))

    def exact_threshold(self) -> float:
        """1 - θ at the latest time at which Φ(z) > 0 = Φ(1) for some z."""

        def zero_time(u: float) -> float:
            """The λ at which Φ(z) = 0."""
            # This is 1 - K(z) - (1-z) K′(z), as a binomial tail, which does not cancel near z = 1.
            still_open = sum(
                weight * bdtrc(1, length, math.exp(-u))
                for length, weight in self.lengths.weights
                if length > 1
            )
            return math.log(self.unfrozen(u) + _TINY) - math.log(self.density * still_open + _TINY)

        # It peaks where z is also a stable fixed point, which happens once on a branch at most.
        peaks = (root(lambda u: self.time(u) - zero_time(u), *branch) for branch in self._branches)
        return math.exp(-max(0, *map(zero_time, peaks)))

    def propagation(self, theta: float) -> tuple[float, float]:
        """The branching factor of UCP's formula at the time θ, and the rate of its conflicts."""
        u = self.fixed_points(to_lambda(theta)).bp
        log_y = self.log_y(u)
        z = from_lambda(u)
        pairs = sum(p * w * z ** (p - 1) for p, w in self.lengths.by_edge if p)  # K″(z) / k
        unreached = math.exp(self.degrees.log_by_edge(log_y))  # D′(y) / d
        f_over_rest = unreached * self.degrees.slope(log_y) * pairs  # f / (1-θ)
        f = (1 - theta) * f_over_rest
        if f >= 1:
            return f, math.inf
        # This is -(1-θ) d log w / dθ, since dz / dθ = D′(y) / (d (1-f)).
        decay = 1 + (1 - theta) * self.degrees.curvature(log_y) * pairs * unreached / (1 - f)
        return f, f * f_over_rest / (4 * (1 - f)) * decay

    def expected_conflicts(self) -> float:
        """The integral of f² / (4 (1-f)) · (-d log w), where w = (1-θ) D″(y) / d."""
        if self.gaps or not self.degrees.has_ones:
            return math.inf

        def conflicts(u: float) -> float:
            f = self.branching(u)
            log_y = self.log_y(u)
            decay = 1 + self._clause_factor(u) * (
                self.degrees.curvature(log_y) - self.degrees.slope(log_y)
            )
            return f * f / (4 * (1 - f)) * decay

        peak = max(self._samples, key=self.branching)
        # A peak of height h adds about √h. Here exp(-√h) underflows, and quad is unreliable.
        if peak > 1e-3 and conflicts(peak) > 1e7:
            return math.inf
        options = {"epsabs": 1e-13, "epsrel": 1e-11, "limit": 500, "full_output": True}
        # The two break points make quad sample the peak and its tail, however narrow they are.
        return float(quad(conflicts, 0, _END, points=[peak, peak + 3], **options)[0])


@lru_cache(maxsize=1024)
def poisson_recursion(d: float, k: int) -> Recursion:
    return Recursion(Poisson(d), Finite(((k, 1.0),)))


def to_lambda(theta: float) -> float:
    """λ = -log(1 - θ)."""
    return math.inf if theta == 1 else -math.log1p(-theta)


def from_lambda(lam: float) -> float:
    """θ from λ, and likewise z from u."""
    return -math.expm1(-lam) + 0.0  # the sum turns -0.0 into 0.0


def _log_complement(log_p: float) -> float:
    """log(1 - p) from log p."""
    if log_p < -0.7:  # p is below about 1/2; each form keeps its precision on its own side
        return math.log1p(-math.exp(log_p))
    return math.log(max(-math.expm1(log_p), _TINY))
